"""The base of the calculation commands, which need no database, worker or settings.

class Command(CalculationCommand):
    help = "..."
    refusals = (NegativeStockError,)

    def add_inputs(self, parser):
        parser.add_argument("movements")

    def calculate(self, arguments, options):
        table = read_table(Source.from_path(arguments.movements), MOVEMENTS, options)
        return Report({"cost": cost}, [Message("Cost: {cost}", cost=...)], table.findings)
"""

import json
import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, replace
from datetime import date, time
from decimal import Decimal
from typing import Any, NoReturn

from django.core.management.base import BaseCommand

from figures.findings import Finding
from figures.messages import DEFAULT_LANGUAGE, LANGUAGES, Message, follow_language
from figures.numbers import plain
from sheets import Notes, Options, Problem, Question, ReadError, collector_paused, notes_of_reading
from sheets.options import RATE

LISTED = 50
"""The most problems or findings that are printed for a person to read."""


@dataclass(frozen=True)
class Report:
    data: Mapping[str, Any]
    """What `--json` prints, besides `findings`. It may hold decimals, dates, messages and enums as they are."""
    summary: Iterable[Message | str]
    """The lines for a person to read: see `aligned`. Not consumed under `--json`, so a generator costs nothing."""
    findings: Sequence[Finding] = ()


class InputError(Exception):
    """Raise it with a `Message` to refuse input that is not in a file."""


class CalculationCommand(BaseCommand):
    requires_system_checks = []
    suppressed_base_arguments = {
        "--version",
        "--verbosity",
        "--settings",
        "--pythonpath",
        "--no-color",
        "--force-color",
    }

    refusals: tuple[type[Exception], ...] = ()
    """The rules' own errors that mean bad input: their text goes to standard error."""
    most_listed = LISTED
    reads_tables = True
    """Whether to offer the flags that settle an ambiguous file."""

    def add_inputs(self, parser: ArgumentParser) -> None:
        raise NotImplementedError

    def calculate(self, arguments: Namespace, options: Options) -> Report:
        raise NotImplementedError

    def add_arguments(self, parser: ArgumentParser) -> None:
        self.add_inputs(parser)
        parser.add_argument("--json", action="store_true", help="print one JSON object")
        parser.add_argument("--language", choices=LANGUAGES, default=DEFAULT_LANGUAGE, help="of the messages")
        if self.reads_tables:
            _add_reader_flags(parser)

    def handle(self, *args: Any, **given: Any) -> None:
        arguments = Namespace(**given)
        with self.speaking(arguments.language):
            try:
                with collector_paused(), notes_of_reading() as notes:
                    report = self.calculate(arguments, _reader_options(arguments) if self.reads_tables else Options())
            except ReadError as error:
                lines = [f"{error.source_name}: {_with_flag(problem)}" for problem in error.problems]
                self._refuse(_listed(lines, self.most_listed))
            except (InputError, *self.refusals) as error:  # type: ignore[misc]
                self._refuse([str(error)])
            self.show(report, arguments, notes)

    def speaking(self, language: str) -> AbstractContextManager[None]:
        """Set the messages' language. A command that has Django's settings uses those instead."""
        follow_language(lambda: language)
        return nullcontext()

    def show(self, report: Report, arguments: Namespace, notes: Sequence[Notes] = ()) -> None:
        findings = [*report.findings, *_unreported(notes, report.findings)]
        if arguments.json:
            self.stdout.write(json.dumps({**report.data, "findings": findings}, default=_jsonable))
        else:
            lines = [*report.summary, *_finding_lines(findings, self.most_listed), *_flag_lines(notes)]
            self.stdout.write("\n".join(map(str, lines)))

    def _refuse(self, lines: Iterable[str]) -> NoReturn:
        self.stderr.write("\n".join(lines))
        raise SystemExit(1)


def decimal_argument(text: str) -> Decimal:
    """An argparse `type`: an exact number with a decimal point and no thousands separator."""
    if not re.fullmatch(r"[+-]?(\d{1,15}(\.\d{0,30})?|\.\d{1,30})", text.strip()):
        raise ArgumentTypeError(f"{text!r} is not a number like 24000.5 (a decimal point, no thousands separator)")
    return Decimal(text)


def non_negative_argument(text: str) -> Decimal:
    if (number := decimal_argument(text)) < 0:
        raise ArgumentTypeError(f"{text!r} cannot be negative")
    return number


def aligned(rows: Iterable[Sequence[object]], left: int = 1) -> list[str]:
    """Rows as lines of text, with the first `left` columns flush left and the rest, the figures, flush right."""
    texts = [["—" if cell is None else str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    return [
        "  ".join(
            cell.ljust(widths[at]) if at < left else cell.rjust(widths[at]) for at, cell in enumerate(row)
        ).rstrip()
        for row in texts
    ]


def _add_reader_flags(parser: ArgumentParser) -> None:
    flags = parser.add_argument_group("when a file does not settle how to read it")
    flags.add_argument("--decimal", choices=("point", "comma"), help="the decimal mark")
    flags.add_argument("--date-order", choices=("dmy", "mdy"), help="day first or month first")
    flags.add_argument(
        "--negative-credits",
        choices=("reduce", "increase"),
        help="what a column of negative credits does to the amount",
    )
    flags.add_argument("--doubtful-rows", choices=("totals", "lines"), help="what the rows are that could be either")
    flags.add_argument("--empty-cells", choices=("repeat",), help="an empty date or account is the one above it")
    flags.add_argument("--encoding", help="of a text file, such as cp850")
    flags.add_argument("--sheet", help="the sheet that holds the table, or * for all that have its headers")
    flags.add_argument(
        "--answer", action="append", default=[], type=_pair, metavar="NAME=CHOICE", help="what to do about a doubt"
    )
    flags.add_argument(
        "--column", action="append", default=[], type=_pair, metavar="KEY=HEADER", help="which header holds a column"
    )
    flags.add_argument(
        "--value", action="append", default=[], type=_pair, metavar="KEY:TEXT=VALUE", help="what a column's text means"
    )


def _pair(text: str) -> tuple[str, str]:
    left, equals, right = text.partition("=")
    if not equals:
        raise ArgumentTypeError(f"{text!r} has no '='")
    return left, right


def _reader_options(arguments: Namespace) -> Options:
    values: dict[str, dict[str, str]] = {}
    for place, meaning in arguments.value:
        key, _, written = place.partition(":")
        values.setdefault(key, {})[written] = meaning
    columns = {header: key for key, header in arguments.column}
    return Options(
        arguments.decimal,
        arguments.date_order,
        arguments.encoding,
        arguments.sheet,
        columns,
        values,
        arguments.negative_credits,
        arguments.doubtful_rows,
        arguments.empty_cells,
        dict(arguments.answer),
    )


def _with_flag(problem: Problem) -> str:
    if problem.question is None:
        return str(problem)
    return f"{problem} {Message('Say so with {flag}', flag=_flag(problem.question))}"


def _flag(question: Question) -> str:
    choices = "|".join(f"{RATE}:NUMBER" if value == RATE else value for value, _ in question.choices)
    if question.option == "columns":
        return f'--column "{question.column}={choices}"'
    if question.option == "answers":
        return f'--answer "{_one_line(question.column)}={choices}"'
    if question.option == "values":
        return f'--value "{question.column}:{_one_line(question.written)}={choices}"'
    quoted = f'"{choices}"' if question.option == "sheet" else choices
    return f"--{question.option.replace('_', '-')} {quoted}"


def _one_line(text: str) -> str:
    return " ".join(text.split())


def _listed(lines: Sequence[str], most: int = LISTED) -> list[str]:
    rest = [str(Message("… and {count} more.", count=len(lines) - most))] if len(lines) > most else []
    return [*lines[:most], *rest]


def _unreported(notes: Sequence[Notes], reported: Sequence[Finding]) -> Iterator[Finding]:
    """No warning of the reader's is lost, whether or not the calculation passes it on."""
    codes = {finding.code for finding in reported}
    for one in notes:
        yield from (replace(it, cell=f"{one.source_name}: {it.cell}") for it in one.warnings if it.code not in codes)


def _flag_lines(notes: Sequence[Notes]) -> list[str]:
    doubts = [(doubt.problem.cell, doubt.problem.question) for one in notes for doubt in one.open_doubts]
    flags = [f"- {cell}: {_flag(question)}" for cell, question in doubts if question]
    return [f"\n{Message('To settle a doubt about the file:')}", *_listed(flags)] if flags else []


def _finding_lines(findings: Sequence[Finding], most: int) -> Iterator[str]:
    if findings:
        yield f"\n{Message('Findings')} ({len(findings)})"
    yield from _listed([_finding_line(finding) for finding in findings], most)


def _finding_line(finding: Finding) -> str:
    place = ", ".join(filter(None, (finding.code, finding.article, finding.cell)))
    return f"- {finding.severity.label} [{place}]: {finding.message}"


def _jsonable(value: object) -> object:
    if isinstance(value, Decimal):
        return plain(value)
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, Finding):
        return value.to_json()
    if isinstance(value, Message):
        return str(value)
    raise TypeError(f"{type(value).__name__} has no JSON form")
