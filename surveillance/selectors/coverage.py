"""Which of XM's files are at hand for each day, and what the day's tests still lack."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from figures.messages import LabelledEnum, Message
from surveillance.formats.file_names import FileKind, monday_of
from surveillance.models import Cro1
from surveillance.rules.schedule import days_between
from surveillance.rules.spot import cro1_month, spot_window
from surveillance.rules.thermal import cost_day
from surveillance.rules.versions import Version, by_preference, prescribed_version, usable_spot_version
from surveillance.selectors.stored_inputs import current_files

DATED_KINDS = (
    FileKind.OFFERS,
    FileKind.DEMAND,
    FileKind.SPOT,
    FileKind.CHARGES,
    FileKind.SYSTEM_COSTS,
    FileKind.PLANT_COSTS,
)
_STANDS_IN_FOR = {FileKind.SPOT_LIST: FileKind.SPOT, FileKind.FUEL_REPORTS: FileKind.PLANT_COSTS}


class Presence(LabelledEnum):
    PRESENT = "present", Message("At hand")
    SUBSTITUTE = "substitute", Message("Another version, provisionally")
    MISSING = "missing", Message("Not at hand")

    @property
    def tone(self) -> str:
        return {"present": "good", "substitute": "warn", "missing": "bad"}[self.value]


@dataclass(frozen=True)
class Need:
    """One input of a day's tests."""

    code: str
    label: Message
    day: date
    presence: Presence
    prescribed: Version | None = None
    versions: Sequence[Version] = ()
    """Those at hand, for an input that has versions."""


@dataclass(frozen=True)
class DayCoverage:
    day: date
    files: dict[FileKind, list[Version]]
    """The versions at hand of the files that cover this date."""
    needs: list[Need]

    @property
    def can_be_tested(self) -> bool:
        return bool(self.files[FileKind.OFFERS] and self.files[FileKind.DEMAND])

    @property
    def missing(self) -> int:
        return sum(need.presence is Presence.MISSING for need in self.needs)

    @property
    def presence(self) -> Presence:
        """Return the presence of its worst input."""
        return max((need.presence for need in self.needs), key=list(Presence).index)


def daily_coverage(first: date, last: date) -> list[DayCoverage]:
    inventory = _Inventory(min(spot_window(first)), last)
    return [
        DayCoverage(day, {kind: inventory.versions(kind, day) for kind in DATED_KINDS}, list(inventory.needs(day)))
        for day in days_between(first, last)
    ]


class _Inventory:
    def __init__(self, first: date, last: date) -> None:
        self._versions: dict[tuple[FileKind, date], set[Version]] = defaultdict(set)
        for file in current_files().filter(day__lte=last, last_day__gte=first):
            kind = FileKind(file.kind)
            days = [*map(date.fromisoformat, file.listed_days)] or days_between(file.day, file.last_day)
            for day in days:
                self._versions[_STANDS_IN_FOR.get(kind, kind), day].add(Version(file.version))
        self._cro1 = dict(Cro1.objects.values_list("month", "value"))

    def versions(self, kind: FileKind, day: date) -> list[Version]:
        return sorted(self._versions.get((kind, day), ()), key=lambda version: version.rank)

    def needs(self, day: date) -> Iterator[Need]:
        for kind, dated in ((FileKind.OFFERS, day), (FileKind.DEMAND, monday_of(day))):
            yield Need(kind, kind.label, dated, Presence.PRESENT if self.versions(kind, day) else Presence.MISSING)
        yield from self._spot_needs(day)
        for kind in (FileKind.SYSTEM_COSTS, FileKind.PLANT_COSTS):
            yield self._nearest(kind, cost_day(day), Version.TX1, cost_day(day))
        month = cro1_month(self._cro1, day)
        presence = Presence.PRESENT if month else Presence.MISSING
        yield Need("cro1", Message.verbatim("CRO1"), month or day.replace(day=1), presence)

    def _spot_needs(self, day: date) -> Iterator[Need]:
        charges = {}
        for price_day in spot_window(day):
            prescribed, present = prescribed_version(day, price_day), self.versions(FileKind.SPOT, price_day)
            has_charges = bool(self.versions(FileKind.CHARGES, price_day))
            taken = usable_spot_version(prescribed, present, has_charges=has_charges)
            yield _need(FileKind.SPOT, price_day, prescribed, present, taken)
            wanted = taken if taken is not None else by_preference(prescribed, present or [prescribed])[0]
            if wanted.is_monthly:
                month = price_day.replace(day=1)
                charges[month, wanted] = self._nearest(FileKind.CHARGES, month, wanted, price_day)
        yield from charges.values()

    def _nearest(self, kind: FileKind, dated: date, prescribed: Version, covered: date) -> Need:
        present = self.versions(kind, covered)
        return _need(kind, dated, prescribed, present, next(iter(by_preference(prescribed, present)), None))


def _need(kind: FileKind, day: date, prescribed: Version, present: list[Version], taken: Version | None) -> Need:
    presence = Presence.MISSING if taken is None else Presence.PRESENT if taken is prescribed else Presence.SUBSTITUTE
    return Need(kind, kind.label, day, presence, prescribed, present)
