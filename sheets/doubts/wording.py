"""Finding the lines whose own texts say something, quickly enough for a long ledger."""

import re
from collections.abc import Iterator

from figures.text import fold
from sheets.doubts.lines import Lines

YES = {"si", "s", "yes", "y", "x", "1", "true", "verdadero", "t"}
NO = {"no", "n", "0", "false", "falso", "f", "u"}


def saying(lines: Lines, hints: tuple[str, ...], pattern: re.Pattern[str]) -> Iterator[tuple[int, list[int]]]:
    """Yield each column of words with its counted lines that match, folded. Any match has a hint in lower case."""
    spare = [position for position, _words in lines.spare()]
    columns = [(one.position, one.cells, one.meanings) for one in lines.texts()]
    for position, cells, distinct in (*columns, *((at, lines.cells(at), set(lines.cells(at))) for at in spare)):
        texts = [cell for cell in distinct if type(cell) is str]
        whole = "\n".join(texts).lower()
        if present := [hint for hint in hints if hint in whole]:
            hinted = re.compile("|".join(present), re.IGNORECASE)
            found = {text for text in filter(hinted.search, texts) if pattern.search(fold(text))}
            places = [place for place, cell in enumerate(cells) if cell in found] if found else []
            if places := lines.among_counted(places):
                yield position, places


def wording_of(lines: Lines, place: int) -> str:
    """Give all the words of one line, folded."""
    return fold(" ".join(cell for cell in lines.grid.rows[lines.indexes[place]] if type(cell) is str))
