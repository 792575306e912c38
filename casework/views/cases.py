"""The list of cases, and the tabs that every case has."""

from collections.abc import Sequence
from typing import Any

import django_filters
from django.db.models import F, Max, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from casework import selectors
from casework.columns import (
    ASSIGNEE_COLUMN,
    CASE_COLUMNS,
    DOCUMENT_COLUMNS,
    NOTICE_COLUMNS,
    OBLIGATION_COLUMNS,
    finding_columns,
    listed,
)
from casework.models import Case, Finding, Reply, Upload
from casework.procedure import PROCEDURES
from casework.views.base import CasePage, InCase
from portal.lists import ListPage
from portal.tables import Column, Table
from registry.models import User
from registry.roles import PARTIES, REGULATORS
from registry.selectors import staff_of


class CaseFilter(django_filters.FilterSet):
    procedure = django_filters.ChoiceFilter(label=_("Procedure"))
    is_closed = django_filters.TypedChoiceFilter(
        label=_("State"), choices=[("", "—"), ("0", _("Open cases")), ("1", _("Closed cases"))], coerce=int
    )
    assignee = django_filters.ModelChoiceFilter(
        label=_("Assigned to"), queryset=User.objects.none(), null_label=_("Nobody")
    )

    class Meta:
        model = Case
        fields = ["procedure", "is_closed", "turn", "assignee"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        viewer = self.request.user
        procedures = [(key, it.label) for key, it in PROCEDURES.items() if it.market == viewer.market]
        self.filters["procedure"].extra["choices"] = procedures
        if viewer.is_operator:
            self.filters["assignee"].queryset = staff_of(viewer.market)
        else:
            del self.filters["assignee"]


class CaseList(ListPage):
    roles = PARTIES
    title = _("Cases")
    intro = _("Open cases come first, those with the fewest days left at the top.")
    empty = _("There are no cases yet. Those that concern your organisation will appear here.")
    filterset_class = CaseFilter
    links = {"casework:reassign": _("Reassign cases")}
    search_fields = ("number", "organisation__name", "organisation__short_name", "title__es", "title__en")

    def get_queryset(self) -> QuerySet[Case]:
        cases = selectors.with_next_due(selectors.cases_for(self.viewer), self.viewer)
        return cases.order_by("is_closed", F("due_at").asc(nulls_last=True), "-changed_at", "pk")

    def get_columns(self) -> Sequence[Column]:
        return (*CASE_COLUMNS, ASSIGNEE_COLUMN) if self.viewer.is_operator else CASE_COLUMNS


class CaseHome(InCase):
    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        return redirect(self.tabs()[0]["url"])


class FindingFilter(django_filters.FilterSet):
    class Meta:
        model = Finding
        fields = ["severity", "state"]


class FindingList(InCase, ListPage):
    roles = PARTIES - REGULATORS
    title = _("Findings")
    template_name = "casework/case_list.html"
    empty = _("The checks found nothing in the latest version.")
    filterset_class = FindingFilter
    search_fields = ("code", "subject", "cell", "message__es", "message__en")

    def get_queryset(self) -> QuerySet[Finding]:
        """Those of the latest version that the viewer may see, and those tied to no version."""
        superseded = selectors.versions_for(self.viewer).filter(case=self.case, previous__isnull=False)
        found = selectors.findings_for(self.viewer).filter(case=self.case)
        return (
            found.exclude(version__in=superseded.values("previous"))
            .select_related("version")
            .defer("version__content")
            .prefetch_related("replies")
        )

    def get_columns(self) -> Sequence[Column]:
        can_decide = "decide_findings" in self.offers
        address = reverse("casework:act", args=[self.case.pk, "decide_findings"])
        link = (lambda finding: f"{address}?findings={finding.pk}&next={self.request.path}") if can_decide else None
        decision = (Column("state", _("Decision"), sort=True, link=link), Column("reason", _("Reason")))
        reply = Column("replies", _("The agent's reply"), self._replies, link=self._reply_address)
        has_replies = "reply_to_finding" in self.offers or Reply.objects.filter(finding__case=self.case).exists()
        return (*finding_columns(self.case), *decision, *[reply] * has_replies)

    def _replies(self, finding: Finding) -> object:
        said = " · ".join(reply.text for reply in finding.replies.all())
        return said or (_("Reply") if self._reply_address(finding) else "")

    def _reply_address(self, finding: Finding) -> str:
        if "reply_to_finding" not in self.offers or (finding.version and not finding.version.submitted_at):
            return ""
        address = reverse("casework:act", args=[self.case.pk, "reply_to_finding"])
        return f"{address}?finding={finding.pk}&next={self.request.path}"


_READING = Column(
    "last_reading",
    _("Reading"),
    lambda document: _("How it was read") if document.last_reading else "",
    link=lambda document: reverse("casework:upload", args=[document.last_reading]) if document.last_reading else "",
)


class DocumentsTab(CasePage):
    template_name = "casework/documents.html"

    def contents(self) -> dict[str, Any]:
        notices = selectors.notices_for(self.viewer).filter(case=self.case)
        documents = selectors.documents_for(self.viewer).filter(case=self.case).select_related("owner")
        documents = documents.annotate(last_reading=Max("uploads", filter=Q(uploads__state=Upload.State.READ)))
        return {
            "notices": Table(NOTICE_COLUMNS, listed(notices), _("No notice has been issued yet.")),
            "documents": Table(
                (*DOCUMENT_COLUMNS, _READING),
                documents.order_by("-added_at", "-pk"),
                _("No document has been filed yet."),
            ),
        }


class TimelineTab(CasePage):
    template_name = "casework/timeline.html"

    def contents(self) -> dict[str, Any]:
        terms = selectors.obligations_for(self.viewer).filter(case=self.case)
        return {
            "events": selectors.events_for(self.viewer).filter(case=self.case).reverse(),
            "terms": Table(OBLIGATION_COLUMNS, terms.select_related("owner", "case__organisation")),
        }
