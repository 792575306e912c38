"""Balances: those that open an account are no expense, and a running one proves the lines."""

import re
from datetime import date
from decimal import Decimal

from figures.findings import Finding, Severity
from figures.messages import Message
from figures.numbers import round_half_up
from figures.text import fold
from sheets.doubts.lines import COUNT, LEAVE_OUT, ZERO, Cause, Lines
from sheets.doubts.signs import subtract
from sheets.doubts.wording import marked_as, wording_of
from sheets.headers import DEBIT
from sheets.layout import Kind
from sheets.problems import Doubt, Problem
from sheets.rows.body import DOUBTFUL_ROWS, Aside
from sheets.values.units import BALANCE_WORDS

_NOT_RUNNING = {"inicial", "anterior", "opening", "beginning", "pendiente", "open", "due", "type", "tipo"}
_OPENS = re.compile(
    r"\b(saldos? (inicial|anterior|de apertura)\w*|(opening|beginning) bal\w*|(brought|carried) forward|bbf"
    r"|sumas? anterior(es)?"
    r"|(acumulado|arrastre) (al |del? )?(ejercicio|ano|31|20\d\d)"
    r"|(arrastre|traspaso|traslado|migracion|carga) (de |del )?(saldos?|inicial))\b(?!.* fact)"
)
_MAY_OPEN = re.compile(r"\b((apertura|opening)(?! (and|y|of|del?) )|saldos?|balance|arrastre|acumulado)\b")
_DECEMBER_ALONE = re.compile(
    r"\b(0?1 (12|(de )?dic\w*|dec\w*)|dec\w* 0?1|(mes|periodo|month|period)( de| of)? (dic|dec)\w*)\b"
)
_CARRIED = re.compile("vienen|brought|suma anterior", re.IGNORECASE)
_CONTINUING = (Aside.HEADER, Aside.NOTE)


def opening_balances(lines: Lines) -> None:
    """They were set aside with the totals. Say so, and offer to add those that could be lines."""
    rows = {one.index for one in lines.body.totals if one.label and one.label.is_opening and lines.stated(one.index)}
    # What one page carries forward, the next brings forward.
    carried = {one.index for one in lines.body.totals if one.label and _CARRIED.search(one.label.text)}
    rows -= {index for index in carried if lines.indexes and index > lines.indexes[0]}
    if not rows or lines.amount is None:
        return
    total, cell = round_half_up(sum(map(lines.stated, rows), ZERO)), lines.grid.cell(min(rows), lines.amount.position)
    message = Message(
        "Opening balances are no expense of the period, and were not added. Rows: {count}, for {money}.",
        count=len(rows),
        money=f"{total:,f}",
    )
    whole = [row for row in lines.body.lookalikes if row.index in rows]
    is_open = any(row.has_own_text for row in whole) and not lines.options.doubtful_rows
    severity = Severity.WARNING if is_open else Severity.INFO
    lines.placement.findings.append(Finding("opening_balance", severity, "", message, cell, amount=total))
    if whole:
        lines.placement.doubts.append(Doubt(Problem(message, cell, DOUBTFUL_ROWS), "totals", is_open))


def worded_openings(lines: Lines) -> None:
    """An entry of the year's first day may bring in last year's figures, in words that are no label."""
    day = lines.of_kind(Kind.DATE)
    if day is None or lines.amount is None:
        return
    if flagged := marked_as(lines, r"(is |es )?(opening|apertura)( entry)?", range(1)):
        position, places = flagged
        message = Message(
            "The column “{header}” marks these lines as opening balances.", header=lines.header.name(position)
        )
        lines.weigh(Cause("opening_balance", message, places, position, "marked_opening"), LEAVE_OUT)
    first_days = {one for one in day.meanings.values() if isinstance(one, date) and (one.month, one.day) == (1, 1)}
    told = {row.index for row in lines.body.lookalikes if row.label.is_balance}
    places = (
        [at for at, one in enumerate(day.values) if one in first_days and lines.indexes[at] not in told]
        if first_days
        else []
    )
    for pattern, default in ((_OPENS, LEAVE_OUT), (_MAY_OPEN, COUNT)):
        if found := [
            at for at in lines.among_counted(places) if lines.figures[at] and pattern.search(wording_of(lines, at))
        ]:
            message = Message("These lines of the first of January speak of an opening balance, which is no expense.")
            lines.weigh(Cause("opening_balance", message, found, lines.amount.position), default)
            return


def closing_or_movements(lines: Lines) -> None:
    """A month's trial balance gives the year in its closing balances; a year's, in its movements."""
    account, amount = lines.of_kind(Kind.CODE), lines.amount
    if not (account and amount and account.column.chart and amount.column.key + DEBIT in lines.converted):
        return
    closing = [at for at, words in lines.spare() if words & BALANCE_WORDS and not words & _NOT_RUNNING]
    if lines.of_kind(Kind.DATE) or len(closing) != 1:
        return
    balances, chart = lines.numbers(closing[0]), account.column.chart
    usual = {code for code in account.meanings.values() if isinstance(code, str) and chart.lists(code)}
    pairs = enumerate(zip(balances, lines.figures, account.values, strict=True))
    if places := [
        at for at, (one, figure, code) in pairs if code in usual and one is not None and abs(one) != abs(figure)
    ]:
        header = lines.header.name(closing[0])
        message = Message("The balances in “{header}” are not the debits less the credits.", header=header)
        choices = {
            "movements": Message("The year is the debits less the credits"),
            "balances": Message("The year is the balance"),
        }
        outcomes = {
            "movements": Message("The debits and credits were used."),
            "balances": Message("The balances were used."),
        }
        is_of_december = any(_DECEMBER_ALONE.search(fold(text)) for text, _cell in lines.titles())
        cause = Cause("balance_basis", message, places, closing[0])
        if (
            lines.ask(cause, choices, "balances" if is_of_december else "movements", outcomes, is_of_december)
            == "balances"
        ):
            lines.change(amount.column.key, {at: one for at, one in enumerate(balances) if one is not None}, message)


def running_balances(lines: Lines) -> None:
    account, amount = lines.of_kind(Kind.CODE), lines.amount
    if account is None or amount is None or lines.of_kind(Kind.DATE) is None:
        return
    for position, words in lines.spare():
        if words & BALANCE_WORDS and not words & _NOT_RUNNING:
            balances = lines.numbers(position)
            for by_account in (True, False):
                steps = _steps(lines, balances, account.cells if by_account else None)
                misses = [at for at, step in steps.items() if not _fits(step, lines.figures[at], balances[at])]
                # A column that few lines fit is some other balance, such as what is owed on each invoice.
                if steps and 2 * len(misses) <= len(steps) - (len(steps) > 2):
                    lines.placement.uses[position] = Message("A running balance, checked against the lines")
                    _take_signs(lines, position, steps, balances)
                    _tell_gaps(lines, position, {at: steps[at] for at in misses})
                    return


def _steps(lines: Lines, balances: list[Decimal | None], codes: list[object] | None) -> dict[int, Decimal]:
    """Give how much the balance moves on each line that follows another of its section."""
    steps, indexes, asides = {}, lines.indexes, lines.body.asides
    for place in range(1, len(balances)):
        before, after = balances[place - 1], balances[place]
        if before is None or after is None or (codes and codes[place] != codes[place - 1]):
            continue
        if all(asides.get(index, Aside.NOTE) in _CONTINUING for index in range(indexes[place - 1] + 1, indexes[place])):
            steps[place] = round_half_up(after - before)
    return steps


def _fits(step: Decimal, figure: Decimal, balance: Decimal | None) -> bool:
    """A balance stands still over a draft, and may start again with each month."""
    return not step or abs(round_half_up(figure)) in (abs(step), abs(balance or ZERO))


def _take_signs(lines: Lines, position: int, steps: dict[int, Decimal], balances: list[Decimal | None]) -> None:
    if lines.amount is None or lines.amount.column.key + DEBIT in lines.converted or min(lines.figures) < 0:
        return
    # A balance below zero is that of an account whose nature is credit, which an expense's is not.
    falls = [at for at, step in steps.items() if step and step == -lines.figures[at] and (balances[at - 1] or ZERO) > 0]
    falls = [at for at in falls if balances[at] != lines.figures[at] or len(falls) > 1 or len(steps) == 1]
    rises = any(step > 0 for step in steps.values()) or any(balances[at - 1] == lines.figures[at - 1] for at in steps)
    if rises:
        message = Message("The balance in “{header}” falls by these amounts.", header=lines.header.name(position))
        subtract(lines, Cause("credits_marked", message, falls, position, "balance_falls"), is_sure=True)


def _tell_gaps(lines: Lines, position: int, steps: dict[int, Decimal]) -> None:
    if steps:
        first, gap = next(iter(steps)), round_half_up(sum(steps.values(), ZERO) - lines.total(list(steps)))
        message = Message(
            "The running balance does not follow the amounts, by {gap} in all. "
            "Lines may have been removed or changed. The lines were used. Places: {count}.",
            count=len(steps),
            gap=f"{gap:,f}",
        )
        cell = lines.cell(first, position)
        lines.placement.findings.append(Finding("balance_mismatch", Severity.WARNING, "", message, cell, amount=gap))
