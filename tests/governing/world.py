"""Everything that people do, each done twice: through the real services, and in the model."""

from collections import Counter
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction

from django.utils import timezone

from audits.services.missing_factors import cover_open_reports
from casework.selectors import acts_offered
from casework.services.acts import perform
from casework.services.extensions import extendable_term
from casework.services.targets import open_missing_targets
from declarations.models import AnnualReport, NewUnitRequest
from declarations.selectors.annual import filed_versions
from declarations.selectors.weekly import Draft
from declarations.selectors.weeks import declarable_weeks
from declarations.services.annual import drafts
from declarations.services.annual.opening import open_report, open_season
from declarations.services.dispatch import publish_week
from declarations.services.factor_watch import watch_factors
from declarations.services.factors import record_efficient_cost
from declarations.services.new_units import request_first_factor
from declarations.services.obligations import close_weeks, date_the_registry
from declarations.services.unit_files import decide_factor
from declarations.services.weekly import start_declaration
from figures.markets import Market
from portal.errors import RefusedError
from registry.models import EditionPeriod, Unit
from registry.services.plants import keep_unit
from registry.services.successions import record_regrouping, record_sale
from tests.annual import a_file
from tests.declarations.costs import TYPED
from tests.governing import model
from tests.governing.model import DAY, Factor, Post
from tests.markets import make_market, make_organisation, make_person, make_unit

FIRST_DAY = date(2026, 1, 5)
TECHNOLOGIES = ("engine", "steam", "gas_turbine")
# Two agents have engines and two have steam units. Only one has a gas turbine, which so has no peer.
FLEET = (("engine", "engine", "steam"), ("engine", "gas_turbine"), ("engine", "steam", "steam"))
SWEEPS = (date_the_registry, open_season, cover_open_reports, watch_factors, close_weeks, open_missing_targets)
_WEIGHTS = dict.fromkeys(("propose_approval", "approve", "escalate", "propose_agreement", "accept_agreement"), 3)
_WEIGHTS |= {"no_objection": 2, "withdraw": 1}
_NOT_STEPS = {"certify", "apply_fallback", "reorder_audit", "investigate", "send_letter", "record_send_letter"}
_NOT_STEPS |= {"record_certify"}
_WITH_A_TERM = (
    "ask_clarification",
    "ask_adjustment",
    "request_information",
    "propose_agreement",
    "order_audit",
    "ask_more",
)
_RESULTS = ("file_results", "record_own_audit", "correct_results", "correct_own_audit")


def a_factor(random):
    return Decimal(random.randrange(200, 1200)) / 100


class World:
    seen = Counter()
    """What all runs have done and met, so that a test can tell that none of it was missed."""

    def __init__(self, clock, old_years):
        self.clock, self.model, self.codes = clock, model.Market(FIRST_DAY, old_years), iter(range(1, 999))
        self._set_clock()
        self.people = make_market(Market.PANAMA)
        third = make_person(make_organisation("PA", "agent", "Generadora Tercera"), "agent", "third")
        self.agents = {it.organisation_id: it for it in (self.people.agent, self.people.rival, third)}
        for year in range(2024, 2029):
            EditionPeriod.objects.create(first_year=year, edition="2012" if year in old_years else "revised")
        for agent, technologies in zip(self.agents.values(), FLEET, strict=True):
            for technology in technologies:
                self._enter(make_unit(agent.organisation, f"U{next(self.codes)}", technology, registered_at=None))
        self.published, self.audited, self.proposed = {}, {}, {}
        self.was_helped = False
        """Whether the CND had a hand in the agent's last deed."""

    @property
    def today(self):
        return self.model.today

    def go_to(self, day):
        self.model.live_until(day)
        self._set_clock()

    def sweep(self):
        for sweep in SWEEPS:
            sweep(timezone.now())
        self._note_reports()

    # What an agent does alone

    def file_report(self, random, agent):
        """The first version or a correction, of last year's report or of one that is still open."""
        open_years = [year for (its, year), it in self.model.reports.items() if its == agent and not it.outcome]
        year = random.choice([self.today.year - 1, *open_years])
        if not any(post.agent == agent and self.model.reports_on(post.unit, year) for post in self.model.posts):
            return
        person = self.agents[agent]
        report = open_report(person.organisation, year, person)
        self._note_reports()
        if not drafts.accepts_versions(report):
            return
        rows, mwh = list(drafts.begin_draft(report, person).unit_reports.all()), random.randrange(1500, 3000)
        owed = {
            post.unit for post in self.model.posts if post.agent == agent and self.model.reports_on(post.unit, year)
        }
        assert {row.unit_id for row in rows} == owed
        months = {unit: self._months(unit, year) for unit in owed}
        assert {row.unit_id: row.service.months_in_service for row in rows} == months
        factors = {unit: a_factor(random) for unit in sorted(owed)}
        drafts.set_generation(report, person, {unit: dict.fromkeys(months[unit], Decimal(mwh + unit)) for unit in owed})
        drafts.set_factors(report, person, {unit: (factor, "expected") for unit, factor in factors.items()})
        files = {name: a_file() for name in drafts.FILE_LABELS}
        drafts.set_backing(report, person, audit_firm=self.people.auditor.organisation, opinion="unqualified", **files)
        if random.random() < 0.75:
            received = self.today
            perform(report.case, "certify", person)
        else:
            received = self._enter_from_paper(random, report, months, factors, mwh)
        its, technologies = self.model.reports[agent, year], {post.unit: post.technology for post in self.model.posts}
        self.seen["correction" if its.filed else f"filed {self._timeliness(year)}"] += 1
        its.filed = its.filed or received
        its.declared = {
            unit: (technologies[unit], Fraction(factor), Fraction((mwh + unit) * len(months[unit])))
            for unit, factor in factors.items()
        }

    def _enter_from_paper(self, random, report, months, factors, mwh):
        """Some days after it came, perhaps across the first of April's."""
        last = filed_versions(report.case).last()
        earliest = max(date(report.year + 1, 1, 1), Market.PANAMA.day_of(last.received_at) if last else date.min)
        received = max(earliest, self.today - random.choice((0, 3, 30)) * DAY)
        typed = {
            "declared": {str(unit): factor for unit, factor in factors.items()},
            "declared_from": dict.fromkeys(map(str, factors), "expected"),
            "mwh": {f"{unit}:{month}": Decimal(mwh + unit) for unit, its in months.items() for month in its},
        }
        backing = {"audit_firm": self.people.auditor.organisation, "opinion": "unqualified", "expenses": {}}
        paper = {"scan": a_file(), "received_on": received}
        perform(report.case, "record_certify", self.people.analyst, typed | backing | paper)
        self.seen["report on paper"] += 1
        self.was_helped = True
        return received

    def file_week(self, random, agent):
        week, person = random.choice(declarable_weeks()), self.agents[agent]
        if not any(post.agent == agent for days in range(7) for post in self.model.in_service(week + days * DAY)):
            return
        declaration = start_declaration(person, week)
        if declaration.case.is_closed:
            perform(declaration.case, "reopen", person)
        typed = {line.line: a_factor(random) * 5 for line in Draft(declaration).lines}
        if random.random() < 0.9:  # Some drafts are left as they are.
            lines = [TYPED | {"line": line.key, "om_factor": str(factor)} for line, factor in typed.items()]
            filing = perform(declaration.case, "file", person, {"lines": lines}).pk
            for line, factor in typed.items():
                self.model.first_values.setdefault(int(line.unit_key), (filing, Fraction(factor)))

    def add_unit(self, random, agent):
        """Perhaps in the place of one that it retires, and perhaps claiming to be old."""
        person, old = self.agents[agent], self._a_post(random, agent)
        if old is None:
            return
        unit = Unit.objects.get(pk=old.unit)
        if random.random() < 0.5 and not unit.is_group:
            unit.retired_on = old.last = self.today + random.choice((0, 20)) * DAY
            keep_unit(unit, person)
            self.seen["retirement"] += 1
        alike = {name: getattr(unit, name) for name in ("plant", "capacity_mw", "fuel")}
        technology = old.technology if random.random() < 0.7 else random.choice(TECHNOLOGIES)
        since = self.today + random.choice((0, 1, 15)) * DAY
        new = keep_unit(Unit(code=f"U{next(self.codes)}", technology=technology, in_service_on=since, **alike), person)
        self._enter(new, known=self.today)
        if random.random() < 0.5:
            request_first_factor(person, new, "design", a_factor(random), "Datos del fabricante.", a_file())

    # What the CND does, alone or with others

    def review(self, random):
        """Take one report some steps further, by any of the acts that anyone is offered."""
        filed = AnnualReport.objects.exclude(received_at=None).select_related("case")
        reports = [it for it in filed if not it.case.is_closed or it.case.state in ("approved", "accepted", "agreed")]
        report = random.choice(reports) if reports else None
        for _step in range(random.choice((1, 2, 4, 8)) if report else 0):
            staff = (self.people.analyst, self.people.supervisor, self.people.second_supervisor)
            people = (*staff, self.people.auditor, self.people.regulator)
            offers = {
                offer.act.name: (person, offer.act)
                for person in (*reversed(people), self.agents[report.agent_id])
                for offer in acts_offered(report.case, person)
                if offer.act.has_button and not offer.obstacle and offer.act.name not in _NOT_STEPS
            }
            if offers:
                names = sorted(offers)
                weights = [_WEIGHTS.get(it, 0.3 if offers[it][1].is_occasional else 1) for it in names]
                [name] = random.choices(names, weights)
                if name != "revoke" or random.random() < 0.5:
                    self._take_step(random, report, *offers[name])

    def announce_fallback(self, random):
        unfiled = [it for it in AnnualReport.objects.filter(case__state="draft") if it.due_on < self.today]
        if unfiled:
            perform((report := random.choice(unfiled)).case, "apply_fallback", self.people.supervisor)
            self.model.reports[report.agent_id, report.year].defaulted = True
            self.seen["apply_fallback"] += 1

    def record_efficient_cost(self, random):
        technology, since, value = (
            random.choice(TECHNOLOGIES),
            self.today + random.randint(-90, 30) * DAY,
            a_factor(random),
        )
        fields = {"technology": technology, "concept": "om_factor", "first_day": since, "source": "Estudio"}
        record_efficient_cost(self.people.supervisor, value=value, **fields)
        self.model.efficient.append((technology, since, Fraction(value)))

    def approve_factors(self, random):
        """Decide the pending requests, and perhaps the factor of a unit that has no approved one."""
        for request in NewUnitRequest.objects.filter(case__state="pending"):
            [post, *later] = [post for post in self.model.posts if post.unit == request.unit_id]
            has_one = any(unit == post.unit for unit, _ in self.model.approvals) or any(
                post.unit in it.outcome for it in self.model.reports.values()
            )
            years = range(self.model.year_of(max(self.today, post.first)), post.first.year)
            may = years and not has_one and not later and post.last >= self.today
            perform(request.case, "grant" if may else "deny", self.people.supervisor, {"text": "Revisado."})
            for year in years if may else ():
                self.model.approvals[post.unit, year] = Factor(Fraction(request.value), "approved")
        self._revoke_a_first_factor(random)
        now = self.model.on(self.today)
        if (
            lacking := [it for it in self.model.in_service(self.today) if not now[it].approved]
        ) and random.random() < 0.4:
            post, value = random.choice(lacking), a_factor(random)
            if now[post].kind != "predecessor":
                decide_factor(self.people.supervisor, Unit.objects.get(pk=post.unit), value, "No hay valor supletorio.")
                self.model.approvals[post.unit, self.model.year_of(self.today)] = Factor(Fraction(value), "approved")

    def publish(self, random):
        week = random.choice(declarable_weeks())
        with suppress(RefusedError):  # Nothing has changed.
            publication = publish_week(self.people.analyst, week, "De nuevo.", accept_gaps=True)
            self.published[publication.pk] = list(publication.costs.values_list("content", flat=True))
            return publication
        return None

    def sell(self, random):
        if old := self._a_post(random):
            buyer, day = random.choice([it for it in self.agents if it != old.agent]), self._a_day(random)
            units = [Unit.objects.get(pk=old.unit)]
            [bought] = record_sale(self.people.analyst, units, self.agents[buyer].organisation, day, "Compraventa.")
            self._enter(bought, first=day, known=self.today, follows={old: 1})
            self.model.sales += [(it.predecessor_id, it.pk, buyer, day) for it in (bought, *bought.members.all())]
            old.last = day - DAY
            self.seen["sale"] += 1

    def regroup(self, random):
        """Break up a group, or make one of a plant's units of one technology."""
        old, day = self._a_post(random), self._a_day(random)
        if old is None:
            return
        if members := list(Unit.objects.filter(group=old.unit)):
            record_regrouping(self.people.analyst, members, "", day, "Se separan.")
            for member in members:
                share = Fraction(member.capacity_mw) / sum(Fraction(it.capacity_mw) for it in members)
                self._enter(member, first=day, known=member.registered_at, follows={old: share})
            old.last, self.seen["split"] = day - DAY, self.seen["split"] + 1
            return
        alike = [it for it in self._settled_posts() if (it.plant, it.technology) == (old.plant, old.technology)]
        machines = list(Unit.objects.filter(pk__in=[post.unit for post in alike], is_group=False))
        joining = [post for post in alike if post.unit in {machine.pk for machine in machines}]
        if len(joining) > 1:
            group = record_regrouping(self.people.analyst, machines, f"G{next(self.codes)}", day, "Se agrupan.")
            self._enter(group, known=self.today, follows=dict.fromkeys(joining, 1))
            for post in joining:
                post.last = day - DAY
            self.seen["grouping"] += 1

    def rename(self, random):
        """A new code and capacity, which the model has no need to know of."""
        if (post := self._a_post(random)) and not (unit := Unit.objects.get(pk=post.unit)).is_group:
            unit.code, unit.capacity_mw = f"N{next(self.codes)}", unit.capacity_mw + 1
            keep_unit(unit, self.people.analyst, reason="Repotenciada.", holds_from=self.today)

    def _take_step(self, random, report, person, act):
        name, state = act.kind, report.case.state
        its, data = self.model.reports[report.agent_id, report.year], self._usual_data(report.case, act)
        if data is None:
            return
        declared = {unit: value for unit, (_, value, _) in its.declared.items()}
        outcome = {unit: (value, "declared") for unit, value in declared.items()}
        disputed = self.audited.get(report.pk, ())
        if name in _RESULTS:
            disputed = self.audited[report.pk] = [unit for unit in declared if random.random() < 0.6]
            audited = {
                str(unit): _decimal(it) * (Decimal("0.5") if unit in disputed else 1) for unit, it in declared.items()
            }
            data |= {"audited": audited, "report_file": a_file()}
        if name == "propose_agreement":
            data["factors"] = {str(unit): a_factor(random) for unit in disputed}
            self.proposed[report.pk] = {int(unit): (Fraction(it), "agreed") for unit, it in data["factors"].items()}
        if name == "escalate":
            self.proposed[report.pk] = {unit: (self._after_dispute(report, unit), "imposed") for unit in disputed}
        perform(report.case, act.name, person, data)
        self.seen[name] += 1
        self.seen["on paper"] += bool(act.records)
        if name == "revoke":
            self.model.revoke(report.agent_id, report.year)
        if name == "withdraw" and state != "escalated":
            del self.model.reports[report.agent_id, report.year]
        if name in ("accept_agreement", "no_objection"):
            self.model.decide(report.agent_id, report.year, outcome | self.proposed[report.pk])
        elif name == "approve" or (name in _RESULTS and not disputed and state != "accepted"):
            self.model.decide(report.agent_id, report.year, outcome)

    def _usual_data(self, case, act):
        data = {"text": "Motivo."} | ({"scan": a_file(), "received_on": self.today} if act.records else {})
        if act.kind in _WITH_A_TERM:
            data["answer_by"] = self.today + 10 * DAY
        if act.kind == "order_audit":
            data["firm"] = self.people.auditor.organisation
        if act.kind in ("request_extension", "extend_term"):
            term = extendable_term(case)
            data["answer_by"] = max(self.today, Market.PANAMA.day_of(term.due_at)) + 5 * DAY
            if act.records and term.owner != case.organisation:
                return None
        return data

    def _revoke_a_first_factor(self, random):
        granted = list(NewUnitRequest.objects.filter(case__state="granted").order_by("pk"))
        if granted and random.random() < 0.3:
            request = random.choice(granted)
            perform(request.case, "revoke", self.people.supervisor, {"text": "Era otra unidad."})
            for year in request.case.om_factors.values_list("year", flat=True):
                if factor := self.model.approvals.pop((request.unit_id, year), None):
                    self.model.revoked.append(factor)
            self.seen["first factor revoked"] += 1

    def open_by_mistake(self, random, agent):
        """This year's report, which is withdrawn at once. The season opens it again."""
        person, year = self.agents[agent], self.today.year
        if any(post.agent == agent and self.model.reports_on(post.unit, year) for post in self.model.posts):
            perform(open_report(person.organisation, year, person).case, "withdraw", person, {"text": "Otro año."})
            self.seen["opened by mistake"] += 1

    def _after_dispute(self, report, unit):
        technology = self.model.reports[report.agent_id, report.year].declared[unit][0]
        day = min(max(self.today, report.valid_from), report.valid_to)
        own = [it for it in self.model.posts if (it.agent, it.technology) == (report.agent_id, technology)]
        units = {post.unit for post in own if self.model.reports_on(post.unit, report.year)}
        owners = {report.agent_id} | self.model.buyers_of(units, date.max)
        accepted = self.model.accepted(technology, report.year, owners)
        return min(accepted) if accepted else self.model.efficient_cost(technology, day)

    def _enter(self, unit, first=None, known=None, follows=None):
        known = Market.PANAMA.day_of(known) if isinstance(known, datetime) else known or date.min
        place = (unit.pk, unit.plant.organisation_id, unit.plant_id, unit.technology)
        self.model.posts.append(post := Post(*place, first or unit.in_service_on, known, follows=follows or {}))
        return post

    def _settled_posts(self):
        return [post for post in self.model.posts if post.first < self.today and post.last == date.max]

    def _a_post(self, random, agent=None):
        posts = [post for post in self._settled_posts() if agent in (None, post.agent)]
        return random.choice(posts) if posts else None

    def _a_day(self, random):
        return self.today + random.choice((0, 0, 3, 10)) * DAY

    def _months(self, unit, year):
        days = [date(year, 1, 1) + timedelta(number) for number in range(365)]
        posts = [post for post in self.model.posts if post.unit == unit]
        return sorted({day.month for day in days if any(post.first <= day <= post.last for post in posts)})

    def _timeliness(self, year):
        if self.today <= date(year + 1, 1, 30):
            return "on time"
        return "late" if self.today < self.model.start(year) else "after April"

    def _note_reports(self):
        for key in AnnualReport.objects.exclude(case__state="withdrawn").values_list("agent", "year"):
            self.model.reports.setdefault(key, model.Report(self.today))

    def _set_clock(self):
        self.clock.move_to(Market.PANAMA.local(datetime.combine(self.today, time(9))).timestamp())


def _decimal(fraction):
    return Decimal(fraction.numerator) / fraction.denominator
