"""The account of how a table was read, which the upload page shows."""

from collections.abc import Mapping
from decimal import Decimal
from itertools import islice
from typing import Any

from figures.messages import LANGUAGES, LabelledEnum, Message, long_date
from figures.numbers import plain
from sheets.converting import Converted
from sheets.grid import column_letters
from sheets.headers import CREDIT, DEBIT
from sheets.layout import Column, Kind, Layout
from sheets.placement import Placement
from sheets.rows.body import Body
from sheets.values.cells import Fault, shown

READER = 2
"""A stored reading without this was made by release 0.1.0: see `Options.literal`."""

_EXAMPLES = 3
_ASIDES = 100
_SEPARATORS = {
    ",": Message("Comma"),
    ";": Message("Semicolon"),
    "\t": Message("Tab character"),
    " ": Message("Fixed width"),
}
_SIDES = {DEBIT: Message("{column} (debit)"), CREDIT: Message("{column} (credit)")}


def describe(layout: Layout, placement: Placement, body: Body, converted: Mapping[str, Converted]) -> dict[str, Any]:
    """Texts for people are given in every language, as `Message.to_json` gives them."""
    header, grid = placement.header, placement.header.grid
    own_width = len(grid.rows[0]) - grid.added
    return {
        "reader": READER,
        "table": layout.name.to_json(),
        "format": grid.format,
        "encoding": grid.encoding,
        "separator": _SEPARATORS.get(grid.separator, Message.verbatim(grid.separator)).to_json(),
        "sheet": grid.name,
        "header_row": header.first_row + 1,
        "lines": len(body.lines),
        "columns": [
            {
                "key": key,
                "label": _label(layout, key).to_json(),
                "header": header.name(position) if header.texts[position] or position < own_width else "",
                "letter": column_letters(grid.origin(0).columns.get(position, position)),
                **_conversion(converted.get(key)),
            }
            for key, position in sorted(placement.positions.items(), key=lambda item: item[1])
        ],
        "absent_columns": [
            column.label.to_json()
            for column in layout.columns
            if not {column.key, column.key + DEBIT} & placement.positions.keys()
        ],
        "known_columns": [
            {"key": key, "label": _label(layout, key).to_json(), "choices": _choices(column)}
            for column in layout.columns
            for key in [column.key, *(column.key + side for side in _SIDES if column.debit_credit)]
        ],
        "rows_set_aside": len(body.asides),
        "asides": [
            {
                "row": index - grid.origin(index).offset + 1,
                "sheet": grid.origin(index).sheet,
                "reason": aside.label.to_json(),
                "text": " · ".join(filter(None, map(shown, grid.rows[index][: min(20, own_width)]))),
            }
            for index, aside in islice(body.asides.items(), _ASIDES)
        ],
        "warnings": _warnings(placement),
    }


def in_current_language(reading: Any) -> Any:
    """A reading, or any part of one, with each text for people as a plain string."""
    if isinstance(reading, list):
        return [in_current_language(part) for part in reading]
    if not isinstance(reading, dict):
        return reading
    if reading.keys() == set(LANGUAGES):
        return str(Message.from_json(reading))
    return {key: in_current_language(part) for key, part in reading.items()}


def _warnings(placement: Placement) -> list[dict[str, Any]]:
    """Mapped codes have a table of their own."""
    doubts = [(doubt.problem.cell, doubt.problem.message.render("en")) for doubt in placement.doubts]
    return [
        {
            "cell": one.cell,
            "message": one.message.to_json(),
            "tone": one.severity.tone,
            "is_doubt": any(cell == one.cell and one.message.render("en").startswith(text) for cell, text in doubts),
        }
        for one in islice((one for one in placement.findings if one.code != "code_mapped"), _ASIDES)
    ]


def _choices(column: Column) -> list[list[Any]]:
    if column.chart:
        return [[code, name.to_json()] for code, name in column.chart.accounts.items()]
    return [[member.value, member.label.to_json()] for member in column.choices or ()]


def _label(layout: Layout, key: str) -> Message:
    own, colon, side = key.partition(":")
    label = layout.column(own).label
    return Message(_SIDES[colon + side].template, column=label) if side else label


def _conversion(one: Converted | None) -> dict[str, Any]:
    if one is None:
        return {"convention": None, "examples": []}
    read = (
        (cell, value) for cell, value in one.meanings.items() if value not in (None, "") and type(value) is not Fault
    )
    return {
        "convention": one.convention.to_json() if one.convention else None,
        "examples": [
            {"written": shown(cell), "read": worded(value, one.column).to_json()}
            for cell, value in islice(read, _EXAMPLES)
        ],
    }


def worded(value: Any, column: Column) -> Message:
    kind = column.kind
    if value in column.value_labels:
        return column.value_labels[value]
    if isinstance(value, LabelledEnum):
        return value.label
    if kind is Kind.DATE:
        return long_date(value)
    if kind is Kind.MONTH:
        return Message.verbatim(f"{value:%Y-%m}")
    return Message.verbatim(str(plain(value)) if isinstance(value, Decimal) else shown(value))
