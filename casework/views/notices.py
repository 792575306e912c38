"""The inbox, and one notice."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext_lazy as _

from casework import selectors
from casework.columns import NOTICE_COLUMNS, listed
from casework.forms import SupersedeForm
from casework.models import Notice
from casework.services.notices import acknowledge, supersede
from casework.services.receipts import note_opening
from casework.views.checking import CheckedPage
from portal.lists import ListPage
from portal.pages import TemplatePage
from portal.tables import Column
from registry.roles import PARTIES, Role


class NoticeList(ListPage):
    roles = PARTIES
    title = _("Notices")
    empty = _("No notice has been issued yet.")
    search_fields = ("number", "outside_reference", "subject", "case__number", "case__organisation__name")
    links = {"casework:numbering": _("Numbering of letters")}

    def get_queryset(self) -> QuerySet[Notice]:
        is_new = Exists(selectors.unacknowledged_by(self.viewer).filter(pk=OuterRef("pk")))
        notices = selectors.notices_for(self.viewer).annotate(is_new=is_new).defer("body", "figures")
        return listed(notices).select_related("case")

    def get_columns(self) -> Sequence[Column]:
        pending = Column(
            "is_new",
            _("Acknowledgement"),
            lambda notice: _("Pending") if notice.is_new else None,
            sort=True,
            tone=lambda notice: "warn" if notice.is_new else "",
        )
        return (*NOTICE_COLUMNS, Column("case__number", _("Case"), sort=True), pending)


class NoticePage(TemplatePage):
    roles = PARTIES
    template_name = "casework/notice.html"

    @cached_property
    def notice(self) -> Notice:
        return get_object_or_404(selectors.notices_for(self.viewer), pk=self.kwargs["pk"])

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        note_opening(self.notice, self.viewer)
        case = selectors.cases_for(self.viewer).filter(pk=self.notice.case_id).first()
        offers = selectors.acts_offered(case, self.viewer) if case and case.turn == self.viewer.party else []
        return super().get_context_data(**kwargs) | {
            "notice": self.notice,
            "case": case,
            "buttons": [offer for offer in offers if offer.act.has_button and not offer.act.is_occasional],
            "can_supersede": selectors.supersedable_by(self.viewer).filter(pk=self.notice.pk).exists(),
            "can_acknowledge": selectors.unacknowledged_by(self.viewer).filter(pk=self.notice.pk).exists(),
        }

    def post(self, request: HttpRequest, pk: int) -> HttpResponse:
        if self.notice.recipients.filter(organisation=self.viewer.organisation).exists():
            acknowledge(self.notice, self.viewer)
        return redirect(self.notice)


class Supersede(CheckedPage):
    roles = PARTIES - {Role.ANALYST}
    form_class = SupersedeForm
    intro = _(
        "The notice stays on record, marked as superseded, and its recipients get a new one. "
        "The case's state, figures in force and terms do not change."
    )
    submit_label = _("Issue the new notice")
    done_message = ""

    def get_form_kwargs(self) -> dict[str, Any]:
        self.notice = get_object_or_404(Notice, sender=self.viewer.organisation, pk=self.kwargs["pk"])
        self.title = _("Supersede notice %(number)s") % {"number": self.notice.number}
        return super().get_form_kwargs()

    def back_url(self) -> str:
        return self.notice.get_absolute_url()

    def save(self, form: SupersedeForm) -> str:
        return supersede(self.notice, self.viewer, **form.cleaned_data).get_absolute_url()
