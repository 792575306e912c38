"""What governs, from Panama's rules alone. It imports nothing of the product, and lives through the days one by one.

The product looks back from a day over dated facts. This keeps yesterday's state and works out today's from it.
"""

from calendar import SATURDAY
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from fractions import Fraction

DAY = timedelta(1)


@dataclass(eq=False)
class Post:
    """A unit or group through unbroken days in which one agent declares for it."""

    unit: int
    agent: int
    plant: int
    technology: str
    first: date
    known: date = date.min
    last: date = date.max
    follows: dict = field(default_factory=dict)
    """The posts that it takes over from, each with its share."""

    @property
    def seniority(self):
        earlier = [post.seniority for post in self.follows]
        since = max([self.first, self.known, *(it[0] for it in earlier)])
        return since, 1 + max((it[1] for it in earlier), default=0), self.unit


@dataclass
class Report:
    opened: date
    filed: date | None = None
    defaulted: bool = False
    declared: dict = field(default_factory=dict)
    """By unit: its technology, factor and MWh."""
    outcome: dict = field(default_factory=dict)
    """By unit: its technology, factor and whether the agent's own was accepted."""
    revoked: set = field(default_factory=set)
    """The days on which its outcome was revoked."""


@dataclass(frozen=True)
class Factor:
    value: Fraction | None
    kind: str
    fixed: str = ""
    """What it stays as for its year: declared, agreed or imposed. Empty if any outcome replaces it."""
    mwh: Fraction | None = None
    carries: bool = True
    approved: bool = True
    provisional: bool = False


@dataclass(frozen=True)
class Choice:
    value: Fraction | None
    waits_for: frozenset
    first_made: date
    rests_on: int | None = None
    """The agent whose accepted value it is."""


class Market:
    def __init__(self, today, old_years):
        self.today, self.old_years = today, old_years
        self.posts, self.reports, self.efficient, self.first_values = [], {}, [], {}
        self.decided, self.late, self.approvals = {}, {}, {}
        self.revoked, self.vacated = [], set()
        """The factors that were revoked, and each unit and year that lost a decided one."""
        self.sales = []
        """Each unit sold, with the buyer's, the buyer and the day. A group's members are sold with it."""
        self.past, self._choices = {}, {}

    def start(self, year):
        """1 April under the 2012 edition, and otherwise the first Saturday of April."""
        april = date(year + 1, 4, 1)
        return april if year in self.old_years else april + (SATURDAY - april.weekday()) % 7 * DAY

    def year_of(self, day):
        return max(year for year in range(day.year - 2, day.year) if self.start(year) <= day)

    def in_service(self, day):
        return [post for post in self.posts if post.first <= day <= post.last]

    def reports_on(self, unit, year):
        return any(post.unit == unit and post.first.year <= year <= post.last.year for post in self.posts)

    def live_until(self, day):
        while self.today < day:
            self.past[self.today], self._choices = self._day(self.today, self._choices)
            self.today += DAY

    def on(self, day):
        """A day to come is worked out as if nothing more happened."""
        if day < self.today:
            return self.past[day]
        kept, choices = dict(self.past), self._choices
        for ahead in range((day - self.today).days + 1):
            factors, choices = self._day(self.today + ahead * DAY, choices)
            self.past[self.today + ahead * DAY] = factors
        self.past = kept
        return factors

    def efficient_cost(self, technology, day):
        costs = [(since, at, value) for at, (its, since, value) in enumerate(self.efficient) if its == technology]
        return max((cost for cost in costs if cost[0] <= day), default=[None])[-1]

    def accepted(self, technology, year, but):
        reports = (report for (agent, its), report in self.reports.items() if its == year and agent not in but)
        return [value for it in reports for its, value, own in it.outcome.values() if own and its == technology]

    def buyers_of(self, units, day):
        bought = {new: buyer for old, new, buyer, since in self.sales if old in units and since <= day}
        return {*bought.values(), *self.buyers_of(bought, day)} if bought else set()

    def decide(self, agent, year, outcomes):
        """`outcomes` gives each unit's value, and whether it is declared, agreed or imposed."""
        report, now = self.reports[agent, year], self.on(self.today)
        for unit, (value, basis) in outcomes.items():
            technology, _, mwh = report.declared[unit]
            factor = Factor(value, "decided", basis, mwh)
            if self.today < self.start(year):
                self.decided[unit, year] = factor
            elif self.year_of(self.today) > year:
                self.late.setdefault((unit, year), []).append(factor)
            elif ((unit, year) in self.vacated and (unit, year) not in self.decided) or _gives_way(
                [it for post, it in now.items() if post.unit == unit][-1], factor
            ):
                self.decided[unit, year] = factor
            report.outcome[unit] = (technology, value, basis != "imposed")

    def revoke(self, agent, year):
        report = self.reports[agent, year]
        for unit in report.outcome:
            self.late.pop((unit, year), None)
            if factor := self.decided.pop((unit, year), None):
                self.revoked.append(factor)
                self.vacated.add((unit, year))
        report.outcome = {}
        report.revoked.add(self.today)

    def _day(self, day, earlier_choices):
        year, factors, choices = self.year_of(day), {}, dict(earlier_choices)
        for post in sorted((post for post in self.posts if post.first <= day), key=lambda post: post.seniority):
            choices[post, year] = self._choose(post, year, day, choices.get((post, year)))
            factors[post] = (
                self.decided.get((post.unit, year))
                or self._followed(post, year, factors)
                or self.approvals.get((post.unit, year))
                or self._carried(post, year)
                or self._last_resort(post, year, choices[post, year], factors)
            )
        return factors, choices

    def _followed(self, post, year, factors):
        if not post.follows or post.first.year < year:
            return None
        earlier = [factors[it] for it in post.follows]
        if self.reports_on(post.unit, year) and any(it.kind != "decided" for it in earlier):
            return None
        if any(it.value is None for it in earlier):
            return None
        weights = [(it.mwh or 0) * share for it, share in zip(earlier, post.follows.values(), strict=True)]
        mwh = sum(weights) if all(it.mwh is not None for it in earlier) and sum(weights) else None
        mean = mwh and sum(it.value * weight for it, weight in zip(earlier, weights, strict=True)) / mwh
        return Factor(
            mean if mwh else min(it.value for it in earlier),
            "predecessor",
            mwh=mwh,
            carries=all(it.carries for it in earlier),
            approved=all(it.approved for it in earlier),
            provisional=any(it.provisional for it in earlier),
        )

    def _carried(self, post, year):
        report = self.reports.get((post.agent, year))
        if not (report and report.filed and report.filed < self.start(year)) or report.outcome:
            return None
        last = self._on_the_eve(post, year) if self.reports_on(post.unit, year) else None
        if any(last is it for it in self.revoked):
            last = replace(last, fixed="", carries=False)
        for outcome in self.late.get((post.unit, year - 1), ()) if last else ():
            last = outcome if _gives_way(last, outcome) else last
        return Factor(last.value, "last_year", mwh=last.mwh, provisional=True) if last and last.carries else None

    def _on_the_eve(self, post, year):
        eve = self.past[self.start(year) - DAY]
        if post in eve:
            return eve[post]
        earlier = {it: self._on_the_eve(it, year) for it in post.follows}
        own = self.decided.get((post.unit, year - 1))
        return own or self._followed(post, year - 1, earlier) or Factor(None, "none", carries=False)

    def _choose(self, post, year, day, made):
        """The fallback is chosen once, and again when the reviews that it waited for end or its value is revoked."""
        if made and made.value is not None and not (made.rests_on and day in self.reports[made.rests_on, year].revoked):
            is_waiting = any(not self.reports[agent, year].outcome for agent in made.waits_for)
            if is_waiting or not made.waits_for:
                return made
        owners = {post.agent} | self.buyers_of({post.unit}, day)
        in_review = [
            (agent, value)
            for (agent, its), report in self.reports.items()
            if its == year and agent not in owners and not report.outcome
            for technology, value, _ in report.declared.values()
            if technology == post.technology
        ]
        values = [*self.accepted(post.technology, year, owners), *(value for _, value in in_review)]
        value = min(values) if values else self.efficient_cost(post.technology, day)
        first_made = made.first_made if made and made.value is not None else day
        holders = (agent for agent, its in self.reports if its == year and agent not in owners)
        others = {agent for agent, _year in self.reports}
        rests_on = next((it for it in holders if value in self.accepted(post.technology, year, others - {it})), None)
        return Choice(value, frozenset(agent for agent, _ in in_review), first_made, rests_on)

    def _last_resort(self, post, year, choice, factors):
        report, is_reported = self.reports.get((post.agent, year)), self.reports_on(post.unit, year)
        was_asked = bool(report and is_reported and (report.opened < self.start(year) or report.defaulted))
        imposed = was_asked and choice.value is not None and (report.filed or date.max) >= choice.first_made
        provisional = choice.value is not None and (bool(choice.waits_for) or (is_reported and not imposed))
        fixed = "imposed" if imposed and not provisional else ""
        factor = Factor(choice.value, "fallback", fixed, carries=imposed, provisional=provisional)
        others = self._of_its_plant(post, year, factors)
        limit = min((it for it in others.values() if it.approved), key=lambda it: it.value, default=None)
        if limit and (choice.value is None or limit.value < choice.value):
            fixed, provisional = "" if limit.provisional else fixed, provisional or limit.provisional
            return replace(factor, value=limit.value, kind="plant", fixed=fixed, provisional=provisional)
        if choice.value is not None:
            return factor
        if post.unit not in self.first_values:
            return Factor(None, "none", carries=False, approved=False)
        filing, value = self.first_values[post.unit]
        earlier = [it.value for unit, it in others.items() if self.first_values.get(unit, [filing])[0] < filing]
        return Factor(min([value, *earlier]), "first_declared", carries=False, approved=False)

    def _of_its_plant(self, post, year, factors):
        outcomes = (it.outcome for (_, its), it in self.reports.items() if post.first.year <= its < year)
        if post.follows or post.seniority[0] <= date(year, 1, 1) or any(post.unit in outcome for outcome in outcomes):
            return {}
        others = {}
        for other, factor in factors.items():
            if (other.plant, other.technology) == (post.plant, post.technology):
                is_gone = other.last.year < year
                last_had = is_gone and (self.decided.get((other.unit, other.last.year)) or self.past[other.last][other])
                others[other.unit] = last_had or factor
        return {unit: factor for unit, factor in others.items() if factor.value is not None}


def _gives_way(running, outcome):
    return not running.fixed or (running.fixed == "declared" and outcome.fixed != "declared")
