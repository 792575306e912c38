"""What is stored or published stays as it is, and the CND decides where the rules give something else."""

from datetime import date
from decimal import Decimal

import pytest
from django.utils import timezone

from casework.models import Obligation
from casework.selectors import notices_for
from casework.services.acts import perform
from declarations.models import OmFactor, UnitFile
from declarations.services.annual.opening import open_report
from declarations.services.dispatch import publish_week
from figures.messages import Message
from figures.trace import Figure
from tests.annual import approve, at, filed_report
from tests.declarations.costs import NOW, TYPED, declare, text_of
from tests.governing.steps import APRIL, JUNE, MAY, efficient_cost, governs, sweep
from tests.markets import make_unit


def stored_by_the_first_release(report, unit, value, basis, first_day, reason="standing"):
    OmFactor.objects.create(
        case=report.case,
        unit=unit,
        technology="engine",
        year=2025,
        value=Decimal(value),
        basis=basis,
        reason=reason,
        first_day=first_day,
        last_day=report.valid_to,
        figure=Figure(Message("O&M factor"), Decimal(value)),
        decided_at=timezone.now(),
    )


@pytest.fixture
def differing(unit, panama):
    """A non-filer was given the efficient cost, 11, though a peer had declared 5.40."""
    efficient_cost(panama, "11")
    filed_report(panama, [make_unit(panama.rival.organisation, "R1")], declared="5.40", agent=panama.rival)
    stored_by_the_first_release(open_report(panama.agent.organisation, 2025, None), unit, "11", "fallback", APRIL)
    sweep("2026-06-09 09:00")
    sweep("2026-06-09 09:01")
    with at(NOW):
        yield UnitFile.objects.get().case


def test_a_stored_fallback_governs_until_the_cnd_applies_the_rules(differing, unit, panama, web):
    finding = differing.findings.get()
    assert (governs(unit, JUNE), differing.turn, differing.obligations.count()) == ((11, "fallback"), "operator", 1)
    pages = [
        text_of(web(it).get(differing.get_absolute_url(), follow=True)) for it in (panama.supervisor, panama.agent)
    ]
    assert ["5.4000" in page for page in pages] == [True, False]
    perform(differing, "apply_the_rules", panama.supervisor, {"text": "Un par ya había declarado."})
    sweep(NOW)
    finding.refresh_from_db()
    assert [governs(unit, day) for day in (MAY, JUNE)] == [(11, "fallback"), (5.4, "provisional")]
    assert (differing.is_closed, finding.state) == (True, "confirmed")
    assert [it.kind for it in notices_for(panama.agent) if "5.4000" in it.body] == ["unit_factor"]


def test_a_difference_that_was_left_is_not_raised_again(differing, unit, panama):
    perform(differing, "leave", panama.supervisor, {"text": "Ya se notificó."})
    sweep("2026-06-11 09:00")
    differing.refresh_from_db()
    assert (differing.is_closed, differing.findings.get().state, governs(unit, JUNE)[0]) == (True, "waived", 11)


def test_an_approval_that_an_announced_fallback_kept_out_can_be_put_in_force(unit, panama):
    with at("2026-02-20 09:00"):
        report = filed_report(panama, [unit])
        stored_by_the_first_release(report, unit, "3", "fallback", APRIL)
    with at("2026-04-15 09:00"):
        stored_by_the_first_release(report, unit, "7.25", "declared", None, "decided")
    sweep(NOW)
    with at(NOW):
        perform(UnitFile.objects.get().case, "apply_the_rules", panama.supervisor, {"text": "Se presentó en febrero."})
    assert [governs(unit, day) for day in (MAY, JUNE)] == [(3, "fallback"), (7.25, "declared")]


@pytest.mark.parametrize("remedy", ["publish", "waive"])
def test_a_week_published_before_an_approval_stays_and_the_cnd_is_asked_about_it(unit, panama, web, remedy):
    efficient_cost(panama, "5")
    report = filed_report(panama, [unit])
    with at(NOW):
        declare(panama.agent, **TYPED)
        publication = publish_week(panama.analyst, week := date(2026, 6, 13), accept_gaps=True)
        approve(report, panama)
        sweep(NOW)
        sweep(NOW)
        case, duty = publication.dispatch_week.case, Obligation.objects.filter(code="publish_week_again")
        assert (publication.costs.get().costs.declaration.om_factor, duty.get().state) == (5, "open")
        assert "7.2500" in text_of(web(panama.analyst).get(publication.get_absolute_url()))
        if remedy == "publish":
            publish_week(panama.analyst, week, "Factor aprobado.", accept_gaps=True)
        else:
            decision = {"findings": case.findings.all(), "decision": "waived", "reason": "Ya se programó."}
            perform(case, "decide_findings", panama.analyst, decision)
        sweep(NOW)
    assert (duty.get().state, case.findings.count()) == ("met", 1)
