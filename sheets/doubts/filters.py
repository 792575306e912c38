"""Columns that no check has understood. The sender may still leave out the lines that have some value in one."""

from figures.text import fold
from sheets.doubts.lines import COUNT, Lines
from sheets.doubts.status import cause_under


def other_columns(lines: Lines) -> None:
    answered = {fold(name) for name, choice in lines.options.answers.items() if choice != COUNT}
    for position in lines.placement.spare if answered else ():
        for value, places in lines.groups(position).items():
            cause = cause_under(lines, "lines_left_out", position, value, places)
            if cause.name not in lines.asked and fold(cause.name) in answered:
                lines.weigh(cause, COUNT)
