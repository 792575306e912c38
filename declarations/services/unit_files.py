"""What is said and decided of a unit's factor outside an annual report."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.dispatch import receiver

from casework.models import Case, Event, Finding
from casework.services.acts import Step, perform
from casework.services.cases import open_case
from casework.services.findings import store_findings
from casework.services.notices import Letter
from casework.services.queries import ask
from casework.services.showing import show_figures
from declarations.models import OmFactor, PublishedCost, UnitFile
from declarations.rules.governing.answer import Governing, Span
from declarations.rules.governing.facts import Reason
from declarations.rules.queries import factor_query
from declarations.selectors.differences import STORED_FACTOR_DIFFERS, stored_differences
from declarations.selectors.factors import unstored_factor
from declarations.selectors.governing import FactorRecord
from declarations.selectors.resemblance import compare_stored
from declarations.services.agents import lock_agent
from declarations.services.factors import correct_factor, store_approval, store_factor, store_untold
from declarations.states import UnitFileState
from figures import findings
from figures.markets import Market
from figures.messages import Message
from figures.plausibility import Known
from portal.errors import RefusedError
from portal.locale import today
from registry.models import Organisation, Unit, User
from registry.roles import Role
from registry.selectors import edition_for, regulator_of
from registry.services.plants import retirement_changed

PROCEDURE = "unit_factor"


@transaction.atomic
def file_of(unit: Unit) -> Case:
    """Return the unit's case, opened if it has none."""
    lock_agent(unit.plant.organisation)
    if existing := UnitFile.objects.filter(unit=unit).first():
        return existing.case
    case = open_case(PROCEDURE, unit.plant.organisation, Message("O&M factor of {unit}", unit=str(unit)), None)
    return UnitFile.objects.create(case=case, unit=unit).case


def announce(step: Step) -> None:
    if not (factors := store_untold(step, FactorRecord(), [step.case.unit_file.unit_id], step.today)):
        raise RefusedError(Message("The agent has been told this factor."))
    _write(step, factors)


@transaction.atomic
def decide_factor(actor: User, unit: Unit, value: Decimal, text: str) -> Event:
    return perform(file_of(unit), "set_factor", actor, {"value": value, "text": text})


def open_to_decision(unit_id: int, record: FactorRecord) -> Governing | None:
    """Return what governs today, or from the unit's first day, if no report or fallback gave it."""
    stints = record.fleet.stints(unit_id, today())
    answer = record.on(unit_id, stints[0].first_day) if stints else None
    is_open = answer and answer.reason in (Reason.NONE, Reason.FIRST_DECLARED, Reason.APPROVED)
    return answer if is_open or (answer and _was_imported(unit_id, answer, record)) else None


def _was_imported(unit_id: int, answer: Governing, record: FactorRecord) -> bool:
    """Say whether it is an imported decision or a correction of one, which has no report whose approval to revoke."""
    report = record.reports.get((record.fleet.units[unit_id].agent_id, answer.year))
    if answer.decision is None or (report and report.case_number == answer.decision.case_number):
        return False
    return any(it.is_imported for it in record.stored[unit_id, answer.year])


def may_be_set(case: Case) -> bool:
    return open_to_decision(case.unit_file.unit_id, FactorRecord()) is not None


def set_factor(step: Step, value: Decimal, text: str) -> None:
    """Give a factor to a unit that has none, or correct one so approved or imported. ASEP is told if it governed."""
    record, unit = FactorRecord(), step.case.unit_file.unit
    now = open_to_decision(unit.pk, record)
    if now is None or (now.decision and now.value == value):
        raise RefusedError(Message("The unit already has a factor that the CND decided."))
    own = (it for it in record.facts.factors if it.unit_id == unit.pk and not it.revoked_on)
    approved = {it.year for it in own if it.reason is Reason.APPROVED}
    years = sorted({now.year, *(year for year in approved if year > now.year)})
    why = Message("Corrected by the CND") if now.decision else Message("Set by the CND, as there was no fallback")
    has_governed = now.decision and record.on(unit.pk, step.today)
    step.text = text
    if now.decision and now.reason is Reason.DECIDED:
        factors = [correct_factor(step, OmFactor.objects.get(pk=now.decision.id), value, why)]
    else:
        factors = [store_approval(step, record, unit.pk, year, value, why) for year in years]
    told = record.as_told(unit.pk, now).value  # The agent reads the finding.
    queries = factor_query(unit.pk, str(unit), value, Known(Message("the one in force"), told), field="value")
    store_findings(step.case, ask(queries, step.actor, step.case))
    show_figures(lambda viewer: compare_stored(factors, record, viewer))
    _write(step, factors, [regulator_of(Market.PANAMA)] if has_governed else [])


def raise_finding(step: Step, finding: findings.Finding) -> None:
    """Put a finding before the CND, in place of any undecided one of its kind."""
    step.case.findings.filter(code=finding.code, state=Finding.State.OPEN).delete()
    store_findings(step.case, [replace(finding, subject=str(step.case.unit_file.unit))], internal=True)
    step.text = finding.message.render("es")


def differs_from_the_rules(case: Case) -> bool:
    return case.unit_file.unit_id in stored_differences(FactorRecord(), today())


def apply_the_rules(step: Step, text: str) -> str:
    """Replace a stored factor, from today, with the one that the rules give."""
    record, unit = FactorRecord(), step.case.unit_file.unit
    day, _stored, answer = stored_differences(record, step.today)[unit.pk]
    last_day = record.period(unit.plant.organisation_id, answer.year).last_day
    factor = unstored_factor(unit.pk, unit.technology, Span(day, last_day, answer))
    factor.figure, factor.mwh, step.text = record.figure_of(unit.pk, answer), answer.mwh, text
    _write(step, [store_factor(step, factor)])
    show_figures(lambda viewer: compare_stored([factor], record, viewer))
    undecided = step.case.findings.filter(state=Finding.State.OPEN)
    undecided.filter(code=STORED_FACTOR_DIFFERS).update(
        state=Finding.State.CONFIRMED, reason=text, decided_by=step.actor
    )
    return UnitFileState.TO_DECIDE if undecided.exists() else UnitFileState.SETTLED


def leave_as_it_stands(step: Step, text: str) -> None:
    undecided = step.case.findings.filter(state=Finding.State.OPEN)
    step.text, step.facts["findings"] = text, list(undecided.values_list("pk", flat=True))
    undecided.update(state=Finding.State.WAIVED, reason=text, decided_by=step.actor)


@receiver(retirement_changed)
def ask_to_confirm_retirement(sender: object, unit: Unit, actor: User, **_signal: Any) -> None:
    """Raise a finding if the agent gave the retirement, or if it precedes a week that was published with the unit."""
    later = PublishedCost.objects.filter(unit=unit, publication__dispatch_week__week__gt=unit.retired_on or date.max)
    if actor.role != Role.AGENT and not later.exists():
        return
    if actor.role != Role.AGENT:
        message = Message("Its last day is {day}, but later weeks were published with it.", day=unit.retired_on)
    elif unit.retired_on:
        message = Message("The agent gave {day} as its last day in service.", day=unit.retired_on)
    else:
        message = Message("The agent withdrew its retirement.")
    message = Message("{fact} Correct it on the unit's page, or a supervisor leaves it as it stands.", fact=message)
    finding = findings.Finding("retirement_to_confirm", findings.Severity.WARNING, "", message)
    perform(file_of(unit), "raise_finding", None, {"finding": finding})


def _write(step: Step, factors: list[OmFactor], copy_to: Sequence[Organisation] = ()) -> None:
    unit, edition = step.case.unit_file.unit, edition_for(factors[-1].year)
    step.send(
        Letter(
            "declarations/letters/unit_factor.html",
            f"Factor de O&M de {unit}",
            [step.case.organisation],
            {"unit": unit, "factors": factors, "text": step.text},
            copy_to,
            article=edition.cite(*dict.fromkeys(factor.figure.article for factor in factors)),
            figures=[factor.figure for factor in factors],
        )
    )
