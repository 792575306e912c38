"""The account printed once, as a heading over its lines."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from figures.messages import Message
from figures.text import fold
from sheets.headers import NUMERIC, Header, HeaderMatcher
from sheets.layout import Column, Kind
from sheets.layouts.building import Piece, with_columns
from sheets.rows.labels import Label, label_of
from sheets.rows.shape import WORD, filled_cells
from sheets.values.cells import Fault, text_of, unspaced
from sheets.values.dates import MONTH_NAMES, read_moment
from sheets.values.words import read_code

_CODE = r"\d{3}[\d.\-/]*|\d{1,2}[.\-]\d[\d.\-]*"
_CAPTIONED = re.compile(
    r"\b(?:cuenta|cta|account|acct|[an]/c|nominal)\b"
    rf"(?:[\s.:#°º-]|\b(?:contable|de mayor|mayor|n[or]*|number|code|id)\b)*((?:{_CODE}).*)",
    re.IGNORECASE,
)
_CODE_FIRST = re.compile(rf"[\[(]?({_CODE})[\])]?((?:\s|[:·]|$).*)", re.DOTALL)
_CODE_LAST = re.compile(rf"([^\W\d].*?)\s*(?:[(\[]|[-:·]\s)({_CODE})[)\]]?")
_RANGE = re.compile(r"\b(desde|hasta|from|thru|through|rango|range)\b|\d ?\b(a|al|to)\b (la )?\d", re.IGNORECASE)
_PAGE_TALK = re.compile(r"\b(pag(ina)?|page|hoja|continua\w*|continued|cont|impres\w+|printed|basis)\b")
_DATE_IN_FIGURES = re.compile(r"\d{1,2}[./-]\d{1,2}[./-]\d{4}\b|\d{4}[./-]\d\d?[./-]\d\d?\b|20\d\d[./-]\d\d?$")
_SAMPLE = 300


@dataclass(frozen=True)
class _Heading:
    position: int
    text: str
    """The code and then the name, or only the name."""


def accounts_from_headings(header: Header, matcher: HeaderMatcher) -> Header | None:
    columns = matcher.layout.columns
    account = next((one for one in columns if one.kind is Kind.CODE and one.required), None)
    day = next((one for one in columns if one.kind is Kind.DATE and one.required), None)
    if account is None or day is None or set(header.missing(matcher.layout)) - {account}:
        return None
    page = _Page(header, matcher, account, day)
    if page.lines_have_accounts() or not (headings := page.headings() or page.sheet_name()):
        return None
    grid = header.grid
    rows = [[*row, cell] for row, cell in zip(grid.rows, page.accounts(headings), strict=True)]
    piece = Piece(grid, rows, {len(grid.rows[0]): next(iter(headings.values())).position})
    name = "" if page.own is None else header.texts[page.own]
    step = Message("Each line's account was taken from the heading above it.")
    lines = with_columns(header, [piece], {account.key: name}, {page.own} - {None}, step)  # type: ignore[arg-type]
    lines.headings = header.headings | {index for index in headings if index > header.last_row}
    return lines


def accounts_without_header(header: Header, matcher: HeaderMatcher) -> Header | None:
    """A trial balance may leave the header over its accounts blank."""
    missing = header.missing(matcher.layout)
    if len(missing) != 1 or (account := missing[0]).chart is None:
        return None
    rows = header.grid.rows[header.last_row + 1 : header.last_row + _SAMPLE]
    for position in (at for at, text in enumerate(header.texts) if not text and at not in header.declined):
        codes = [read_code(row[position]) for row in rows if row[position] != ""]
        if 2 * sum(isinstance(code, str) and account.chart.knows(code) for code in codes) >= max(len(codes), 1):
            return replace(header, candidates={**header.candidates, account.key: [position]})
    return None


class _Page:
    def __init__(self, header: Header, matcher: HeaderMatcher, account: Column, day: Column) -> None:
        self.header, self.rows, self.account = header, header.grid.rows, account
        self.body = range(header.last_row + 1, len(self.rows))
        places = {key: positions[0] for key, positions in header.candidates.items()}
        self.own, self.date = places.get(account.key), places[day.key]
        kinds = {at: matcher.columns[key.partition(":")[0]].kind for key, at in places.items()}
        self.figures = [at for at, kind in kinds.items() if kind in NUMERIC]
        self.is_date = cache(lambda cell: not isinstance(read_moment(cell, day, header.grid.epoch), Fault | None))
        self.sample = [row for row in self.rows[self.body.start : self.body.start + _SAMPLE] if self._is_line(row)]

    def _is_line(self, row: Sequence[Any]) -> bool:
        return self._has_figures(row) and self.is_date(row[self.date])

    def _has_figures(self, row: Sequence[Any]) -> bool:
        return any(re.search(r"\d", text_of(row[at])) for at in self.figures)

    def _own_code(self, row: Sequence[Any]) -> bool:
        return self.own is not None and text_of(row[self.own]).lstrip("'=\"[(")[:1].isdigit()

    def lines_have_accounts(self) -> bool:
        if self.own is None:
            return False
        is_filled = all(row[self.own] != "" for row in self.sample) and self._has_no_coded_heading()
        return is_filled or all(map(self._own_code, self.sample))

    def _has_no_coded_heading(self) -> bool:
        return not any(self._coded(self.rows[index]) for index in self.body[:_SAMPLE])

    def headings(self) -> dict[int, _Heading]:
        """By row. Above the headers only the last counts, and it must plainly be an account."""
        above = {index: self._title(self.rows[index]) for index in range(self.header.first_row)}
        found = dict([(index, heading) for index, heading in above.items() if heading][-1:])
        titles = {_wording(self.rows[index]) for index in range(self.body.start) if not above.get(index)}
        others = [index for index in self.body if not self._is_plain_line(self.rows[index])]
        others = [index for index in others if _wording(self.rows[index]) not in titles]
        found |= {index: heading for index in others if (heading := self._coded(self.rows[index]))}
        names = {index: name for index in others if index not in found and (name := self._named(self.rows[index]))}
        closed = {_wording(self.rows[index]) for index in others if _is_total(self.rows[index])}
        coded = {heading.position for heading in found.values()}
        for index, name in names.items():
            is_closed = any(fold(name.text) in total for total in closed) if len(closed) < _SAMPLE else not coded
            # Under a code stands its own name. Any other name could be an account that has no code.
            if index - 1 not in found and (name.position in coded or (is_closed and self.own is None)):
                found[index] = name
        return dict(sorted(found.items()))

    def sheet_name(self) -> dict[int, _Heading]:
        name, chart = self.header.grid.name, self.account.chart
        is_account = self.own is None and chart and isinstance(code := read_code(name), str) and chart.knows(code)
        return {self.header.last_row: _Heading(0, name)} if is_account else {}

    def _is_plain_line(self, row: Sequence[Any]) -> bool:
        return self._is_line(row) and not (self._own_code(row) and _is_balance(row))

    def _title(self, row: Sequence[Any]) -> _Heading | None:
        heading = self._coded(row, is_title=True)
        if heading is None or _CAPTIONED.search(unspaced(" ".join(filled_cells(row).values()))):
            return heading
        code = read_code(heading.text)
        return heading if self.account.chart and isinstance(code, str) and self.account.chart.knows(code) else None

    def _coded(self, row: Sequence[Any], is_title: bool = False) -> _Heading | None:
        cells = {
            at: unspaced(text)
            for at, text in filled_cells(row).items()
            if not self.is_date(row[at]) or _is_number(row[at])
        }
        if not cells or _is_total(row):
            return None
        position, is_balance = next(iter(cells)), _is_balance(row)
        if not is_title and not is_balance and self._could_be_a_line(row, position):
            return None
        first = cells[position]
        text = " ".join([first, *(text for at, text in cells.items() if at != position and at not in self.figures)])
        if _RANGE.search(text) or _DATE_IN_FIGURES.match(first):
            return None
        name = next((text for text in list(cells.values())[1:] if WORD.search(text) and not label_of(text)), "")
        if captioned := _CAPTIONED.search(text):
            code = captioned[1].split()[0]
            return _Heading(position, captioned[1] if code in first else f"{code} {name}".strip())
        if (leading := _CODE_FIRST.fullmatch(first)) and not _is_period(first):
            return _Heading(position, f"{leading[1]} {leading[2].strip(' :·') or name}".strip())
        trailing = _CODE_LAST.fullmatch(first)
        return _Heading(position, f"{trailing[2]} {trailing[1]}") if trailing and not _is_period(first) else None

    def _could_be_a_line(self, row: Sequence[Any], position: int) -> bool:
        """A line whose date is written only where it changes may begin with a document's number."""
        if self.is_date(row[self.date]) or text_of(row[position]).endswith(":"):
            return self.is_date(row[self.date])
        is_used = position not in (self.date, self.own) and any(line[position] != "" for line in self.sample)
        has_texts = position == self.own and len(filled_cells(row).keys() - self.figures) > 3
        return self._has_figures(row) and (is_used or has_texts)

    def _named(self, row: Sequence[Any]) -> _Heading | None:
        cells = {at: text for at, text in filled_cells(row).items() if WORD.search(text)}
        if len(cells) != 1 or self._has_figures(row) or self.is_date(row[self.date]):
            return None
        ((position, text),) = cells.items()
        is_talk = label_of(text) or _PAGE_TALK.search(fold(text)) or _is_period(text) or re.search(r"\w: ", text)
        return None if is_talk else _Heading(position, text)

    def accounts(self, headings: dict[int, _Heading]) -> list[Any]:
        """The account of each row that may be a line. A total that names an account ends it."""
        cells, current = [], ""
        for index, row in enumerate(self.rows):
            if index in headings:
                current = headings[index].text
            if index in headings or index not in self.body:
                cells.append("")
            elif self._own_code(row) and self.own is not None:
                cells.append(row[self.own])
                current = current if read_code(current) == read_code(row[self.own]) else ""
            elif self.is_date(row[self.date]):
                cells.append(current)
            else:
                is_entry = self._has_figures(row) and row[self.date] == "" and not _label(row)
                cells.append(current if is_entry and any(map(WORD.search, filled_cells(row).values())) else "")
                if current and _is_total(row) and fold(current) in _wording(row):
                    current = ""
        return cells


def _label(row: Sequence[Any]) -> Label | None:
    return next(filter(None, map(label_of, filled_cells(row).values())), None)


def _is_total(row: Sequence[Any]) -> bool:
    label = _label(row)
    return label is not None and not label.is_opening


def _is_balance(row: Sequence[Any]) -> bool:
    label = _label(row)
    return label is not None and label.is_opening


def _is_number(cell: Any) -> bool:
    """Five digits read as one of Excel's dates, but may be an account."""
    return text_of(cell).isdigit()


def _is_period(text: str) -> bool:
    words = [
        word for word in fold(text).split() if not word.isdigit() and word not in ("de", "mes", "month", "periodo")
    ]
    return all(word in MONTH_NAMES for word in words) and bool(words or re.match(r"\D*20\d\d\b", text))


def _wording(row: Sequence[Any]) -> str:
    return re.sub(r"\b(pagina|page|pag|hoja) \d+", "", fold(" ".join(filled_cells(row).values())))
