"""How the demo's invented units burn fuel. The figures are plausible for each technology, and are no real unit's."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.core.files.base import ContentFile

from efficiency.rules.loads import Load, required_loads
from efficiency.rules.manoeuvres import Manoeuvre, manoeuvres_of
from efficiency.rules.readings import READING_MINUTES
from figures.editions import DEFAULT_EDITION
from figures.numbers import round_half_up
from figures.technology import Technology
from figures.units import BTU_PER_MMBTU
from registry.models import Configuration, Unit

HEAT_VALUES = {
    "Búnker C": Decimal(150_000),
    "Diésel": Decimal(138_000),
    "Carbón": Decimal(25_000_000),
    "Gas natural": Decimal(1_000_000),
}
"""BTU in each unit of the fuel."""

# MMBtu/h for each MW of capacity, as a polynomial in the share of full load.
_CURVES = {
    Technology.ENGINE: ("0.62", "7.15", "0.58"),
    Technology.STEAM: ("1.10", "8.05", "0.95"),
    Technology.COMBINED_CYCLE: ("1.35", "4.85", "0.72"),
    Technology.GAS_TURBINE: ("2.70", "6.90", "0.85"),
}
_STANDARDS = {
    Technology.ENGINE: "ISO 3046-1",
    Technology.STEAM: "ASME PTC 46",
    Technology.COMBINED_CYCLE: "ASME PTC 46",
    Technology.GAS_TURBINE: "ASME PTC 22",
}
# Minutes, and for each MW of capacity the MMBtu of fuel and the auxiliary MWh.
_MANOEUVRES = {
    Manoeuvre.START: (15, "0.45", "0.006"),
    Manoeuvre.HOT_START: (120, "2.6", "0.05"),
    Manoeuvre.COLD_START: (420, "7.5", "0.16"),
    Manoeuvre.BANKING: (480, "2.0", "0.08"),
    Manoeuvre.STOP: (10, "0.12", "0.003"),
}
_SCATTER = ("1.002", "0.997", "1.003", "0.998", "1.001")


def invented_document(name: str) -> ContentFile[bytes]:
    return ContentFile("Documento ficticio de la demostración.\n".encode(), f"{name}.txt")


@dataclass(frozen=True)
class Machine:
    unit: Unit
    configuration: Configuration | None

    @property
    def technology(self) -> Technology:
        return Technology(self.unit.technology)

    @property
    def capacity(self) -> Decimal:
        return (self.configuration or self.unit).capacity_mw

    @property
    def heat_value(self) -> Decimal:
        return HEAT_VALUES[self.unit.fuel.name]

    @property
    def standard(self) -> str:
        return _STANDARDS[self.technology]

    def points(self) -> list[dict[str, Any]]:
        loads = required_loads(self.technology, DEFAULT_EDITION)
        if self.technology is Technology.STEAM:
            shares = ("0", "0.4", "0.6", "0.8", "1")
        else:
            loads, shares = (*loads[:2], Load.INTERMEDIATE, *loads[2:]), ("0", "0.5", "0.75", "0.95", "1")
        constant, linear, square = map(Decimal, _CURVES[self.technology])
        size = self.capacity * (1 + Decimal(self.unit.pk % 4) / 100)
        return [
            {
                "load": load,
                "mw": self.capacity * share,
                "heat_input": round_half_up(size * (constant + linear * share + square * share**2), 4),
            }
            for load, share in zip(loads, map(Decimal, shares), strict=True)
        ]

    def readings(self, wear: Decimal) -> list[dict[str, Any]]:
        """Invent a test's readings. The load dips in the third interval of the second point."""
        rows, fuel, energy = [], Decimal(48_250), Decimal(91_400)
        for number, (point, scatter) in enumerate(zip(self.points(), map(Decimal, _SCATTER), strict=True), 1):
            burnt = point["heat_input"] * wear * scatter * BTU_PER_MMBTU / self.heat_value / 4
            for minute, drift in zip(READING_MINUTES, map(Decimal, _SCATTER), strict=True):
                share = Decimal("0.88") if (number, minute) == (2, 45) else drift
                fuel, energy = fuel + burnt * (1 + share) / 2, energy + point["mw"] * share / 4
                meters = {"fuel_meter": round_half_up(fuel, 3), "energy_meter": round_half_up(energy, 3)}
                rows.append({"point": number, "load": point["load"], "minute": minute, **meters})
        return rows

    def runs(self, wear: Decimal) -> list[dict[str, Any]]:
        """Invent an hour at each load."""
        per_mmbtu = wear * BTU_PER_MMBTU / self.heat_value
        return [
            {
                "hours": 1,
                "mwh": point["mw"],
                "fuel": round_half_up(point["heat_input"] * per_mmbtu, 3),
                "heat_value": self.heat_value,
            }
            for point in self.points()[1:]
        ]

    def trials(self, repeats: int = 1) -> list[dict[str, Any]]:
        return [
            self._trial(kind, Decimal(100 + 4 * n) / 100)
            for kind in manoeuvres_of(self.technology)
            for n in range(repeats)
        ]

    def _trial(self, kind: Manoeuvre, scale: Decimal) -> dict[str, Any]:
        minutes, heat, auxiliary = _MANOEUVRES[kind]
        trial: dict[str, Any] = {"kind": kind}
        if self.technology is Technology.COMBINED_CYCLE and kind is Manoeuvre.START:
            minutes, heat, trial["net_generation_mwh"] = 110, "5.2", round_half_up(self.capacity * Decimal("0.16"), 1)
        if kind in (Manoeuvre.HOT_START, Manoeuvre.COLD_START):
            trial["hours_off"] = Decimal(6 if kind is Manoeuvre.HOT_START else 60)
        size = self.capacity * scale
        return trial | {
            "minutes": round_half_up(minutes * scale, 0),
            "fuel": round_half_up(size * Decimal(heat) * BTU_PER_MMBTU / self.heat_value, 1),
            "auxiliary_mwh": round_half_up(size * Decimal(auxiliary), 3),
        }
