"""Quarterly reports and their reconciliation."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import cached_property, partial
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from casework.columns import findings_table
from casework.views.base import InCase
from declarations.formats.generation import generation_layout
from declarations.formats.ledger import LEDGER
from declarations.forms.periodic import QuarterForm
from declarations.models import QuarterlyReport
from declarations.rules.accounts import account_label
from declarations.rules.quarterly import FUEL_FIGURES, FuelUse, Statement, UnitCosts, period_name
from declarations.selectors.quarterly import QuarterDraft, quarterlies_for, reconciliations, statement_of
from declarations.services.quarterly import start_quarterly
from declarations.views.base import ForAgents, ForBoth, VersionedTab, WorkbookDownload
from declarations.views.periodic import FILING_COLUMNS, FILING_SEARCH, FilingFilter
from figures.messages import MONTHS
from portal.lists import ListPage
from portal.pages import FormPage
from portal.tables import Column, Table, to_own_page
from sheets import Sheet

_DIFFERENCE_COLUMNS = (
    Column("subject", _("Concerns")),
    Column("concept", _("Concept")),
    Column("month", _("Month"), lambda difference: difference.month and MONTHS[difference.month - 1]),
    Column("earlier", _("In the earlier report"), places=2),
    Column("later", _("In the later report"), places=2),
    Column("change", _("Difference"), places=2),
)


class QuarterlyList(ForBoth, ListPage):
    title = _("Quarterly reports")
    intro = _("Costs since 1 January, due on the last working day of April, July and October (MCV.8.1).")
    empty = _("There are no quarterly reports yet. An agent can begin one as soon as its quarter ends.")
    filterset_class = FilingFilter
    search_fields = FILING_SEARCH
    columns = (
        Column("period", _("Period"), lambda it: period_name(it.year, it.quarter), link=to_own_page),
        *FILING_COLUMNS,
    )
    links = {"declarations:new_quarterly": _("Prepare a quarterly report")}

    def get_queryset(self) -> QuerySet[QuarterlyReport]:
        return quarterlies_for(self.viewer)


class NewQuarterly(ForAgents, FormPage):
    form_class = QuarterForm
    title = _("Prepare a quarterly report")
    intro = _("Only the years that the revised edition governs have them. The fourth quarter is in the annual report.")
    submit_label = _("Open the report")
    done_message = ""
    back_route = "declarations:quarterlies"

    def get_initial(self) -> dict[str, Any]:
        return self.request.GET.dict()

    def save(self, form: QuarterForm) -> str:
        return start_quarterly(self.viewer, *form.year_and_quarter()).get_absolute_url()


class _StatementTab(VersionedTab):
    procedure = "quarterly"

    @cached_property
    def statement(self) -> Statement | None:
        report = self.case.quarterly
        return QuarterDraft(report).statement if self.is_editing else statement_of(report, self.version)


class QuarterlyTab(_StatementTab):
    template_name = "declarations/quarterly/report.html"

    def contents(self) -> dict[str, Any]:
        contents: dict[str, Any] = {"filing": self.case.quarterly}
        if self.is_editing and not (draft := QuarterDraft(self.case.quarterly)).gaps:
            contents["findings"] = findings_table(draft.findings)
        if statement := self.statement:
            columns = [Column("name", _("Fuel")), Column("symbol", _("Unit of measure"))]
            columns += [Column(key, label, _reported(key), 2) for key, label in FUEL_FIGURES.items()]
            contents["fuels"] = Table(columns, list(statement.fuels.values()))
            contents["units"] = [
                {"unit": unit, "factor": unit.calculation.figure({}), "months": _months(unit, statement.last_month)}
                for unit in statement.units.values()
            ]
        return contents


def _reported(key: str) -> Callable[[FuelUse], object]:
    return lambda fuel: fuel.reported.get(key)


def _months(unit: UnitCosts, last_month: int) -> Table:
    calculation = unit.calculation
    accounts = [
        Column(account, account_label(account), partial(calculation.eligible_in, account=account), 2)
        for account in calculation.scope.accounts
    ]
    columns = (
        Column("month", _("Month"), lambda month: MONTHS[month - 1]),
        *accounts,
        Column("eligible", _("Eligible expenses"), calculation.eligible_in, 2),
        Column("mwh", _("Generation (MWh)"), calculation.monthly_mwh.get, 2),
    )
    return Table(columns, range(1, last_month + 1))


class ReconciliationTab(_StatementTab):
    template_name = "declarations/quarterly/reconciliation.html"

    def contents(self) -> dict[str, Any]:
        compared = reconciliations(self.case.quarterly, self.statement) if self.statement else []
        return {"comparisons": [(other, Table(_DIFFERENCE_COLUMNS, differences)) for other, differences in compared]}


class QuarterlyForm(ForAgents, InCase, WorkbookDownload):
    procedure = "quarterly"

    def sheets(self) -> Sequence[Sheet]:
        draft = QuarterDraft(self.case.quarterly)
        year = draft.report.year
        months = [
            [name, date(year, month, 1), draft.statement.units[unit.pk].calculation.monthly_mwh.get(month)]
            for name, unit in draft.units.items()
            for month in draft.months_of(unit)
        ]
        return [Sheet.for_layout(LEDGER), Sheet.for_layout(generation_layout(year), months)]
