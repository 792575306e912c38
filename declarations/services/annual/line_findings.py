"""The findings on a draft's lines. Its files are checked as one ledger, so that a cause in twelve is one finding."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from casework.models import Version
from declarations.formats.totals import units_in
from declarations.models import Ledger, LineGroup, UnitReport
from declarations.rules.ledger import Line, Scope
from declarations.rules.left_out import rows_in
from declarations.rules.line_checks import ledger_findings
from declarations.rules.overlaps import LedgerFile, overlaps_of
from declarations.rules.sharing import SharedScope, joint_name
from declarations.selectors.annual import as_rule_lines, files_of, has_several_files
from figures.findings import Finding
from sheets import collector_paused

_ROWS_A_FILE = 2**31
"""While they are checked, the lines of the nth file are numbered from n times this."""


def check_lines(version: Version) -> None:
    units = {unit.unit_id: unit for unit in version.unit_reports.all()}
    ledgers = list(files_of(units.values()).select_related("upload__document").defer("findings"))
    names_files = has_several_files(units.values())

    def locate(number: int, key: str) -> str:
        at, row = divmod(number, _ROWS_A_FILE)
        return (ledgers[at].prefix if names_files else "") + ledgers[at].cell(row, key)

    with collector_paused():
        files = [_loaded(ledger, units, at * _ROWS_A_FILE) for at, ledger in enumerate(ledgers)]
        whole: dict[str, tuple[Scope, list[Line]]] = {}
        for scope, lines in (part for file in files for part in file.units):
            whole.setdefault(lines[0].unit, (scope, []))[1].extend(lines)
        overlaps = overlaps_of(files, locate)
        found = [*overlaps.findings, *ledger_findings(list(whole.values()), locate, overlaps.repeated)]
    keep_line_findings(version, found, ledgers)


def keep_line_findings(version: Version, findings: Iterable[Finding], ledgers: Sequence[Ledger]) -> None:
    """Store the findings, each with a filter that opens its lines."""
    version.line_groups.all().delete()
    found, groups = list(findings), {}
    for place, finding in enumerate(found):
        rows: dict[str, list[int]] = defaultdict(list)
        for number in rows_in(finding):
            at, row = divmod(number, _ROWS_A_FILE)
            rows[str(ledgers[at].pk)].append(row)
        if "row" in finding.lines:
            [(file, [row])] = rows.items()
            found[place] = replace(finding, lines={"file": file, "row": str(row)})
        elif rows:
            groups[place] = LineGroup(version=version, rows=rows)
    LineGroup.objects.bulk_create(groups.values())
    for place, group in groups.items():
        found[place] = replace(found[place], lines={"group": str(group.pk)})
    version.backing.line_findings = [finding.to_stored() for finding in found]
    version.backing.save()


def _loaded(ledger: Ledger, units: dict[int, UnitReport], first_row: int) -> LedgerFile:
    parts = []
    for owner in ledger.totals:
        members = [units[pk] for pk in units_in(owner)]
        stored = ledger.lines.filter(shared_by=owner) if members[1:] else ledger.lines.filter(unit=members[0].unit_id)
        scope = SharedScope.of([unit.scope for unit in members]) if members[1:] else members[0].scope
        parts.append((scope, as_rule_lines(stored, joint_name([unit.name for unit in members]), first_row)))
    return LedgerFile(ledger.name, f"{ledger.upload.document.sha256} {ledger.sheet}", parts)
