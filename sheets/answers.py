"""What the sender told the reader, worded for whoever reviews the figures. A doubt's answer is in its own finding."""

from collections.abc import Iterator

from figures.findings import Finding, Severity
from figures.messages import Message
from sheets.doubts.lines import Lines
from sheets.layout import Kind
from sheets.rows.body import DOUBTFUL_ROWS
from sheets.rows.repeating import EMPTY_CELLS
from sheets.sides import NEGATIVE_CREDITS
from sheets.values.cells import shown, text_of
from sheets.values.dates import DATE_ORDER
from sheets.values.numbers import DECIMAL_MARK
from sheets.values.words import choice_name

SETTINGS = {
    DECIMAL_MARK.question: Message("Decimal mark"),
    DATE_ORDER.question: Message("Order of the dates"),
    NEGATIVE_CREDITS: Message("Negative credits"),
    DOUBTFUL_ROWS: Message("Rows that could be totals"),
    EMPTY_CELLS: Message("Empty cells"),
}


def answers_given(lines: Lines) -> Iterator[Finding]:
    for subject, answer, cell in (*_settings(lines), *_columns(lines), *_values(lines)):
        message = Message("The sender said how to read the file. {subject}: {answer}.", subject=subject, answer=answer)
        yield Finding("reader_answer", Severity.INFO, "", message, cell)


def _settings(lines: Lines) -> Iterator[tuple[object, object, str]]:
    for question, label in SETTINGS.items():
        if answer := dict(question.choices).get(getattr(lines.options, question.option)):
            yield label, answer, lines.placement.cell(0)
    if lines.options.sheet == lines.grid.name:
        yield Message("Sheet"), lines.grid.name, lines.placement.cell(0)


def _columns(lines: Lines) -> Iterator[tuple[object, object, str]]:
    header, placement = lines.header, lines.placement
    for key in sorted(header.by_user & placement.positions.keys()):
        label = lines.layout.column(key.partition(":")[0]).label
        yield _quoted(header.name(placement.positions[key])), label, placement.cell(placement.positions[key])
    for position in sorted(header.declined):
        yield _quoted(header.name(position)), Message("Not read"), placement.cell(position)


def _values(lines: Lines) -> Iterator[tuple[object, object, str]]:
    for key, one in lines.columns.items():
        told = {choice_name(written) for written, meant in lines.options.values.get(key, {}).items() if meant}
        for cell, value in one.meanings.items() if told and one.column.kind is not Kind.CODE else ():
            if choice_name(text_of(cell)) in told and cell in one.cells:
                yield (
                    _quoted(shown(cell)),
                    one.column.value_labels.get(value, value),
                    lines.cell(one.cells.index(cell), one.position),
                )


def _quoted(text: str) -> Message:
    return Message("“{text}”", text=text)
