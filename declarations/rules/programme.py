"""Next year's maintenance programme, compared with what was carried out (2012, MCV.5.2.3)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from declarations.rules.annual import MaintenanceKind
from figures.editions import Edition
from figures.messages import LabelledEnum, Message


class Outcome(LabelledEnum):
    AS_PLANNED = "as_planned", Message("Carried out as planned")
    MOVED = "moved", Message("Carried out on other dates")
    NOT_DONE = "not_done", Message("Not carried out")
    UNPLANNED = "unplanned", Message("Not in the programme")


@dataclass(frozen=True)
class Work:
    unit_id: int
    unit: str
    first_day: date
    last_day: date
    kind: MaintenanceKind
    scope: str
    component: str = ""

    def days_from(self, other: "Work") -> int:
        """Count the days between two works, which is zero when they overlap."""
        return max((self.first_day - other.last_day).days, (other.first_day - self.last_day).days, 0)


@dataclass(frozen=True)
class WorkComparison:
    planned: Work | None
    done: Work | None

    @property
    def work(self) -> Work:
        return next(work for work in (self.planned, self.done) if work)

    @property
    def outcome(self) -> Outcome:
        if self.planned and self.done:
            return Outcome.MOVED if self.planned.days_from(self.done) else Outcome.AS_PLANNED
        return Outcome.NOT_DONE if self.planned else Outcome.UNPLANNED


def programme_due(year: int, edition: Edition) -> date | None:
    """Return the last day that is still in advance, since the methodology leaves the date to another (MOM.1.9)."""
    return date(year - 1, 12, 31) if edition.rules.requires_programme else None


def work_faults(work: Work, year: int) -> Iterator[tuple[str, Message]]:
    """Yield each fault of a work with the key of its column."""
    if work.first_day.year != year:
        yield "first_day", Message("The work must begin in {year}.", year=year)
    if work.last_day < work.first_day:
        yield "last_day", Message("The period cannot end before it begins.")
    if work.kind is MaintenanceKind.CORRECTIVE:
        yield "kind", Message("Corrective maintenance is not programmed.")


def compare(planned: Sequence[Work], done: Sequence[Work]) -> list[WorkComparison]:
    """Pair the works of one unit and kind one to one, the nearest in time first."""
    pairs = sorted(
        (plan.days_from(work), abs((plan.first_day - work.first_day).days), i, j)
        for i, plan in enumerate(planned)
        for j, work in enumerate(done)
        if (plan.unit_id, plan.kind) == (work.unit_id, work.kind)
    )
    matched: dict[int, int] = {}
    for _, _, i, j in pairs:
        if i not in matched and j not in matched.values():
            matched[i] = j
    rows = [WorkComparison(plan, done[matched[i]] if i in matched else None) for i, plan in enumerate(planned)]
    rows += [WorkComparison(None, work) for j, work in enumerate(done) if j not in matched.values()]
    return sorted(rows, key=lambda row: (row.work.unit, row.work.first_day))
