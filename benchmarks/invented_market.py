"""An invented market with a past, as the sheets of `import_market`. The same size always gives the same market."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date
from io import BytesIO
from random import Random
from typing import Any

import xlsxwriter

Sheets = dict[str, list[dict[str, Any]]]
UNITS_OF_AN_AGENT = 5
# Technology, MW, fuel, BTU/kWh at full load, O&M factor.
_KINDS = (
    ("engine", 17, "Búnker", 8600, 9),
    ("gas_turbine", 45, "Diésel", 11000, 5),
    ("steam", 120, "Carbón", 10200, 4),
    ("combined_cycle", 300, "Gas natural", 7100, 3),
)
# Unit, price and BTU in one.
_FUELS = {
    "Búnker": ("gallon", 1.9, 148_000),
    "Diésel": ("gallon", 2.6, 138_000),
    "Carbón": ("tonne", 120, 26_000_000),
    "Gas natural": ("mmbtu", 9, 1_000_000),
}


def workbook_of(sheets: Mapping[str, Sequence[Mapping[str, Any]]]) -> bytes:
    """Write each sheet's rows under their keys."""
    output = BytesIO()
    with xlsxwriter.Workbook(output, {"default_date_format": "yyyy-mm-dd", "strings_to_formulas": False}) as book:
        for name, rows in sheets.items():
            page, keys = book.add_worksheet(name), list(dict.fromkeys(key for row in rows for key in row))
            page.write_row(0, 0, keys)
            for index, row in enumerate(rows, start=1):
                page.write_row(index, 0, [row.get(key) for key in keys])
    return output.getvalue()


def invented_market(units: int, today: date, years: int = 10) -> Sheets:
    """Each unit has a factor and its hours for every year, and a curve for every other."""
    random, sheets = Random(units), defaultdict[str, list[dict[str, Any]]](list)
    for name, kind in (("CND", "operator"), ("ASEP", "regulator")):
        sheets["organisations"].append({"name": name, "short_name": name, "kind": kind})
    sheets["people"] = [
        {"email": "supervision@cnd.example", "name": "Supervisión", "role": "supervisor", "organisation": "CND"}
    ]
    sheets["fuels"] = [{"name": name, "unit": unit} for name, (unit, _price, _heat) in _FUELS.items()]
    sheets["marginal_costs"] = [
        {"valid_from": date(today.year, 1, 1), "marginal_cost": 95, "reference": "Programación"}
    ]
    for number in range(units // UNITS_OF_AN_AGENT):
        agent, kind = f"FICTICIA-{number + 1}", _KINDS[number % len(_KINDS)]
        plant = {"plant": f"Central Ficticia {number + 1}"}
        _add_agent(sheets, agent, plant | {"fuel": kind[2]}, today)
        for code in range(1, UNITS_OF_AN_AGENT + 1):
            described = {"technology": kind[0], "mw": kind[1], "fuel": kind[2], "in_service_on": date(2005, 1, 1)}
            sheets["units"].append({"agent": agent, **plant, "code": f"U{code}", **described})
            _add_past(sheets, plant | {"unit": f"U{code}"}, kind, range(today.year - years, today.year), random)
    return dict(sheets)


def _add_agent(sheets: Sheets, agent: str, stock: dict[str, str], today: date) -> None:
    _unit, price, heat = _FUELS[stock["fuel"]]
    sheets["organisations"].append({"name": f"Generadora {agent}, S.A.", "short_name": agent, "kind": "agent"})
    email = f"costos@{agent.lower()}.example"
    sheets["people"].append({"email": email, "name": f"Costos de {agent}", "role": "agent", "organisation": agent})
    sheets["fuel_methods"].append({"agent": agent, "method": "fifo", "reference": f"M-{agent}"})
    sheets["stocks"].append(stock | {"date": today, "quantity": 90_000, "unit_price": price, "heat_value": heat})
    sheets["associated_costs"].append(stock | {"cost": round(price / 40, 4)})


def _add_past(sheets: Sheets, unit: dict[str, str], kind: tuple[Any, ...], years: range, random: Random) -> None:
    technology, mw, fuel, heat_rate, factor = kind
    for year in years:
        approved = {"reference": f"DCND-{year + 1}-{random.randrange(1000):03}"}
        hours, value = random.randrange(1500, 4000), round(factor * random.uniform(0.85, 1.15), 4)
        sheets["factors"].append(unit | approved | {"year": year, "factor": value, "mwh": hours * mw * 3 // 4})
        sheets["hours"].append(unit | {"first_day": date(year, 1, 1), "last_day": date(year, 12, 31), "hours": hours})
        if year % 2:
            of_the_test, full = unit | approved | {"fuel": fuel, "valid_from": date(year, 7, 1)}, heat_rate * mw / 1000
            for share in (0, 0.5, 0.8, 1):
                heat = full * (0.12 + 0.8 * share + 0.08 * share**2) * random.uniform(0.998, 1.002)
                sheets["curves"].append(of_the_test | {"mw": round(mw * share, 2), "heat_input": round(heat, 2)})
    for manoeuvre in ("hot_start", "cold_start", "stop") if technology == "steam" else ("start", "stop"):
        burnt = round(mw * (0.5 if manoeuvre == "stop" else 4) * 10**6 / _FUELS[fuel][2], 2)
        energy = {"auxiliary_mwh": mw / 100, "net_generation_mwh": mw / 50}
        sheets["starts"].append(of_the_test | energy | {"kind": manoeuvre, "fuel_quantity": burnt})
    sheets["maintenance"].append(unit | {"finished_on": date(years[-3], 3, 31), "description": "Revisión mayor"})
