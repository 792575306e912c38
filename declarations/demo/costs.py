"""Fuel, requests, quarterly reports, a maintenance programme and three dispatch weeks."""

from collections.abc import Callable, Iterator
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import partial

from django.core.files.base import ContentFile

from casework.demo import Cast, first_person
from casework.models import Case
from casework.selectors import unacknowledged_by
from casework.services.acts import perform
from casework.services.notices import acknowledge
from declarations.demo.fuel import Tank, a_document, invented_year
from declarations.demo.ledgers import ledger_csv
from declarations.formats.post_dispatch import EVENTS, MARGINAL_COSTS
from declarations.models import DispatchWeek
from declarations.rules.annual import MaintenanceKind
from declarations.rules.fuel import Method, Movement, MovementKind
from declarations.rules.post_dispatch import EventKind
from declarations.rules.programme import Work
from declarations.rules.quarterly import QUARTERS, quarter_end
from declarations.rules.special_cases import Ground, SpecialCase
from declarations.selectors.weekly import Draft
from declarations.selectors.weeks import WEEK, filing_due, week_of
from declarations.services.dispatch import publish_week, set_expected_marginal_cost
from declarations.services.new_units import request_first_factor
from declarations.services.petitions import request_cim, request_method
from declarations.services.programme import start_programme
from declarations.services.quarterly import start_quarterly
from declarations.services.special_cases import claim_special_case
from declarations.services.support import demand_support
from declarations.services.weekly import start_declaration
from efficiency.demo.generators import GENERATORS
from figures.calendars import ONE_DAY, add_months
from figures.markets import Market
from figures.numbers import round_half_up
from portal.locale import today
from registry.models import Unit
from registry.roles import Role
from registry.selectors import operator_of
from registry.services.plants import keep_unit
from sheets import Sheet, write_xlsx

Scene = tuple[date, Callable[[], object]]


def load(cast: Cast) -> None:
    for day, scene in sorted(Season(cast).scenes(), key=lambda scene: scene[0]):
        if day < cast.today:
            with cast.on(Market.PANAMA, day):
                scene()


class Season:
    def __init__(self, cast: Cast) -> None:
        self.cast = cast
        self.analyst = first_person(operator_of(Market.PANAMA), Role.ANALYST)
        self.tanks = {generator.short_name: Tank(cast, generator) for generator in GENERATORS}
        self.this_week = week_of(cast.today)

    def scenes(self) -> Iterator[Scene]:
        last_year, last_week, yesterday = self.cast.today.year - 1, self.this_week - WEEK, self.cast.days_ago(1)
        yield date(last_year - 1, 12, 10), self.approve_methods
        yield date(last_year - 1, 12, 15), partial(self.file_programme, last_year)
        for year in (last_year, last_year + 1):
            for quarter in QUARTERS:
                yield quarter_end(year, quarter) + timedelta(days=20), partial(self.file_quarter, year, quarter)
        yield last_week - 3 * WEEK, self.prepare_dispatch
        for week, absent in ((last_week, ()), (self.this_week, ("Kappa",))):
            yield filing_due(week).date() - ONE_DAY, partial(self.declare, week, absent)
            yield week - ONE_DAY, partial(publish_week, self.analyst, week)
        next_week = self.this_week + WEEK
        yield (
            min(filing_due(next_week).date() - ONE_DAY, yesterday),
            partial(self.declare, next_week, ("Alfa", "Kappa", "Zeta")),
        )
        yield yesterday, partial(self.settle, last_week)
        yield yesterday, self.leave_matters_pending
        yield yesterday, self.replace_a_unit

    def _grant(self, case: Case, **data: object) -> None:
        perform(case, "grant", self.analyst, data)
        self._acknowledge(case)

    def _acknowledge(self, case: Case) -> None:
        agent = first_person(case.organisation, Role.AGENT)
        for notice in unacknowledged_by(agent).filter(case=case):
            acknowledge(notice, agent)

    def approve_methods(self) -> None:
        for index, tank in enumerate(self.tanks.values()):
            reasons = "Es el método de nuestros estados financieros auditados."
            self._grant(
                request_method(tank.agent, list(Method)[index % 3], reasons, a_document("politica-contable")).case
            )

    def file_programme(self, year: int) -> None:
        tank = self.tanks["Alfa"]
        case = start_programme(tank.agent, year).case
        for delay, unit in enumerate(tank.units):
            begins = invented_year(self.cast, tank.generator, unit.code, year).outage_start - timedelta(days=40 * delay)
            scope = "Inspección de 6,000 horas según el fabricante"
            work = Work(unit.pk, str(unit), begins, begins + timedelta(days=9), MaintenanceKind.ROUTINE, scope, "Motor")
            perform(case, "add_work", tank.agent, {"work": work})
        days = date(year, 11, 10), date(year, 11, 24)
        overhaul = Work(unit.pk, str(unit), *days, MaintenanceKind.MAJOR, "Reacondicionamiento", "Turbocargador")
        perform(case, "add_work", tank.agent, {"work": overhaul})
        perform(case, "file", tank.agent)
        self._acknowledge(case)

    def file_quarter(self, year: int, quarter: int) -> None:
        """File a quarter. The first lacks an invoice that arrived late, so the second does not reconcile with it."""
        tank, last_day = self.tanks["Alfa"], quarter_end(year, quarter)
        tank.upload_to(last_day)
        tank.record_accounts(add_months(last_day + ONE_DAY, -3), last_day)
        case = start_quarterly(tank.agent, year, quarter).case
        years = {unit.pk: invented_year(self.cast, tank.generator, unit.code, year) for unit in tank.units}
        entries = [entry for it in years.values() for entry in it.entries if entry.day <= last_day][quarter == 1 :]
        perform(case, "upload_tables", tank.agent, {"file": ContentFile(ledger_csv(entries), name="mayor.csv")})
        self.cast.work()
        mwh = {f"{pk}-{m}": it.monthly_mwh[m] for pk, it in years.items() for m in range(1, last_day.month + 1)}
        perform(case, "set_figures", tank.agent, {"mwh": mwh, "fuel": {}})
        perform(case, "file", tank.agent)
        self._acknowledge(case)

    def prepare_dispatch(self) -> None:
        month = today().replace(day=1)
        for tank in self.tanks.values():
            tank.upload_to(today())
            tank.record_accounts(add_months(month, -1), month - ONE_DAY)
        set_expected_marginal_cost(self.analyst, today(), Decimal("112.50"), "Programación semanal ficticia")
        alfa = self.tanks["Alfa"]
        for unit in alfa.units:
            reasons = "Desgaste por ciclos térmicos, según el boletín del fabricante."
            self._grant(
                request_cim(alfa.agent, unit, Decimal(55), reasons, a_document("boletin")).case, not_duplicated=True
            )

    def declare(self, week: date, absent: tuple[str, ...]) -> None:
        """Declare a week. Delta declares a price above its inventory's for the week in progress."""
        for name, tank in self.tanks.items():
            tank.upload_to(today())
            if name in absent:
                continue
            declaration, lines = start_declaration(tank.agent, week), []
            if name == "Delta" and week == self.this_week:
                lines = [
                    {
                        "line": it.line.key,
                        "fuel_price": round_half_up(Decimal(it.values["fuel_price"]) * Decimal("1.06"), 4),
                    }
                    for it in Draft(declaration).lines
                ]
            perform(declaration.case, "file", tank.agent, {"lines": lines})
            self._acknowledge(declaration.case)

    def settle(self, week: date) -> None:
        def event(unit: str, kind: EventKind, day: int, hour: int, minutes: int) -> list[object]:
            begins = datetime.combine(week + timedelta(days=day), time(hour, 40))
            return [f"Central {unit}", kind, begins, begins + timedelta(minutes=minutes), None]

        events = [
            event("Delta V1", EventKind.STOP, 0, 22, 45),
            event("Delta V1", EventKind.BANKING, 0, 23, 420),
            event("Delta V1", EventKind.START, 1, 6, 90),
            event("Delta V2", EventKind.STOP, 0, 21, 45),
            event("Delta V2", EventKind.START, 2, 4, 300),
            *(event("Alfa M1", EventKind.START, day, 8, 15) for day in (2, 3, 4)),
            *(event("Alfa M1", EventKind.STOP, day, 21, 10) for day in (2, 3, 4)),
            event("Omega TG1", EventKind.START, 3, 13, 20),
            event("Omega TG1", EventKind.STOP, 3, 16, 10),
        ]
        hours = [[week + timedelta(days=d), h, 128 - 3 * abs(h - 14) + d] for d in range(7) for h in range(1, 25)]
        workbook = write_xlsx([Sheet.for_layout(EVENTS, events), Sheet.for_layout(MARGINAL_COSTS, hours)])
        case = DispatchWeek.objects.get(week=week).case
        perform(case, "upload_events", self.analyst, {"file": ContentFile(workbook, name="posdespacho.xlsx")})

    def replace_a_unit(self) -> None:
        """Delta announces a unit's retirement, and asks for the first factor of the one that will take its place."""
        tank, last_day = self.tanks["Delta"], today() + timedelta(days=60)
        old = tank.units[-1]
        old.retired_on = last_day
        keep_unit(old, tank.agent)
        alike = {name: getattr(old, name) for name in ("plant", "technology", "capacity_mw", "fuel")}
        new = keep_unit(Unit(code="V3", in_service_on=last_day + ONE_DAY, **alike), tank.agent)
        reasons = "Costos de mantenimiento garantizados por el fabricante."
        request_first_factor(tank.agent, new, Ground.DESIGN, Decimal("4.85"), reasons, a_document("contrato"))

    def leave_matters_pending(self) -> None:
        alfa, beta, delta, kappa = (self.tanks[name] for name in ("Alfa", "Beta", "Delta", "Kappa"))
        day, figures = self.this_week - timedelta(days=20), (Decimal(40_000), Decimal("2.05"), Decimal(149_200))
        late = Movement(day, MovementKind.RECEIPT, *figures, reference="Factura recibida con retraso")
        alfa.act("record_movement", movement=late, evidence=a_document("certificado"))
        period = (self.this_week, self.this_week + timedelta(days=6))
        text = "El precio declarado supera en 6 % al del inventario. Remitan las facturas que lo sustentan."
        demand_support(self.analyst, delta.stock.plant, delta.stock.fuel, *period, today() + timedelta(days=10), text)
        request_cim(beta.agent, beta.units[0], Decimal(140), "Desgaste por arranques diarios.", a_document("estudio"))
        claim = (kappa.units[0], today().year - 1, SpecialCase.LOW_GENERATION, Ground.EXPECTED)
        reasons = "La unidad solo se despachó en las horas de punta, y sus gastos de disponibilidad no varían."
        claim_special_case(kappa.agent, *claim, reasons, a_document("presupuesto"), expected=Decimal("6.10"))
