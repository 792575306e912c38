"""Panama's operator, regulator, audit firms and eight fictional generators."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from casework.demo import Cast
from figures.markets import Market
from figures.technology import Technology
from figures.units import FuelUnit
from registry.models import Configuration, Fuel, Organisation, Plant, Unit, User
from registry.roles import Party, Role

FUELS = {
    "Búnker C": FuelUnit.GALLON,
    "Diésel": FuelUnit.GALLON,
    "Carbón": FuelUnit.TONNE,
    "Gas natural": FuelUnit.MMBTU,
}


@dataclass(frozen=True)
class Generator:
    short_name: str
    technology: Technology
    fuel: str
    units: dict[str, int]
    """Each code with its MW."""
    capacity_factor: str
    usual_factor: str
    """Its O&M cost, in balboas a MWh."""
    members: tuple[str, ...] = ()
    """With these, the one unit is a joint group."""
    is_self_generator: bool = False

    @property
    def organisation(self) -> Organisation:
        return Organisation.objects.get(market=Market.PANAMA, short_name=self.short_name)


GENERATORS = (
    Generator("Alfa", Technology.ENGINE, "Búnker C", {"M1": 17, "M2": 17}, "0.48", "7.9"),
    Generator("Beta", Technology.ENGINE, "Búnker C", {"GGC": 54}, "0.41", "8.8", members=("M1", "M2", "M3")),
    Generator("Gamma", Technology.STEAM, "Carbón", {"V1": 120}, "0.62", "4.3"),
    Generator("Delta", Technology.STEAM, "Búnker C", {"V1": 40, "V2": 40}, "0.30", "5.2"),
    Generator("Épsilon", Technology.COMBINED_CYCLE, "Gas natural", {"CC1": 380}, "0.66", "3.1"),
    Generator("Zeta", Technology.COMBINED_CYCLE, "Diésel", {"CC1": 160}, "0.22", "3.9"),
    Generator("Kappa", Technology.GAS_TURBINE, "Diésel", {"TG1": 45}, "0.09", "6.4"),
    Generator("Omega", Technology.GAS_TURBINE, "Diésel", {"TG1": 24}, "0.14", "5.7", is_self_generator=True),
)


def load(cast: Cast) -> None:
    administrator = User(email="administracion@veedor.example", name="Administración", role=Role.ADMINISTRATOR)
    administrator.set_unusable_password()
    administrator.save()
    cast.featured.append(administrator)
    _load_authorities(cast)
    fuels = {name: Fuel.objects.create(name=name, measure=measure) for name, measure in FUELS.items()}
    for generator in GENERATORS:
        _load_generator(cast, generator, fuels[generator.fuel])


def _load_authorities(cast: Cast) -> None:
    market, city = Market.PANAMA, "Ciudad de Panamá"
    operator = cast.organisation(market, Party.OPERATOR, "Centro Nacional de Despacho (demostración)", "CND", city=city)
    cast.person(operator, Role.ANALYST, featured=True)
    cast.person(operator, Role.ANALYST, suffix="2")
    cast.person(operator, Role.SUPERVISOR, featured=True)
    regulator = cast.organisation(
        market, Party.REGULATOR, "Autoridad Nacional de los Servicios Públicos (demostración)", "ASEP", city=city
    )
    cast.person(regulator, Role.REGULATOR, featured=True)
    for name in ("Uno", "Dos"):
        firm = cast.organisation(
            market, Party.AUDIT_FIRM, f"Auditores Ficticios {name}, S.A.", f"Auditores {name}", is_recognised=True
        )
        cast.person(firm, Role.AUDITOR, featured=name == "Dos")


def _load_generator(cast: Cast, generator: Generator, fuel: Fuel) -> None:
    trade = "Minera" if generator.is_self_generator else "Generadora"
    organisation = cast.organisation(
        Market.PANAMA,
        Party.AGENT,
        f"{trade} Ficticia {generator.short_name}, S.A.",
        generator.short_name,
        is_self_generator=generator.is_self_generator,
    )
    cast.person(organisation, Role.AGENT, featured=generator is GENERATORS[0])
    plant = Plant.objects.create(organisation=organisation, name=f"Central {generator.short_name}")
    alike = {"plant": plant, "technology": generator.technology, "fuel": fuel, "registered_at": None}
    alike["in_service_on"] = date(cast.today.year - 12, 3, 1)
    for code, mw in generator.units.items():
        unit = Unit.objects.create(code=code, capacity_mw=Decimal(mw), is_group=bool(generator.members), **alike)
        for member in generator.members:
            Unit.objects.create(code=member, capacity_mw=Decimal(mw) / len(generator.members), group=unit, **alike)
        if generator.technology is Technology.COMBINED_CYCLE:
            Configuration.objects.create(unit=unit, name="1×1", capacity_mw=Decimal(mw) / 2)
            Configuration.objects.create(unit=unit, name="2×1", capacity_mw=Decimal(mw))
