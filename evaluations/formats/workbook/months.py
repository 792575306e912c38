"""The sheet of benefits (Metodología, 10.4) and costs (10.5), with one row for each offer and month."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from evaluations.formats.workbook.page import Field, Page
from evaluations.rules.evaluation import ZERO, Evaluation, Month
from evaluations.rules.labels import with_unit
from evaluations.rules.variable_cost import Cycle
from evaluations.rules.year import AUGUST, DAYS, HOURS_A_DAY, JULY, JUNE, SEASON_OF_MONTH, SEASONS
from figures.messages import MONTHS, Message


@dataclass(frozen=True)
class _Row:
    evaluation: Evaluation
    offer_row: int
    index: int

    @property
    def month(self) -> Month:
        return self.evaluation.months[self.index]

    def benefit(self, *cycles: Cycle, on_days_cut: bool = False) -> Decimal:
        main = self.month.plan.modes[0].cost.role
        runs = [
            run for run in self.month.runs if run.cost.cycle in cycles and (run.cost.role is not main) == on_days_cut
        ]
        return sum((run.benefit for run in runs), ZERO)


def months_page(evaluations: Sequence[Evaluation]) -> Page:
    def links(row: _Row) -> dict[str, int | range]:
        season = row.offer_row * len(SEASONS) + SEASON_OF_MONTH[row.index]
        return {"offers": row.offer_row, "totals": row.offer_row, "seasons": season, "reference": row.index}

    rows = [_Row(one, row, index) for row, one in enumerate(evaluations) for index in range(len(DAYS))]
    return Page(Message("Benefits and costs"), _FIELDS, rows, links)


def _days_cut(row: _Row) -> str:
    if row.index == JULY:
        return "MIN({totals.days_cut},{reference.days})"
    if row.index in (JUNE, AUGUST):
        return f"MIN(MAX({{totals.days_cut}}-{DAYS[JULY]},0)/2,{{reference.days}})"
    return ""


def _hourly(cycle: Cycle, burned: str) -> str:
    """Write the formula of USD an hour in one cycle, on the season's fuel ("=") or on the other ("<>")."""
    cost = f"IF({{seasons.burns}}{burned}{{BASE}},{{seasons.{cycle}_base}},{{seasons.{cycle}_alternative}})"
    return f"IF({{seasons.{cycle}_mw}}=0,0,MAX(0,{{marginal_cost}}-{cost})*{{seasons.{cycle}_mw}})"


_FIELDS = (
    Field("id", Message("Offer"), lambda row: row.evaluation.offer.id, "{offers.id}"),
    Field("month", Message("Month"), lambda row: MONTHS[row.index]),
    Field(
        "marginal_cost",
        with_unit(Message("Marginal cost"), "USD/MWh"),
        lambda row: row.month.marginal_cost,
        "{reference.marginal_cost}",
        places=4,
    ),
    Field("days_cut", Message("Days cut"), lambda row: row.month.days_cut, _days_cut, places=1),
    Field(
        "hours",
        Message("Hours without a cut"),
        lambda row: row.month.hours,
        f"({{reference.days}}-{{days_cut}})*{HOURS_A_DAY}",
        places=0,
    ),
    Field(
        "closed",
        with_unit(Message("Benefit in closed cycle"), "USD"),
        lambda row: row.benefit(Cycle.CLOSED),
        _hourly(Cycle.CLOSED, "=") + "*{hours}*{utilisation}",
        places=2,
    ),
    Field(
        "open",
        with_unit(Message("Benefit in open cycle"), "USD"),
        lambda row: row.benefit(Cycle.OPEN),
        _hourly(Cycle.OPEN, "=") + "*{hours}*{utilisation}",
        places=2,
    ),
    Field(
        "backup",
        with_unit(Message("Benefit on the days cut"), "USD"),
        lambda row: row.benefit(*Cycle, on_days_cut=True),
        f"IF(AND({{days_cut}}>0,{{offers.has_alternative}}={{YES}}),({_hourly(Cycle.CLOSED, '<>')}"
        f"+{_hourly(Cycle.OPEN, '<>')})*{{days_cut}}*{HOURS_A_DAY}*{{utilisation}},0)",
        places=2,
    ),
    Field(
        "benefit",
        with_unit(Message("Benefit"), "USD"),
        lambda row: row.month.benefit,
        "{closed}+{open}+{backup}",
        places=2,
    ),
    Field(
        "factor",
        Message("Cost factor"),
        lambda row: row.month.cost_factor,
        "IF({offers.has_alternative}={YES},1,1-{days_cut}/{reference.days})",
        places=4,
    ),
    Field(
        "cost",
        with_unit(Message("Cost"), "USD"),
        lambda row: row.month.cost,
        "({seasons.contract_cost}+{seasons.existing_cost})*{factor}",
        places=2,
    ),
)
