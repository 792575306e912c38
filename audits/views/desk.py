"""The investigation of a filed version: its findings by money, each finding's evidence, and trials."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import django_filters
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.db.models.functions import Abs
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from audits.display import desk as desk_tables
from audits.forms.trials import TrialForm
from audits.rules.checks.kinds import KINDS, request_about
from audits.selectors.desk import Desk
from audits.selectors.questions import questions_of
from audits.selectors.review import current_version
from casework.columns import lines_address
from casework.models import Finding
from casework.views.base import CasePage
from declarations.display.annual import in_balboas, per_mwh
from declarations.rules.left_out import LISTED_SINGLY
from declarations.rules.om_factor import FACTOR_PLACES
from declarations.views.annual import InReport
from portal.fields import lazy_text
from portal.lists import ListPage
from portal.tables import Column
from registry.roles import STAFF


class OnDesk(InReport):
    """For the operator's staff alone: the merit order tells of other agents' costs."""

    roles = STAFF

    @cached_property
    def desk(self) -> Desk:
        if self.report.received_at is None:
            raise Http404
        return Desk(current_version(self.case))

    @cached_property
    def acts(self) -> dict[str, str]:
        """Give the address of each act that is open now."""
        return {name: reverse("casework:act", args=[self.case.pk, name]) for name in self.offers}

    @property
    def desk_address(self) -> str:
        return reverse("audits:desk", args=[self.case.pk])


class DeskFilter(django_filters.FilterSet):
    code = django_filters.ChoiceFilter(
        label=_("Kind of check"), choices=[(code, lazy_text(kind.label)) for code, kind in KINDS.items()]
    )

    class Meta:
        model = Finding
        fields = ["code", "state"]


class DeskPage(OnDesk, ListPage):
    title = _("Investigation")
    template_name = "audits/desk/findings.html"
    filterset_class = DeskFilter
    search_fields = ("subject", "cell", "message__es", "message__en")

    def get_queryset(self) -> QuerySet[Finding]:
        return self.desk.findings

    def get_columns(self) -> Sequence[Column]:
        effect = self.desk.effect
        return (
            Column("code", _("Kind of check"), desk_tables.check_label),
            Column("message", _("Finding")),
            Column("subject", _("Concerns")),
            Column("cell", _("Cell")),
            Column("article", _("Article")),
            Column("amount", in_balboas(_("Amount at stake")), places=2),
            Column(
                "change",
                per_mwh(_("Effect on the factor")),
                lambda it: (one := effect(it)) and one.change,
                FACTOR_PLACES,
            ),
            Column("place", _("Place in the merit order"), lambda it: desk_tables.merit_move(effect(it))),
            Column("state", _("Decision")),
        )

    def describe(self, finding: Finding) -> dict[str, Any]:
        effect = self.desk.effect(finding)
        return {
            "finding": finding,
            "label": desk_tables.check_label(finding),
            "url": desk_tables.finding_address(finding),
            "effect": effect,
            "place": desk_tables.merit_move(effect),
            "tone": desk_tables.decision_tone(finding),
        }

    def get_context_data(self, rows: QuerySet[Any]) -> dict[str, Any]:
        investigation, subjects = self.desk.investigation, defaultdict(list)
        for gap in investigation.not_checked if investigation else ():
            subjects[gap.reason].append(gap.subject)
        page = Paginator(rows, self.page_size).get_page(self.request.GET.get("page"))
        return {
            "investigation": investigation,
            "not_checked": list(subjects.items()),
            "in_doubt": desk_tables.effects_table(self.desk.lines_in_doubt),
            "has_doubts": any(unit.lines for unit in self.desk.lines_in_doubt),
            "ranked": list(map(self.describe, page)),
        }


class FindingPage(OnDesk, CasePage):
    template_name = "audits/desk/finding.html"

    def contents(self) -> dict[str, Any]:
        finding = get_object_or_404(self.desk.findings, pk=self.kwargs["finding"])
        every_line, effect = self.desk.lines(finding), self.desk.effect(finding)
        largest = every_line.order_by(Abs("amount").desc(), "pk")[:LISTED_SINGLY]
        lines = sorted(largest, key=lambda line: (line.ledger_id, line.row))
        review = self.desk.reviews.get(finding.subject)
        counted = [line.pk for line in lines if vars(line)["reviewed_treatment"] == "counted"]
        query: dict[str, Any] = {"lines": counted or [line.pk for line in lines], "category": self._remedy(finding)}
        return {
            "finding": finding,
            "label": desk_tables.check_label(finding),
            "tone": desk_tables.decision_tone(finding),
            "request_text": request_about(finding.code),
            "effect": effect,
            "place": desk_tables.merit_move(effect),
            "lines": desk_tables.lines_table(lines) if lines else None,
            "line_count": every_line.count() if len(lines) == LISTED_SINGLY else len(lines),
            "lines_address": lines_address(self.case, finding),
            "trial_query": urlencode(query, doseq=True),
            "ledger_query": urlencode({"unit": review.row.unit_id, "q": lines[0].document})
            if review and len(lines) == 1
            else "",
            "questions": questions_of(self.case).filter(finding=finding),
        }

    def _remedy(self, finding: Finding) -> str:
        kind = KINDS.get(finding.code)
        return kind.remedy.value if kind and kind.remedy else ""


class TrialPage(OnDesk, CasePage):
    template_name = "audits/desk/trial.html"

    def contents(self) -> dict[str, Any]:
        if not (self.desk and "lines" in self.request.GET):
            return {}
        form = TrialForm(self.request.GET, viewer=self.viewer, case=self.case)
        if not form.is_valid():
            return {"form": form}
        is_change = bool(form.cleaned_data["account"] or form.cleaned_data["category"])
        return {
            "form": form,
            "lines": desk_tables.lines_table(form.cleaned_data["lines"]),
            "result": desk_tables.effects_table(form.result()) if is_change else None,
        }
