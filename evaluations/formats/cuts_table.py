"""The days on which firm gas was cut, as a table."""

from evaluations.rules.firm_gas import Cut
from figures.messages import Message
from sheets import Column, Kind, Layout, Table, refuse

CUTS = Layout(
    Message("Days cut"),
    (
        Column("date", Kind.DATE, Message("Date"), aliases=("dia", "day")),
        Column("overcost", Kind.DECIMAL, Message("Substitution overcost"), aliases=("sobrecosto",), blank=True),
    ),
)


def read_cuts(table: Table) -> list[Cut]:
    cuts, problems = {}, []
    for number, day, overcost in table.records("date", "overcost"):
        if day in cuts:
            problems.append(table.problem(number, "date", Message("“{name}” appears twice.", name=day)))
        if overcost is not None and overcost < 0:
            problems.append(table.problem(number, "overcost", Message("An overcost cannot be negative.")))
        cuts[day] = Cut(day, overcost)
    refuse(table, problems)
    return list(cuts.values())
