"""What governs a unit, as tables: several units on a day, or one over time."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property

from django.utils.translation import gettext_lazy as _

from casework.models import Notice
from casework.selectors import notices_for
from declarations.display.annual import per_mwh
from declarations.display.costs import BASIS_TONES
from declarations.models import OmFactor
from declarations.rules.costs_in_force import CostBasis
from declarations.rules.governing.answer import Governing
from declarations.rules.governing.facts import DECISIONS, Reason
from declarations.rules.om_factor import FACTOR_PLACES
from declarations.rules.weekly import STYLE
from declarations.selectors.governing import FactorRecord
from figures.calendars import ONE_DAY
from figures.messages import Message
from figures.trace import Figure
from portal.locale import today
from portal.tables import Column, Table
from registry.models import Unit, User

_A_YEAR = timedelta(days=365)


@dataclass
class Shown:
    """An answer as one viewer may read it."""

    record: FactorRecord
    unit: Unit
    answer: Governing
    viewer: User
    first_day: date = date.max
    last_day: date = date.max
    letter: Notice | None = None

    def __post_init__(self) -> None:
        if not self.viewer.is_operator:
            self.answer = self.record.as_told(self.unit.pk, self.answer)

    @cached_property
    def figure(self) -> Figure:
        """Trace the value. The operator's trace also names the fallback's candidates."""
        figure, fallback = self.record.figure_of(self.unit.pk, self.answer), self.answer.fallback
        candidates = fallback.figure("", naming_peers=True).inputs if fallback else ()
        return replace(figure, inputs=(*figure.inputs, *candidates))

    @property
    def standing(self) -> Message:
        if self.answer.value is not None:
            return self.answer.basis.label
        return Message("No factor") if self.answer.reason is Reason.NONE else Message("To be notified")

    @cached_property
    def warnings(self) -> list[Message]:
        """Tell staff what to check of a unit that is on record by its agent's word alone."""
        record, unit = self.record, self.record.fleet.units[self.unit.pk]
        if not (self.viewer.is_operator and unit.registered_on > date.min and record.is_newcomer(unit.id)):
            return []
        found = [Message("Registered on {day}, and never published.", day=unit.registered_on)]
        if self.answer.reveals_peers:
            found.append(Message("Publishing it tells its agent a value that comes from another."))
        continued = {it.predecessor_id for it in record.fleet.units.values()}
        for other in record.fleet.units.values():
            is_alike = (other.agent_id, other.technology) == (
                unit.agent_id,
                unit.technology,
            ) and other.id not in continued
            is_recent = other.retired_on and abs(other.retired_on - unit.registered_on) <= _A_YEAR
            last = record.on(other.id, other.last_day) if is_alike and is_recent and other.id != unit.id else None
            if last and last.value is not None:
                found.append(
                    Message(
                        "Its agent retires {unit}, at {factor}, on {day}. If it is the same unit, link the two.",
                        unit=other.code,
                        factor=STYLE.number(last.value, FACTOR_PLACES),
                        day=other.retired_on,
                    )
                )
        return found

    @property
    def letter_number(self) -> str | None:
        decision = self.answer.decision
        if decision and decision.is_imported:
            return decision.case_number
        return self.letter.number if self.letter else None

    @property
    def row(self) -> OmFactor | None:
        return self.record.row_of(self.unit.pk, self.answer, self.last_day)


ANSWER_COLUMNS = (
    Column(
        "figure", per_mwh(_("O&M factor")), lambda it: None if it.answer.value is None else it.figure, FACTOR_PLACES
    ),
    Column(
        "basis",
        _("Basis"),
        lambda it: it.standing,
        tone=lambda it: BASIS_TONES[CostBasis(it.answer.basis)],
    ),
    Column("figure__formula", _("Why it governs")),
)


def governing_table(record: FactorRecord, answers: Mapping[int, Governing], viewer: User) -> Table:
    units = Unit.objects.filter(pk__in=answers).select_related("plant__organisation")
    columns = (
        Column("unit__plant__organisation__short_name", _("Agent")),
        Column("unit", _("Unit"), link=lambda it: it.unit.get_absolute_url()),
        *ANSWER_COLUMNS,
    )
    rows = [Shown(record, unit, answers[unit.pk], viewer) for unit in units]
    to_check = Column("warnings", _("To check"), lambda it: " ".join(map(str, it.warnings)))
    rows.sort(key=lambda it: (not it.answer.needs_decision, not it.warnings))
    return Table((*columns, to_check) if any(it.warnings for it in rows) else columns, rows)


def unsettled_table(record: FactorRecord, week: date, viewer: User) -> Table:
    """List the units whose factor for the week is provisional, unapproved or a stopgap."""
    answers = {unit_id: record.for_week(unit_id, week) for unit_id in record.fleet.units}
    return governing_table(record, {pk: it for pk, it in answers.items() if it and it.is_unsettled}, viewer)


def neighbours_table(unit: Unit, viewer: User) -> Table:
    """List a unit with its agent's others of the same technology, retired ones included."""
    record, own = FactorRecord(), Unit.objects.filter(plant__organisation=unit.plant.organisation_id)
    alike = own.filter(technology=unit.technology).values_list("pk", flat=True)
    answers = {unit_id: record.if_in_service(unit_id, today()) for unit_id in alike}
    return governing_table(record, {pk: it for pk, it in answers.items() if it}, viewer)


def history_of(record: FactorRecord, unit: Unit, viewer: User) -> list[Shown]:
    """List what has governed since the unit is on record, and what is to, the latest first and each with its letter."""
    facts, shown = record.fleet.units[unit.pk], list[Shown]()
    stored = [it for it in record.facts.factors if it.unit_id == unit.pk]
    this_year = record.year_on(facts.agent_id, today())
    years = [
        record.year_on(facts.agent_id, max(today(), facts.first_day)),
        *(it.year for it in stored if it.reason in DECISIONS),
    ]
    on_record = (
        facts.registered_on if facts.registered_on > date.min else record.period(facts.agent_id, this_year).first_day
    )
    first_day = min(
        [on_record, today(), facts.continues_from or date.max, *(it.first_day for it in stored if it.first_day)]
    )
    for span in record.over(unit.pk, first_day, record.period(facts.agent_id, max(years)).last_day):
        one = Shown(record, unit, span.governing, viewer, span.first_day, span.last_day)
        if shown and shown[-1].last_day + ONE_DAY == one.first_day and one.answer.is_same_as(shown[-1].answer):
            shown[-1].last_day = one.last_day  # Or the days on which a withheld value changed would show.
        else:
            shown.append(one)
    rows = [it.row for it in shown]
    letters = notices_for(viewer).filter(
        case__in={row.case_id for row in rows if row}, recipients__organisation=facts.agent_id
    )
    issued = list(letters.defer("body", "figures").order_by("pk"))
    for one, row in zip(shown, rows, strict=True):
        since = (it for it in issued if row and it.case_id == row.case_id and it.issued_at >= row.decided_at)
        one.letter = next(since, None)
    return shown[::-1]


def history_table(history: list[Shown]) -> Table:
    letter = Column(
        "letter__number",
        _("Notice"),
        lambda it: it.letter_number,
        link=lambda it: it.letter and it.letter.get_absolute_url(),
    )
    columns = (Column("first_day", _("From")), Column("last_day", _("Until")), *ANSWER_COLUMNS, letter)
    return Table(columns, history, _("It declares no costs of its own."))
