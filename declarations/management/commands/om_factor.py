from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from itertools import chain
from typing import NamedTuple

from casework.calculation import CalculationCommand, InputError, Report, aligned, non_negative_argument
from declarations.formats.balances import balance_notes, of_another_year, read_balances
from declarations.formats.generation import generation_layout, read_generation
from declarations.formats.ledger import ledger_layout, read_lines
from declarations.formats.notes import notes_of
from declarations.formats.trial_balance import TRIAL_BALANCE
from declarations.management.arguments import add_edition, add_year
from declarations.rules.accounts import account_label
from declarations.rules.ledger import Line, Scope, totals_of
from declarations.rules.left_out import is_of_another_year
from declarations.rules.line_checks import ledger_findings
from declarations.rules.om_factor import FACTOR_PLACES, Calculation
from declarations.rules.sharing import SHARED_NOT_SPLIT, Key, Member, Pool
from declarations.rules.trial_balance import Balance, Tie, not_compared, own_source_finding, tie_findings, ties_of
from declarations.rules.weekly import PER_MWH, STYLE
from figures.editions import Edition
from figures.findings import Finding, Severity
from figures.messages import MONTHS, Message
from figures.technology import Technology
from figures.text import fold
from sheets import Options, Source, Table, read_table


class Command(CalculationCommand):
    help = "Compute a unit's variable operation and maintenance factor from its ledger."

    def add_inputs(self, parser: ArgumentParser) -> None:
        parser.add_argument("ledger", help="a CSV file or workbook")
        parser.add_argument("--technology", required=True, choices=[technology.value for technology in Technology])
        add_year(parser)
        energy = parser.add_mutually_exclusive_group(required=True)
        energy.add_argument("--mwh", type=non_negative_argument, help="the year's generation")
        energy.add_argument("--generation", metavar="FILE", help="a table of months and their MWh")
        add_edition(parser)
        parser.add_argument("--unit", help="take only this unit's rows; otherwise all are one joint group")
        parser.add_argument(
            "--share",
            action="append",
            default=[],
            type=_share,
            metavar="UNIT=PERCENT",
            help="split the rows that name no unit so; otherwise by the MWh in --generation",
        )
        parser.add_argument("--trial-balance", metavar="FILE", help="a table of accounts and their amounts")

    def calculate(self, arguments: Namespace, options: Options) -> Report:
        scope = Scope(arguments.year, Technology(arguments.technology), Edition(arguments.edition))
        source = Source.from_path(arguments.ledger)
        table = read_table(source, ledger_layout(arguments.year), options)
        every_line = read_lines(table)
        generation = _generation(arguments, source, options)
        lines, pool = _of_unit(every_line, arguments, generation.by_unit, scope)
        totals = totals_of(line for line in lines if line.unit) if pool else totals_of(lines)
        if pool:
            totals += next(parts for name, parts in pool.parts.items() if fold(name) == fold(arguments.unit))
        mwh = sum(generation.monthly.values(), Decimal(0)) if arguments.generation else arguments.mwh
        result = Calculation(scope, totals, mwh, generation.monthly)
        findings = [
            *result.findings(),
            *notes_of(table),
            *generation.findings,
            *_several_units(lines, scope),
            *_of_sharing(pool),
            *ledger_findings([(scope, lines)], table.cell),
        ]
        data = {key: getattr(result, key) for key in ("eligible", "excluded", "mwh", "factor", "by_account")}
        by_cause = {(one.category or one.treatment).value: one.amount for one in result.exclusions}
        data |= {"excluded_by_cause": by_cause, "lines": len(lines)}
        if not arguments.trial_balance:
            return Report(data, _summary(result), findings)
        books = _books(arguments, source, options)
        ties = _ties(arguments.unit, books, every_line, result)
        findings += [*balance_notes(books, notes_of(table)), *of_another_year(books, arguments.year)]
        if arguments.trial_balance == arguments.ledger and books.sheet == table.sheet:
            findings.append(own_source_finding(scope))
        if not is_of_another_year(findings):
            findings += tie_findings(ties, scope)
        data["trial_balance"] = [tie._asdict() | {"difference": tie.difference} for tie in ties]
        return Report(data, chain(_summary(result), _tie_summary(ties, read_balances(books))), findings)


class _Generation(NamedTuple):
    monthly: dict[int, Decimal]
    by_unit: dict[str, Decimal]
    """The year's MWh of every unit that the file names."""
    findings: list[Finding]


def _share(text: str) -> tuple[str, Decimal]:
    unit, equals, percentage = text.rpartition("=")
    if not (equals and unit):
        raise ArgumentTypeError(f"{text!r} is not like M1=60")
    return unit, non_negative_argument(percentage)


def _of_unit(
    lines: list[Line], arguments: Namespace, mwh: Mapping[str, Decimal], scope: Scope
) -> tuple[list[Line], Pool | None]:
    """Give the unit's lines with those that name none, and the pool that the latter make."""
    if (unit := arguments.unit) is None:
        if arguments.share:
            raise InputError(Message("--share needs --unit."))
        return lines, None
    written = {line.unit for line in lines}
    key, weights = (Key.PERCENTAGES, dict(arguments.share)) if arguments.share else (Key.MWH, mwh)
    if arguments.share and sum(weights.values()) != 100:
        raise InputError(Message("The percentages add up to {total}, not to 100.", total=sum(weights.values())))
    names = {fold(name): name for name in sorted({*written, *weights}) if name}
    same = {name for name in written if fold(name) == fold(unit)}
    if not (same or ("" in written and fold(unit) in names)):
        raise InputError(
            Message("No line is of the unit {unit}. The ledger has: {units}.", unit=unit, units=sorted(written))
        )
    lines = [line for line in lines if line.unit in same or not line.unit]
    if "" not in written - same:
        return lines, None
    given = {fold(name): weight for name, weight in weights.items()}
    members = tuple(Member(name, scope.technology, given.get(folded)) for folded, name in sorted(names.items()))
    pool = Pool(key, members, tuple(totals_of(line for line in lines if not line.unit)), scope)
    return [line for line in lines if line.unit] if pool.obstacle else lines, pool


def _of_sharing(pool: Pool | None) -> Iterator[Finding]:
    for finding in pool.findings() if pool else ():
        if finding.code == SHARED_NOT_SPLIT:
            message = Message("{cause} They are left out. Give each unit's part with --share.", cause=finding.message)
            yield replace(finding, message=message)
        else:
            yield finding


def _generation(arguments: Namespace, ledger: Source, options: Options) -> _Generation:
    if not arguments.generation:
        return _Generation({}, {}, [])
    source = ledger if arguments.generation == arguments.ledger else Source.from_path(arguments.generation)
    # The flags that name a sheet or a column speak of the ledger, unless it has no such column.
    columns = {header: key for header, key in options.columns.items() if key in ("month", "year", "mwh")}
    conventions = replace(
        options, sheet=None, columns=columns, values={}, negative_credits=None, doubtful_rows=None, empty_cells=None
    )
    table = read_table(source, generation_layout(arguments.year), conventions)
    wanted = fold(arguments.unit or "")
    read = read_generation(table, arguments.year, lambda unit: not (wanted and unit) or fold(unit) == wanted)
    monthly = read.monthly.get(True, {})
    if missing := [MONTHS[month - 1] for month in range(1, 13) if month not in monthly]:
        message = Message("No generation is given for {months}.", months=missing)
        read.findings.append(Finding("generation_incomplete", Severity.WARNING, "", message))
    spelt = {fold(name): name for name in table.columns["unit"]}
    of_units = read_generation(table, arguments.year, lambda unit: spelt[fold(unit)]).monthly
    by_unit = {unit: sum(months.values(), Decimal(0)) for unit, months in of_units.items() if unit}
    return _Generation(monthly, by_unit, read.findings)


def _books(arguments: Namespace, ledger: Source, options: Options) -> Table:
    source = ledger if arguments.trial_balance == arguments.ledger else Source.from_path(arguments.trial_balance)
    return read_table(source, TRIAL_BALANCE, replace(options, sheet=None))


def _ties(unit: str | None, books: Table, every_line: list[Line], result: Calculation) -> list[Tie]:
    """Tie the whole ledger, unless the trial balance names the unit or is, to the cent, that unit's alone."""
    balances, scope = read_balances(books), result.scope
    if unit is None:
        return ties_of(result.totals, balances, scope)
    own = totals_of(line for line in every_line if fold(line.unit) == fold(unit))
    if named := [one for one, name in zip(balances, books.columns["unit"], strict=True) if fold(name) == fold(unit)]:
        return ties_of(own, named, scope)
    alone = ties_of(own, balances, scope)
    return ties_of(totals_of(every_line), balances, scope) if any(tie.difference for tie in alone) else alone


def _several_units(lines: list[Line], scope: Scope) -> Iterator[Finding]:
    units = sorted({fold(name): name for name in {line.unit for line in lines} if name}.values())
    if len(units) > 1:
        message = Message("The lines of {units} are taken as one joint group. --unit takes one.", units=units[:20])
        yield Finding("several_units", Severity.INFO, scope.article, message)


def _summary(result: Calculation) -> Iterator[str]:
    scope = result.scope
    yield f"{scope.technology.label} · {scope.year} · {scope.edition.label} · {scope.article}"
    yield from aligned(
        [
            *((f"  {account_label(account)}", STYLE.number(amount)) for account, amount in result.by_account.items()),
            (f"{Message('Eligible expenses')} ({STYLE.currency})", STYLE.number(result.eligible)),
            *((f"  {exclusion.label}", STYLE.number(exclusion.amount)) for exclusion in result.exclusions),
            (f"{Message('Excluded expenses')} ({STYLE.currency})", STYLE.number(result.excluded)),
            (f"{Message('Generation')} (MWh)", STYLE.number(result.mwh)),
            (
                f"{Message('O&M factor')} ({PER_MWH})",
                None if result.factor is None else STYLE.number(result.factor, FACTOR_PLACES),
            ),
        ]
    )


def _tie_summary(ties: list[Tie], balances: list[Balance]) -> Iterator[Message | str]:
    yield ""
    headers = (Message("Account"), Message("In the ledger"), Message("In the trial balance"), Message("Difference"))
    figures = ((tie.account, (tie.in_ledger, tie.in_books, tie.difference)) for tie in ties)
    rows = ([account, *(None if one is None else STYLE.number(one) for one in sums)] for account, sums in figures)
    yield from aligned([headers, *rows])
    yield from filter(None, [not_compared(balances)])
