"""The tables and the offers of the demo's tenders. Only EZEIZA and RAMALLO come from the method's examples."""

from dataclasses import dataclass
from typing import Any

_NODES = (
    ("EZEIZA", "1", 200, "LITORAL-GBA", ("0.5905", "21", "19")),
    ("RAMALLO", "1.037", 250, "LITORAL-GBA", ("0.379", "15", "14")),
    ("CENTRO", "1.021", 160, "CENTRO-LITORAL", ("0.44", "24", "22")),
    ("SUR", "1.055", 120, "", ("0.21", "28", "26")),
)
TABLES: dict[str, list[dict[str, Any]]] = {
    "corridors": [{"corridor": "LITORAL-GBA", "capacity_mw": 310}, {"corridor": "CENTRO-LITORAL", "capacity_mw": 220}],
    "nodes": [
        {"node": name, "loss_factor": loss, "capacity_mw": capacity, "corridors": corridor}
        for name, loss, capacity, corridor, _freights in _NODES
    ],
    "freights": [
        {"node": name, "mode": mode, "freight": freight}
        for name, *_rest, freights in _NODES
        for mode, freight in zip(("gas_id", "gas_oil_road", "fuel_oil_road"), freights, strict=True)
    ],
}
COAL_HEAT_VALUE = "6000"
PRICES = {"gas": "5.2", "gas_oil": "400", "fuel_oil": "300", "coal": "95"}
_COMMITMENT = "Contrato de gas firme por quince años con un productor ficticio, con ventana de corte en invierno."


@dataclass(frozen=True)
class Project:
    bidder: str
    name: str
    node: str
    price: int
    entry_month: int
    new_mw: int
    heat_rate: int
    existing_mw: int = 0
    """With none, it is a cogenerator that burns its own fuel."""
    interruptible_days: int | None = None

    def offer(self) -> dict[str, Any]:
        own, is_firm = None if self.existing_mw else "98", self.interruptible_days is not None
        window = {"interruptible_days": self.interruptible_days, "has_alternative": False}
        return {
            "id": self.name,
            "kind": "combined_cycle" if self.existing_mw else "cogeneration",
            "node": self.node,
            "price": self.price,
            "entry_month": self.entry_month,
            "fuels": {
                "base": {"fuel": "gas", "own_percent": own, "freight": "gas_id", "non_fuel_cost": "8"},
                "alternative": {
                    "fuel": "gas_oil",
                    "own_percent": own,
                    "freight": "gas_oil_road",
                    "non_fuel_cost": "12",
                },
            },
            "firm_gas": window | {"committed_volume": "38000", "commitment": _COMMITMENT} if is_firm else None,
            "seasons": [self._season(burns) for burns in ("base", "base" if is_firm else "alternative", "base")],
        }

    def _season(self, burns: str) -> dict[str, Any]:
        rates = {"base": self.heat_rate, "alternative": self.heat_rate}
        season = {"new_mw": self.new_mw, "existing_mw": self.existing_mw, "burns": burns, "heat_rate": rates}
        in_open_cycle = {"closed_share": "0.85", "open_heat_rate": {"base": 2100, "alternative": 2150}}
        return season if self.existing_mw else season | in_open_cycle


FIRST_STAGE = (
    Project("Pampa Ficticia", "Cierre con gas firme Ombú", "EZEIZA", 24500, 27, 80, 1600, 170, interruptible_days=15),
    Project("Litoral Ficticia", "Cogeneración Ceibo", "RAMALLO", 12000, 31, 110, 1400),
    Project("Litoral Ficticia", "Cierre Lapacho", "RAMALLO", 19000, 30, 130, 1590, 260),
    Project("Austral Ficticia", "Cierre Caldén", "CENTRO", 20000, 30, 100, 1620, 200),
    Project("Austral Ficticia", "Cogeneración Lenga", "SUR", 17500, 37, 60, 1450),
)
SECOND_STAGE = (
    Project("Pampa Ficticia", "Cierre Algarrobo", "EZEIZA", 20000, 30, 80, 1600, 170),
    Project("Litoral Ficticia", "Cogeneración Timbó", "RAMALLO", 15800, 28, 140, 1420),
    Project("Austral Ficticia", "Cierre Jarilla", "EZEIZA", 21500, 26, 150, 1560, 300),
)
THIRD_STAGE = Project("Pampa Ficticia", "Cogeneración Tala", "CENTRO", 14500, 29, 70, 1430)
