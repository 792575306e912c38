"""Where the files of one ledger overlap (the same file, lines or dates), and where they leave a gap."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from declarations.rules.ledger import ZERO, Line, Scope
from declarations.rules.left_out import Locate, Scoped, rows_of
from declarations.rules.om_factor import Calculation
from declarations.rules.weekly import STYLE
from figures.findings import Finding, Severity
from figures.messages import MONTHS, Message

FILE_REPEATED, LINES_REPEATED, DATES_OVERLAP = "file_repeated", "lines_repeated", "dates_overlap"
_STRAYS = 50
"""One line in so many, at each end of a file, may be a late or early entry that does not widen its period."""


@dataclass(frozen=True)
class LedgerFile:
    """No two lines of a ledger's files have the same `row`."""

    name: str
    digest: str
    """Tells its contents from another's."""
    units: Scoped

    @cached_property
    def lines(self) -> list[Line]:
        return sorted(line for _scope, lines in self.units for line in lines)

    @cached_property
    def scopes(self) -> dict[str, Scope]:
        return {lines[0].unit: scope for scope, lines in self.units}

    @cached_property
    def periods(self) -> dict[tuple[str, str], tuple[date, date]]:
        """Give the days that the file covers, for each unit and each account that it has."""
        periods: dict[tuple[str, str], tuple[date, date]] = {}
        for scope, lines in self.units:
            if days := sorted(line.day for line in lines if line.day.year == scope.year):
                strays = len(days) // _STRAYS
                periods |= dict.fromkeys({(line.unit, line.code) for line in lines}, (days[strays], days[-1 - strays]))
        return periods


@dataclass(frozen=True)
class Overlaps:
    findings: list[Finding]
    repeated: set[int]
    """The rows that an earlier file has already."""


def overlaps_of(files: Sequence[LedgerFile], locate: Locate) -> Overlaps:
    """Find what each file repeats of those before it. Every line still counts: only the agent can take one out."""
    findings: list[Finding] = []
    repeated: set[int] = set()
    # For each line's contents, the file that first had each of its copies.
    holders: dict[tuple[object, ...], list[str]] = defaultdict(list)
    for at, file in enumerate(files):
        if twin := next((earlier for earlier in files[:at] if earlier.digest == file.digest), None):
            message = Message("“{file}” is the same file as “{other}”.", file=file.name, other=twin.name)
            findings.append(_on(FILE_REPEATED, Severity.ERROR, message, file, file.lines, locate))
            repeated.update(line.row for line in file.lines)
            continue
        copies: dict[tuple[object, ...], int] = defaultdict(int)
        again: dict[str, list[Line]] = defaultdict(list)
        for line in file.lines:
            contents = line[1:]
            held, copy = holders[contents], copies[contents]
            copies[contents] += 1
            if copy < len(held):
                again[held[copy]].append(line)
            else:
                held.append(file.name)
        for other, lines in again.items():
            message = Message("“{file}” repeats lines of “{other}”.", file=file.name, other=other)
            findings.append(_on(LINES_REPEATED, Severity.WARNING, message, file, lines, locate))
            repeated.update(line.row for line in lines)
        # Repeated lines already tell that two files' dates overlap.
        findings += _of_dates(file, [earlier for earlier in files[:at] if earlier.name not in again], repeated, locate)
    return Overlaps(findings, repeated)


def _of_dates(file: LedgerFile, earlier: Sequence[LedgerFile], repeated: set[int], locate: Locate) -> Iterator[Finding]:
    """Files that divide a year by unit or by account share their dates, and do not overlap."""
    rest, within, names = [line for line in file.lines if line.row not in repeated], [], []
    for other in earlier:
        common = {
            key: (first, last)
            for key, (first, last) in other.periods.items()
            if key in file.periods and first <= file.periods[key][1] and file.periods[key][0] <= last
        }
        if found := common and [
            line for line in rest if (days := common.get((line.unit, line.code))) and days[0] <= line.day <= days[1]
        ]:
            within += found
            names.append(other.name)
    if within:
        message = Message(
            "“{file}” has lines from {first} to {last}, days that are also covered by {others}.",
            file=file.name,
            first=min(line.day for line in within),
            last=max(line.day for line in within),
            others=[Message("“{text}”", text=name) for name in names],
        )
        yield _on(DATES_OVERLAP, Severity.WARNING, message, file, sorted(set(within)), locate)


def _on(code: str, severity: Severity, cause: Message, file: LedgerFile, lines: list[Line], locate: Locate) -> Finding:
    counted = sum((line.amount for line in lines if file.scopes[line.unit].counts(line)), ZERO)
    message = Message(
        "{cause} Lines: {count}, for {amount}, of which {counted} counts in the factor.",
        cause=cause,
        count=STYLE.number(len(lines), 0),
        amount=STYLE.money(sum(line.amount for line in lines)),
        counted=STYLE.money(counted),
    )
    first = lines[0]
    subject = first.unit if all(line.unit == first.unit for line in lines) else ""
    article, cell = file.scopes[first.unit].article, locate(first.row, "date")
    return Finding(code, severity, article, message, cell, subject, counted, rows_of(lines))


def months_missing(years: Sequence[Calculation]) -> Iterator[Finding]:
    """Find the months in which the units generated but no file has a line, as when one was not added."""
    booked = {total.month for year in years for total in year.totals if total.year == year.scope.year}
    running = {month for year in years for month, mwh in year.monthly_mwh.items() if mwh}
    if booked and (months := [MONTHS[month - 1] for month in sorted(running - booked)]):
        message = Message("No file has a line of {months}, though there was generation. Is one missing?", months=months)
        yield Finding("months_missing", Severity.WARNING, years[0].scope.article, message)
