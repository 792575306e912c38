"""Panama's efficiency tests: a curve for every unit, and a case at each stage of a test."""

from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise
from typing import Any

from django.utils import timezone

from casework.demo import Cast, first_person
from casework.services.acts import perform
from efficiency.demo.generators import GENERATORS
from efficiency.demo.machines import HEAT_VALUES, Machine, invented_document
from efficiency.models import Study
from efficiency.rules.bases import Basis, Novelty
from efficiency.rules.performance import Method
from efficiency.rules.protocols import Certified
from efficiency.rules.scheduling import Consideration, repeat_by
from efficiency.selectors.contents import StudyFile
from efficiency.services import use
from efficiency.services.factors import open_factor_filing
from efficiency.services.scheduling import refer_unattended_tests
from efficiency.services.studies import open_study
from figures.calendars import ONE_DAY, add_months
from figures.markets import Market
from registry.models import Configuration, EditionPeriod, Unit, User
from registry.roles import Role
from registry.selectors import operator_of

__all__ = ["HEAT_VALUES", "load"]

CURVES_AGE = 760
"""In days."""
HOURS_A_DAY = {"Alfa": 13, "Beta": 11, "Gamma": 17, "Delta": 9, "Épsilon": 15, "Zeta": 7, "Kappa": 3, "Omega": 4}

PROTOCOL = {
    "scope": "El agente opera la unidad y toma las lecturas. El CND presencia la prueba y refrenda cada lectura.",
    "description": "Tras 30 minutos de estabilización, se mide el consumo en cada punto de carga, de menor a mayor.",
    "periods": "Una hora por punto de carga, con lecturas cada 15 minutos.",
    "laboratory": "Laboratorio Ficticio del Istmo, S.A.",
    "start_test": "Se miden el combustible y los auxiliares desde el encendido hasta la sincronización.",
    "stop_test": "Se miden el combustible y los auxiliares desde la desconexión hasta la parada completa.",
}
CONSIDERATIONS = {
    Consideration.SECURITY: "El sistema cumple el criterio de seguridad con la unidad en cualquier punto de carga.",
    Consideration.ENERGY: "La reserva prevista cubre la demanda máxima del día.",
    Consideration.PLANT_CONDITION: "La unidad está disponible y sin restricciones.",
    Consideration.OTHER_TESTS: "No hay otras pruebas previstas ese día.",
    Consideration.OTHER_CONDITIONS: "Los puntos de carga baja se harán fuera de las horas de punta.",
}


class _Case:
    """One study, moved by its agent and an analyst, a number of days ago."""

    def __init__(
        self, cast: Cast, days: int, unit: Unit, basis: Basis, configuration: Configuration | None = None
    ) -> None:
        self.cast, self.machine = cast, Machine(unit, configuration)
        self.agent = _agent_of(unit)
        self.analyst = first_person(operator_of(Market.PANAMA), Role.ANALYST)
        with cast.on(Market.PANAMA, cast.days_ago(days), hour=8):
            self.study: Study = open_study(self.agent, unit, unit.fuel, configuration, basis)

    def act(self, days: int, actor: User, *acts: tuple[str, dict[str, Any]]) -> None:
        with self.cast.on(Market.PANAMA, self.cast.days_ago(days)):
            for name, data in acts:
                perform(self.study.case, name, actor, data)

    def file_points(self, days: int, *, with_trials: bool = True, **dates: Any) -> None:
        points = {"points": self.machine.points(), "support": invented_document("datos-de-la-curva"), **dates}
        trials = [("enter_trials", {"trials": self.machine.trials()})] if with_trials else []
        self.act(days, self.agent, ("enter_points", points), *trials, ("submit_results", {}))

    def file_protocol(self, days: int, fuel_meter_days: int = 365) -> None:
        files = {"schematics": "esquemas", "recording_form": "formulario", "standards_copy": "normas"}
        protocol: dict[str, Any] = PROTOCOL | {part: invented_document(name) for part, name in files.items()}
        protocol["standards"] = self.machine.standard
        protocol["loads"] = [{"load": point["load"], "mw": point["mw"]} for point in self.machine.points()]
        issued = self.cast.days_ago(days + 30)
        certificates = [
            {
                "kind": kind,
                "identifier": f"{prefix}-{self.study.unit_id:04}",
                "issuer": "Metrología Ficticia, S.A.",
                "valid_from": issued,
                "valid_to": issued + timedelta(fuel_meter_days if kind is Certified.FUEL_METER else 730),
                "document": invented_document(f"certificado-{prefix.lower()}"),
            }
            for kind, prefix in zip(Certified, ("ME", "MC", "LAB"), strict=True)
        ]
        additions = [("add_certificate", certificate) for certificate in certificates]
        self.act(days, self.agent, ("edit_protocol", protocol), *additions, ("file_protocol", {}))

    def schedule(self, days: int, test_days_ago: int) -> None:
        day = self.cast.days_ago(test_days_ago)
        plan: dict[Any, Any] = {"first_day": day, "last_day": day, "outage": f"LIB-{day:%Y-%m%d}", **CONSIDERATIONS}
        self.act(days, self.analyst, ("validate_protocol", {}), ("schedule", plan))

    def send_results(self, days: int, wear: str) -> None:
        readings = {
            "tested_on": self.cast.days_ago(days + 3),
            "heat_value": self.machine.heat_value,
            "readings": self.machine.readings(Decimal(wear)),
            "laboratory_report": invented_document("analisis-del-combustible"),
        }
        aside = {"interval": (2, 30), "text": "La carga osciló por una maniobra en la subestación."}
        trials = {"trials": self.machine.trials(repeats=2)}
        self.act(days, self.agent, ("enter_readings", readings), ("set_aside", aside), ("enter_trials", trials))
        self.act(days, self.agent, ("submit_results", {}))

    def accept(self, days: int) -> None:
        proposed = StudyFile(self.study.case).assessment.fit.proposed
        assert proposed is not None
        proposal = {"degree": proposed.degree, "valid_from": self.cast.days_ago(days)}
        self.act(days + 1, self.analyst, ("propose_curve", proposal))
        self.act(days, self.agent, ("accept_curve", {}))


def load(cast: Cast) -> None:
    _load_factor(cast)
    for generator in GENERATORS:
        for code in generator.units:
            unit = _unit(generator.short_name, code)
            for configuration in (None, *unit.configurations.all()):
                case = _Case(cast, CURVES_AGE + 5, unit, Basis.EARLIER_TEST, configuration)
                tested_on = cast.days_ago(CURVES_AGE + 20)
                case.file_points(CURVES_AGE + 5, with_trials=generator.short_name != "Omega", tested_on=tested_on)
                case.accept(CURVES_AGE)
    _load_rehabilitation(cast)
    _load_tests(cast)
    _load_use(cast)


def _load_factor(cast: Cast) -> None:
    """Approve a performance factor, in the one year that the demo puts under the 2012 edition."""
    year, unit = EditionPeriod.objects.get(edition="2012").first_year, _unit("Gamma", "V1")
    days = (cast.today - date(year, 1, 20)).days
    case = _Case(cast, days, unit, Basis.EARLIER_TEST)
    case.file_points(days, tested_on=date(year, 1, 10))
    case.accept(days - 5)
    filed = {"method": Method.LOAD_TESTS, "measured_to": date(year, 9, 10), "runs": case.machine.runs(Decimal("1.018"))}
    with cast.on(Market.PANAMA, date(year, 9, 16)):
        filing = open_factor_filing(case.agent, case.study.case.curves.get())
        perform(filing.case, "file_factor", case.agent, filed | {"declared_change": Decimal("1.8")})
        perform(filing.case, "approve_factor", case.analyst, {"valid_from": date(year, 10, 1)})


def _load_rehabilitation(cast: Cast) -> None:
    case = _Case(cast, 205, _unit("Omega", "TG1"), Basis.DESIGN)
    case.file_points(205, with_trials=False, novelty=Novelty.REHABILITATED, generation_tests_began=cast.days_ago(210))
    case.accept(200)


def _load_tests(cast: Cast) -> None:
    def scheduled(name: str, code: str, test_days_ago: int, **protocol: int) -> _Case:
        opened = max(test_days_ago, 0) + 25
        case = _Case(cast, opened, _unit(name, code), Basis.TEST)
        case.file_protocol(opened, **protocol)
        case.schedule(opened - 7, test_days_ago)
        return case

    accepted = scheduled("Alfa", "M1", 163)
    accepted.send_results(160, wear="1.02")
    accepted.accept(150)
    scheduled("Alfa", "M2", 2)
    scheduled("Gamma", "V1", 9).send_results(6, wear="1.03")
    scheduled("Kappa", "TG1", -20, fuel_meter_days=65)
    anomaly = "Se operó con la protección de alta temperatura del vapor inhibida."
    invalidated = scheduled("Delta", "V1", 41)
    invalidated.act(40, invalidated.analyst, ("invalidate", {"text": anomaly}))
    referred = scheduled("Delta", "V2", 201)
    referred.act(
        200, referred.analyst, ("invalidate", {"text": "La unidad superó el límite de vibración del fabricante."})
    )
    with cast.on(Market.PANAMA, repeat_by(cast.days_ago(200)) + ONE_DAY):
        refer_unattended_tests(timezone.now())
    _Case(cast, 4, _unit("Zeta", "CC1"), Basis.TEST).file_protocol(4)


def _load_use(cast: Cast) -> None:
    """Report the hours run: the last six months one by one, and all before them as one period."""
    starts = [cast.days_ago(CURVES_AGE + 19), *(add_months(cast.today.replace(day=1), -n) for n in range(6, -1, -1))]
    with cast.on(Market.PANAMA, cast.today, hour=0):
        for generator in GENERATORS:
            for unit in (_unit(generator.short_name, code) for code in generator.units):
                for first, following in pairwise(starts):
                    use.report_hours(_agent_of(unit), unit, first, following - ONE_DAY, _hours(unit, first, following))
        group = _unit("Beta", "GGC")
        work = "Mantenimiento de 24,000 horas: pistones, camisas, culatas y turbocargadores."
        for code, days in (("M1", 130), ("M2", 35)):
            use.record_maintenance(_agent_of(group), group.plant, cast.days_ago(days), work, [_unit("Beta", code)])


def _hours(unit: Unit, first: date, following: date) -> Decimal:
    return Decimal((following - first).days * HOURS_A_DAY[unit.plant.organisation.short_name] + first.month % 5 * 3)


def _unit(short_name: str, code: str) -> Unit:
    return Unit.objects.get(
        plant__organisation__market=Market.PANAMA, plant__organisation__short_name=short_name, code=code
    )


def _agent_of(unit: Unit) -> User:
    return first_person(unit.plant.organisation, Role.AGENT)
