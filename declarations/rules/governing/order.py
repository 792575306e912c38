"""The order in which a unit's factor is looked for (MCV.4.1, MCV.8.2, MCV.8.3)."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING

from declarations.rules.fallback import FactorBasis, replaces
from declarations.rules.governing.answer import Governing
from declarations.rules.governing.facts import Reason, Report, StoredFactor
from declarations.rules.om_factor import FACTOR_PLACES
from declarations.rules.weekly import PER_MWH
from figures.calendars import ONE_DAY
from figures.editions import Edition
from figures.messages import Message
from figures.trace import Figure
from registry.rules import Fleet, Stint

if TYPE_CHECKING:
    from declarations.rules.governing.governance import Governance


class Order:
    """The answers under the registry as it was known at one time."""

    def __init__(self, governance: "Governance", fleet: Fleet) -> None:
        self.record, self.fleet = governance, fleet
        self._answers: dict[tuple[Stint, date], Governing] = {}
        self._lineage: dict[Stint, dict[Stint, Decimal]] = {}

    def answer(self, stint: Stint, day: date) -> Governing:
        if (stint, day) not in self._answers:
            year = self.record.year_on(self.fleet.units[stint.unit_id].agent_id, day)
            self._answers[stint, day] = (
                self._decided(stint, year, day)
                or self._inherited(stint, year, day)
                or self._approved(stint, year, day)
                or self._last_years(stint, year, day)
                or self._without_its_own(stint, year, day)
            )
        return self._answers[stint, day]

    def _decided(self, stint: Stint, year: int, day: date) -> Governing | None:
        begun = self._standing(stint, year, day)
        if begun and begun[-1].reason is Reason.STANDING:
            report = self._report(stint, year, day)
            is_fixed = begun[-1].basis is FactorBasis.FALLBACK and not _was_filed_in_time(report)
            return _as_decided(begun[-1], is_fixed)
        outcomes = [factor for factor in begun if factor.reason is Reason.DECIDED]
        return _as_decided(outcomes[-1], True) if outcomes else None

    def _inherited(self, stint: Stint, year: int, day: date) -> Governing | None:
        """Take the predecessors' factor. Once the unit has a year of its own to report, only one that was decided."""
        shares = self._predecessors(stint)
        if not shares or stint.first_day.year < year:
            return None
        answers = {earlier: self.answer(earlier, day) for earlier in shares}
        unit = self.fleet.units[stint.unit_id]
        could_report = unit.registered_on < self.record.period(unit.agent_id, year).first_day
        is_decided = all(it.reason is Reason.DECIDED for it in answers.values())
        if could_report and self.fleet.declares_in(stint.unit_id, year) and not is_decided:
            return None
        values = [it.value for it in answers.values() if it.value is not None]
        if len(values) < len(answers):
            return None
        weights = [(it.mwh or Decimal(0)) * shares[earlier] for earlier, it in answers.items()]
        is_weighed = all(it.mwh is not None for it in answers.values()) and sum(weights) > 0
        value, inputs = min(values), tuple[Figure, ...]()
        if len(set(values)) == 1:
            why = Message(
                "Its predecessor's factor for this period, since it took its place on {day}", day=stint.first_day
            )
        elif is_weighed:
            value = sum((one * weight for one, weight in zip(values, weights, strict=True)), Decimal(0)) / sum(weights)
            why = Message(
                "Mean of the factors of the units that it joined on {day}, weighted by their MWh", day=stint.first_day
            )
        else:
            why = Message(
                "Lowest factor of the units that it joined on {day}, as their MWh are unknown", day=stint.first_day
            )
        was_bought = any(self.fleet.units[it.unit_id].agent_id != unit.agent_id for it in answers)
        if len(answers) > 1 and not was_bought:
            inputs = tuple(
                self._as_member(it.unit_id, it.last_day, one, weight if is_weighed else None)
                for it, one, weight in zip(answers, values, weights, strict=True)
            )
        bases = {it.basis for it in answers.values()}
        basis = next((it for it in (FactorBasis.UNAPPROVED, FactorBasis.PROVISIONAL) if it in bases), None)
        return Governing(
            year,
            value,
            basis or FactorBasis.INHERITED,
            Reason.PREDECESSOR,
            why,
            self._edition(stint, year).rules.factor_in_force_article,
            inputs,
            mwh=sum(weights, Decimal(0)) if is_weighed else None,
            can_be_carried=all(it.can_be_carried for it in answers.values()),
            reveals_peers=was_bought or any(it.reveals_peers for it in answers.values()),
        )

    def _approved(self, stint: Stint, year: int, day: date) -> Governing | None:
        approvals = [factor for factor in self._standing(stint, year, day) if factor.reason is Reason.APPROVED]
        return _as_decided(approvals[-1], False) if approvals else None

    def _last_years(self, stint: Stint, year: int, day: date) -> Governing | None:
        report = self._report(stint, year, day)
        if not (report and _was_filed_in_time(report) and self.fleet.declares_in(stint.unit_id, year)):
            return None
        if self.record.peers.is_concluded(report.agent_id, year, day):
            return None
        last = self.answer(stint, report.valid_from - ONE_DAY)
        if last.decision and last.decision.is_revoked_by(day):
            last = replace(last, is_fixed=False, can_be_carried=False)
        for factor in self.record.stored[stint.unit_id, year - 1]:  # A dispute may outlast its own period.
            is_late_outcome = factor.reason is Reason.DECIDED and report.valid_from <= factor.decided_on
            if is_late_outcome and factor.stands_on(day) and replaces(factor.basis, last.running):
                last = _as_decided(factor, True)
        if not last.can_be_carried:
            return None
        return Governing(
            year,
            last.value,
            FactorBasis.PROVISIONAL,
            Reason.LAST_YEAR,
            Message("Last year's factor, while the case is open"),
            report.edition.rules.first_month_in_force.article,
            (replace(last.figure, label=Message.verbatim(str(year - 1)), inputs=()),),
            report.case_number,
            mwh=last.mwh,
            can_be_carried=True,
        )

    def _without_its_own(self, stint: Stint, year: int, day: date) -> Governing:
        """Take the fallback, or less if the unit was added to a plant that has less, or else its first value."""
        answer = self._fallback(stint, year, day)
        limits = self._plants_factors(stint, year, day)
        approved = [unit_id for unit_id, it in limits.items() if not it.needs_decision]
        limiting = min(approved, key=lambda unit_id: limits[unit_id].value or 0, default=0)
        lowest = limits.get(limiting)
        if lowest and lowest.value is not None and (answer.value is None or lowest.value < answer.value):
            is_provisional = FactorBasis.PROVISIONAL in (answer.basis, lowest.basis)
            return replace(
                answer,
                value=lowest.value,
                basis=FactorBasis.PROVISIONAL if is_provisional else FactorBasis.FALLBACK,
                reason=Reason.PLANT,
                why=Message("The fallback, which is never above the factor of the plant's other or retired units"),
                inputs=(self._as_member(limiting, day, lowest.value),),
                source="",
                is_fixed=answer.is_fixed and not is_provisional,
                reveals_peers=answer.reveals_peers or lowest.reveals_peers,
            )
        first_values = self.record.facts.first_values
        first = first_values.get(stint.unit_id)
        if answer.value is not None or first is None or first.filed_on > day:
            return answer
        held = [
            it.value
            for unit_id, it in limits.items()
            if it.value is not None and first_values.get(unit_id, first).version_id < first.version_id
        ]
        why = Message("The first value declared for dispatch, held until the CND decides, as there is no fallback")
        return replace(answer, value=min([first.value, *held]), reason=Reason.FIRST_DECLARED, why=why)

    def _fallback(self, stint: Stint, year: int, day: date) -> Governing:
        unit, report = self.fleet.units[stint.unit_id], self._report(stint, year, day)
        start = self.record.period(unit.agent_id, year).first_day
        since = min(day, max(start, stint.first_day, unit.registered_on if unit.registered_on <= day else start))
        fallback, chosen_on = self.record.peers.choice(
            unit.technology, year, since, day, lambda on: self._owners(unit.id, on)
        )
        figure = fallback.figure(self._edition(stint, year).rules.not_declared_article)
        if fallback.value is None:
            why = Message("No other agent has declared a factor for its technology, and there is no efficient cost")
            return Governing(year, None, FactorBasis.UNAPPROVED, Reason.NONE, why, figure.article, fallback=fallback)
        is_reported = self.fleet.declares_in(stint.unit_id, year)
        is_imposed = is_reported and _is_in_default(report, chosen_on, day)
        is_provisional = fallback.is_provisional or (is_reported and not is_imposed)
        return Governing(
            year,
            fallback.value,
            FactorBasis.PROVISIONAL if is_provisional else FactorBasis.FALLBACK,
            Reason.FALLBACK,
            figure.formula or figure.label,
            figure.article,
            source=figure.source,
            fallback=fallback,
            is_fixed=is_imposed and not is_provisional,
            can_be_carried=is_imposed,
            reveals_peers=bool(fallback.candidates),
        )

    def _plants_factors(self, stint: Stint, year: int, day: date) -> dict[int, Governing]:
        """Give the factors of the plant's earlier units of this technology, if the unit is an addition to it."""
        if self._predecessors(stint):
            return {}
        unit, rank = self.fleet.units[stint.unit_id], self._rank(stint)
        earlier_years = (self.record.stored[unit.id, one] for one in range(stint.first_day.year, year))
        if rank[0] <= date(year, 1, 1) or any(
            factor.reason is Reason.DECIDED and factor.stands_on(day) for one in earlier_years for factor in one
        ):
            return {}
        alike = (
            it for it in self.fleet.units.values() if (it.plant_id, it.technology) == (unit.plant_id, unit.technology)
        )
        seniors = (one for other in alike for one in self.fleet.stints(other.id) if self._rank(one) < rank)
        answers = {one.unit_id: self._last_had(one, year, day) for one in seniors if one.first_day <= day}
        return {unit_id: answer for unit_id, answer in answers.items() if answer.value is not None}

    def _last_had(self, stint: Stint, year: int, day: date) -> Governing:
        """Give a unit's factor or, if it left service before the year reported on, the last that it had."""
        if stint.last_day.year >= year:
            return self.answer(stint, day)
        return self._decided(stint, stint.last_day.year, day) or self.answer(stint, stint.last_day)

    def _rank(self, stint: Stint) -> tuple[date, int, int]:
        """Order stints by when they came, and always after their predecessors. An agent cannot backdate its place."""
        unit, earlier = self.fleet.units[stint.unit_id], [self._rank(it) for it in self._predecessors(stint)]
        since = max(stint.first_day, unit.registered_on, *(rank[0] for rank in earlier))
        return since, max((rank[1] + 1 for rank in earlier), default=0), unit.id

    def _owners(self, unit_id: int, day: date) -> set[int]:
        """Give the unit's agent, and those that had bought it by a day."""
        later = (it for it in self.fleet.units.values() if it.predecessor_id == unit_id)
        bought = (self._owners(it.id, day) for it in later if max(it.first_day, it.registered_on) <= day)
        return {self.fleet.units[unit_id].agent_id}.union(*bought)

    def _predecessors(self, stint: Stint) -> dict[Stint, Decimal]:
        if stint not in self._lineage:
            self._lineage[stint] = self.fleet.predecessors(stint)
        return self._lineage[stint]

    def _as_member(self, unit_id: int, day: date, value: Decimal, mwh: Decimal | None = None) -> Figure:
        weight = () if mwh is None else (Figure(Message("Generation"), mwh, "MWh"),)
        code = self.fleet.on(unit_id, day).code
        return Figure(Message.verbatim(code), value, PER_MWH, FACTOR_PLACES, inputs=weight)

    def _standing(self, stint: Stint, year: int, day: date) -> list[StoredFactor]:
        return [factor for factor in self.record.begun(stint.unit_id, year, day) if not factor.is_revoked_by(day)]

    def _report(self, stint: Stint, year: int, day: date) -> Report | None:
        report = self.record.reports.get((self.fleet.units[stint.unit_id].agent_id, year))
        return report.as_known_on(day) if report else None

    def _edition(self, stint: Stint, year: int) -> Edition:
        return self.record.edition(self.fleet.units[stint.unit_id].agent_id, year)


def _as_decided(factor: StoredFactor, is_fixed: bool) -> Governing:
    return Governing(
        factor.year,
        factor.value,
        factor.basis,
        factor.reason,
        factor.basis.label,
        source=factor.case_number,
        decision=factor,
        mwh=factor.mwh,
        is_fixed=is_fixed,
        can_be_carried=True,
    )


def _was_filed_in_time(report: Report | None) -> bool:
    """Say whether it came before its factors were to take effect, on time or late."""
    return bool(report and report.filed_on and report.filed_on < report.valid_from)


def _is_in_default(report: Report | None, chosen_on: date, day: date) -> bool:
    """Say whether the agent was asked for the report, and had not filed it when the fallback took effect."""
    if report is None or (report.filed_on and report.filed_on < chosen_on):
        return False
    return report.opened_on < report.valid_from or (report.defaulted_on or date.max) <= day
