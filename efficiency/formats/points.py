"""A table of load points: net MW and heat input."""

from decimal import Decimal

from efficiency.rules.curves import LoadPoint
from figures.findings import Finding
from figures.fuels import FUEL_HEADERS, FUEL_NAMES
from figures.messages import Message
from sheets import Column, Kind, Layout, Options, ReadError, Source, Subject, negatives, read_table

_GJ_PER_MMBTU = Decimal("1.05505585262")

TESTED = (
    Subject(
        Message("Unit"), ("unidad", "unit", "motor", "engine", "maquina", "generador", "turbina", "grupo", "equipo")
    ),
    Subject(Message("Plant"), ("planta", "central", "plant")),
    Subject(Message("Configuration"), ("configuracion", "configuration", "modo", "mode")),
    Subject(Message("Fuel"), FUEL_HEADERS, FUEL_NAMES),
)
"""A curve is of one unit, on one fuel."""

POINTS = Layout(
    Message("Load points"),
    (
        Column(
            "mw",
            Kind.DECIMAL,
            Message("Net power"),
            aliases=("potencia neta", "mw netos", "net mw", "potencia", "carga", "power", "load", "output"),
            units={"MW": Decimal(1), "kW": Decimal("0.001")},
        ),
        Column(
            "heat_input",
            Kind.DECIMAL,
            Message("Heat input"),
            aliases=(
                "consumo de calor",
                "consumo termico",
                "consumo calorico",
                "entrada de calor",
                "aporte de calor",
                "calor de entrada",
                "consumo calor",
                "calor",
                "consumo",
                "mmbtu/h",
            ),
            units={
                "MMBtu/h": Decimal(1),
                "MMBtu/hr": Decimal(1),
                "BTU/h": Decimal("0.000001"),
                "GJ/h": 1 / _GJ_PER_MMBTU,
            },
        ),
    ),
    subjects=(*TESTED, Subject(Message("Series of points"), (), is_single=False)),
)


def read_points(source: Source, options: Options) -> tuple[list[LoadPoint], tuple[Finding, ...]]:
    table = read_table(source, POINTS, options)
    if problems := negatives(table, "mw", "heat_input"):
        raise ReadError(table.source_name, problems, table.reading)
    records = table.records("mw", "heat_input")
    return [LoadPoint(mw, heat, table.cell(number, "heat_input")) for number, mw, heat in records], table.findings
