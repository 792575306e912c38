"""The recorded facts that decide a unit's factor. Each has the day on which it was recorded."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from declarations.rules.deadlines import DispatchWeeks
from declarations.rules.fallback import FactorBasis
from figures.editions import DEFAULT_EDITION, Edition
from figures.messages import LabelledEnum, Message
from registry.rules import Amendment, UnitFacts


class Reason(LabelledEnum):
    """Why a factor governs, in the order in which they are tried."""

    DECIDED = "decided", Message("Decided in its annual report")
    STANDING = "standing", Message("Applied by the CND, and not replaced")
    PREDECESSOR = "predecessor", Message("It follows the unit")
    APPROVED = "approved", Message("Approved by the CND before a report")
    LAST_YEAR = "last_year", Message("Last year's, while its report is open")
    FALLBACK = "fallback", Message("The fallback")
    PLANT = "plant", Message("No more than its plant's other units")
    FIRST_DECLARED = "first_declared", Message("The first value declared, held")
    NONE = "none", Message("Nothing gives it a factor")


DECISIONS = (Reason.DECIDED, Reason.STANDING, Reason.APPROVED)
"""The stored factors that are facts. Any other only records what an agent was told."""


class StoredFactor(NamedTuple):
    id: int
    unit_id: int
    agent_id: int
    technology: str
    year: int
    value: Decimal
    basis: FactorBasis
    reason: Reason
    first_day: date | None
    decided_on: date
    mwh: Decimal | None = None
    case_number: str = ""
    revoked_on: date | None = None
    is_imported: bool = False
    """Then `case_number` is that of the letter which approved it."""

    def stands_on(self, day: date) -> bool:
        """Say whether it had been decided by a day, and not revoked."""
        return self.decided_on <= day and not self.is_revoked_by(day)

    def is_revoked_by(self, day: date) -> bool:
        return self.revoked_on is not None and self.revoked_on <= day


class Report(NamedTuple):
    agent_id: int
    year: int
    edition: Edition
    valid_from: date
    opened_on: date
    filed_on: date | None = None
    defaulted_on: date | None = None
    """When the CND first wrote that it was not filed."""
    case_number: str = ""
    case_id: int = 0
    entered_on: date | None = None
    """When a report that came on paper was entered. Until then, the record did not know that it was filed."""

    def as_known_on(self, day: date) -> "Report":
        return self._replace(filed_on=None) if self.entered_on and day < self.entered_on else self


class Declared(NamedTuple):
    """A unit's factor in one filed version of an annual report."""

    version_id: int
    filed_on: date
    agent_id: int
    year: int
    unit_id: int
    technology: str
    value: Decimal


class Efficient(NamedTuple):
    technology: str
    first_day: date
    recorded_on: date
    value: Decimal
    source: str = ""


class FirstValue(NamedTuple):
    """The factor in the first weekly declaration of a unit."""

    version_id: int
    filed_on: date
    value: Decimal


@dataclass(frozen=True)
class Facts:
    """Each sequence is in the order recorded."""

    units: Sequence[UnitFacts]
    amendments: Sequence[Amendment] = ()
    factors: Sequence[StoredFactor] = ()
    reports: Sequence[Report] = ()
    declared: Sequence[Declared] = ()
    efficient: Sequence[Efficient] = ()
    first_values: Mapping[int, FirstValue] = field(default_factory=dict)
    edition_of: Callable[[int], Edition] = lambda _year: DEFAULT_EDITION
    weeks: DispatchWeeks = field(default_factory=DispatchWeeks)
    agent_names: Mapping[int, str] = field(default_factory=dict)
