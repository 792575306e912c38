"""Five invariants, after every step of a market in which anyone does anything, over two Aprils."""

from contextlib import ExitStack
from datetime import date
from fractions import Fraction
from random import Random

import pytest
import time_machine
from django.db import transaction
from django.utils import timezone
from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule, run_state_machine_as_test

from audits.workflow import ANNUAL_REPORT
from casework.models import Case, Obligation
from declarations.models import FirstWeeklyFactor, PublishedCost
from declarations.rules.governing import governance, order, peers
from declarations.rules.governing.facts import Reason, StoredFactor
from declarations.selectors.factors import factors_for
from declarations.selectors.governing import FactorRecord
from declarations.selectors.weeks import filing_due
from registry.selectors import declaring_units
from tests.governing.model import DAY
from tests.governing.world import FIRST_DAY, World

# The model's exact fractions against decimals of 28 digits.
CLOSE_ENOUGH = Fraction(1, 10**20)
# Hypothesis mixes the source's own numbers into its integers, so any edit would change a seed's seasons.
SEEDS = st.tuples(*[st.booleans()] * 16).map(lambda bits: sum(bit << place for place, bit in enumerate(bits)))


def agree(value, expected):
    return value is expected if None in (value, expected) else abs(Fraction(value) - expected) < CLOSE_ENOUGH


class Season(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.stack, self.answers, self.checked_until = ExitStack(), {}, FIRST_DAY

    @initialize(market=SEEDS)
    def open_the_market(self, market):
        self.random = random = Random(market)
        self.stack.enter_context(transaction.atomic())
        self.stack.callback(transaction.set_rollback, True)
        clock = self.stack.enter_context(time_machine.travel(0))
        self.world = World(clock, {year for year in range(2024, 2028) if random.random() < 0.35})
        self.model, self.is_swept = self.world.model, False
        self.diligence = {agent: random.choice((0.1, 0.6, 1)) for agent in self.world.agents}
        self.sweeps_run = random.choice((0.1, 0.5, 0.9))

    def teardown(self):
        self.stack.close()

    # One rule, since Hypothesis would leave some of several out of a whole run, and a season needs them all.
    @rule(choice=SEEDS)
    def someone_acts(self, choice):
        random = Random(self.random.getrandbits(32) ^ choice)  # Or the simplest run would repeat one act.
        self.let_time_pass(random)
        world, in_season = self.world, self.world.today.month < 5
        deeds = {world.file_report: 9 if in_season else 2, world.file_week: 3, world.add_unit: 1.5, world.review: 9}
        deeds |= {world.publish: 2, world.approve_factors: 1.5, world.announce_fallback: 0.7, world.rename: 0.5}
        deeds |= {world.sell: 1, world.regroup: 1.5, world.record_efficient_cost: 0.7, world.open_by_mistake: 0.5}
        [deed] = random.choices(list(deeds), list(deeds.values()))
        if deed in (world.file_report, world.file_week, world.add_unit, world.open_by_mistake):
            [agent] = random.choices(list(self.diligence), list(self.diligence.values()))
            self.an_agent_moves_nothing(deed, random, agent)
        elif publication := deed(random):
            self.a_publication_has_the_factors_of_its_week(publication)
        if is_swept := random.random() < self.sweeps_run:
            world.sweep()
        self.is_swept = is_swept

    def let_time_pass(self, random):
        """Slowly from January to May, and stopping on the days around each April's first."""
        today = self.world.today
        day = today + random.choice((0, 0, 2, 5, 12) if today.month < 6 else (0, 10, 40)) * DAY
        edges = [self.model.start(today.year - 1) + offset * DAY for offset in (-2, 0)]
        self.world.go_to(min([day, *(edge for edge in edges if edge > today)]))

    def governing(self, day, record=None):
        record = record or FactorRecord()
        return {unit: answer for unit in record.fleet.units if (answer := record.on(unit, day))}

    def an_agent_moves_nothing(self, deed, random, agent):
        """2. No act of an agent alone has moved a factor. Its first weekly value may only fill a void."""
        own = [post.unit for post in self.model.in_service(self.world.today) if post.agent == agent]
        before = self.governing(self.world.today)
        self.world.was_helped = False
        deed(random, agent)
        after = self.governing(self.world.today)
        moved = [unit for unit in own if before[unit].value not in (None, after[unit].value)]
        assert self.world.was_helped or not moved, f"{deed.__name__} moved a factor"

    def a_publication_has_the_factors_of_its_week(self, publication):
        days = [publication.dispatch_week.week + number * DAY for number in range(7)]
        if days[0] < FIRST_DAY:
            return
        factors_by_day = [(day, self.model.on(day)) for day in days]
        rows = list(publication.costs.all())
        assert {row.unit_id for row in rows} == {post.unit for day in days for post in self.model.in_service(day)}
        for row in (row for row in rows if row.costs.declaration):
            own = ((post, day, its) for day, its in factors_by_day for post in its if post.unit == row.unit_id)
            values = [its[post].value for post, day, its in own if post.first <= day <= post.last]
            assert agree(row.costs.declaration.om_factor, next(it for it in values if it is not None)), "published"
            World.seen["published line"] += 1

    @invariant()
    def holds(self):
        record, today = FactorRecord(), self.world.today
        self.each_unit_has_a_factor_or_a_duty(record, today)
        self.the_past_is_unchanged(record, today)
        self.each_open_case_has_a_turn_and_a_clock()
        self.the_model_agrees(record, today)

    def each_unit_has_a_factor_or_a_duty(self, record, today):
        """1. A sweep opens the duty, so until one runs the answer itself says why there is none."""
        answers, in_service = self.governing(today, record), [post.unit for post in self.model.in_service(today)]
        assert (
            sorted(answers) == sorted(in_service) == sorted(declaring_units(today, today).values_list("pk", flat=True))
        )
        duties = Obligation.objects.filter(state="open", owner__kind="operator")
        for unit, answer in answers.items():
            assert (answer.value is None) == (answer.reason == "none")
            if self.is_swept and answer.needs_decision:
                report = record.open_report_of(unit, answer.year)
                on_report = duties.filter(code="record_efficient_cost", case=report.case_id if report else 0)
                assert (on_report | duties.filter(address=f"/units/{unit}/")).count() == 1, "no duty"

    def the_past_is_unchanged(self, record, today):
        """3. Each day is asked about again in every later step."""
        for day, then in self.answers.items():
            now = {unit: (it.value, it.basis) for unit, it in self.governing(day, record).items()}
            assert day == today or now == then, f"what governed on {day} has changed"
        self.answers[today] = {unit: (it.value, it.basis) for unit, it in self.governing(today, record).items()}
        for publication, contents in self.world.published.items() if self.is_swept else ():
            assert (
                list(PublishedCost.objects.filter(publication=publication).values_list("content", flat=True))
                == contents
            )

    def each_open_case_has_a_turn_and_a_clock(self):
        """4. A week's draft may have its filing hour as its term."""
        timed = Obligation.objects.filter(state="open").exclude(case=None).values("case")
        assert not Case.objects.filter(is_closed=False, turn="").exists()
        for case in Case.objects.filter(is_closed=False).exclude(pk__in=timed):
            assert case.procedure == "weekly", f"{case.procedure} in {case.state} has no clock"
            assert timezone.now() <= filing_due(case.weekly.week) or case.opened_at <= filing_due(case.weekly.week)

    def the_model_agrees(self, record, today):
        """5. On today, on each day since the last step, and in what the letters said."""
        for day in (self.checked_until + number * DAY for number in range((today - self.checked_until).days + 1)):
            expected = self.model.on(day)
            for post in self.model.in_service(day):
                answer, factor = record.on(post.unit, day), expected[post]
                assert agree(answer.value, factor.value), f"the model differs on {day}: {post}, {answer}, {factor}"
                assert (answer.reason, answer.needs_decision) == (factor.kind, not factor.approved), (
                    day,
                    answer,
                    factor,
                )
                World.seen[factor.kind] += 1
        self.checked_until = today
        for row in factors_for(self.world.people.analyst).exclude(first_day=None).defer("figure"):
            if row.starts_on and row.starts_on < today and (answer := record.on(row.unit_id, row.starts_on)):
                assert answer.value == row.value, "a letter stated a factor that did not govern"
        World.seen["second April"] += today >= date(2027, 4, 3)


def play(seasons, number=1):
    """A failure is not shrunk, which would take many minutes."""
    options = {"max_examples": seasons, "stateful_step_count": 110, "phases": [Phase.generate], "derandomize": False}
    World.seen.clear()
    machine = seed(number)(lambda: Season())
    run_state_machine_as_test(machine, settings=settings(**options, suppress_health_check=list(HealthCheck)))


@pytest.mark.once
def test_a_short_run(db):
    play(1)
    assert World.seen["second April"]


@pytest.mark.slow
@pytest.mark.once
def test_a_longer_run_meets_every_act_and_every_reason(db):
    play(4, number=11)
    reviews = {act.kind for act in ANNUAL_REPORT.acts if act.targets and act.roles} - {"certify"}
    changes = {
        "sale",
        "grouping",
        "split",
        "retirement",
        "filed on time",
        "filed late",
        "filed after April",
        "correction",
        *("on paper", "report on paper", "opened by mistake", "first factor revoked", "extend_term", "add_position"),
    }
    assert {*reviews, *changes, *Reason, "published line"} - {Reason.STANDING} - {*+World.seen} == set()


def the_latest_weekly_value_is_held(patch):
    def replace_them(values, **_options):
        for value in values:
            value.save()

    patch.setattr(FirstWeeklyFactor.objects, "bulk_create", replace_them)


def a_peer_in_review_is_ignored(patch):
    patch.setattr(peers.Peers, "_in_review", lambda *_arguments: [])


def an_approval_governs_from_april(patch):
    patch.setattr(governance, "takes_effect", lambda _basis, _running, _today, period, _edition: period.first_day)


def a_unit_registered_again_escapes_its_plant(patch):
    patch.setattr(order.Order, "_plants_factors", lambda *_arguments: {})


def a_revocation_reaches_back(patch):
    patch.setattr(StoredFactor, "is_revoked_by", lambda factor, _day: factor.revoked_on is not None)


@pytest.mark.slow
@pytest.mark.once
@pytest.mark.parametrize(
    ("fault", "complaint"),
    [
        (the_latest_weekly_value_is_held, "moved a factor"),
        (a_peer_in_review_is_ignored, "the model differs"),
        (an_approval_governs_from_april, "has changed"),
        (a_unit_registered_again_escapes_its_plant, "the model differs"),
        (a_revocation_reaches_back, "has changed"),
    ],
)
def test_the_machine_finds_a_fault_that_is_put_back(db, monkeypatch, fault, complaint):
    fault(monkeypatch)
    with pytest.raises(AssertionError, match=complaint):
        play(1)
