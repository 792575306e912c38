"""XM's files for a market that does not exist, for the demo and the benchmark. A day always gives the same files."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import groupby
from random import Random

from surveillance.formats.file_names import monday_of
from surveillance.rules.parameters import HOURS

File = tuple[str, bytes]

# Each hour's share of the day's peak, in percent.
_LOAD_SHAPE = (70, 67, 66, 65, 67, 72, 76, 81, 86, 88, 91, 93, 91, 91, 92, 92, 91, 93, 100, 99, 96, 90, 82, 75)
_WEEK_SHAPE = (98, 100, 100, 100, 99, 93, 86)
_CEE, _CERE = 80, 78


@dataclass(frozen=True)
class Plant:
    agent: str
    name: str
    units: int
    unit_mw: int
    price: int | None = None
    """COP/kWh. Small plants have none."""
    fuel: str = ""
    csc: int | None = None
    """COP/kWh, on the days when it has positive reconciliation."""
    runs_every: int = 1
    configurations: int = 0
    varies: bool = False
    """Whether its availability changes by the hour, as that of a solar or run-of-river plant does."""

    @property
    def unit_names(self) -> list[str]:
        stem = self.name.removesuffix("CC")
        return [self.name] if self.units == 1 else [f"{stem}{number}" for number in range(1, self.units + 1)]


@dataclass(frozen=True)
class InventedMarket:
    plants: Sequence[Plant]
    """Those of one agent together."""
    peak_mw: int
    spot: int = 200

    def files(self, days: Iterable[date]) -> Iterator[File]:
        """Yield every file of those days, with its path in a folder of months."""
        periods: set[File] = set()
        for day in days:
            yield from (self.offers(day), *self.settlement(day))
            current = {self.demand(monday_of(day)), self.charges(day)}
            yield from sorted(current - periods)
            periods = current

    def offers(self, day: date) -> File:
        random = Random(day.toordinal())
        lines = [f"Ofertas Iniciales para: {day}", ""]
        for agent, plants in groupby(self.plants, lambda plant: plant.agent):
            lines += ["", f"AGENTE: {agent}"]
            lines += [line for plant in plants for line in _records(plant, random)]
        return _file(day, f"OFEI{day:%m%d}.txt", lines)

    def demand(self, monday: date) -> File:
        random = Random(monday.toordinal())
        peaks = [self.peak_mw * share / 100 * random.uniform(0.99, 1.01) for share in _WEEK_SHAPE]
        lines = [
            ",".join(["MC-SIN", str(hour), *(f"{peak * share / 100:.6f}" for peak in peaks)])
            for hour, share in zip(HOURS, _LOAD_SHAPE, strict=True)
        ]
        return _file(monday, f"PRON_SIN{monday:%m%d}.txt", lines)

    def settlement(self, day: date) -> Iterator[File]:
        random = Random(-day.toordinal())
        level = self.spot * random.uniform(0.9, 1.1)
        header = ";".join(["CODIGO;CONTENIDO", *(f"HORA {hour:02}" for hour in HOURS)])
        versions = {"tx1": 0.0, "tx2": 0.4}
        if (day + timedelta(7)).month != day.month:
            versions["txr"] = 0.4 + _CERE - _CEE
        for version, change in versions.items():
            prices = ";".join(f"{level * share / 88 + change:.3f}" for share in _LOAD_SHAPE)
            yield _file(day, f"trsd{day:%m%d}.{version}", [header, f"PBNA;Precio de bolsa, en $/kWh;{prices}"])
        system = {"CMCA": 28.5, "CMGA": 13.9, "CMOT": 21.2, "OCVT": 88.4}
        lines = [f"{code};Valor en $/kWh;{value}" for code, value in system.items()]
        yield _file(day, f"tdiam{day:%m%d}.tx1", ["CODIGO;DESCRIPCION;VALOR", *lines])
        lines = [
            f"{code};Valor en $/kWh;{plant.name};{plant.csc * share * random.uniform(0.98, 1.02):.4f}"
            for plant in self.plants
            if plant.csc and day.toordinal() % plant.runs_every == 0
            for code, share in (("CSCO", 1), ("CTCO", 0.15))
        ]
        yield _file(day, f"totaldia{day:%m%d}.tx1", ["CODIGO;DESCRIPCION;PLANTA;VALOR", *lines])

    def charges(self, day: date) -> File:
        rows = [f"{day:%Y-%m}-01;{code};Valor en $/kWh;{value}" for code, value in (("CEEE", _CEE), ("CERE", _CERE))]
        return _file(day, f"trsm{day:%m}.txr", ["FECHA;CODIGO;DESCRIPCION;VALOR", *rows])

    def units(self) -> File:
        rows = [f"{unit},{plant.name}" for plant in self.plants if plant.units > 1 for unit in plant.unit_names]
        return "units.csv", "\n".join(["unit,resource", *rows]).encode()


def _file(day: date, name: str, lines: Iterable[str]) -> File:
    return f"{day:%Y-%m}/{name}", "\r\n".join([*lines, ""]).encode()


def _records(plant: Plant, random: Random) -> Iterator[str]:
    def hourly(name: str, kind: str, megawatts: int) -> str:
        values = [f"{megawatts * random.random():.2f}" if plant.varies else str(megawatts) for _ in HOURS]
        return f"{name} , {kind},  " + ",  ".join(values)

    offer = round((plant.price or 0) * 1000 * random.uniform(0.97, 1.03))
    if plant.price and not plant.configurations:
        yield f"{plant.name} , P,  {offer}"
    for number in range(1, plant.configurations + 1):
        yield f"{plant.name} , P{number},  {offer + 60_000 * (plant.configurations - number)}"
        yield hourly(plant.name, f"DISCONF{number}", plant.units * plant.unit_mw * number // plant.configurations)
    for unit in plant.unit_names:
        yield hourly(unit, "D", plant.unit_mw)
    if plant.fuel:
        yield f"{plant.name} , C,  {plant.fuel}"
        yield from (f"{plant.name} , {kind}{number},  25000" for kind in ("PAP", "PAPUSD") for number in range(1, 6))
    elif plant.price and plant.units > 3:
        yield from (hourly(unit, "AGCU", plant.unit_mw // 2) for unit in plant.unit_names)
