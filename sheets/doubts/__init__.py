"""What the rest of a file says about its lines. Each check uses it, or shows it with the money that depends on it."""

from sheets.doubts.accounts import accounts_in_doubt
from sheets.doubts.balances import closing_or_movements, opening_balances, running_balances, worded_openings
from sheets.doubts.books import second_books
from sheets.doubts.closing import closing_entries
from sheets.doubts.currency import other_currencies
from sheets.doubts.filters import other_columns
from sheets.doubts.hidden import hidden_cells, unread_sheets
from sheets.doubts.lines import Lines
from sheets.doubts.measures import units_of_measure
from sheets.doubts.parents import parent_accounts
from sheets.doubts.scale import scaled_money
from sheets.doubts.signs import missing_sides, unsigned_credits
from sheets.doubts.status import statuses
from sheets.doubts.stock import not_burnt, prices_of_several_units
from sheets.doubts.subjects import mixed_subjects
from sheets.doubts.summaries import split_entries, summary_rows
from sheets.doubts.unit_totals import totals_of_units

CHECKS = (
    # What each figure means.
    units_of_measure,
    prices_of_several_units,
    unsigned_credits,
    closing_or_movements,
    running_balances,
    # Which lines count.
    opening_balances,
    mixed_subjects,
    statuses,
    second_books,
    hidden_cells,
    unread_sheets,
    not_burnt,
    worded_openings,
    summary_rows,
    split_entries,
    totals_of_units,
    parent_accounts,
    closing_entries,
    other_columns,
    # What those that count are worth.
    missing_sides,
    other_currencies,
    scaled_money,
    accounts_in_doubt,
)


def account_for_file(lines: Lines) -> None:
    for check in CHECKS:
        check(lines)
