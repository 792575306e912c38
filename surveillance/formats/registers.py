"""The operator's own lists: units, resources, agents, control declarations and CRO1."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from figures.calendars import WorkingDays
from figures.messages import Message
from figures.text import fold
from sheets import Column, Kind, Layout, Table, refuse
from surveillance.formats.lists import RESOURCE
from surveillance.rules.control import Control, ControlKind, takes_effect
from surveillance.rules.inputs import ResourceFacts
from surveillance.rules.names import CODE_LENGTH, NAME_LENGTH, name_key

_THERMAL_TYPES = {"termica", "termico", "thermal"}
_CENTRAL_DISPATCH = {"despachado centralmente", "central"}

UNITS = Layout(
    Message("Units of each resource"),
    (
        Column("unit", Kind.TEXT, Message("Unit"), aliases=("unidad", "UniOfe")),
        Column("resource", Kind.TEXT, RESOURCE.label, aliases=(*RESOURCE.aliases, "RecOfe", "RecDesp")),
    ),
    sheet_names=("Planta_Unidad",),
    may_be_empty=True,
)
RESOURCES = Layout(
    Message("Generation resources"),
    (
        Column("resource", Kind.TEXT, RESOURCE.label, aliases=(*RESOURCE.aliases, "Values_Name")),
        Column("type", Kind.TEXT, Message("Type of plant"), aliases=("tipo", "Values_Type")),
        Column("code", Kind.TEXT, Message("SIC code"), aliases=("codigo", "Values_Code"), required=False),
        Column("fuel", Kind.TEXT, Message("Fuel"), aliases=("combustible", "Values_EnerSource"), required=False),
        Column("dispatch", Kind.TEXT, Message("Dispatch"), aliases=("despacho", "Values_Disp"), required=False),
        Column("agent", Kind.TEXT, Message("Agent"), aliases=("agente", "Values_CompanyCode"), required=False),
    ),
)
AGENTS = Layout(
    Message("Agents"),
    (
        Column("agent", Kind.TEXT, Message("Agent"), aliases=("agente", "Values_Name")),
        Column("code", Kind.TEXT, Message("SIC code"), aliases=("codigo", "Values_Code")),
    ),
)
CONTROLS = Layout(
    Message("Control declarations"),
    (
        Column("declared", Kind.DATE, Message("Declared on"), aliases=("declarado", "fecha", "fecha de declaracion")),
        Column("controller", Kind.TEXT, Message("Controller"), aliases=("controlante", "controlador")),
        Column(
            "kind",
            Kind.CHOICE,
            Message("What is controlled"),
            aliases=("tipo", "clase"),
            choices=ControlKind,
            choice_aliases={"recurso": ControlKind.RESOURCE, "agente": ControlKind.AGENT},
        ),
        Column("controlled", Kind.TEXT, Message("Controlled"), aliases=("controlado", "controlada")),
        Column(
            "ended",
            Kind.DATE,
            Message("End declared on"),
            aliases=("terminado", "finalizado", "fin", "fecha de fin"),
            required=False,
        ),
        Column("applies_from", Kind.DATE, Message("Applies from"), required=False),
    ),
    may_be_empty=True,
)
CRO1 = Layout(
    Message.verbatim("CRO1"),
    (
        Column("month", Kind.MONTH, Message("Month"), aliases=("mes",)),
        Column(
            "value",
            Kind.DECIMAL,
            Message("Value"),
            aliases=("valor", "cro1"),
            units={"COP/kWh": Decimal(1), "$/kWh": Decimal(1), "COP/MWh": Decimal("0.001"), "$/MWh": Decimal("0.001")},
        ),
    ),
    may_be_empty=True,
)


class ListedResource(NamedTuple):
    facts: ResourceFacts
    agent: str
    """Its name or code."""


class ListedControl(NamedTuple):
    declared: date
    controller: str
    kind: ControlKind
    controlled: str
    ended: date | None
    applies_from: date | None
    """Where the operator's calendar gave another day than the public holidays do."""

    def to_control(self, calendar: WorkingDays) -> Control:
        lapses_on = takes_effect(self.ended, calendar) if self.ended else None
        applies_from = self.applies_from or takes_effect(self.declared, calendar)
        return Control(self.controller, self.kind, self.controlled, applies_from, lapses_on, self.declared)


def units_in(table: Table) -> dict[str, str]:
    """Read each unit's resource, both as written."""
    _refuse_long_texts(table)
    resources: dict[str, str] = {}
    problems = []
    for number, unit, resource in table.records("unit", "resource"):
        if name_key(first := resources.setdefault(name_key(unit), resource)) != name_key(resource):
            message = Message("{unit} is already listed under {resource}.", unit=unit, resource=first)
            problems.append(table.problem(number, "resource", message))
    refuse(table, problems)
    return {unit: resource for _, unit, resource in table.records("unit", "resource")}


def resources_in(table: Table) -> list[ListedResource]:
    _refuse_long_texts(table)
    listed = []
    for row in table.rows:
        thermal, central = fold(row["type"]) in _THERMAL_TYPES, fold(row["dispatch"]) in _CENTRAL_DISPATCH
        facts = ResourceFacts(row["resource"], row["code"], thermal, row["fuel"] if thermal else "", central)
        listed.append(ListedResource(facts, row["agent"]))
    return listed


def agents_in(table: Table) -> dict[str, str]:
    """Read each agent's code."""
    _refuse_long_texts(table)
    return {agent: code for _, agent, code in table.records("agent", "code")}


def controls_in(table: Table) -> list[ListedControl]:
    _refuse_long_texts(table)
    listed = {number: ListedControl(*values) for number, *values in table.records(*ListedControl._fields)}
    message = Message("The control cannot end before it is declared.")
    backwards = [number for number, control in listed.items() if control.ended and control.ended < control.declared]
    refuse(table, [table.problem(number, "ended", message) for number in backwards])
    return list(listed.values())


def cro1_in(table: Table) -> dict[date, Decimal]:
    values: dict[date, Decimal] = {}
    problems = []
    for number, month, value in table.records("month", "value"):
        if value <= 0:
            problems.append(table.problem(number, "value", Message("CRO1 must be above zero.")))
        elif values.setdefault(month, value) != value:
            problems.append(table.problem(number, "month", Message("The month has two different values.")))
    refuse(table, problems)
    return values


def _refuse_long_texts(table: Table) -> None:
    limits = {key: CODE_LENGTH if key == "code" else NAME_LENGTH for key in table.columns}
    problems = [
        table.problem(number, key, Message("The text is longer than {limit} letters.", limit=limit))
        for key, limit in limits.items()
        for number, value in table.records(key)
        if isinstance(value, str) and len(value) > limit
    ]
    refuse(table, problems)
