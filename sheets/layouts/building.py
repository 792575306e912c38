"""Making a new grid from a sheet's, so that every cell is still named as the sheet has it."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from figures.messages import Message
from sheets.grid import Grid, Origin, padded
from sheets.headers import Header
from sheets.values.cells import text_of

_YEAR = re.compile(r"(?<!\d)20\d\d(?!\d)")


class Piece(NamedTuple):
    grid: Grid
    rows: list[list[Any]]
    """One for each of the grid's."""
    columns: Mapping[int, int]
    """The grid's position for each column that is new or has moved."""


def stacked(pieces: Sequence[Piece], added: int = 0) -> Grid:
    """The pieces one under another."""
    rows: list[list[Any]] = []
    origins, merges, lengths, hidden, remarks = [], [], list[int](), set[int](), dict[tuple[int, int], str]()
    for grid, own_rows, columns in pieces:
        offset = len(rows)
        rows += own_rows
        for origin in grid.origins or [grid.origin(0)]:
            moved = {**origin.columns, **{new: origin.columns.get(old, old) for new, old in columns.items()}}
            origins.append(Origin(offset + origin.offset, origin.sheet, moved))
        places = {old: new for new, old in columns.items()}
        remarks |= {(offset + row, places.get(at, at)): text for (row, at), text in grid.remarks.items()}
        hidden.update(offset + index for index in grid.hidden_rows)
        lengths += grid.lengths
        for (top, left), (bottom, right) in grid.merges:
            shift = 0 if added else places.get(left, left) - left
            merges.append(((offset + top, left + shift), (offset + bottom, right + shift)))
    first = pieces[0].grid
    kept = {"merges": merges, "lengths": lengths, "hidden_rows": hidden, "remarks": remarks}
    return replace(first, rows=padded(rows), origins=origins, added=first.added + added, **kept)  # type: ignore[arg-type]


def with_columns(
    header: Header, pieces: Sequence[Piece], names: Mapping[str, str], consumed: Iterable[int], step: Message
) -> Header:
    """The headers of pieces whose rows have gained a cell for each key of `names`."""
    width, consumed = len(header.grid.rows[0]), {*header.consumed, *consumed}
    kept = {key: [at for at in positions if at not in consumed] for key, positions in header.candidates.items()}
    return replace(
        header,
        grid=stacked(pieces, len(names)),
        texts=[*header.texts, *[""] * (width - len(header.texts)), *names.values()],
        candidates={key: positions for key, positions in kept.items() if positions}
        | {key: [width + at] for at, key in enumerate(names)},
        runners_up={key: positions for key, positions in header.runners_up.items() if key not in names},
        units=dict(header.units),
        consumed=consumed,
        findings=list(header.findings),
        steps=[*header.steps, step],
    )


def year_in_titles(header: Header) -> int | None:
    """The one year that the titles and the sheet's name mention, other than that of the day of printing."""
    rows = header.grid.rows[: header.first_row]
    texts = [header.grid.name, *(" ".join(map(text_of, row)) for row in rows)]
    printed = re.compile(r"impres|emit|emisi|generado|print|run |created|\d:\d\d|^\W*(fecha|date)\b", re.IGNORECASE)
    years = {year for text in texts if not printed.search(text) for year in _YEAR.findall(text)}
    return int(years.pop()) if len(years) == 1 else None
