"""Printed layouts, each turned into a plain table by one step. A step leaves any other sheet as it is."""

from sheets.headers import Header, HeaderMatcher
from sheets.layouts.account_headings import accounts_from_headings, accounts_without_header
from sheets.layouts.months_across import months_into_lines
from sheets.layouts.periods import dates_from_periods
from sheets.layouts.sections import sections_into_columns
from sheets.layouts.stock_card import movements_from_stock_card

STEPS = (
    months_into_lines,
    movements_from_stock_card,
    dates_from_periods,
    accounts_from_headings,
    accounts_without_header,
    sections_into_columns,
)


def as_plain_table(header: Header, matcher: HeaderMatcher) -> Header:
    for step in STEPS:
        header = step(header, matcher) or header
    return header
