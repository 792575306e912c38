"""What every kind of column shares: a cell's text, its emptiness and its faults."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime, time
from decimal import Decimal
from typing import Any

from figures.messages import Message
from figures.text import fold
from sheets.grid import UNCALCULATED
from sheets.problems import Question

_ERROR = re.compile(
    r"#[¡¿]?(N/A|N/D|(DIV/0|REF|VALUE|VALOR|NAME|NOMBRE|NUM|NÚM|NULL|NULO|SPILL|CALC|ERROR|DESBORDAMIENTO)[!?])|#{3,}",
    re.IGNORECASE,
)
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff\u00ad\x00-\x08\x0e-\x1f]")
_NO_VALUE = {"", ".", "-", "--", "–", "—", "n/a", "n/d", "na", "n.a.", "n.d.", "s/d", "null", "none", "nan"}
_LETTER_SPACED = re.compile(r"(?<!\S)(?:[^\W\d] ){3,}[^\W\d](?!\w)")
_CAMEL_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z])")
_SHOWN = 60


@dataclass(frozen=True, eq=False)
class Fault:
    """Stands in a converted column for a cell that cannot be read."""

    message: Message
    question: Question | None = None


def exact(number: float) -> Decimal:
    """The figure that Excel shows for a stored double: past 15 digits there is only the noise of its arithmetic."""
    if abs(number) >= 1e13:
        return Decimal(repr(number).removesuffix(".0"))
    return Decimal(format(number, ".15g"))


def text_of(cell: Any) -> str:
    if isinstance(cell, str):
        if cell.isascii() and cell.isprintable():
            return cell.strip()
        return unicodedata.normalize("NFC", _INVISIBLE.sub("", cell)).replace("\N{NO-BREAK SPACE}", " ").strip()
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return format(exact(cell), "f")
    return str(cell.date() if isinstance(cell, datetime) and cell.time() == time.min else cell)


def shown(cell: Any) -> str:
    """Short enough to quote in a message."""
    text = " ".join(text_of(cell).split())
    return text if len(text) <= _SHOWN else f"{text[:_SHOWN]}…"


def compact(text: str) -> str:
    """A name without its case, accents, spaces or punctuation."""
    return fold(text).replace(" ", "")


def unspaced(text: str) -> str:
    """`T o t a l` as `Total`. Two spaces or more part such words."""
    return _LETTER_SPACED.sub(lambda found: found[0].replace(" ", ""), text)


def words_of(text: str) -> set[str]:
    """The words of a header, also of one like `PostingStatus`."""
    return set(fold(_CAMEL_HUMP.sub(" ", unspaced(text))).split())


def has_no_value(cell: Any) -> bool:
    """Empty, or one of the signs that people write for nothing."""
    return isinstance(cell, str) and text_of(cell).lower() in _NO_VALUE


def spreadsheet_fault(cell: Any) -> Fault | None:
    if not isinstance(cell, str) or "#" not in cell:
        return None
    if cell == UNCALCULATED:
        return Fault(Message("The formula has no stored value. Open the workbook in Excel and save it again."))
    if _ERROR.fullmatch(cell.strip()):
        return Fault(Message("The cell holds the spreadsheet error {text}", text=shown(cell)))
    return None


def convert_distinct(cells: Sequence[Any], convert: Callable[[Any], Any]) -> dict[Any, Any]:
    """What each different cell converts to, in order of appearance."""
    return {cell: (type(cell) is str and spreadsheet_fault(cell)) or convert(cell) for cell in dict.fromkeys(cells)}
