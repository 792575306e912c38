"""The sheets of the registry, and of the office's own settings."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from figures.editions import DEFAULT_EDITION, Edition
from figures.messages import Message
from figures.technology import Technology
from figures.units import FuelUnit
from registry.roles import Party, Role
from takeover.formats import columns as shared
from takeover.formats.choices import Answer, Series
from takeover.formats.columns import SheetForm, choice, day, optional, text, whole

_NAME = text("name", Message("Name"))
_EMAIL = text("email", Message("E-mail"), "correo", "mail")

ORGANISATIONS = SheetForm(
    "organisations",
    Message("Organisations"),
    Message("The operator, the regulator, each agent and each audit firm. Other sheets use either of its names."),
    (
        replace(_NAME, aliases=("razon social",)),
        text("short_name", Message("Short name"), "sigla", "siglas", "abreviatura"),
        choice("kind", Message("Kind of organisation"), Party, "tipo", "type", "clase"),
        optional(text("tax_id", Message("Tax number"), "ruc")),
        optional(text("address", Message("Address"))),
        optional(text("city", Message("City"))),
        optional(replace(_EMAIL, label=Message("E-mail for notices"), aliases=("correo", "correo electronico"))),
        optional(choice("is_self_generator", Message("Self-generator"), Answer)),
        optional(choice("is_recognised", Message("Recognised audit firm"), Answer, "reconocida", "recognised")),
    ),
    [{"name": "Generadora de Ejemplo, S.A.", "short_name": shared.EXAMPLE_AGENT, "kind": Party.AGENT}],
    ("organizations",),
)

PEOPLE = SheetForm(
    "people",
    Message("People"),
    Message("Nobody is invited until the administrator says so. Someone who works for two agents has two rows."),
    (
        _EMAIL,
        _NAME,
        choice("role", Message("Role"), Role, "perfil"),
        replace(text("organisation", Message("Organisation"), "organization", "empresa"), blank=True),
    ),
    [
        {
            "email": "contador@ejemplo.invalid",
            "name": "Contador de ejemplo",
            "role": Role.AGENT,
            "organisation": shared.EXAMPLE_AGENT,
        }
    ],
    ("usuarios", "users"),
)

EDITIONS = SheetForm(
    "editions",
    Message("Editions"),
    Message("The edition of the methodology that governs from each year on. With no row, the revised one does."),
    (
        whole("first_year", Message("From the year"), "year", "ano", "desde"),
        choice("edition", Message("Edition"), Edition),
        optional(shared.SOURCE),
    ),
    [{"first_year": 2020, "edition": DEFAULT_EDITION, "reference": shared.EXAMPLE_LETTER}],
)

FUELS = SheetForm(
    "fuels",
    Message("Fuels"),
    Message("Each fuel, with the unit in which its quantities, prices and heat values are stated."),
    (
        replace(_NAME, aliases=("fuel", "combustible")),
        choice("unit", Message("Unit of measure"), FuelUnit, "unidad", "medida", "measure"),
    ),
    [{"name": shared.EXAMPLE_FUEL, "unit": FuelUnit.GALLON}],
)

UNITS = SheetForm(
    "units",
    Message("Units"),
    Message("A plant is created by being named. A joint group has a row of its own, and its members give its code."),
    (
        shared.AGENT,
        shared.PLANT,
        text("code", Message("Code"), "unit", "unidad"),
        choice("technology", Message("Technology"), Technology),
        shared.CAPACITY,
        text("fuel", Message("Base fuel"), "combustible"),
        day("in_service_on", Message("In service since"), "entrada en servicio", "fecha de entrada", "in service"),
        optional(text("other_fuels", Message("Other fuels"))),
        optional(text("group", Message("Member of the group"), "grupo", "joint group")),
        optional(choice("is_group", Message("Joint generating group"), Answer, "es grupo")),
        optional(day("retired_on", Message("Retired on"), "retiro", "fecha de retiro")),
        optional(text("location", Message("Location"))),
        shared.WITHDRAW,
    ),
    [
        shared.EXAMPLE_PLANT
        | {"code": "M1", "technology": Technology.ENGINE, "mw": Decimal(17), "fuel": shared.EXAMPLE_FUEL}
        | {"in_service_on": date(2010, 3, 15)}
    ],
    positive=("mw",),
)

CONFIGURATIONS = SheetForm(
    "configurations",
    Message("Configurations"),
    Message("Only for a unit that can run in several ways, such as a combined cycle."),
    (*shared.OF_A_UNIT, text("configuration", Message("Configuration"), "name", "nombre"), shared.CAPACITY),
    [shared.EXAMPLE_UNIT | {"configuration": "1x1", "mw": Decimal(12)}],
    positive=("mw",),
)

NUMBERING = SheetForm(
    "numbering",
    Message("Numbering"),
    Message("The number of the operator's next letter. In a pattern, n between braces stands for it."),
    (
        optional(choice("series", Message("Series"), Series)),
        optional(text("pattern", Message("Pattern"), "formato")),
        whole("next_number", Message("Next number"), "siguiente numero", "proximo numero"),
    ),
    [{"series": Series.LETTERS, "pattern": "EJEMPLO-{n:3}-{year}", "next_number": 845}],
    positive=("next_number",),
)
