"""Finding the lines whose own texts say something, quickly enough for a long ledger."""

import re
from collections.abc import Iterator, Sequence

from figures.text import fold
from sheets.doubts.lines import Lines

YES = {"si", "s", "yes", "y", "x", "1", "true", "verdadero", "t"}
NO = {"no", "n", "0", "false", "falso", "f", "u"}


def saying(
    lines: Lines, hints: tuple[str, ...], pattern: re.Pattern[str], among: Sequence[int] | None = None
) -> Iterator[tuple[int, list[int]]]:
    """Yield each column of words with its counted lines that match, folded. Any match has a hint in lower case."""
    columns = [(one.position, one.cells) for one in lines.texts()]
    for position, cells in (*columns, *((at, lines.cells(at)) for at, _words in lines.spare())):
        texts = cells if among is None else [cells[place] for place in among]
        if set(map(type, texts)) != {str}:
            texts = [cell for cell in texts if type(cell) is str]
        whole = "\n".join(texts).lower()
        if present := [hint for hint in hints if hint in whole]:
            hinted = re.compile("|".join(present), re.IGNORECASE)
            found = {text for text in filter(hinted.search, set(texts)) if pattern.search(fold(text))}
            places = (
                [at for at in (range(len(cells)) if among is None else among) if cells[at] in found] if found else []
            )
            if places := lines.among_counted(places):
                yield position, places


def wording_of(lines: Lines, place: int) -> str:
    """Give all the words of one line, folded."""
    return fold(" ".join(cell for cell in lines.grid.rows[lines.indexes[place]] if type(cell) is str))


def marked_as(lines: Lines, flag: str, periods: range) -> tuple[int, list[int]] | None:
    """Find the lines that say yes under a header like `flag`, or that are of one of some accounting periods."""
    for position, _words in lines.spare():
        header, groups = fold(lines.header.texts[position]), lines.groups(position)
        if re.fullmatch(flag, header):
            values = [value for value in groups if fold(value) in YES]
        else:
            is_period = re.fullmatch(r"(fiscal |posting )?(periodo?|per|poper|mes)( contable| no)?", header)
            values = [value for value in groups if is_period and value.isdecimal() and int(value) in periods]
        if values and len(values) < len(groups) + bool(re.fullmatch(flag, header)):
            return position, sorted(place for value in values for place in groups[value])
    return None
