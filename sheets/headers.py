"""Which of a row's cells name which of a layout's columns."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise
from typing import Any

from figures.findings import Finding
from figures.messages import Message
from sheets.grid import Grid, column_letters
from sheets.layout import Column, Kind, Layout
from sheets.limits import MAX_HEADING_ROWS
from sheets.options import Options
from sheets.values.cells import compact, text_of, unspaced, words_of
from sheets.values.units import CURRENCY, factor_of, is_misleading, other_currency, unit_name

DEBIT, CREDIT = ":debit", ":credit"
"""Endings that make the keys of an amount's two sides."""
NUMERIC = (Kind.DECIMAL, Kind.INTEGER)

SIDE_NAMES = {
    DEBIT: ("debit", "debits", "debito", "debitos", "debe", "cargo", "cargos", "dr", "db", "deb"),
    CREDIT: ("credit", "credits", "credito", "creditos", "haber", "abono", "abonos", "cr", "cred", "crdt"),
}
_MOVEMENT_WORDS = ("amt", "mov", "movimiento", "movimientos", "amnt")
_SIDE_ADJECTIVES = {"deudor": "debe", "deudores": "debe", "acreedor": "haber", "acreedores": "haber"}
_BRACKETS = re.compile(r"[(\[{]([^)\]}]*)[)\]}]")
_LINKING_WORDS = re.compile(r"\b(del?|la|of|the)\b", re.IGNORECASE)
_LONGEST = 200
_WIDEST = 500
_BY_USER = -2
_OF_THE_YEAR = -1
_YEAR_WORDS = re.compile(r"\b(ytd|year to date|acumulad[oa]s?|del a[nñ]o)\b", re.IGNORECASE)
_LOOSE = 1_000
"""From this rank on, a header only has the right words among others."""
LOCAL_WORDS = {
    *("local", "loc", "ml", "mn", "lc", "lcy", "base", "functional", "funcional", "accounted", "accounting"),
    *("contable", "contabilizado", "company", "sociedad", "nacional", "home", "domestic", "usd", "pab"),
}
"""Those with which a header says that its amounts are in the books' own currency."""
FOREIGN_WORDS = {"entered", "me", "md", "fc", "fcy", "foreign", "extranjera", "source", "origen", "transaction", "doc"}
_AMOUNT_WORDS = {"amount", "amt", "importe", "monto", "valor", "value"}
_AMOUNT_FILLERS = {
    *("moneda", "currency", "curr", "cur", "crcy", "code", "in", "en", "de", "del", "la", "total", "totales", "net"),
    *("neto", "period", "periodo", "mes", "sumas", "document", "documento", *_MOVEMENT_WORDS),
}


@dataclass(eq=False)
class Header:
    """One or two rows of a sheet, taken as a table's headers."""

    grid: Grid
    first_row: int
    last_row: int
    texts: list[str]
    candidates: dict[str, list[int]] = field(default_factory=dict)
    """For each key, the positions whose header names it best. More than one is an ambiguity."""
    runners_up: dict[str, list[int]] = field(default_factory=dict)
    """For each key, the positions that a lesser alias names."""
    by_alias: set[str] = field(default_factory=set)
    """The keys that no header names by the key itself or its label."""
    units: dict[int, str] = field(default_factory=dict)
    declined: set[int] = field(default_factory=set)
    """Positions that the user wants left unread."""
    by_user: set[str] = field(default_factory=set)
    consumed: set[int] = field(default_factory=set)
    """Positions whose cells a layout's step has moved to a column of its own."""
    headings: set[int] = field(default_factory=set)
    """Rows that a step has found to stand over the lines, by index."""
    findings: list[Finding] = field(default_factory=list)
    steps: list[Message] = field(default_factory=list)
    """What each step has made of the sheet."""

    def has(self, column: Column) -> bool:
        return column.key in self.candidates or self.has_sides(column)

    def has_sides(self, column: Column) -> bool:
        return column.key + DEBIT in self.candidates and column.key + CREDIT in self.candidates

    def missing(self, layout: Layout) -> list[Column]:
        return [column for column in layout.columns if column.required and not self.has(column)]

    def agrees_with(self, other: "Header") -> bool:
        """Whether the other names no column in another place or unit."""
        for key, (position, *_) in other.candidates.items():
            elsewhere = position not in self.candidates.get(key, [position])
            taken = key not in self.candidates and any(position == own[0] for own in self.candidates.values())
            unit = unit_name(other.units[position])
            if elsewhere or taken or (unit and unit != unit_name(self.units.get(position, ""))):
                return False
        return True

    def name(self, position: int) -> str:
        """What the user calls a column: its header, with its letter if that alone is not enough."""
        text = self.texts[position]
        return text if text and self.texts.count(text) == 1 else _lettered(text, position)


def _lettered(text: str, position: int) -> str:
    return f"{text} [{column_letters(position)}]".strip()


@lru_cache(maxsize=8192)
def _header_name(text: str) -> str:
    return compact(_LINKING_WORDS.sub(" ", unspaced(text).replace("_", " ")))


class HeaderMatcher:
    def __init__(self, layout: Layout, options: Options) -> None:
        self.layout = layout
        self.options = options
        self.columns = {column.key: column for column in layout.columns}
        self.is_undated = all(column.kind is not Kind.DATE for column in layout.columns)
        self.names: dict[str, tuple[int, str]] = {}
        for rank, key, name in sorted(self._names()):
            self.names.setdefault(_header_name(name), (rank, key))
        self.names.pop("", None)
        keys = {key for _, key in self.names.values()}
        self.mapped = {compact(text): key for text, key in options.columns.items() if not key or key in keys}

    def _names(self) -> Iterator[tuple[int, str, str]]:
        for column in self.layout.columns:
            own = (column.key, *column.label.to_json().values())
            yield from ((0, column.key, name) for name in own)
            aliases = (*column.aliases, *(() if self.options.literal else column.more_aliases))
            yield from ((rank, column.key, alias) for rank, alias in enumerate(aliases, start=1))
            for side, names in SIDE_NAMES.items() if column.debit_credit else ():
                for name in names:
                    yield 0, column.key + side, name
                    for amount in (*own, *column.aliases, *_MOVEMENT_WORDS):
                        yield 1, column.key + side, f"{amount} {name}"
                        yield 1, column.key + side, f"{name} {amount}"

    def count(self, row: Sequence[Any]) -> int:
        return len({found[1] for position, cell in enumerate(row[:_WIDEST]) if (found := self._match(cell, position))})

    def key_of(self, text: str) -> str:
        return found[1] if (found := self._match(text, 0)) else ""

    def find(self, grid: Grid) -> Header | None:
        """The first row with every required header; failing that, the row with most headers."""
        best = None
        for index, row in enumerate(grid.rows[:MAX_HEADING_ROWS]):
            if not self.count(row) or (not self.options.literal and _is_a_caption(row)):
                continue
            header = self.header_at(grid, index, index)
            if self._continues(header):
                joined = self.header_at(grid, index, index + 1)
                header = joined if len(joined.candidates) >= len(header.candidates) else header
            if not header.missing(self.layout):
                return header
            if best is None or len(header.candidates) > len(best.candidates):
                best = header
        return best or self._first_labels(grid)

    def _first_labels(self, grid: Grid) -> Header | None:
        """With no header known, the first full row of words, so that the user can say what they mean."""
        rows = grid.rows[:MAX_HEADING_ROWS]
        widths = Counter(sum(cell != "" for cell in row) for row in rows)
        needed = max(sum(column.required for column in self.layout.columns), 1)
        usual = max((width for width in widths if width >= needed), key=widths.__getitem__, default=needed)
        for index, row in enumerate(rows):
            texts = [text for text in map(text_of, row) if text]
            if len(texts) >= usual and all(text[0].isalpha() for text in texts):
                return self.header_at(grid, index, index)
        return None

    def _continues(self, header: Header) -> bool:
        """Whether the next row holds units or the lower half of the headers, rather than a line."""
        if header.last_row + 1 == len(header.grid.rows):
            return False
        below = header.grid.rows[header.last_row + 1]
        texts = [text_of(cell) for cell in below]
        if not all(isinstance(cell, str) for cell in below) or any(text[:1].isdigit() for text in texts):
            return False
        if self.count(below) >= len(header.candidates) and not self.header_at(
            header.grid, *[header.last_row + 1] * 2
        ).missing(self.layout):
            return False
        found = [self._match(text, position) for position, text in enumerate(texts)]
        if any(match and match[1] not in header.candidates for match in found) and (
            header.missing(self.layout) or any(match and match[1].endswith((DEBIT, CREDIT)) for match in found)
        ):
            return True
        return any(
            _is_unit(texts[positions[0]], column)
            for key, positions in header.candidates.items()
            if (column := self.columns[key.partition(":")[0]]).kind in NUMERIC
        )

    def header_at(self, grid: Grid, first: int, last: int) -> Header:
        upper = [" ".join(text_of(cell).split()) for cell in grid.rows[first][:_WIDEST]]
        lower = [" ".join(text_of(cell).split()) for cell in grid.rows[last][:_WIDEST]] if last > first else []
        for (top, left), (bottom, right) in grid.merges:
            # A header merged downwards sits in a row above; one merged across covers the headers below it.
            if top < first <= bottom and left < len(upper):
                upper[left] = " ".join(text_of(grid.rows[top][left]).split())
            for position in range(left + 1, min(right + 1, len(lower))) if top == first == bottom else ():
                upper[position] = upper[left] if lower[position] else ""
        texts = [f"{above} {below}".strip() for above, below in zip(upper, lower, strict=True)] if lower else upper
        header = Header(grid, first, last, texts)
        ranked: dict[str, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
        for position, text in enumerate(texts):
            found = self._match(text, position)
            if lower and not found:
                below = lower[position]
                found = self._match(below, position) or self._match(
                    f"{upper[position]} ({below.strip('()[]')})", position
                )
            if found and found[1]:
                ranked[found[1]][found[0]].append(position)
                header.units[position] = found[2]
            elif found:
                header.declined.add(position)
        _drop_needless_guesses(ranked)
        header.candidates = {key: positions[min(positions)] for key, positions in ranked.items()}
        header.by_alias = {key for key, positions in ranked.items() if min(positions) > 0}
        header.by_user = {key for key, positions in ranked.items() if _BY_USER in positions}
        header.runners_up = {
            key: [position for rank in sorted(positions)[1:] if rank < _LOOSE for position in positions[rank]]
            for key, positions in ranked.items()
            if _BY_USER not in positions
        }
        return header

    def _match(self, cell: Any, position: int) -> tuple[int, str, str] | None:
        """The rank, key and unit that a header gives."""
        if not isinstance(cell, str) or len(cell) > _LONGEST:
            return None
        unit = " ".join(_BRACKETS.findall(cell))
        for name in (_lettered(cell, position), cell) if self.mapped else ():
            if compact(name) in self.mapped:
                return (
                    _BY_USER,
                    self.mapped[compact(name)],
                    unit or self._trailing_unit(cell, self.mapped[compact(name)]),
                )
        if self.is_undated and _YEAR_WORDS.search(cell):
            # A month's trial balance also gives the sides of the year so far.
            found = self.names.get(_header_name(_YEAR_WORDS.sub(" ", cell)))
            if found and ":" in found[1]:
                return _OF_THE_YEAR, found[1], unit
        if found := self.names.get(_header_name(cell)):
            key = found[1]
            return *found, (unit or self._trailing_unit(cell, key)) if self._has_units(key) else ""
        bare = _BRACKETS.sub(" ", cell)
        if found := self.names.get(_header_name(bare)):
            return *found, unit
        return self._match_with_unit(bare, unit) or self._match_bilingual(bare, unit) or self._match_money(bare, unit)

    def _match_money(self, text: str, unit: str) -> tuple[int, str, str] | None:
        """Such as "Accounted Dr" or "Importe en moneda local". The books' own currency comes first."""
        column = next((column for column in self.layout.columns if column.debit_credit), None)
        if column is None or self.options.literal:
            return None
        words = words_of(text)
        if not words.isdisjoint(_MOVEMENT_WORDS):  # Alone, "Acreedor" is the supplier.
            words = {_SIDE_ADJECTIVES.get(word, word) for word in words}
        sides = [side for side, names in SIDE_NAMES.items() if words.intersection(names)]
        rest = words.difference(*SIDE_NAMES.values(), LOCAL_WORDS, FOREIGN_WORDS, _AMOUNT_WORDS, _AMOUNT_FILLERS)
        is_qualified = words & _AMOUNT_WORDS and words & (LOCAL_WORDS | FOREIGN_WORDS)
        if rest or len(sides) > 1 or not (sides or is_qualified):
            return None
        rank = 0 if words & LOCAL_WORDS else 2 if words & FOREIGN_WORDS else 1
        return _LOOSE + rank, column.key + "".join(sides), unit

    def _has_units(self, key: str) -> bool:
        return key in self.columns and bool(self.columns[key].units)

    def _trailing_unit(self, text: str, key: str) -> str:
        """The kW of "Potencia kW", when the whole of it is an alias or was mapped by the user."""
        last = text.replace("_", " ").split()[-1:]
        return last[0] if last and self._has_units(key) and factor_of(last[0], self.columns[key]) else ""

    def _match_with_unit(self, text: str, bracketed: str) -> tuple[int, str, str] | None:
        """Such as "Monto en US$" or "power_kw"."""
        words = text.replace("_", " ").split()
        for cut in range(len(words) - 1, 0, -1):
            if found := self.names.get(_header_name(" ".join(words[:cut]))):
                column, unit = self.columns[found[1].partition(":")[0]], " ".join(words[cut:])
                if column.kind in NUMERIC and (
                    factor_of(unit, column) or _is_currency(unit) or self._is_foreign(unit, column)
                ):
                    return *found, f"{unit} {bracketed}".strip()
        return None

    def _is_foreign(self, unit: str, column: Column) -> bool:
        return (
            column.is_money
            and not self.options.literal
            and unit.removeprefix("en ").removeprefix("in ") == other_currency(unit)
        )

    def _match_bilingual(self, text: str, unit: str) -> tuple[int, str, str] | None:
        """Such as "Fecha / Date"."""
        halves = [self.names.get(_header_name(half)) for half in re.split(r"[/|\n]| - ", text)]
        if len(halves) == 2 and halves[0] and halves[1] and halves[0][1] == halves[1][1]:
            return *halves[0], unit
        return None


def _is_a_caption(row: Sequence[Any]) -> bool:
    """ "Account:" before a code heads the lines, and is no column's header."""
    texts = [text for text in map(text_of, row[:_WIDEST]) if text]
    return any(text.endswith(":") and following[0].isdigit() for text, following in pairwise(texts))


def _drop_needless_guesses(ranked: dict[str, dict[int, list[int]]]) -> None:
    """An amount that is named outright needs no loosely named sides, nor such sides a loosely named amount."""
    for key in {key.partition(":")[0] for key in ranked if ":" in key} & ranked.keys():
        sides = [side for side in (key + DEBIT, key + CREDIT) if side in ranked]
        if min(ranked[key]) >= _LOOSE and len(sides) == 2:
            del ranked[key]
        elif len(sides) == 2 and all(min(ranked[side]) >= _LOOSE for side in sides):
            for side in sides:
                del ranked[side]


def _is_currency(text: str) -> bool:
    return bool(CURRENCY.search(text)) and compact(CURRENCY.sub("", text)) in ("", "en", "in")


def _is_unit(text: str, column: Column) -> bool:
    scaled = not column.units and is_misleading(text, column)
    return (
        bool(_BRACKETS.fullmatch(text) and not re.search(r"[1-9]", text))
        or _is_currency(text)
        or scaled
        or bool(factor_of(text, column))
    )
