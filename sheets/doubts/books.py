"""A budget or a second set of books, listed beside the real one."""

import re
from collections import Counter

from figures.messages import Message
from figures.text import fold
from sheets.converting import Converted
from sheets.doubts.lines import COUNT, LEAVE_OUT, Cause, Groups, Lines
from sheets.doubts.status import cause_under
from sheets.layout import Kind
from sheets.values.cells import shown, words_of
from sheets.values.units import BALANCE_WORDS

_HEADERS = re.compile(
    r"\b(libro|book|ledger|escenario|scenario|lt|ld|rldnr|layer|norma|gaap|contabilidad|principle|actual flag"
    r"|balance type|tipo de (saldo|valor|dato)|value type)\b"
)
_KINDS = {"tipo", "type", "clase", "source", "origen", "fuente", "version"}
_NOT_A_BOOK = re.compile(r"\b(account|cuenta|entry|name|nombre|code|codigo|folio)\b")
_BUDGET_WORDS = (
    r"presupuest\w*|ppto|pto|budget\w*|forecast|plan|planned|planificad[oa]|proyectad[oa]|proyeccion|pronostico"
    r"|previst[oa]|estimad[oa]|estimated?|encumbrances?|commitments?|comprometido|compromiso|statistical|estadistic[oa]"
    r"|programad[oa]|meta|target"
)
_BUDGET = re.compile(rf"(?:{_BUDGET_WORDS})(?: \w+)?")
_ACTUAL = re.compile(r"(?:real(?:es)?|actuals?|ejecutad[oa]|ejecucion|medid[oa]|measured)(?: \w+)?")
_FIRST_BOOK = re.compile(
    r"aa|a|04|0l|current|(.* )?(principal|primary|leading|main|contable|financier[oa]|niif|ifrs)( .*)?"
)
_SECOND_BOOK = re.compile(
    r"ca|ba|au|bu|xa|ya|za|b|e|01|[1-9]l|(.* )?(secundario|secondary|fiscal|tax|tributari[oa]|reporting|paralel[oa]"
    r"|gerencial|management|us ?gaap|colgaap|local)( .*)?"
)
_TITLE = re.compile(
    r"\b(presupuesto|budget|forecast|proyeccion|pro ?forma|borrador|draft|simulacion"
    r"|(?:incluye|includes?|including|con|with)(?: \w+)? "
    r"(?:unposted|borradores|anulad[oa]s|no contabilizad[oa]s|void\w*))\b"
)
_NOT_THE_FIGURE = re.compile(rf"\b({_BUDGET_WORDS}|brut[oa]|gross|lectura|reading|variacion|variance)\b")


def second_books(lines: Lines) -> None:
    if lines.measure is None:
        return
    for position, _words in lines.spare():
        if (groups := lines.groups(position)) and (others := _other_books(lines, position, groups)):
            lines.placement.uses[position] = Message("The book that each line belongs to")
            for value, default in others.items():
                lines.weigh(cause_under(lines, "second_book", position, value, groups[value]), default)
    if lines.counted and all(one.code not in ("second_book", "line_not_posted") for one in lines.placement.findings):
        _doubt_titles(lines)
    if lines.counted:
        _doubt_header(lines)


def _other_books(lines: Lines, position: int, groups: Groups) -> dict[str, str]:
    """Give each value that may not be the real book, with what to do about it."""
    header, folded = fold(lines.header.texts[position]), {value: fold(value) for value in groups}
    has_two = all(any(map(book.fullmatch, folded.values())) for book in (_FIRST_BOOK, _SECOND_BOOK))
    is_headed = bool(_HEADERS.search(header)) and (has_two or not _NOT_A_BOOK.search(header))
    budgets = [value for value, word in folded.items() if _BUDGET.fullmatch(word)]
    has_actual = any(map(_ACTUAL.fullmatch, folded.values()))
    if not is_headed:
        is_plain = any(re.fullmatch("presupuesto|budget|ppto|forecast", folded[value]) for value in budgets)
        is_a_kind = words_of(header) & _KINDS and any(
            re.match("presupuesto|budget|ppto", folded[one]) for one in budgets
        )
        is_sure = has_actual or (is_a_kind and len(groups) > len(budgets))
        return dict.fromkeys(budgets, LEAVE_OUT if is_sure else COUNT) if is_sure or is_plain else {}
    if len(groups) == 1:
        return dict.fromkeys(budgets, COUNT)
    first = [value for value, word in folded.items() if _ACTUAL.fullmatch(word) or _FIRST_BOOK.fullmatch(word)]
    main = max(first or groups.keys() - budgets or groups, key=lambda value: (len(groups[value]), -groups[value][0]))
    main = next((value for value in first if re.search("primary|principal|leading", folded[value])), main)
    others = [value for value in groups if value != main]
    # "Libro" may also name a journal, such as purchases or banks, all of which count.
    repeats = [value for value in others if _repeats(lines, groups[value], groups[main])]
    known = [
        value
        for value in others
        if value in budgets or (first and (value in first or _SECOND_BOOK.fullmatch(folded[value])))
    ]
    is_journal = header in ("libro", "book") and not first
    return ({} if is_journal else dict.fromkeys(others, COUNT)) | dict.fromkeys((*known, *repeats), LEAVE_OUT)


def _repeats(lines: Lines, own: list[int], main: list[int]) -> bool:
    """Whether nearly every line has a twin in the main book, whatever its figure."""
    keys = [one.values for one in lines.columns.values() if one.column.kind not in (Kind.DECIMAL, Kind.INTEGER)]
    twins = Counter(tuple(values[place] for values in keys) for place in own)
    twins &= Counter(tuple(values[place] for values in keys) for place in main)
    return 5 * twins.total() >= 4 * len(own)


def _doubt_titles(lines: Lines) -> None:
    for text, cell in (*lines.titles(), (lines.grid.name, lines.placement.cell(0))):
        words = fold(text)
        is_compared = re.search(r"\b(real(es)?|actuals?|ejecu\w+|vs|sin|no|excl\w+|without)\b(?! contabiliz)", words)
        if _TITLE.search(words) and not is_compared and not re.search("holder|owner|responsable|code|codigo", words):
            message = Message("The title “{title}” suggests that these are not the real figures.", title=shown(text))
            lines.tell(Cause("second_book", message, lines.counted, 0, cell=cell))
            return


def _doubt_header(lines: Lines) -> None:
    """Any column can be named as the figure's, and some are plainly something else."""
    measure = lines.measure
    if measure is None:
        return
    header = lines.header.texts[measure.position]
    is_running = words_of(header) & BALANCE_WORDS and any(map(lines.of_kind, (Kind.DATE, Kind.MONTH)))
    if is_running or _accumulates(lines, measure) or _NOT_THE_FIGURE.search(fold(header)):
        message = Message(
            "The column “{header}” was read as “{column}”, but it seems to hold another figure.",
            header=shown(header),
            column=measure.column.label,
        )
        lines.tell(Cause("column_doubted", message, lines.counted, 0, cell=lines.placement.cell(measure.position)))


def _accumulates(lines: Lines, measure: Converted) -> bool:
    """Whether the column that the sender named is the running sum of one that was not read."""
    figures = lines.figures
    for position, _words in lines.spare() if measure.column.key in lines.header.by_user else ():
        steps = zip(figures, figures[1:], lines.numbers(position)[1:], strict=False)
        fits = sum(bool(step and before and abs(after - before) == abs(step)) for before, after, step in steps)
        if fits and 2 * fits >= len(figures) - 1:
            return True
    return False
