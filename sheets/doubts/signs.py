"""Credits that have no minus: the file says in another way which lines they are."""

import re
from decimal import Decimal

from figures.messages import Message
from figures.numbers import round_half_up
from figures.text import fold
from sheets.converting import Converted
from sheets.doubts.lines import ZERO, Cause, Groups, Lines
from sheets.doubts.wording import NO, YES, saying
from sheets.headers import CREDIT, DEBIT, SIDE_NAMES
from sheets.values.cells import Fault, compact, has_no_value, shown, text_of, words_of
from sheets.values.units import BALANCE_WORDS

SUBTRACT, AS_WRITTEN = "subtract", "as_written"
SIGN_CHOICES = {
    SUBTRACT: Message("Subtract them: they are credits"),
    AS_WRITTEN: Message("Take them as they are written"),
}
SIGN_OUTCOMES = {
    SUBTRACT: Message("They were subtracted."),
    AS_WRITTEN: Message("They were taken as they are written."),
}
SIGN_USE = Message("Whether each line is a debit or a credit")

_CREDIT_REMARKS = {"c", "h", "acreedor", *SIDE_NAMES[CREDIT]}
_KEY_HEADERS = re.compile(r"\b(post(ing)? ?key|pstky|pk|bschl|clave (de )?cont\w*|clv ?ct|ct)\b")
_CREDIT_KEYS = {*range(11, 20), *range(31, 40), 50, 75, *range(90, 100)}
"""SAP's standard posting keys."""
_PAIRS = (
    ("d", "c"),
    ("d", "h"),
    ("s", "h"),
    ("deudora", "acreedora"),
    ("pi", "pc"),
    ("c", "a"),
    ("cargo", "abono"),
    ("deudor", "acreedor"),
    ("aumento", "disminucion"),
    ("increase", "decrease"),
)
_SIDE_HEADERS = {"signo", "sign", "sentido", "naturaleza", "dc", "dh", "side", "lado"}
_CREDIT_NOTE = r"nota (de )?(credito|abono)|credit (note|memo)|(vendor|supplier|bill) credit|abono (de )?proveedor"
_CREDIT_KIND = re.compile(
    rf"(.* )?({_CREDIT_NOTE})( .*)?|n ?c|nce?|cn|kg|in refund|devolucion(es)?( .*)?|refund|(purchase )?return|reembolso"
)
_CREDIT_TEXT = re.compile(rf"^({_CREDIT_NOTE})\b")
_KIND_HEADERS = {"tipo", "type", "clase", "class", "comprobante", "doc", "documento", "transaccion", "transaction"}
_NOT_MONEY = {
    "cantidad",
    "quantity",
    "qty",
    "unidades",
    "units",
    "horas",
    "hours",
    "presupuesto",
    "budget",
    *BALANCE_WORDS,
}


def unsigned_credits(lines: Lines) -> None:
    amount = lines.amount
    if amount is None or amount.column.key + DEBIT in lines.converted:
        return
    is_unsigned = min(lines.figures, default=0) >= 0
    is_marked = amount.column.key + CREDIT in lines.placement.positions
    if not (is_marked or _by_format(lines, amount) or _by_mark(lines, amount)):
        _by_kind(lines, is_unsigned)
    _in_another_column(lines, amount)
    _all_negative(lines, amount)


def missing_sides(lines: Lines) -> None:
    """Where a file writes a zero on the unused side, a side with no figure beside a zero has lost its amount."""
    amount = lines.amount
    if amount is None or amount.column.key + DEBIT not in lines.converted or all(lines.figures):
        return
    debit, credit = (lines.converted[amount.column.key + side] for side in (DEBIT, CREDIT))
    for one, other in ((debit, credit), (credit, debit)):
        gaps = [
            at
            for at in lines.counted
            if one.values[at] is None and other.values[at] == 0 and text_of(one.cells[at]) != "-"
        ]
        if gaps and (0 in one.values or one.values.count(None) == len(gaps)):
            message = Message("One side has no figure and the other is zero, so these lines add nothing.")
            lines.tell(Cause("amount_missing", message, gaps, one.position))


def subtract(lines: Lines, cause: Cause, default: str = SUBTRACT, is_sure: bool = False) -> bool:
    """Ask about those of the lines that are positive. Say whether there was any."""
    places = [place for place in cause.places if lines.figures[place] > 0]
    cause = cause._replace(places=places)
    if places and lines.amount and lines.ask(cause, SIGN_CHOICES, default, SIGN_OUTCOMES, is_sure) == SUBTRACT:
        lines.multiply(lines.amount.column.key, places, -1, cause.message)
    return bool(places)


def _by_format(lines: Lines, amount: Converted) -> bool:
    remarks = lines.remarks(amount.position)
    marked = {
        text: places
        for text, places in remarks.items()
        if _CREDIT_REMARKS.intersection(fold(text).split()) or text in ("-", "()")
    }
    message = Message("The number format shows “{text}” beside these amounts.", text=next(iter(marked), ""))
    places = sorted(place for some in marked.values() for place in some)
    return subtract(lines, Cause("credits_marked", message, places, amount.position), is_sure=True)


def _by_mark(lines: Lines, amount: Converted) -> bool:
    for position, words in lines.spare():
        groups, header = lines.groups(position), lines.header.name(position)
        marks, is_sure = _credit_marks(groups, fold(header), words)
        if marks:
            lines.placement.uses[position] = SIGN_USE
            message = Message("The column “{header}” marks credits with {marks}.", header=header, marks=marks)
            places = sorted(place for value in marks for place in groups[value])
            return subtract(lines, Cause("credits_marked", message, places, position), is_sure=is_sure)
    return False


def _credit_marks(groups: Groups, header: str, words: set[str]) -> tuple[list[str], bool]:
    """Give the values that mark a credit, and whether the column settles it."""
    marks = {value: compact(value) for value in groups}
    if (
        marks
        and all(re.fullmatch(r"\d\d?", value) for value in marks)
        and (_KEY_HEADERS.search(header) or set(marks) == {"40", "50"})
    ):
        return [value for value in marks if int(value) in _CREDIT_KEYS], bool(_KEY_HEADERS.search(header))
    if set(marks) <= {"1", "+1", "-1"}:
        return [value for value in marks if value == "-1"], not words.isdisjoint(_SIDE_HEADERS)
    if set(marks.values()) <= YES | NO and (
        sides := [side for side, names in SIDE_NAMES.items() if words.intersection(names)]
    ):
        credit_marks = YES if sides == [CREDIT] else NO if sides == [DEBIT] else {"1"}
        return [value for value, mark in marks.items() if mark in credit_marks], len(sides) == 1
    if set(marks) == {"0", "1"} and re.fullmatch(r"tipo ?(de )?mov\w*|naturaleza|signo", header):
        return ["1"], False
    for debit, credit in _PAIRS:
        if set(marks.values()) == {debit, credit}:
            is_sure = (
                len(debit) > 2 or {"cargo", "abono"} <= words or header == "c a" or not words.isdisjoint(_SIDE_HEADERS)
            )
            return [value for value, mark in marks.items() if mark == credit], is_sure
    return [], False


def _by_kind(lines: Lines, is_unsigned: bool) -> None:
    """A register of invoices lists its credit notes with positive amounts."""
    for position, words in lines.spare():
        kinds = [value for value in lines.groups(position) if _CREDIT_KIND.fullmatch(fold(value))]
        places = sorted(place for value in kinds for place in lines.groups(position)[value])
        if places and words & _KIND_HEADERS and min(map(lines.figures.__getitem__, places)) >= 0:
            lines.placement.uses[position] = SIGN_USE
            message = Message(
                "The column “{header}” says “{value}”, but the amounts are positive.",
                header=lines.header.name(position),
                value=shown(kinds[0]),
            )
            subtract(
                lines, Cause("credit_note_positive", message, places, position), SUBTRACT if is_unsigned else AS_WRITTEN
            )
            return
    for position, places in saying(lines, ("nota", "credit"), _CREDIT_TEXT) if is_unsigned else ():
        message = Message(
            "A line says “{text}”, but its amount is positive.", text=shown(lines.cells(position)[places[0]])
        )
        subtract(lines, Cause("credit_note_positive", message, places, position), AS_WRITTEN)
        return


def _in_another_column(lines: Lines, amount: Converted) -> None:
    """A column with figures only where the amount has none is the amount's other side."""
    figures = lines.figures
    is_debits = not words_of(lines.header.texts[amount.position]).isdisjoint(SIDE_NAMES[DEBIT])
    if (all(figures) and not is_debits) or Fault in set(map(type, amount.values)):
        return
    for position, words in lines.spare():
        is_twin = is_debits and not words.isdisjoint(SIDE_NAMES[CREDIT])
        gaps = (cell for cell, figure in zip(lines.cells(position), figures, strict=True) if is_twin or not figure)
        if words & _NOT_MONEY or all(map(has_no_value, gaps)):
            continue
        others = {place: number for place, number in enumerate(lines.numbers(position)) if number}
        both = sum(bool(figures[place]) for place in others)
        if others and (is_twin or (2 * both <= len(others) and both < sum(map(bool, figures)))):
            _take_other_side(lines, amount, position, others, is_credits=not words.isdisjoint(SIDE_NAMES[CREDIT]))
            return


def _take_other_side(
    lines: Lines, amount: Converted, position: int, others: dict[int, Decimal], is_credits: bool
) -> None:
    header = lines.header.name(position)
    lines.placement.uses[position] = Message("The other side of the amount")
    message = Message("The column “{header}” has figures that the amount lacks, as credits would.", header=header)
    choices = SIGN_CHOICES | {"add": Message("Add them: they are expenses too"), AS_WRITTEN: Message("Ignore them")}
    outcomes = SIGN_OUTCOMES | {"add": Message("They were added."), AS_WRITTEN: Message("They were ignored.")}
    worth = round_half_up(sum(others.values(), ZERO))
    cause = Cause("other_side", message, list(others), position, f"other_side:{header}", worth=worth)
    taken = lines.ask(cause, choices, SUBTRACT, outcomes) if is_credits else lines.insist(cause, choices, outcomes)
    # Some systems print every credit with a minus.
    sign = {SUBTRACT: 1 if max(others.values()) < 0 else -1, "add": 1}.get(taken, 0)
    lines.change(amount.column.key, {at: lines.figures[at] + sign * other for at, other in others.items()}, message)


def _all_negative(lines: Lines, amount: Converted) -> None:
    figures = lines.figures
    if len(figures) < 2 or sum(figures) >= 0 or 10 * sum(figure > 0 for figure in figures) > len(figures):
        return
    if not any(lines.columns[key].column.by_period for key in lines.columns):
        return
    message = Message("Nearly every amount is negative, as in a list that shows expenses with a minus.")
    choices = {AS_WRITTEN: SIGN_CHOICES[AS_WRITTEN], "reverse": Message("Reverse every sign")}
    outcomes = SIGN_OUTCOMES | {"reverse": Message("Every sign was reversed.")}
    if (
        lines.ask(Cause("negative_amounts", message, lines.counted, amount.position), choices, AS_WRITTEN, outcomes)
        != AS_WRITTEN
    ):
        lines.multiply(amount.column.key, lines.counted, -1, message)
