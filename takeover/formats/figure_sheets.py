"""The sheets of what the CND approved, or had received, before Veedor."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from declarations.formats.fuel import MOVEMENTS
from declarations.rules.deadlines import FilingKind
from declarations.rules.fallback import FactorBasis
from declarations.rules.fuel import Method, MovementKind
from efficiency.formats.columns import ENERGY_UNITS
from efficiency.formats.points import POINTS
from efficiency.rules.bases import Basis
from efficiency.rules.manoeuvres import Manoeuvre
from figures.messages import Message
from figures.technology import Technology
from takeover.formats import columns as shared
from takeover.formats.choices import Concept
from takeover.formats.columns import (
    EXAMPLE_DAY,
    REFERENCE,
    VALID_FROM,
    WITHDRAW,
    SheetForm,
    choice,
    day,
    number,
    optional,
    text,
    whole,
)

COEFFICIENTS = ("c0", "c1", "c2", "c3")

_APPROVED = {"valid_from": EXAMPLE_DAY, "reference": shared.EXAMPLE_LETTER}
_OF_A_FUEL = shared.EXAMPLE_PLANT | {"fuel": shared.EXAMPLE_FUEL}
_OF_A_CURVE = _OF_A_FUEL | shared.EXAMPLE_UNIT | _APPROVED
_FUEL_UNIT = MOVEMENTS.column("fuel_unit")
_YEAR = whole("year", Message("Year reported"), "ano", "anio", "ejercicio")
_TERMS = (("constant", "constante"), ("linear", "lineal"), ("quadratic", "cuadratico"), ("cubic", "cubico"))

FACTORS = SheetForm(
    "factors",
    Message("Factors"),
    Message("A row for each unit and year reported on. A year's factor governs from April of the next."),
    (
        *shared.OF_A_UNIT,
        _YEAR,
        number(
            "factor",
            Message("O&M factor (B/./MWh)"),
            *("factor de o&m", "factor o&m", "om factor", "factor aprobado"),
            units=shared.PER_MWH_UNITS,
            in_dollars=True,
        ),
        REFERENCE,
        optional(number("mwh", Message("Generation (MWh)"), "generacion", "generation", "energia", units=ENERGY_UNITS)),
        optional(choice("basis", Message("Basis"), FactorBasis)),
        WITHDRAW,
    ),
    [
        shared.EXAMPLE_UNIT
        | {"year": 2023, "factor": Decimal("6.4215"), "reference": shared.EXAMPLE_LETTER, "mwh": Decimal(84_000)}
    ],
    ("factores de o&m", "o&m factors"),
)

CURVES = SheetForm(
    "curves",
    Message("Curves"),
    Message("A row for each load point. Or give c0 to c3 of c0 + c1·P + c2·P² + c3·P³, with the loads to declare."),
    (
        *shared.OF_A_CURVE,
        VALID_FROM,
        REFERENCE,
        optional(replace(POINTS.column("mw"), label=Message("Net power (MW)"))),
        optional(replace(POINTS.column("heat_input"), label=Message("Heat input (MMBtu/h)"))),
        *(
            optional(
                number(key, Message.verbatim(key), f"a{at}", f"coefficient {at}", f"coeficiente {at}", *_TERMS[at])
            )
            for at, key in enumerate(COEFFICIENTS)
        ),
        optional(day("tested_on", Message("Day of the test"), "fecha de prueba")),
        optional(choice("basis", Message("Basis of the curve"), Basis)),
        optional(day("generation_tests_began", Message("Generation tests began on"))),
        WITHDRAW,
    ),
    [
        _OF_A_CURVE | {"mw": Decimal(mw), "heat_input": Decimal(heat)}
        for mw, heat in (("0", "12"), ("8", "74.5"), ("17", "147.2"), ("18", "155.6"))
    ],
    ("curvas de consumo", "consumption curves"),
    signed=COEFFICIENTS,
)

PERFORMANCE_FACTORS = SheetForm(
    "performance_factors",
    Message("Performance factors"),
    Message("Only under the 2012 edition. Each multiplies the curve that is in force on its first day."),
    (
        *shared.OF_A_CURVE,
        VALID_FROM,
        number("factor", Message("Performance factor")),
        REFERENCE,
        optional(day("measured_to", Message("Last day measured"))),
        WITHDRAW,
    ),
    [_OF_A_CURVE | {"factor": Decimal("1.0215")}],
    positive=("factor",),
)

STARTS = SheetForm(
    "starts",
    Message("Starts and stops"),
    Message("A row for each kind of start or stop that was tested, with what one of them consumes."),
    (
        *shared.OF_A_CURVE,
        choice("kind", Message("Start or stop"), Manoeuvre, "tipo", "maniobra"),
        VALID_FROM,
        number("fuel_quantity", Message("Fuel burnt"), "cantidad", "quantity"),
        REFERENCE,
        _FUEL_UNIT,
        optional(number("auxiliary_mwh", Message("Auxiliary energy (MWh)"), "auxiliares", units=ENERGY_UNITS)),
        optional(number("net_generation_mwh", Message("Net generation (MWh)"), "generacion neta", units=ENERGY_UNITS)),
        optional(number("minutes", Message("Minutes"), "duracion")),
        WITHDRAW,
    ),
    [_OF_A_CURVE | {"kind": Manoeuvre.START, "fuel_quantity": Decimal(45), "auxiliary_mwh": Decimal("0.12")}],
    ("arranques", "start stop"),
)

CIMS = SheetForm(
    "cims",
    Message("CIMs"),
    Message("The incremental maintenance cost that was approved for each start."),
    (
        *shared.OF_A_UNIT,
        VALID_FROM,
        number("cim", Message("CIM for each start (B/.)"), "amount", "monto", in_dollars=True),
        REFERENCE,
        WITHDRAW,
    ),
    [shared.EXAMPLE_UNIT | _APPROVED | {"cim": Decimal(120)}],
)

HOURS = SheetForm(
    "hours",
    Message("Hours run"),
    Message("By period, or in one row. With no first day, they are those run since the unit's last test."),
    (
        *shared.OF_A_UNIT,
        optional(day("first_day", Message("First day of the period"), "desde", "from")),
        day("last_day", Message("Last day of the period"), "hasta", "until", "to"),
        number("hours", Message("Operating hours"), "horas"),
        optional(shared.SOURCE),
        WITHDRAW,
    ),
    [shared.EXAMPLE_UNIT | {"last_day": date(2024, 12, 31), "hours": Decimal(3150)}],
    ("horas", "horas de operacion"),
)

MAINTENANCE = SheetForm(
    "maintenance",
    Message("Major maintenance"),
    Message("A row for each unit that was overhauled. With no unit, it was the whole plant."),
    (
        optional(shared.AGENT),
        shared.PLANT,
        optional(shared.UNIT),
        day("finished_on", Message("Finished on"), "fecha", "date"),
        optional(text("description", Message("Work done"), "descripcion")),
        optional(shared.SOURCE),
        WITHDRAW,
    ),
    [shared.EXAMPLE_UNIT | {"finished_on": date(2024, 4, 30), "description": "Revisión mayor"}],
    ("mantenimiento", "mantenimientos"),
)

METHODS = SheetForm(
    "fuel_methods",
    Message("Fuel methods"),
    Message("How each agent values its fuel. Only a later change needs its first day."),
    (
        shared.AGENT,
        choice("method", Message("Valuation method"), Method, "metodo"),
        REFERENCE,
        optional(VALID_FROM),
        WITHDRAW,
    ),
    [{"agent": shared.EXAMPLE_AGENT, "method": Method.FIFO, "reference": shared.EXAMPLE_LETTER}],
    ("metodos", "methods"),
)

STOCKS = SheetForm(
    "stocks",
    Message("Fuel stocks"),
    Message("What is in the tanks, a row for each lot with the oldest first. Later movements may follow."),
    (
        *shared.OF_A_STOCK,
        day("date", Message("Date")),
        number("quantity", Message("Quantity"), "volumen", "existencia"),
        replace(number("unit_price", Message("Unit price"), "precio", "price", in_dollars=True), blank=True),
        optional(number("heat_value", Message("Heat value"))),
        _FUEL_UNIT,
        optional(MOVEMENTS.column("kind")),
        optional(text("lot", Message("Lot or document"), "lote")),
        optional(shared.SOURCE),
        WITHDRAW,
    ),
    [
        _OF_A_FUEL
        | {"date": EXAMPLE_DAY, "quantity": Decimal(250_000), "unit_price": Decimal("1.85")}
        | {"heat_value": Decimal(148_500), "kind": MovementKind.OPENING}
    ],
    ("existencias", "inventarios", "opening stocks"),
)

ASSOCIATED_COSTS = SheetForm(
    "associated_costs",
    Message("Associated costs"),
    Message("For one unit of the fuel. Give the account, 501 or 547, only where a plant has both."),
    (
        *shared.OF_A_STOCK,
        number("cost", Message("Associated cost"), "costo", "value", "valor", in_dollars=True),
        optional(text("account", Message("Account"))),
        optional(shared.SOURCE),
        WITHDRAW,
    ),
    [_OF_A_FUEL | {"cost": Decimal("0.06")}],
    signed=("cost",),
)

EFFICIENT_COSTS = SheetForm(
    "efficient_costs",
    Message("Efficient costs"),
    Message("The CND's reference for a technology: for each MWh, or for each start or stop."),
    (
        choice("technology", Message("Technology"), Technology),
        choice("concept", Message("Cost"), Concept, "concepto"),
        VALID_FROM,
        number("value", Message("Value"), in_dollars=True),
        shared.SOURCE,
        WITHDRAW,
    ),
    [{"technology": Technology.ENGINE, "concept": Concept.OM_FACTOR, "value": Decimal("7.5")} | _APPROVED],
)

MARGINAL_COSTS = SheetForm(
    "marginal_costs",
    Message("Expected marginal cost"),
    Message("It values the energy of starts and stops before dispatch."),
    (
        VALID_FROM,
        number(
            "marginal_cost",
            Message("Marginal cost (B/./MWh)"),
            *("costo marginal", "value", "valor"),
            units=shared.PER_MWH_UNITS,
            in_dollars=True,
        ),
        shared.SOURCE,
        WITHDRAW,
    ),
    [{"marginal_cost": Decimal(95)} | _APPROVED],
    ("costo marginal",),
)

FILINGS = SheetForm(
    "filings",
    Message("Reports received"),
    Message("The reports that had come in: any annual one still in review, and this year's others."),
    (
        shared.AGENT,
        choice("kind", Message("Kind of report"), FilingKind, "tipo"),
        _YEAR,
        optional(whole("quarter", Message("Quarter"))),
        day("received_on", Message("Day of receipt"), "recibido", "fecha de recepcion"),
        optional(day("answered_on", Message("Day of the CND's first answer"))),
        optional(shared.SOURCE),
        WITHDRAW,
    ),
    [{"agent": shared.EXAMPLE_AGENT, "kind": FilingKind.ANNUAL, "year": 2024, "received_on": date(2025, 1, 28)}],
    ("informes",),
)
