"""Declared against recomputed: by unit, by account and by month."""

from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from audits.display.charts import monthly_chart
from audits.display.reports import IN_FORCE_COLUMNS
from audits.models import Reclassification
from casework.views.base import CasePage
from declarations.display.annual import factors_table, in_balboas, per_mwh
from declarations.display.books import books_context
from declarations.rules.accounts import account_label
from declarations.rules.ledger import amount_of
from declarations.rules.om_factor import FACTOR_PLACES, Calculation
from declarations.selectors.factors import factors_for
from declarations.selectors.unit_reviews import UnitReview
from declarations.views.annual import InReport
from figures.messages import MONTHS, Message
from figures.trace import Figure
from portal.charts import Chart
from portal.tables import Column, Table

_MONTHS = range(1, 13)


@dataclass(frozen=True)
class _Slice:
    """An account or a month of one unit."""

    label: Message
    filed: Calculation
    factor: Figure

    @property
    def eligible(self) -> Figure:
        return self.factor.inputs[0]

    @property
    def mwh(self) -> Decimal | None:
        return self.filed.mwh if self.filed.monthly_mwh else None


class FiguresPage(InReport, CasePage):
    template_name = "audits/figures.html"

    def contents(self) -> dict[str, Any]:
        in_force = Table(IN_FORCE_COLUMNS, list(factors_for(self.viewer).filter(case=self.case)))
        if self.version is None or not self.reviews:
            return {"in_force": in_force}
        wanted = self.request.GET.get("unit")
        review = next((one for one in self.reviews if str(one.row.unit_id) == wanted), self.reviews[0])
        return {
            "in_force": in_force,
            "factors": factors_table(self.case, self.reviews),
            **books_context(self.case, self.version, self.reviews),
            "review": review,
            "accounts": self._accounts(review),
            "months": self._months(review),
            "chart": _chart(review) if review.reviewed.calculation.counted else None,
            "exclusions": self._exclusions(review),
            "reclassified": self._reclassified(review),
            "maintenance": Table(
                (
                    Column("first_day", _("From")),
                    Column("last_day", _("Until")),
                    Column("kind", _("Kind of maintenance")),
                    Column("description", _("Description")),
                ),
                self.version.maintenance_done.filter(unit=review.row.unit_id),
                _("The report lists no maintenance for this unit."),
            ),
        }

    def _ledger(self, _row: object = None) -> str:
        return reverse("declarations:ledger", args=[self.case.pk])

    def _accounts(self, review: UnitReview) -> Table:
        filed, reviewed = review.filed.calculation, review.reviewed.calculation
        rows = [
            _Slice(
                account_label(account),
                filed.of_account(account),
                reviewed.of_account(account).figure(review.selection | {"account": account}),
            )
            for account in filed.scope.accounts
        ]
        counting = replace(filed, totals=[total for row in rows for total in row.filed.totals])
        as_filed = Column("filed__eligible", in_balboas(_("Eligible as filed")), places=2)
        columns = [
            Column("label", _("Account")),
            Column("booked", in_balboas(_("In the ledger")), lambda row: amount_of(row.filed.totals), 2),
            *([as_filed] if review.reclassifications else []),
            Column("eligible", in_balboas(_("Eligible expenses")), places=2, link=self._ledger),
            Column("factor", per_mwh(_("Share of the factor")), places=FACTOR_PLACES, link=self._ledger),
        ]
        return Table(columns, [*rows, _Slice(Message("Total"), counting, review.figure)], has_total=True)

    def _months(self, review: UnitReview) -> Table:
        filed, reviewed, declared = review.filed.calculation, review.reviewed.calculation, review.filed.declared
        rows = [
            _Slice(
                MONTHS[month - 1],
                filed.of_month(month),
                reviewed.of_month(month).figure(review.selection | {"month": str(month)}),
            )
            for month in _MONTHS
        ]
        columns = (
            Column("label", _("Month")),
            Column("mwh", f"{_('Generation')} (MWh)", places=2),
            Column(
                "declared",
                in_balboas(_("Declared factor × MWh")),
                lambda row: None if None in (declared, row.mwh) else declared * row.mwh,
                2,
            ),
            Column("eligible", in_balboas(_("Eligible expenses")), places=2, link=self._ledger),
            Column("factor", per_mwh(_("Recomputed factor")), places=FACTOR_PLACES, link=self._ledger),
        )
        return Table(columns, [*rows, _Slice(Message("Total"), filed, review.figure)], has_total=True)

    def _exclusions(self, review: UnitReview) -> Table:
        calculation = review.reviewed.calculation
        figures = calculation.excluded_figure(review.selection).inputs
        columns = (
            Column("label", _("Why it is left out"), lambda row: row[0].label),
            Column("lines", _("Lines"), lambda row: row[0].lines, 0),
            Column("amount", in_balboas(_("Amount")), lambda row: row[1], 2, link=self._ledger),
        )
        return Table(columns, list(zip(calculation.exclusions, figures, strict=True)), _("No line is left out."))

    def _reclassified(self, review: UnitReview) -> Table:
        def address(one: Reclassification) -> str:
            place = {"file": str(one.line.ledger_id), "row": str(one.line.row)}
            return f"{self._ledger()}?{urlencode(review.selection | place)}"

        columns = (
            Column(
                "line__cell",
                _("Cell"),
                link=address,
            ),
            Column("line__description", _("Description")),
            Column("line__amount", in_balboas(_("Amount")), places=2),
            Column("filed", _("As filed"), lambda one: f"{one.line.code} · {one.line.get_category_display()}"),
            Column("now", _("As reclassified"), lambda one: f"{one.account} · {one.get_category_display()}"),
            Column("reason", _("Reason")),
        )
        return Table(columns, review.reclassifications)


def _chart(review: UnitReview) -> Chart:
    calculation, declared = review.reviewed.calculation, review.filed.declared
    expenses = tuple(
        (account, tuple(calculation.eligible_in(month, account) for month in _MONTHS))
        for account in calculation.by_account
    )
    energy = map(calculation.monthly_mwh.get, _MONTHS)
    recovered = () if declared is None else tuple(None if mwh is None else declared * mwh for mwh in energy)
    return monthly_chart(expenses, recovered, get_language())
