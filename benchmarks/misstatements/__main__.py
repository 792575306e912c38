"""python -m benchmarks.misstatements [--wording unseen|tuning] [--years 180] [--list]

It exits with 1 if a target is missed.
"""

import argparse
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from copy import copy
from decimal import Decimal
from random import Random

from audits.rules.checks.double_counting import duplicate_elsewhere
from audits.rules.checks.energy import fuel_off_curve, price_off_inventory
from audits.rules.checks.of_unit import OnRecord, check_unit
from audits.rules.checks.subject import Clue, Subject
from benchmarks.misstatements.honest import YEAR, Year, read_wording
from benchmarks.misstatements.planting import KINDS, PLANTED_ROW
from declarations.rules.ledger import Line, Scope, totals_of
from declarations.rules.left_out import rows_in
from declarations.rules.line_checks import line_warnings
from declarations.rules.om_factor import Calculation
from declarations.rules.quarterly import Statement, UnitCosts, reconciliation_findings
from figures.editions import Edition
from figures.messages import Message
from figures.technology import Technology

SCOPE = Scope(YEAR, Technology.ENGINE, Edition.REVISED)
FOUND_AT_LEAST, HONEST_LINES_AN_ALARM = 0.95, 200


def subject(name: str, lines: Sequence[Line], year: Year) -> Subject:
    numbered = [line if line.row else line._replace(row=row) for row, line in enumerate(lines, PLANTED_ROW + 1)]
    calculation = Calculation(SCOPE, totals_of(lines), sum(year.mwh.values(), Decimal(0)), year.mwh)
    declared = calculation.eligible / calculation.mwh * year.declared_times
    return Subject(name, declared, calculation, numbered, lambda row, _key: str(row), year.work)


def clues(year: Year) -> Iterator[Clue]:
    """Every warning on the unit M1. It declares associated costs and charges a CIM."""
    unit, sister = subject("M1", year.lines, year), subject("M2", year.sister_lines, year)
    quarters = subject("M1", year.reported_in_quarters or year.lines, year)
    statements = (
        Statement(Message.verbatim(""), months, {1: UnitCosts("M1", one.calculation)})
        for months, one in ((9, quarters), (12, unit))
    )
    outcomes = [
        *map(Clue, line_warnings(unit.lines, SCOPE, unit.locate)),
        *duplicate_elsewhere([sister, unit], year.last_year_lines),
        *check_unit(unit, OnRecord(year.history, year.peers, year.metered, True, Decimal(50), 100)),
        *fuel_off_curve("M1", year.fuel, SCOPE.edition),
        *price_off_inventory("M1", year.weeks, SCOPE.edition),
        *map(Clue, reconciliation_findings(*statements)),
    ]
    return (one for one in outcomes if isinstance(one, Clue) and one.finding.subject == "M1")


def twin_of(honest: Year) -> Year:
    twin = copy(honest)
    for name in ("lines", "work", "mwh", "weeks"):
        setattr(twin, name, copy(getattr(honest, name)))
    return twin


def is_found(year: Year, code: str, raised_anyway: set[str]) -> bool:
    """A planted line must be pointed at. Any other plant must raise a warning that the honest year does not."""
    found = [clue for clue in clues(year) if clue.finding.code == code]
    if year.lines[-1].row == PLANTED_ROW:
        return any(
            clue.finding.cell == str(PLANTED_ROW) or PLANTED_ROW in (*clue.rows, *rows_in(clue.finding))
            for clue in found
        )
    return any(str(clue.finding.message) not in raised_anyway for clue in found)


def measure(wording: str, count: int, lists: bool) -> bool:
    phrases, honest_lines = read_wording(wording), 0
    found, alarms, errors = Counter[str](), Counter[str](), set[str]()
    for turn in range(count):
        honest = Year(Random(turn), phrases)
        honest_lines += len(honest.lines)
        raised = list(clues(honest))
        # Lines that share a finding are each an alarm.
        alarms.update(clue.finding.code for clue in raised for _row in rows_in(clue.finding) or [0])
        quoting = (it.finding for it in raised if "“" in it.finding.message.render("en"))
        errors |= {f"false {finding.code}: {finding.message.render('en')}" for finding in quoting}
        for plant in KINDS:
            year = twin_of(honest)
            hit = is_found(year, plant(year, turn), {str(clue.finding.message) for clue in raised})
            found[plant.__name__] += hit
            if not hit and year.lines[-1].row == PLANTED_ROW:
                errors.add(f"missed {plant.__name__}: {year.lines[-1].description}")
    if lists:
        print(*sorted(errors), sep="\n")
    for name, hits in found.items():
        print(f"{name.replace('_', ' '):30}{hits / count:7.1%}")
    share, lines_an_alarm = found.total() / (count * len(KINDS)), honest_lines / max(alarms.total(), 1)
    print(f"Found: {share:.1%} of {count * len(KINDS)}. False alarms: {dict(alarms.most_common())}")
    print(f"{alarms.total()} false alarms in {honest_lines} honest lines: one in {lines_an_alarm:.0f}.")
    return share >= FOUND_AT_LEAST and lines_an_alarm >= HONEST_LINES_AN_ALARM


if __name__ == "__main__":
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("--wording", choices=["unseen", "tuning"], default="unseen")
    parser.add_argument("--years", type=int, default=180)
    parser.add_argument("--list", action="store_true", help="print the wording that was missed or wrongly doubted")
    arguments = parser.parse_args()
    sys.exit(not measure(arguments.wording, arguments.years, arguments.list))
