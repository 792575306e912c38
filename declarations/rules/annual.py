"""What an annual report declares, and the checks of each unit's declaration against its own figures."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from declarations.rules.om_factor import FACTOR_PLACES, Calculation
from declarations.rules.special_cases import UnitYear, detect
from declarations.rules.weekly import PER_MWH, STYLE
from figures.findings import Finding, Severity
from figures.messages import MONTHS, LabelledEnum, Message
from figures.numbers import round_half_up

FACTOR_DIFFERS = "factor_differs"
UNDERMINING_CODES = (
    "no_generation",
    "negative_expenses",
    "generation_incomplete",
    "special_case_required",
    "special_case_not_granted",
    "opinion_modified",
)
"""The other non-compliances that, once confirmed, bar an approval."""
_FEWEST_PLACES, _MOST_PLACES = 2, 8


class DeclaredFrom(LabelledEnum):
    INCURRED = "incurred", Message("Incurred expenses")
    EXPECTED = "expected", Message("Expected costs")
    SPECIAL_CASE = "special_case", Message("Special case")


class Opinion(LabelledEnum):
    UNQUALIFIED = "unqualified", Message("Unqualified opinion")
    QUALIFIED = "qualified", Message("Qualified opinion")
    ADVERSE = "adverse", Message("Adverse opinion")
    DISCLAIMER = "disclaimer", Message("Disclaimer of opinion")


class MaintenanceKind(LabelledEnum):
    ROUTINE = "routine", Message("Routine maintenance")
    MAJOR = "major", Message("Major maintenance")
    CORRECTIVE = "corrective", Message("Corrective maintenance")


@dataclass(frozen=True)
class UnitDeclaration:
    name: str
    declared: Decimal | None
    declared_from: DeclaredFrom
    calculation: Calculation
    service: UnitYear
    granted: Decimal | None = None
    """The factor that a granted special case gives."""

    @property
    def supported(self) -> Decimal | None:
        """Give what the declared factor should equal. Expected costs rest on their documents alone."""
        by_ground = {DeclaredFrom.INCURRED: self.calculation.factor, DeclaredFrom.SPECIAL_CASE: self.granted}
        return by_ground.get(self.declared_from)

    @property
    def differs(self) -> bool:
        return self.declared is not None and self.supported is not None and not agrees(self.declared, self.supported)


def agrees(declared: Decimal, computed: Decimal) -> bool:
    """Say whether the computed factor rounds to the declared one, at the decimals declared and at least at cents."""
    places = -int(declared.normalize().as_tuple().exponent)
    places = min(max(places, _FEWEST_PLACES), _MOST_PLACES)
    return round_half_up(declared, places) == round_half_up(computed, places)


def per_mwh(factor: Decimal) -> str:
    return f"{STYLE.number(factor, FACTOR_PLACES)}\N{NO-BREAK SPACE}{PER_MWH}"


def unit_findings(unit: UnitDeclaration, low_capacity_factor: Decimal) -> Iterator[Finding]:
    if unit.declared_from is DeclaredFrom.INCURRED and unit.service.monthly_mwh:
        yield from unit.calculation.findings(unit.name)
    yield from factor_differs(unit)
    yield from generation_incomplete(unit)
    yield from generation_over_capacity(unit)
    yield from outside_service(unit)
    yield from not_from_incurred_expenses(unit)
    yield from special_cases_apply(unit, low_capacity_factor)


def factor_differs(unit: UnitDeclaration) -> Iterator[Finding]:
    if unit.declared is None or unit.supported is None or not unit.differs:
        return
    is_incurred = unit.declared_from is DeclaredFrom.INCURRED
    message = Message(
        "The declared factor is {declared}, but {support} gives {supported}.",
        declared=per_mwh(unit.declared),
        support=Message("the ledger") if is_incurred else Message("the special case"),
        supported=per_mwh(unit.supported),
    )
    at_stake = round_half_up((unit.declared - unit.supported) * unit.calculation.mwh)
    yield Finding(FACTOR_DIFFERS, Severity.ERROR, unit.calculation.scope.article, message, None, unit.name, at_stake)


def generation_incomplete(unit: UnitDeclaration) -> Iterator[Finding]:
    if missing := unit.service.unknown_months:
        message = Message("No generation is given for {months}.", months=[MONTHS[month - 1] for month in missing])
        article = unit.calculation.scope.edition.rules.annual_report_due.article
        yield Finding("generation_incomplete", Severity.ERROR, article, message, subject=unit.name)


def generation_over_capacity(unit: UnitDeclaration) -> Iterator[Finding]:
    if (share := unit.service.capacity_factor) is not None and share > 1:
        message = Message("The generation is {share} of what the unit could produce.", share=STYLE.percent(share))
        article = unit.calculation.scope.article
        yield Finding("generation_over_capacity", Severity.WARNING, article, message, subject=unit.name)


def outside_service(unit: UnitDeclaration) -> Iterator[Finding]:
    """Point out what is booked before a purchase or after a sale. It counts: a late invoice may be the unit's own."""
    calculation, in_service = unit.calculation, unit.service.months_in_service
    others = (month for month in range(1, 13) if month not in in_service)
    if months := [month for month in others if calculation.eligible_in(month) or calculation.monthly_mwh.get(month)]:
        amount = sum(map(calculation.eligible_in, months), Decimal(0))
        message = Message(
            "It was not in service for this agent in {months}, but the factor counts {amount} and {mwh} MWh then.",
            months=[MONTHS[month - 1] for month in months],
            amount=STYLE.money(amount),
            mwh=STYLE.number(sum(calculation.monthly_mwh.get(month, Decimal(0)) for month in months)),
        )
        yield Finding("outside_service", Severity.WARNING, calculation.scope.article, message, None, unit.name, amount)


def not_from_incurred_expenses(unit: UnitDeclaration) -> Iterator[Finding]:
    edition = unit.calculation.scope.edition
    if unit.declared_from is DeclaredFrom.EXPECTED:
        message = Message("The factor rests on expected costs, which its supporting document must show.")
        yield Finding("expected_costs", Severity.WARNING, edition.rules.cost_basis_article, message, subject=unit.name)
    if unit.declared_from is DeclaredFrom.SPECIAL_CASE and unit.granted is None:
        message = Message("The factor rests on a special case that the CND has not granted.")
        article = edition.rules.has_special_cases.article
        yield Finding("special_case_not_granted", Severity.ERROR, article, message, subject=unit.name)


def special_cases_apply(unit: UnitDeclaration, low_capacity_factor: Decimal) -> Iterator[Finding]:
    if unit.declared_from is not DeclaredFrom.INCURRED:
        return
    for found in detect(unit.service, low_capacity_factor, edition := unit.calculation.scope.edition):
        article = found.case.article_in(edition)
        if found.case.is_mandatory:
            message = Message("{reason} The factor must then rest on a special case.", reason=found.reason)
            yield Finding("special_case_required", Severity.ERROR, article, message, subject=unit.name)
        else:
            message = Message("{reason} A special case may be claimed.", reason=found.reason)
            yield Finding("special_case_possible", Severity.INFO, article, message, subject=unit.name)


def opinion_findings(opinion: Opinion | None, article: str) -> Iterator[Finding]:
    if opinion and opinion is not Opinion.UNQUALIFIED:
        severity = Severity.WARNING if opinion is Opinion.QUALIFIED else Severity.ERROR
        message = Message("The audit firm does not back the report in full: {opinion}.", opinion=opinion)
        yield Finding("opinion_modified", severity, article, message)
