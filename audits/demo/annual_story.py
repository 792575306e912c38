"""The steps that a demo report can take, each by the person who would take it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.core.files.base import ContentFile

from audits.selectors.disputes import disputed_results
from audits.selectors.questions import askable_findings, pending_questions
from audits.selectors.review import current_version
from casework.demo import Cast, first_person
from casework.models import Finding
from casework.services.acts import perform
from casework.services.cases import assign
from casework.services.notices import acknowledge
from declarations.demo.ledgers import Entry, InventedYear, ledger_csv, trial_balance_csv
from declarations.models import AnnualReport
from declarations.rules.accounts import Category
from declarations.rules.annual import DeclaredFrom, Opinion
from declarations.selectors.annual import lines_of, reporting_units
from declarations.selectors.books import TRIAL_BALANCE_PART
from declarations.services.annual import drafts
from declarations.services.annual.files import upload_file
from declarations.services.annual.opening import open_report
from efficiency.demo.generators import Generator
from figures.markets import Market
from figures.numbers import round_half_up
from portal.locale import today
from registry.models import Organisation, User
from registry.roles import Role
from registry.selectors import operator_of, regulator_of

Alteration = Callable[[list[Entry]], list[Entry]]
_REPAIR = "Reparación por rotura del rotor"
_WITH_TRIAL_BALANCE = ("Alfa", "Beta", "Gamma")


def with_repair_counted(entries: list[Entry]) -> list[Entry]:
    """Add a repair of damage, entered as if it were variable, for about a ninth of the first unit's expenses."""
    parts = next(entry for entry in entries if entry.category == Category.CORRECTIVE_AUXILIARY.label.render("es"))
    amount = round_half_up(sum((entry.amount for entry in entries if entry.unit == parts.unit), Decimal(0)) / 8)
    return [*entries, replace(parts, description=_REPAIR, document="F-9001", amount=amount, category="")]


def with_own_account(entries: list[Entry]) -> list[Entry]:
    return [*entries, replace(entries[0], account="6105-20", description="Vigilancia", document="F-9002")]


def _document(name: str) -> ContentFile[bytes]:
    return ContentFile("Documento ficticio de la demostración.\n".encode(), name=f"{name}.txt")


@dataclass
class Story:
    cast: Cast
    generator: Generator
    year: int
    alteration: Alteration = list
    """What is wrong with its first ledger."""

    @cached_property
    def agent(self) -> User:
        return first_person(self.generator.organisation, Role.AGENT)

    @cached_property
    def report(self) -> AnnualReport:
        return open_report(self.generator.organisation, self.year, None)

    @cached_property
    def analyst(self) -> User:
        analysts = operator_of(Market.PANAMA).people.filter(role=Role.ANALYST).order_by("pk")
        return analysts[self.generator.short_name in ("Beta", "Zeta", "Omega")]

    @cached_property
    def supervisor(self) -> User:
        return first_person(operator_of(Market.PANAMA), Role.SUPERVISOR)

    def _firm(self, name: str) -> Organisation:
        return Organisation.objects.get(short_name=f"Auditores {name}")

    def _act(self, name: str, person: User, **data: Any) -> None:
        for notice in self.report.case.notices.filter(recipients__organisation=person.organisation):
            acknowledge(notice, person)
        perform(self.report.case, name, person, data)

    def _term(self, days: int = 15) -> date:
        return today() + timedelta(days=days)

    def open(self) -> AnnualReport:
        return self.report

    def fill_in(self, last_month: int = 12) -> None:
        report, agent = self.report, self.agent
        units = reporting_units(report.agent, self.year)
        years = {code: InventedYear(self.generator, code, self.year, last_month) for code in units}
        self.entries = self.alteration([entry for year in years.values() for entry in year.entries])
        self._upload()
        drafts.set_generation(report, agent, {units[code].pk: year.monthly_mwh for code, year in years.items()})
        for code, year in years.items():
            for work in year.maintenance:
                drafts.add_maintenance(report, agent, unit=units[code], **work)

    def _upload(self) -> None:
        upload_file(self.report, self.agent, ContentFile(ledger_csv(self.entries), name=f"mayor-{self.year}.csv"))
        if self.generator.short_name in _WITH_TRIAL_BALANCE:
            books = ContentFile(trial_balance_csv(self.entries), name=f"balance-{self.year}.csv")
            upload_file(self.report, self.agent, books, TRIAL_BALANCE_PART)
        self.cast.work()

    def _certify(self, text: str = "") -> None:
        units = self.report.case.versions.latest("number").unit_reports.all()
        factors = {
            unit.unit_id: (round_half_up(unit.calculation.eligible / unit.calculation.mwh, 4), DeclaredFrom.INCURRED)
            for unit in units
        }
        drafts.set_factors(self.report, self.agent, factors)
        self._act("certify", self.agent, text=text)
        self.cast.work()

    def file(self) -> None:
        self.fill_in()
        files = {"opinion_file": _document("opinion"), "fuel_audit_file": _document("formula-de-combustible")}
        drafts.set_backing(self.report, self.agent, audit_firm=self._firm("Uno"), opinion=Opinion.UNQUALIFIED, **files)
        self._certify()
        assign(self.report.case, self.supervisor, self.analyst)

    def correct(self) -> None:
        """Move the repair to its category if there is one, and add a credit note."""
        damage = Category.CORRECTIVE_MAIN.label.render("es")
        self.entries = [
            replace(entry, category=damage) if entry.description == _REPAIR else entry for entry in self.entries
        ]
        first = self.entries[0]
        self.entries.append(
            replace(
                first,
                description="Nota de crédito por descuento",
                document="NC-17",
                amount=round_half_up(-first.amount / 10),
            )
        )
        self._upload()
        self._certify("Corregimos la clasificación e incluimos una nota de crédito omitida.")

    def confirm_findings(self) -> None:
        found = current_version(self.report.case).findings.filter(state=Finding.State.OPEN)
        if chosen := list(found.filter(code__in=["looks_corrective", "factor_differs"])):
            self._act("decide_findings", self.analyst, findings=chosen, decision=Finding.State.CONFIRMED)

    def reclassify(self) -> None:
        line = lines_of(current_version(self.report.case).unit_reports.all()).get(description=_REPAIR)
        reason = "La orden de trabajo describe un daño en el equipo principal."
        self._act(
            "reclassify",
            self.analyst,
            line=line,
            account=line.account,
            category=Category.CORRECTIVE_MAIN,
            reason=reason,
        )
        self.confirm_findings()

    def _questions(self) -> list[Finding]:
        found = askable_findings(current_version(self.report.case))
        return list(found.filter(code__in=["looks_corrective", "account_unknown"]))

    def ask_clarification(self) -> None:
        self.confirm_findings()
        text = "Remitan las órdenes de trabajo y las facturas de los mantenimientos de mayor monto."
        self._act("ask_clarification", self.analyst, text=text, answer_by=self._term(), findings=self._questions())

    def ask_adjustment(self) -> None:
        self.reclassify()
        text = "Excluyan del factor la reparación del rotor y presenten una versión corregida."
        self._act("ask_adjustment", self.analyst, text=text, answer_by=self._term(), findings=self._questions())

    def withdraw(self) -> None:
        self._act("withdraw", self.agent, text="Se abrió por error: el año no ha terminado.")

    def answer(self) -> None:
        text = "Adjuntamos el sustento. Consideramos que todos los gastos son variables."
        for question in pending_questions(self.report.case):
            reply = "El trabajo formaba parte de la inspección prevista para ese año."
            self._act("answer_question", self.agent, question=question, text=reply, evidence=_document("orden"))
        self._act("answer", self.agent, text=text, evidence=_document("sustento"))

    def report_accounts(self) -> None:
        self._act("report_accounts", self.analyst)

    def propose_approval(self) -> None:
        self._act("propose_approval", self.analyst, text="El recálculo coincide con lo declarado.")

    def approve(self) -> None:
        self._act("approve", self.supervisor)

    def order_audit(self) -> None:
        text = "Verificar la naturaleza de los gastos de mantenimiento y su sustento documental."
        self._act("order_audit", self.analyst, firm=self._firm("Dos"), text=text, answer_by=self._term(45))

    def _results(self) -> dict[str, Any]:
        """Give the audit's results, which leave out the repair if the ledger counts one."""
        audited: dict[str, Decimal] = {}
        accounts: dict[str, Decimal] = {}
        for unit in current_version(self.report.case).unit_reports.all():
            amounts = unit.calculation.by_account
            for line in lines_of([unit]).filter(description=_REPAIR, category=Category.VARIABLE):
                amounts[line.account] -= line.amount
            audited[str(unit.unit_id)] = round_half_up(sum(amounts.values()) / unit.calculation.mwh, 4)
            accounts |= {f"{unit.unit_id}:{account}": amount for account, amount in amounts.items()}
        return {"audited": audited, "accounts": accounts, "report_file": _document("informe-de-auditoria")}

    def file_results(self) -> None:
        self._act("file_results", first_person(self._firm("Dos"), Role.AUDITOR), **self._results())

    def record_own_audit(self) -> None:
        self._act("record_own_audit", self.supervisor, **self._results())

    def request_information(self) -> None:
        text = "Aporten el informe técnico del evento y la recomendación del fabricante."
        self._act("request_information", self.analyst, text=text, answer_by=self._term())

    def give_information(self) -> None:
        self._act("give_information", self.agent, text="El trabajo se adelantó a una inspección ya prevista.")

    def propose_agreement(self) -> None:
        factors = {
            str(result.unit_report.unit_id): round_half_up((result.declared + 3 * result.audited) / 4, 4)
            for result in disputed_results(self.report.case)
        }
        text = "Se reconoce como variable la parte del trabajo que correspondía a la inspección."
        self._act("propose_agreement", self.supervisor, factors=factors, text=text, answer_by=self._term())

    def accept_agreement(self) -> None:
        self._act("accept_agreement", self.agent)

    def escalate(self) -> None:
        self._act("escalate", self.supervisor, text="El agente mantiene que la reparación es un gasto variable.")

    def no_objection(self) -> None:
        self._act("no_objection", first_person(regulator_of(Market.PANAMA), Role.REGULATOR))
