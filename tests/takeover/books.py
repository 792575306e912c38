"""A small running market, as a workbook's sheets. Today is Wednesday 10 June 2026, and 2025's factors govern.

M1's curve is 12 + 7.8 P: 90 MMBtu/h at 10 MW and 136.8 at 16. At 150,000 BTU/gal that is 60 and 57 gal/MWh, so with
fuel at 2.20 + 0.12 and a factor of 7.25 it costs 146.45 and 139.49. A start is 40 × 2.20 + 0.2 × 110 + 25 = 135.
"""

from copy import deepcopy
from datetime import date
from decimal import Decimal

from benchmarks.invented_market import workbook_of
from casework.services.acts import perform
from declarations.selectors.governing import FactorRecord
from declarations.services.dispatch import publish_week
from declarations.services.weekly import start_declaration
from portal.locale import today
from registry.models import Unit, User
from sheets import Options, Source
from takeover.rules.plan import Outcome
from takeover.services.files import import_at_once
from takeover.services.importing import run_import

NOW, WEEK, TESTED = "2026-06-10 09:00", date(2026, 6, 13), date(2025, 3, 1)
M1, R1 = {"plant": "Central Norte", "unit": "M1"}, {"plant": "Central Sur", "unit": "R1"}
BUNKER = {"fuel": "Búnker"}
_APPROVED = BUNKER | {"valid_from": TESTED}
_ENGINE = BUNKER | {"technology": "engine", "mw": 17, "in_service_on": date(2010, 1, 1)}
_SHEETS = {
    "organisations": [
        {"name": "Centro de Despacho", "short_name": "CND", "kind": "operator"},
        {"name": "Autoridad", "short_name": "ASEP", "kind": "regulator"},
        {"name": "Generadora Norte, S.A.", "short_name": "NORTE", "kind": "agent"},
        {"name": "Total Energía Ficticia", "short_name": "SUR", "kind": "agent"},
        {"name": "Auditores Ficticios", "short_name": "AUDI", "kind": "audit_firm", "is_recognised": "sí"},
    ],
    "people": [
        {"email": f"{name}@mercado.example", "name": name.title(), "role": role, "organisation": organisation}
        for name, role, organisation in (
            ("supervisor", "supervisor", "CND"),
            ("analyst", "analyst", "CND"),
            ("agent", "agent", "NORTE"),
            ("rival", "agent", "Total Energía Ficticia"),
            ("auditor", "auditor", "AUDI"),
        )
    ],
    "fuels": [{"name": "Búnker", "unit": "gallon"}],
    "units": [
        {"agent": "NORTE", "plant": "Central Norte", "code": "M1", **_ENGINE},
        {"agent": "SUR", "plant": "Central Sur", "code": "R1", **_ENGINE},
    ],
    "factors": [
        M1 | {"year": 2023, "factor": 6.5, "reference": "N-24", "mwh": 50_000},
        M1 | {"year": 2024, "factor": 6.9, "reference": "N-25", "mwh": 60_000},
        M1 | {"year": 2025, "factor": 7.25, "reference": "N-26", "mwh": 70_000},
        R1 | {"year": 2025, "factor": 5.4321, "reference": "S-26"},
    ],
    "curves": [
        unit | _APPROVED | {"reference": "C-25", "mw": mw, "heat_input": heat}
        for unit in (M1, R1)
        for mw, heat in ((0, 12), (10, 90), (16, 136.8))
    ],
    "starts": [
        unit | _APPROVED | {"kind": kind, "fuel_quantity": fuel, "auxiliary_mwh": 0.2, "reference": "A-25"}
        for unit in (M1, R1)
        for kind, fuel in (("start", 40), ("stop", 12))
    ],
    "cims": [M1 | {"valid_from": TESTED, "cim": 25, "reference": "CIM-25"}],
    "hours": [M1 | {"last_day": date(2025, 12, 31), "hours": 6000}],
    "maintenance": [M1 | {"finished_on": date(2025, 2, 1), "description": "Revisión"}],
    "fuel_methods": [{"agent": agent, "method": "PEPS", "reference": "P-20"} for agent in ("NORTE", "SUR")],
    "stocks": [
        BUNKER | {"plant": plant, "date": date(2026, 1, 1), "quantity": 5000, "unit_price": 2.2, "heat_value": 150_000}
        for plant in ("Central Norte", "Central Sur")
    ],
    "associated_costs": [BUNKER | {"plant": plant, "cost": 0.12} for plant in ("Central Norte", "Central Sur")],
    "efficient_costs": [
        {"technology": "gas_turbine", "concept": "om_factor", "valid_from": TESTED, "value": 4, "reference": "Estudio"}
    ],
    "marginal_costs": [{"valid_from": date(2026, 1, 1), "marginal_cost": 110, "reference": "Programación"}],
    "numbering": [{"pattern": "DCND-{n:3}-{year}", "next_number": 845}],
}


def market(*names, **replaced):
    """All the sheets, or those named."""
    return deepcopy({name: rows for name, rows in _SHEETS.items() if not names or name in names} | replaced)


def registry(**more):
    return market("organisations", "people", "fuels", "units", **more)


def source_of(sheets, name="mercado.xlsx"):
    return Source(name, sheets if isinstance(sheets, bytes) else workbook_of(sheets))


def attempt(sheets, actor=None, name="mercado.xlsx"):
    return import_at_once(source_of(sheets, name), Options(), actor, "", lambda *_progress: None)


def bring(sheets, actor=None, name="mercado.xlsx"):
    plan = attempt(sheets, actor, name)
    assert not plan.problems, errors(plan)
    return plan


def rehearse(sheets, actor=None):
    return run_import(source_of(sheets), Options(), actor, lambda *_progress: None)[0]


def errors(plan):
    return {problem.cell: problem.message.render("en") for problem in plan.problems}


def counted(plan, outcome):
    return {sheet: count for sheet, count in plan.counts(Outcome(outcome)).items() if count}


def found(plan, code):
    return [
        (it.cell, it.message.render("en").replace("\N{NO-BREAK SPACE}", " ")) for it in plan.findings if it.code == code
    ]


def person(name):
    return User.objects.get(email=f"{name}@mercado.example")


def unit(code):
    return Unit.objects.get(code=code)


def governs(code, day=None):
    answer = FactorRecord().on(unit(code).pk, day or today())
    return answer.value if answer.value is None else float(answer.value), answer.reason.value


def publish(week=WEEK, **typed):
    """Every agent files as prefilled. It gives each unit's costs."""
    for agent in User.objects.filter(role="agent", organisation__plants__isnull=False).distinct():
        perform(start_declaration(agent, week).case, "file", agent, {"lines": typed.get(agent.organisation.short_name)})
    publication = publish_week(User.objects.filter(role="supervisor").first(), week, accept_gaps=True)
    return {row.costs.line.name: row.costs for row in publication.costs.all()}


def figures(line):
    costs = {str(kind): cost.value for kind, cost in line.manoeuvres.items()}
    return {point.mw: point.total_cost.value for point in line.points} | costs


def exact(**values):
    return {key: Decimal(value) for key, value in values.items()}
