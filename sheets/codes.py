"""An organisation's own account codes, and the accounts that it says they stand for."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from figures.findings import Finding, Severity
from figures.messages import Message
from sheets.layout import NO_ACCOUNT, Column
from sheets.values.cells import shown, text_of
from sheets.values.words import read_code

_FIXED_DECIMALS = re.compile(r"\d+[.,](\d{2,})")


@dataclass(frozen=True)
class OwnCode:
    code: str
    written: str
    lines: int
    first_line: int
    account: str
    """Empty until the user maps the code."""
    cells: tuple[Any, ...] = ()
    """Each way in which it is written."""


def without_padding(meanings: dict[Any, Any]) -> dict[Any, Any]:
    """A number format gives every code the same decimals, so that 550.10 stands for 550.1 beside 553.00."""
    found = [_FIXED_DECIMALS.fullmatch(text_of(cell)) for cell, code in meanings.items() if code != ""]
    decimals = [match[1] for match in found if match]
    if len(decimals) < len(found) or len(set(map(len, decimals))) != 1 or all(map(int, decimals)):
        return meanings
    return {
        cell: code.rstrip("0") if isinstance(code, str) and "." in code else code for cell, code in meanings.items()
    }


def own_codes(column: Column, cells: list[Any], meanings: dict[Any, Any], told: Mapping[str, str]) -> list[OwnCode]:
    """The codes that the user has mapped or that the chart does not know, in order of appearance."""
    accounts = {read_code(written): meant for written, meant in told.items() if meant}
    own = {
        cell: code
        for cell, code in meanings.items()
        if code and isinstance(code, str) and (code in accounts or (column.chart and not column.chart.knows(code)))
    }
    if not own:
        return []
    codes = list(map(own.get, cells))
    first = {code: line for line, code in reversed(list(enumerate(codes)))}
    spellings = defaultdict(list)
    for cell, code in own.items():
        spellings[code].append(cell)
    return [
        OwnCode(code, shown(cells[first[code]]), lines, first[code], accounts.get(code, ""), tuple(spellings[code]))
        for code, lines in Counter(codes).items()
        if code
    ]


def mapping_finding(own: OwnCode, cell: str) -> Finding:
    """A mapping moves money between accounts, so the reviewer must see each one."""
    if own.account == NO_ACCOUNT:
        said = Message(
            "The sender says that the code {code} is no O&M expense. Lines: {lines}.", code=own.code, lines=own.lines
        )
        return Finding("code_mapped", Severity.INFO, "", said, cell)
    message = Message(
        "The code {code} was read as account {account}, as the sender mapped it. Lines: {lines}.",
        code=own.code,
        account=own.account,
        lines=own.lines,
    )
    return Finding("code_mapped", Severity.INFO, "", message, cell)
