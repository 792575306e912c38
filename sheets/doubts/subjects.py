"""Lines of several fuels, units or companies, in a table that is about one."""

import re

from figures.messages import Message
from figures.text import fold
from sheets.doubts.lines import COUNT, Cause, Groups, Lines
from sheets.layout import Subject
from sheets.options import ONLY
from sheets.values.cells import compact, shown, words_of

_ALL = "*"
_CIRCUMSTANCES = {"operador", "operator", "dia", "day", "turno", "shift", "hora", "time", "temp"}
_CODE = re.compile(r"[^\W\d]+\W*\d+")
_DETAILS = {
    "precio",
    "price",
    "costo",
    "cost",
    "medida",
    "measure",
    "tanque",
    "tank",
    "proveedor",
    "supplier",
    "vendor",
}


def mixed_subjects(lines: Lines) -> None:
    for subject in lines.layout.subjects:
        if subject.unless in lines.columns:
            continue
        for position, words in lines.spare():
            if groups := _kinds(lines, subject, position, words):
                lines.placement.uses[position] = subject.label
                _choose(lines, subject, position, groups)


def _kinds(lines: Lines, subject: Subject, position: int, words: set[str]) -> Groups:
    """Give the counted lines of each one that the column names. Spellings of one name go together."""
    groups = {value: lines.among_counted(places) for value, places in lines.groups(position).items()}
    named = {value: _name(value, subject) for value, places in groups.items() if places}
    is_headed = not words.isdisjoint(subject.headers) and words.isdisjoint(_DETAILS)
    if not subject.headers and not subject.names and words.isdisjoint(_CIRCUMSTANCES):
        fewest = 2 if all(_CODE.fullmatch(value) for value in named) else 3
        is_headed = len(named) > 1 and all(len(groups[value]) >= fewest for value in named)
    if is_headed and subject.names and not any(map(str.isalpha, "".join(named))) and len(named) == len(lines.counted):
        return {}
    if not is_headed and len(set(filter(None, named.values()))) < 2:
        return {}
    kinds: Groups = {}
    spellings: dict[str, str] = {}
    for value, name in named.items():
        if is_headed or name:
            kinds.setdefault(spellings.setdefault(name or compact(value), value), []).extend(groups[value])
    return kinds


def _name(text: str, subject: Subject) -> str:
    """Give the first of the subject's names that the text has."""
    words = f" {fold(text)} "
    return next((name for name in subject.names if any(f" {one} " in words for one in name.split("|"))), "")


def _choose(lines: Lines, subject: Subject, position: int, groups: Groups) -> None:
    wanted = _name(subject.expected, subject)
    expected = [
        value
        for value in groups
        if subject.expected
        and (words_of(subject.expected) == words_of(value) or (wanted and wanted == _name(value, subject)))
    ]
    header = lines.header.name(position)
    if len(groups) == 1:
        ((value, places),) = groups.items()
        if wanted and not expected and _name(value, subject):
            message = Message(
                "The column “{header}” says “{value}”, but the file was sent for “{expected}”.",
                header=header,
                value=shown(value),
                expected=subject.expected,
            )
            lines.weigh(Cause("other_subject", message, places, position, ONLY + header), COUNT)
        return
    main = max(expected or groups, key=lambda value: len(groups[value]))
    name = ONLY + header
    choices = {value: Message("Only the lines of “{value}”", value=shown(value)) for value in groups}
    if expected and subject.headers:  # An inventory takes no other fuel than its own.
        choices = {main: choices[main]}
    choices[_ALL] = Message("All the lines, together")
    # A sentence that mentions a fuel, or an order's item 10, is weaker evidence than a cell that names one.
    is_headed = not words_of(header).isdisjoint(subject.headers)
    is_item_number = subject.names and all(one.isdigit() and len(one) < 4 for one in groups)
    is_plain = expected or (not is_item_number and (is_headed or all(len(one.split()) < 4 for one in groups)))
    outcomes = {value: Message("Only those of “{value}” were read.", value=shown(value)) for value in groups}
    outcomes[_ALL] = Message("All were read together.")
    kept = lines.options.answer_to(lines.question(Cause(name, subject.label, [], position), choices))
    kept = kept if kept in groups else main
    others = sorted(place for value, places in groups.items() if value != kept for place in places)
    message = Message(
        "The column “{header}” ({subject}) has lines of {others} beside those of “{value}”.",
        header=header,
        subject=subject.label,
        others=[Message("“{text}”", text=shown(value)) for value in groups if value != kept],
        value=shown(kept),
    )
    cause = Cause("mixed_subjects", message, others, position, name)
    if lines.ask(cause, choices, main if subject.is_single and is_plain else _ALL, outcomes) != _ALL:
        lines.leave_out(others, message)
