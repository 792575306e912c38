"""The tables that tie a report's ledger to its trial balance, and that show how its shared lines are split."""

from collections.abc import Callable, Sequence
from typing import Any

from django.urls import reverse
from django.utils.http import urlencode
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from casework.models import Case, Version
from declarations.display.annual import in_balboas, per_mwh
from declarations.rules.accounts import account_label
from declarations.rules.om_factor import FACTOR_PLACES
from declarations.rules.sharing import Key
from declarations.rules.trial_balance import Tie
from declarations.selectors.books import NO_TRIAL_BALANCE, Books, books_of
from declarations.selectors.sharing import UnitShare, shares_of
from declarations.selectors.unit_reviews import UnitReview
from portal.display import percent
from portal.tables import Column, Table


def books_context(case: Case, version: Version, reviews: Sequence[UnitReview]) -> dict[str, Any]:
    """Give what `declarations/annual/books.html` shows."""

    def lines(**selection: Any) -> str:
        return f"{reverse('declarations:ledger', args=[case.pk])}?{urlencode({'version': version.number, **selection})}"

    units, key = [review.row for review in reviews], Key(version.backing.sharing_key)
    books, shares = books_of(version, units), list(shares_of(units))
    return {
        "books": books,
        "no_trial_balance": NO_TRIAL_BALANCE,
        "ties": _ties_table(books, case.annual_report.year, lines) if books and books.scope else None,
        "sharing_key": key,
        "shares": _shares_table(shares, key, lines) if shares else None,
    }


def _ties_table(books: Books, year: int, lines: Callable[..., str]) -> Table:
    def address(tie: Tie) -> str | None:
        return lines(account=tie.account, year=year) if tie.lines else None

    columns = (
        Column("account", _("Account"), lambda tie: account_label(tie.account)),
        Column("in_ledger", in_balboas(_("In the ledger")), places=2, link=address),
        Column("in_books", in_balboas(_("In the trial balance")), places=2),
        Column("cell", _("Cell"), lambda tie: tie.cell and tie.cell.partition("]")[2]),
        Column("difference", in_balboas(_("Difference")), places=2),
        Column(
            "agreement",
            _("Comparison"),
            lambda tie: _("Differs") if tie.difference else _("Matches"),
            tone=lambda tie: "bad" if tie.difference else "plain" if books.is_the_ledger else "good",
        ),
    )
    return Table(columns, books.ties, _("Neither the ledger nor the trial balance has an eligible account."))


def _shares_table(shares: Sequence[UnitShare], key: Key, lines: Callable[..., str]) -> Table:
    by_mwh = Column("eligible_by_mwh", in_balboas(_("By MWh it would be")), places=2)
    columns = (
        Column("unit__name", _("Unit")),
        *([Column("pool__name", _("Shared by"))] if len({one.pool.name for one in shares}) > 1 else []),
        Column("weight", format_lazy("{} ({})", _("Measure by the key"), key.symbol), places=2),
        Column("share", _("Proportion"), lambda one: percent(one.share), is_right_aligned=True),
        Column(
            "eligible",
            in_balboas(_("Its eligible part")),
            places=2,
            link=lambda one: lines(unit=one.unit.unit_id, shared="true"),
        ),
        Column("in_factor", per_mwh(_("Share of the factor")), places=FACTOR_PLACES),
        *([] if key is Key.MWH else [by_mwh]),
    )
    return Table(columns, shares)
