"""A look at a worksheet's XML for what calamine cannot survive (a far cell) or does not tell (errors, formats)."""

import re
import string
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from xml.parsers import expat
from zipfile import ZipFile

from sheets.files.appearance import Appearance
from sheets.files.number_formats import Remarker
from sheets.grid import UNCALCULATED, column_index, column_letters, split_cell_name
from sheets.limits import MAX_CELLS, MAX_HEADING_ROWS, MAX_ROWS, MEGABYTE

_FILLED_CELL = re.compile(rb'<c r="([A-Z]{1,3}\d{1,9})"[^>]*+(?<!/)>(?!</c>)')
_CELL_WRITTEN_OTHERWISE = re.compile(rb'<c(?! r="[A-Z]{1,3}\d{1,9}")[\s>]')
_WHOLE_CELL = re.compile(rb"<c [^>]*+(?<!/)>.*?</c>", re.DOTALL)
# Each has a byte that it needs. Most chunks lack it, which takes no time to see.
_SIGNS_OF_DOUBT = (
    (b"e", re.compile(b'"e"')),
    (b"'", re.compile(b"'e'")),
    (b"f", re.compile(rb"</f>(?!<v>(?![0.]*<))")),
    (b"f", re.compile(rb"<f\b[^>]*/>(?!<v>(?![0.]*<))")),
)
_PREFIXED_CELL = re.compile(rb":c[ >]")
_SIGNS_OF_HIDING = (re.compile(rb"""hidden=["'][1t]"""), re.compile(rb"""ht?=["']0(?:\.\d*)?["']"""))
_ROW_OR_COLUMN = re.compile(rb"<(?:\w+:)?(row|col)\s[^<>]*?(?=/?>)")
_STYLED_CELL = rb"""<c r="([A-Z]{1,3})(\d{1,9})"[^<>]*?\ss=["'](%b)["'][^<>]*+(?<!/)>"""
_CONSTANT = re.compile(r'=?\s*(?:(?P<figure>[-+]?\d{1,20}(?:\.\d*)?(?:[Ee][-+]?\d\d?)?)|"(?P<text>[^"]*)")\s*')
_MOST_STYLES_SOUGHT = 50
_DIGITS = string.digits.encode()
_LETTERS = string.ascii_uppercase.encode()


@dataclass
class Survey:
    height: int = 0
    width: int = 0
    faults: dict[tuple[int, int], str] = field(default_factory=dict)
    """The text that stands for each error cell and each formula with no value, by row and column."""
    appearance: Appearance = field(default_factory=Appearance)
    zeros: list[tuple[int, int]] = field(default_factory=list)
    """The formulas whose stored value is 0."""
    constants: dict[tuple[int, int], str | float] = field(default_factory=dict)
    """The formulas that are only a figure or a text, and whose stored value is 0 or none."""

    @property
    def is_too_large(self) -> bool:
        return self.height > MAX_ROWS + MAX_HEADING_ROWS or self.height * self.width > MAX_CELLS


def chunks(archive: ZipFile, part: str, boundary: bytes = b"row>") -> Iterator[bytes]:
    """A part in pieces that end at a boundary, so that no cell is cut in two."""
    rest = b""
    with archive.open(part) as file:
        while block := file.read(max(MEGABYTE, len(rest))):
            whole, found, rest = (rest + block).rpartition(boundary)
            yield whole + found
    yield rest


def survey_sheet(
    archive: ZipFile, part: str, never_calculated: bool, remarkers: Mapping[int, Remarker] | None = None
) -> Survey:
    """Patterns measure the usual sheet five times quicker than a parser, which gets only its doubtful cells."""
    remarkers = remarkers or {}
    parser = _Parser(never_calculated, remarkers)
    if 0 in remarkers:  # The style of every cell that names none.
        return parser.survey_of(archive, part)
    survey = parser.survey
    parser.feed(b"<cells>")
    for chunk in chunks(archive, part):
        # The last row is usually the farthest, and one search shows that no cell lies beyond it.
        _extend(survey, chunk[chunk.rfind(b"<row") :])
        may_reach_further = _cell_outside(survey).search(chunk)
        hiding = list(_hiding_tags(chunk))
        if (
            _PREFIXED_CELL.search(chunk)
            or (may_reach_further and _CELL_WRITTEN_OTHERWISE.search(chunk))
            or any(b"row" in tag and b" r=" not in tag for tag in hiding)
        ):
            return _Parser(never_calculated, remarkers).survey_of(archive, part)
        if may_reach_further:
            _extend(survey, chunk)
        if survey.is_too_large:
            break
        for element in (*hiding, *_doubtful_cells(chunk)):
            parser.feed(element)
        _note_formats(survey.appearance, chunk, remarkers)
    return survey


def _hiding_tags(chunk: bytes) -> Iterator[bytes]:
    """The rows and columns that may be hidden, each as an empty element."""
    for pattern in _SIGNS_OF_HIDING if b"h" in chunk else ():
        end = 0
        for found in pattern.finditer(chunk):
            start, end = chunk.rfind(b"<", end, found.start()), found.end()
            if start >= 0 and (tag := _ROW_OR_COLUMN.match(chunk, start)):
                yield tag[0] + b"/>"


def _note_formats(appearance: Appearance, chunk: bytes, remarkers: Mapping[int, Remarker]) -> None:
    styles = b"|".join(b"%d" % style for style in remarkers) if len(remarkers) <= _MOST_STYLES_SOUGHT else rb"\d{1,9}"
    if styles and re.search(rb"""s=["'](?:%b)["']""" % styles, chunk):
        for letters, number, style in re.findall(_STYLED_CELL % styles, chunk):
            appearance.format(int(number) - 1, column_index(letters.decode()), remarkers.get(int(style)))


def _extend(survey: Survey, xml: bytes) -> None:
    if names := b" ".join(_FILLED_CELL.findall(xml)):
        columns = set(names.translate(None, _DIGITS).decode().split())
        survey.width = max(survey.width, max(map(column_index, columns)) + 1)
        survey.height = max(survey.height, *map(int, set(names.translate(None, _LETTERS).split())))


def _cell_outside(survey: Survey) -> re.Pattern[bytes]:
    """Matches any cell that is not plainly within the extent found so far."""
    if not survey.width:
        return re.compile(b"<c")
    columns, rows = _up_to(column_letters(survey.width - 1), "A", "Z"), _up_to(str(survey.height), "0", "9")
    return re.compile(rf'<c(?! r="(?:{columns})(?:{rows})")[\s>]'.encode())


def _up_to(last: str, lowest: str, highest: str) -> str:
    """A pattern for the column names, or the row numbers, that come no later than `last`."""
    any_sign = f"[{lowest}-{highest}]"
    as_long = [
        f"{last[:at]}[{lowest}-{chr(ord(sign) - 1)}]{any_sign * (len(last) - at - 1)}"
        for at, sign in enumerate(last[:-1])
        if sign != lowest
    ]
    shorter = [f"{any_sign}{{1,{len(last) - 1}}}"] if len(last) > 1 else []
    return "|".join([*as_long, f"{last[:-1]}[{lowest}-{last[-1]}]", *shorter])


def _doubtful_cells(chunk: bytes) -> Iterator[bytes]:
    """Those that may hold an error, or a formula with no result."""
    for pattern in (pattern for needed, pattern in _SIGNS_OF_DOUBT if needed in chunk):
        end = 0
        while found := pattern.search(chunk, end):
            start = chunk.rfind(b"<c ", end, found.start())
            cell = _WHOLE_CELL.match(chunk, start) if start >= 0 else None
            end = max(found.end(), cell.end() if cell else 0)
            if cell:
                yield cell[0]


def _hides(attributes: dict[str, str], size: str) -> bool:
    return attributes.get("hidden") in ("1", "true") or re.fullmatch(r"0(\.\d*)?", attributes.get(size, "")) is not None


class _Parser:
    def __init__(self, never_calculated: bool, remarkers: Mapping[int, Remarker]) -> None:
        self.never_calculated = never_calculated
        self.remarkers = remarkers
        self.style = 0
        self.survey = Survey()
        self.row = self.column = -1
        self.kind = self.element = self.formula = ""
        self.value: str | None = None
        self.has_formula = False
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text
        self.feed = parser.Parse

    def survey_of(self, archive: ZipFile, part: str) -> Survey:
        for chunk in chunks(archive, part):
            self.feed(chunk)
            if self.survey.is_too_large:
                break
        return self.survey

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self.element = name = name.rpartition(":")[2]
        if name == "c":
            self.kind, self.value, self.has_formula = attributes.get("t", "n"), None, False
            self.style = int(attributes.get("s") or 0)
            if "r" not in attributes:
                self.column += 1
            elif place := split_cell_name(attributes["r"].upper()):
                _, self.row, self.column = place
            else:
                raise ValueError(attributes["r"])
        elif name in ("v", "is"):
            self.value = ""
        elif name == "f":
            self.has_formula, self.formula = True, ""
        elif name == "row":
            self.row, self.column = int(attributes.get("r", self.row + 2)) - 1, -1
            if _hides(attributes, "ht"):
                self.survey.appearance.hidden_rows.append((self.row, self.row + 1))
        elif name == "col" and _hides(attributes, "width"):
            self.survey.appearance.hidden_columns.append((int(attributes["min"]) - 1, int(attributes["max"])))

    def _text(self, text: str) -> None:
        if self.element == "v":
            self.value = (self.value or "") + text
        elif self.element == "f":
            self.formula += text

    def _end(self, name: str) -> None:
        self.element = ""
        if (name != "c" and not name.endswith(":c")) or (self.value is None and not self.has_formula):
            return
        self.survey.height = max(self.survey.height, self.row + 1)
        self.survey.width = max(self.survey.width, self.column + 1)
        self.survey.appearance.format(self.row, self.column, self.remarkers.get(self.style))
        if self.kind == "e":
            self.survey.faults[self.row, self.column] = self.value or "#VALUE!"
        elif self.has_formula:
            self._end_formula((self.row, self.column))

    def _end_formula(self, place: tuple[int, int]) -> None:
        if self._lacks_result():
            self.survey.faults[place] = UNCALCULATED
        elif self.kind == "n" and not (self.value or "").strip("0."):
            self.survey.zeros.append(place)
        else:
            return
        if constant := _CONSTANT.fullmatch(self.formula):
            self.survey.constants[place] = float(constant["figure"]) if constant["figure"] else constant["text"]

    def _lacks_result(self) -> bool:
        if self.kind in ("str", "inlineStr"):
            return self.value is None
        return not self.value or (self.never_calculated and self.value == "0")
