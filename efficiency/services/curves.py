"""Accepting a curve: first the operator, then the agent (MCV.2.3)."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from casework import chain
from casework.services.acts import Step
from casework.services.findings import store_findings
from casework.services.showing import show_figures
from casework.services.versions import submit_version
from efficiency.display.curves import points_table
from efficiency.display.tables import start_stop_table
from efficiency.formats import filings
from efficiency.formats.filings import Series
from efficiency.models import Curve, StartStopFigure
from efficiency.rules.bases import Basis
from efficiency.rules.curve_checks import check_candidate
from efficiency.rules.curves import Polynomial
from efficiency.rules.wording import equation, shown
from efficiency.selectors.contents import StudyFile
from efficiency.services.duties import refresh_duties
from efficiency.services.letters import write_to_agent
from efficiency.services.reports import render_report
from efficiency.services.results import ask_about_study
from figures.messages import Message
from portal.errors import RefusedError
from portal.rehearsal import Comparison


def propose_curve(step: Step, degree: int, valid_from: date, text: str = "") -> None:
    file = StudyFile(step.case)
    fit = file.assessment.fit
    chosen = fit.of_degree(degree)
    if not (chosen.admissible and chosen.polynomial):
        raise RefusedError(check_candidate(fit, chosen, file.edition)[0].message)
    if chosen != fit.proposed and not text:
        raise RefusedError(Message("Say why you prefer this degree to the one with the least error."))
    step.text = text
    ask_about_study(step)
    show_figures(lambda _viewer: compare_curve(file, chosen.polynomial, valid_from))
    content = {
        "degree": degree,
        "coefficients": chosen.polynomial.coefficients,
        "standard_error": chosen.standard_error,
        "valid_from": valid_from,
        "results": step.case.versions.filter(series=Series.RESULTS).latest("number").digest,
    }
    version = submit_version(step, content, series=Series.PROPOSAL)
    if chosen != fit.proposed:
        store_findings(step.case, check_candidate(fit, chosen, file.edition), version)
    context: dict[str, Any] = {"study": file.study, "text": text, "valid_from": valid_from, "degree": degree}
    subject, written = "Curva de consumo específico para su aceptación", equation(chosen.polynomial.coefficients)
    write_to_agent(step, "curve_proposed", subject, file.edition.rules.fit_article, equation=written, **context)


def accept_curve(step: Step, text: str = "") -> None:
    step.text = text
    file = StudyFile(step.case)
    curve = _store_curve(file, step.today)
    show_figures(lambda _viewer: compare_curve(file, curve.polynomial, curve.valid_from))
    step.facts |= {"coefficients": curve.coefficients, "valid_from": curve.valid_from}
    refresh_duties(curve.unit, step.at)
    if curve.basis == Basis.TEST:
        render_report.enqueue(case=step.case, case_id=step.case.pk)
    write_to_agent(
        step,
        "curve_accepted",
        "Aprobación de la curva de consumo específico",
        file.edition.rules.fit_article,
        curve=curve,
        equation=equation(curve.polynomial.coefficients),
        points=points_table(file),
        start_stop=start_stop_table(file),
        figures=[point.heat_rate for point in file.points if point.heat_rate],
    )


def compare_curve(
    file: StudyFile, polynomial: Polynomial | None, first_day: date, last: Curve | None = None
) -> Iterator[Comparison]:
    """Compare the curve's heat rate at each load with the measured one, and with the last accepted curve's."""
    last = last or file.previous
    before = last.polynomial if last else None
    for point in (point for _load, point in file.assessment.points if point.mw > 0):
        yield Comparison(
            f"{shown(point.mw)} MW",
            Message("Net heat rate"),
            polynomial.heat_rate(point.mw) if polynomial else None,
            "BTU/kWh",
            0,
            recomputed=point.heat_rate,
            last=before.heat_rate(point.mw) if before else None,
            first_day=first_day,
        )


def _store_curve(file: StudyFile, today: date) -> Curve:
    study, proposal = file.study, file.proposal
    points = [{"load": load, "mw": point.mw, "heat_input": point.heat_input} for load, point in file.assessment.points]
    # Never in the past, which dispatch has used, nor before a curve that was accepted earlier.
    starts = [today, date.fromisoformat(proposal["valid_from"]), *([file.previous.valid_from] if file.previous else [])]
    curve = Curve.objects.create(
        case=file.case,
        basis=study.basis,
        valid_from=max(starts),
        tested_on=file.tested_on,
        generation_tests_began=filings.day_in(file.results, "generation_tests_began"),
        coefficients=proposal["coefficients"],
        standard_error=proposal["standard_error"],
        points=chain.as_json(points),
        **study.subject_keys,
    )
    StartStopFigure.objects.bulk_create(
        StartStopFigure(
            curve=curve,
            kind=outcome.kind,
            fuel_quantity=outcome.fuel.exact,
            fuel_unit=study.measure,
            auxiliary_mwh=outcome.auxiliary_mwh.exact,
            net_generation_mwh=outcome.net_generation_mwh.exact,
            minutes=outcome.minutes.exact,
        )
        for outcome in file.start_stop
    )
    return curve
