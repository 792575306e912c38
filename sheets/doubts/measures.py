"""Units of measure, said in a header, a column of their own, a title or a number format."""

import re
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from figures.findings import Severity
from figures.messages import Message
from figures.text import fold
from sheets.converting import Converted
from sheets.doubts.lines import Cause, Groups, Lines
from sheets.layout import Column, Kind
from sheets.problems import Doubt, Problem
from sheets.values.cells import shown, words_of
from sheets.values.units import (
    CURRENCY,
    PRICE_WORDS,
    factor_of,
    in_symbols,
    is_misleading,
    is_scale,
    known_unit,
    measures_in,
)

QUANTITY_UNIT = "unit:quantity"
"""The name of the doubt about quantities that have no unit."""

_IN_TITLE = re.compile(
    r"(?:\b(?:en|in|por|per|unidad(?:es)?(?: de medida)?|units?|uom)\b[\s:]*|[(\[]|[-,:] |^)"
    r"([^\W\d]\w*(?:/\w+)?)(?=[)\]]|\W*$|\s)",
    re.I,
)
_CLAUSES = re.compile(r";|[.,] | (?:y|and) (?=preci|pric|cost|cantid|quantit)", re.IGNORECASE)
_IN_CELL = re.compile(r"(?<=[\d\s])[^\d\s.,)-].*")
_OF_UNITS = {"medida", "uom", "um", "udm", "measure", "measurement"}
_USE = Message("The unit of measure of each line")


def units_of_measure(lines: Lines) -> None:
    for key, one in lines.converted.items():
        if one.column.kind in (Kind.DECIMAL, Kind.INTEGER):
            _refuse_unknown(lines, one)
            if not one.column.units and ":" not in key:
                _doubt_unconverted(lines, one)
    measured = [one for one in lines.numeric() if one.column.units]
    said = list(_unit_columns(lines, measured))
    for one in measured if lines.indexes else ():
        causes = [
            *_in_titles(lines, one),
            *(cause for key, cause in said if key == one.column.key),
            *_in_formats(lines, one),
        ]
        if one.column.keeps_unit:
            _keep(lines, one, causes)
        else:
            for cause in causes:
                _convert(lines, one.column.key, cause)
    _offer_quantity_unit(lines)


def _offer_quantity_unit(lines: Lines) -> None:
    """Where only the prices have a unit, the format assumes one for the quantities unless it is told."""
    card, measure = lines.layout.stock_card, lines.measure
    if (
        card is None
        or measure is None
        or any(lines.units.get(card.quantity, "x"))
        or not any(lines.units.get(card.price, ""))
    ):
        return
    if any(one.column.choice_aliases.keys() & measure.column.units.keys() for one in lines.columns.values()):
        return
    names = {size: name for name, size in reversed(list(measure.column.units.items()))}
    message = Message("The prices have a unit of measure, and the quantities have none.")
    cause = Cause(QUANTITY_UNIT, message, lines.counted, measure.position)
    question = lines.question(
        cause, {name: Message("The figures are in {unit}", unit=name) for name in sorted(names.values())}
    )
    taken = lines.options.answer_to(question)
    lines.placement.doubts.append(
        Doubt(Problem(message, lines.placement.cell(measure.position), question), taken, False)
    )
    lines.units[card.quantity] = [taken] * len(lines.indexes)


def _refuse_unknown(lines: Lines, one: Converted) -> None:
    """The scale and the currency of money are asked about instead."""
    unit, column, cell = lines.header.units.get(one.position, ""), one.column, lines.placement.cell(one.position)
    if not column.is_money and is_misleading(unit, column):
        message = Message("The figures are in “{unit}”. Give them in full, in the table's own unit.", unit=unit)
        if column.units and not is_scale(unit):
            message = _not_one_of(unit, column)
        lines.placement.problems.append(Problem(message, cell))
    elif column.keeps_unit and measures_in(unit) and not known_unit(unit, column) and lines.indexes:
        _tell_unconverted(lines, one, unit)


def _not_one_of(unit: str, column: Column) -> Message:
    return Message("The unit “{unit}” is not one of: {units}.", unit=shown(unit), units=list(column.units)[:12])


def _doubt_unconverted(lines: Lines, one: Converted) -> None:
    """The column has one unit only, which its name or a column of choices gives."""
    unit, column = lines.header.units.get(one.position, ""), one.column
    own = " ".join([column.key.replace("_", " "), *column.label.to_json().values()])
    if not (named := measures_in(unit) - measures_in(own) - {"btu", "h"}) or not lines.indexes or column.is_money:
        return
    choices = [other for other in lines.columns.values() if other.column.kind is Kind.CHOICE]
    for other in choices:
        names = {word: member for word, member in other.column.choice_aliases.items() if word in named}
        if names and set(other.meanings.values()) <= {*names.values(), None}:
            return
    if measures_in(own) or any(measures_in(" ".join(other.column.choice_aliases)) for other in choices):
        _tell_unconverted(lines, one, unit)


def _tell_unconverted(lines: Lines, one: Converted, unit: str) -> None:
    message = Message(
        "The header gives “{column}” in “{unit}”, which was not converted.", column=one.column.label, unit=shown(unit)
    )
    lines.tell(Cause("unit_not_converted", message, lines.counted, 0, cell=lines.placement.cell(one.position)))


def _unit_columns(lines: Lines, measured: list[Converted]) -> Iterator[tuple[str, Cause]]:
    """Yield each unit that a column names, under the key of the figures that it belongs to."""
    # "Unidad" may have been taken for the generating unit.
    optional = {
        one.position: key
        for key, one in lines.converted.items()
        if one.column.kind is Kind.TEXT and not one.column.required
    }
    for position in [*(position for position, _words in lines.spare()), *optional] if measured else ():
        groups, words = lines.groups(position), words_of(lines.header.texts[position])
        fitting = [one for one in measured if any(known_unit(value, one.column) for value in groups)]
        is_of_units = words & _OF_UNITS or all(measures_in(value) and len(value) < 20 for value in groups)
        if not groups or not is_of_units or not (fitting or (words & _OF_UNITS and len(measured) == 1)):
            continue
        is_price = bool(words & PRICE_WORDS) or any(CURRENCY.search(value) for value in groups)
        one = min(
            fitting or measured, key=lambda one: (one.column.in_dollars != is_price, abs(position - 1 - one.position))
        )
        lines.placement.uses[position] = _USE
        if position in optional:
            del lines.converted[optional[position]], lines.placement.positions[optional[position]]
        yield from ((one.column.key, cause) for cause in _named_in(lines, position, one.column))


def _named_in(lines: Lines, position: int, column: Column) -> Iterator[Cause]:
    units: Groups = defaultdict(list)
    for value, places in lines.groups(position).items():
        if unit := known_unit(value, column):
            units[unit] += places
        else:
            lines.placement.problems.append(Problem(_not_one_of(value, column), lines.cell(places[0], position)))
    for unit, places in units.items():
        message = Message("The column “{header}” says “{value}”.", header=lines.header.name(position), value=unit)
        yield Cause(unit, message, sorted(places), position)


def _in_titles(lines: Lines, one: Converted) -> Iterator[Cause]:
    titles = (*lines.titles(), (lines.grid.name, lines.placement.cell(one.position)))
    clauses = [(title, part, cell) for title, cell in titles for part in _CLAUSES.split(in_symbols(title))]
    for title, text, cell in clauses:
        units = [unit for word in _IN_TITLE.findall(text) if len(word) > 1 and (unit := known_unit(word, one.column))]
        units += [
            unit
            for word in text.split()[-1:]
            if (unit := known_unit(word, one.column)) and not re.search(rf"\d\s*{re.escape(word)}", text)
        ]
        is_of_price = bool(words_of(text) & PRICE_WORDS or CURRENCY.search(text))
        if len(set(units)) == 1 and is_of_price == one.column.in_dollars and (len(fold(units[0])) > 1):
            yield Cause(units[0], Message("The title says “{title}”.", title=shown(title)), lines.counted, 0, cell=cell)
            return


def _in_formats(lines: Lines, one: Converted) -> Iterator[Cause]:
    for remark, places in lines.remarks(one.position).items():
        if unit := known_unit(remark, one.column):
            yield Cause(
                unit,
                Message("The number format shows “{text}” beside these amounts.", text=remark),
                places,
                one.position,
            )


def _own_units(one: Converted) -> dict[object, str]:
    """Give the unit of each cell that has one after its figure."""
    written = ((cell, _IN_CELL.search(cell)) for cell in one.meanings if type(cell) is str)
    return {cell: unit for cell, after in written if after and (unit := known_unit(after[0], one.column))}


def _keep(lines: Lines, one: Converted, causes: list[Cause]) -> None:
    """The nearer to a figure a unit is said, the more it counts."""
    header = known_unit(lines.header.units.get(one.position, ""), one.column)
    units, own = [header] * len(lines.indexes), _own_units(one)
    for cause in causes:
        if not (cause.cell and header):
            for place in cause.places:
                units[place] = cause.code
    lines.units[one.column.key] = [own.get(cell, unit) for cell, unit in zip(one.cells, units, strict=True)]


def _convert(lines: Lines, key: str, cause: Cause) -> None:
    """The cause's code is its unit. The figures have been read in that of their header."""
    one, unit = lines.columns[key], cause.code
    column, own = one.column, _own_units(one)
    header = known_unit(lines.header.units.get(one.position, "") or lines.header.texts[one.position], column)
    applied = lines.factors.setdefault(key, [factor_of(header, column) or Decimal(1)] * len(one.values))
    places = [at for at in cause.places if one.cells[at] not in own and applied[at] != column.units[unit]]
    if not places:
        return
    cause = cause._replace(code="unit_converted", places=places, name=f"unit:{unit}")
    if header:
        message = Message("{cause} The header says “{unit}”.", cause=cause.message, unit=header)
        choices = {name: Message("The figures are in {unit}", unit=name) for name in (unit, header)}
        outcomes = {name: Message("They were read in {unit}.", unit=name) for name in choices}
        if lines.ask(cause._replace(message=message), choices, header if cause.cell else unit, outcomes) == header:
            return
    values = {at: one.values[at] / applied[at] * column.units[unit] for at in places if type(one.values[at]) is Decimal}
    reason = Message("{cause} {extent}", cause=cause.message, extent=Message("They were read in {unit}.", unit=unit))
    lines.change(key, values, reason)
    for place in places:
        applied[place] = column.units[unit]
    if not header:
        lines.tell(cause._replace(message=reason), Severity.INFO)
