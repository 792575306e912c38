"""What an import does, as it is shown before it counts and kept afterwards."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self

from casework import chain
from figures.findings import Finding
from figures.messages import LabelledEnum, Message
from figures.plausibility import IMPLAUSIBLE
from sheets import Problem


class Outcome(LabelledEnum):
    CREATED = "created", Message("New")
    UPDATED = "updated", Message("Changed")
    UNCHANGED = "unchanged", Message("Unchanged")


class Change(NamedTuple):
    sheet: str
    outcome: Outcome
    cell: str
    subject: str
    detail: Message
    """The values of something new, or old against new."""


@dataclass
class Plan:
    sheets: list[str] = field(default_factory=list)
    """The keys of those that were read."""
    changes: list[Change] = field(default_factory=list)
    unchanged: Counter[str] = field(default_factory=Counter)
    left: list[str] = field(default_factory=list)
    """The sheets that are another role's to bring."""
    problems: list[Problem] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

    def counts(self, outcome: Outcome) -> dict[str, int]:
        changed = Counter(change.sheet for change in self.changes if change.outcome is outcome)
        return {key: (self.unchanged if outcome is Outcome.UNCHANGED else changed)[key] for key in self.sheets}

    @property
    def implausible(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.code == IMPLAUSIBLE]

    @property
    def digest(self) -> str:
        """Cover what the person confirms."""
        return chain.digest_of([self.changes, [finding.message for finding in self.implausible]])

    def to_json(self) -> dict[str, Any]:
        return {
            "sheets": self.sheets,
            "changes": chain.as_json(self.changes),
            "unchanged": dict(self.unchanged),
            "left": self.left,
            "problems": [problem.to_json() for problem in self.problems],
            "findings": [finding.to_stored() for finding in self.findings],
        }

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Self:
        return cls(
            stored["sheets"],
            [
                Change(sheet, Outcome(outcome), cell, subject, Message.from_json(detail))
                for sheet, outcome, cell, subject, detail in stored["changes"]
            ],
            Counter(stored["unchanged"]),
            stored["left"],
            list(map(Problem.from_json, stored["problems"])),
            list(map(Finding.from_stored, stored["findings"])),
        )
