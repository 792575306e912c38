"""The performance factor of the 2012 edition: filed by the agent and approved by the operator (MCV.3)."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django.core.files import File
from django.db import transaction

from casework.services.acts import Step
from casework.services.cases import open_case
from casework.services.queries import ask
from casework.services.showing import show_figures
from efficiency.formats import filings
from efficiency.formats.filings import Content, Series
from efficiency.models import Curve, FactorFiling, PerformanceFactor
from efficiency.rules.performance import check_declared_change, check_factor, performance_factor
from efficiency.selectors.contents import content_of
from efficiency.selectors.in_force import curves_in_force
from efficiency.services.drafts import amend, attach, submit
from efficiency.services.duties import refresh_duties
from efficiency.services.letters import factor_edition, write_to_agent
from efficiency.services.studies import lock_unit, require_owner
from efficiency.states import PERFORMANCE_FACTOR
from figures import plausibility
from figures.findings import Severity
from figures.messages import Message
from figures.plausibility import Query, the_last
from figures.trace import Figure
from portal.errors import RefusedError
from portal.locale import today
from portal.rehearsal import Comparison
from registry.models import User
from registry.selectors import edition_for


@transaction.atomic
def open_factor_filing(actor: User, curve: Curve) -> FactorFiling:
    require_owner(curve.unit, actor)
    lock_unit(curve.unit)
    year = today().year
    if not edition_for(year).rules.has_performance_factor:
        raise RefusedError(Message("The revised edition governs {year}, and it has no performance factor.", year=year))
    if other := FactorFiling.objects.filter(curve=curve, case__is_closed=False).first():
        raise RefusedError(Message("Case {number} is already open for this unit and fuel.", number=other.case.number))
    title = Message("Performance factor: {subject}", subject=curve.subject)
    return FactorFiling.objects.create(case=open_case(PERFORMANCE_FACTOR, actor.employer, title, actor), curve=curve)


def file_factor(
    step: Step,
    method: str,
    measured_to: date,
    runs: Sequence[Content],
    support: File[Any] | None = None,
    declared_change: Decimal | None = None,
) -> None:
    """File a performance factor. `declared_change` is in per cent of the specific consumption in force."""
    curve = step.case.factor_filing.curve
    attach(step, Series.FACTOR, "support", support, Message("Support for the performance factor"))
    draft = amend(
        step.case, Series.FACTOR, method=method, measured_to=measured_to, runs=runs, declared_change=declared_change
    )
    periods, edition = filings.runs_of(draft), factor_edition(step.today)
    factor = performance_factor(periods, curve.polynomial, curve.measure.symbol, edition)
    findings = check_factor(factor.value, periods, curve.load_points, edition)
    if declared_change is not None and factor.value:
        in_force = current.value if (current := curve.standing_factors.first()) else Decimal(1)
        findings += check_declared_change(declared_change / 100, factor.value, in_force, edition)
    if error := next((finding for finding in findings if finding.severity is Severity.ERROR), None):
        raise RefusedError(error.message)
    findings += ask(_queries(curve, factor.value), step.actor, step.case)
    submit(step, Series.FACTOR, findings, {"figure": factor, "coefficients": curve.coefficients})


def approve_factor(step: Step, valid_from: date, text: str = "") -> None:
    step.text = text
    curve, filed = step.case.factor_filing.curve, content_of(step.case, Series.FACTOR)
    if curve not in [*curves_in_force(curve.unit, valid_from), *curves_in_force(curve.unit, date.max)]:
        raise RefusedError(Message("A newer curve has replaced the one that this factor was computed on."))
    figure = Figure.from_json(filed["figure"])
    ask(_queries(curve, figure.value), step.actor, step.case)
    now = curve.standing_factors.first()
    beside: dict[str, Any] = {"in_force": now.value if now else None, "first_day": valid_from}
    show_figures(lambda _viewer: [Comparison(curve.subject, figure.label, figure.value, "", figure.places, **beside)])
    factor = PerformanceFactor.objects.create(
        case=step.case,
        curve=curve,
        value=filed["figure"]["value"],
        figure=figure,
        measured_to=date.fromisoformat(filed["measured_to"]),
        valid_from=valid_from,
    )
    step.facts |= {"factor": figure.value, "valid_from": valid_from}
    refresh_duties(curve.unit, step.at)
    context = {"factor": factor, "text": text, "declared_change": filed["declared_change"], "figures": [figure]}
    article = factor_edition(step.today).rules.factor_months.article
    write_to_agent(step, "factor_approved", "Aprobación del factor de desempeño", article, **context)


def return_factor(step: Step, text: str) -> None:
    step.text = text
    subject, article = "Devolución del factor de desempeño", factor_edition(step.today).rules.factor_months.article
    write_to_agent(step, "factor_returned", subject, article, curve=step.case.factor_filing.curve, text=text)


def _queries(curve: Curve, value: Decimal | None) -> list[Query]:
    last = curve.standing_factors.first()
    known = the_last(last.value if last else None)
    return plausibility.PERFORMANCE_FACTOR.query(
        f"performance:{curve.unit_id}", curve.subject, value, known, field="runs"
    )
