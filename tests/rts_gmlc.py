"""RTS-GMLC's thermal units as a market's workbook, from the public files that `VEEDOR_OUTSIDE_DATA` names.

Its three areas are the agents, and its buses the plants. It gives fuel by the MMBtu, and no O&M cost, auxiliary energy
or fuel to stop, so those are 0.
"""

import csv
from collections import defaultdict
from datetime import date
from decimal import Decimal
from itertools import pairwise

_TECHNOLOGIES = {"CT": "gas_turbine", "CC": "combined_cycle", "STEAM": "steam"}
_APPROVED = {"valid_from": date(2020, 1, 1), "reference": "RTS-GMLC"}
AGENTS = ("AREA-1", "AREA-2", "AREA-3")


def _rows(path):
    with path.open(encoding="utf-8") as file:
        return {row["GEN UID"]: row for row in csv.DictReader(file)}


def published_costs(folder):
    """By unit: its cold start, and its cost by the hour at each load."""
    return {
        code: (
            Decimal(row["cold_start_usd"]),
            [(Decimal(row[f"mw_{n}"]), Decimal(row[f"usd_per_h_{n}"])) for n in range(4)],
        )
        for code, row in _rows(folder / "us" / "rts_gmlc_published_costs.csv").items()
    }


def workbook_sheets(folder, today):
    sheets, generators = defaultdict(list), _rows(folder / "us" / "rts_gmlc_gen.csv")
    kinds = {"CND": "operator", "ASEP": "regulator"} | dict.fromkeys(AGENTS, "agent")
    for name, kind in kinds.items():
        sheets["organisations"].append({"name": name, "short_name": name, "kind": kind})
        role = "supervisor" if kind == "operator" else kind
        sheets["people"].append(
            {"email": f"{name}@rts.example", "name": role.title(), "role": role, "organisation": name}
        )
    sheets["fuel_methods"] = [{"agent": agent, "method": "fifo", "reference": "RTS-GMLC"} for agent in AGENTS]
    sheets["marginal_costs"] = [_APPROVED | {"marginal_cost": 30}]
    stocks = {}
    for code in published_costs(folder):
        row = generators[code]
        stock = {"plant": f"Barra {row['Bus ID']}", "fuel": row["Fuel"]}
        account = "501" if row["Unit Type"] == "STEAM" else "547"
        stocks.setdefault(tuple(stock.values()), (stock, float(row["Fuel Price $/MMBTU"]), set()))[2].add(account)
        _add_unit(sheets, row, stock, today)
    sheets["fuels"] = [{"name": name, "unit": "mmbtu"} for name in sorted({fuel for _plant, fuel in stocks})]
    for stock, price, accounts in stocks.values():
        sheets["stocks"].append(stock | {"date": today, "quantity": 1_000_000, "unit_price": price})
        sheets["associated_costs"] += [stock | {"account": account, "cost": 0} for account in sorted(accounts)]
    return dict(sheets)


def _add_unit(sheets, row, stock, today):
    code, capacity, technology = row["GEN UID"], float(row["PMax MW"]), _TECHNOLOGIES[row["Unit Type"]]
    described = {"technology": technology, "mw": capacity, "in_service_on": date(2010, 1, 1)}
    sheets["units"].append({"agent": f"AREA-{code[0]}", **stock, "code": code, **described})
    for year in (today.year - 2, today.year - 1):
        factor = {"year": year, "factor": float(row["VOM"]), "reference": "RTS-GMLC"}
        sheets["factors"].append({"plant": stock["plant"], "unit": code, **factor})
    unit = stock | {"unit": code} | _APPROVED
    loads = [capacity * float(row[f"Output_pct_{n}"]) for n in range(4)]
    heat = [loads[0] * float(row["HR_avg_0"]) / 1000]
    for n, (lower, higher) in enumerate(pairwise(loads), start=1):
        heat.append(heat[-1] + (higher - lower) * float(row[f"HR_incr_{n}"]) / 1000)
    sheets["curves"] += [
        unit | {"mw": round(mw, 5), "heat_input": round(it, 5)} for mw, it in zip(loads, heat, strict=True)
    ]
    cold, hot = float(row["Start Heat Cold MBTU"]), float(row["Start Heat Hot MBTU"])
    starts = {"cold_start": cold, "hot_start": hot} if technology == "steam" else {"start": cold}
    for kind, fuel in (starts | {"stop": 0}).items():
        sheets["starts"].append(
            unit | {"kind": kind, "fuel_quantity": fuel, "auxiliary_mwh": 0, "net_generation_mwh": 0}
        )
