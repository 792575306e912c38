"""A trial balance's rows: reading and storing them."""

import re
from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal

from declarations.formats.ledger import written_codes
from declarations.formats.notes import cause_of, notes_of
from declarations.rules.accounts import NOT_OM, parent_account
from declarations.rules.trial_balance import Balance
from figures.findings import Finding, Severity
from figures.messages import Message
from figures.numbers import round_half_up
from sheets import Options, Table
from sheets.values.words import read_code


def read_balances(table: Table) -> list[Balance]:
    records = zip(table.records("account", "amount"), written_codes(table), strict=True)
    return [
        Balance(written, _account(written, code), round_half_up(amount or Decimal(0)), table.cell(row, "amount"))
        for (row, code, amount), written in records
    ]


def mapped_as(balances: Iterable[Balance], ledgers: Iterable[Options]) -> list[Balance]:
    """Give the agent's own codes the accounts that they have in the ledger, whichever was uploaded first."""
    told = (pair for options in ledgers for pair in options.values.get("account", {}).items())
    meant = {read_code(written): account for written, account in told if account}
    return [one._replace(account=_account(one.code, meant[one.code])) if one.code in meant else one for one in balances]


def balance_notes(table: Table, said: Iterable[Finding] = ()) -> list[Finding]:
    """List the notes of its reading, but for those that the ledger's has `said`."""
    known = set(map(cause_of, said)) - {""}
    return [titled(note) for note in notes_of(table) if cause_of(note) not in known]


def of_another_year(table: Table, year: int) -> list[Finding]:
    """Tell if its titles name only earlier years. A later one may be that of its printing."""
    for title in table.reading["titles"]:
        if (years := [int(one) for one in re.findall(r"\b20\d\d\b", title)]) and max(years) < year:
            message = Message("Its title, “{title}”, is not of {year}.", title=title, year=year)
            return [
                titled(
                    Finding("trial_balance_of_another_year", Severity.WARNING, "", message, table.cell(1, "account"))
                )
            ]
        if year in years:
            break
    return []


def titled(note: Finding) -> Finding:
    return replace(note, message=Message("Trial balance: {note}", note=note.message))


def balances_to_json(balances: Iterable[Balance]) -> list[list[str]]:
    return [[one.code, one.account, str(one.amount), one.cell] for one in balances]


def balances_from_json(stored: Iterable[list[str]], prefix: str = "") -> list[Balance]:
    return [Balance(code, account, Decimal(amount), prefix + cell) for code, account, amount, cell in stored]


def _account(written: str, code: str) -> str:
    return NOT_OM if code == NOT_OM != written else parent_account(code)
