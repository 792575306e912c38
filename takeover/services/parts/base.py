"""What every part has, and what it is given."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any, ClassVar

from casework.models import Import, Origin
from figures.findings import Finding, Severity
from figures.markets import Market
from figures.messages import DEFAULT_LANGUAGE, LabelledEnum, Message
from figures.plausibility import IMPLAUSIBLE, Query
from registry.models import Organisation, Unit
from registry.roles import SUPERVISORS
from takeover.formats.columns import SheetForm
from takeover.formats.workbook import Line, RowError
from takeover.rules.comparing import written
from takeover.rules.plan import Plan
from takeover.services.parts.names import Names

FIRST_YEAR = 1990


@dataclass
class Item:
    """One thing of a sheet, as a file gives it or as Veedor holds it."""

    key: tuple[object, ...]
    names: dict[str, Any]
    """The columns that say which thing it is."""
    subject: dict[str, Any] = field(default_factory=dict)
    """The same, as its model's fields."""
    values: dict[str, Any] = field(default_factory=dict)
    lines: list[Line] = field(default_factory=list)
    row: Any = None
    """What is stored."""
    decided_in: Message | str = ""
    """What decided it in Veedor, such as a case. No file changes it then."""

    @cached_property
    def identity(self) -> str:
        return ":".join(written(part) or "" for part in self.key)

    @property
    def title(self) -> str:
        names = (value for key, value in self.names.items() if key != "agent" or "plant" not in self.names)
        shown = (it.label.render(DEFAULT_LANGUAGE) if isinstance(it, LabelledEnum) else written(it) for it in names)
        return " · ".join(filter(None, shown))

    @property
    def unit(self) -> Unit | None:
        return self.row if isinstance(self.row, Unit) else self.subject.get("unit")

    @property
    def agent(self) -> Organisation | None:
        plant = self.unit.plant if self.unit else self.subject.get("plant")
        return plant.organisation if plant else self.subject.get("agent")

    def cell(self, key: str = "") -> str:
        return self.lines[0].cell(key) if self.lines else ""

    def error(self, key: str, message: Message) -> RowError:
        return self.lines[0].error(key, message) if self.lines else RowError()


@dataclass
class Context:
    """An import under way."""

    batch: Import
    plan: Plan = field(default_factory=Plan)
    refused: set[tuple[str, str]] = field(default_factory=set)
    """The names whose own rows were at fault, so that those which use them are not faulted too."""
    touched: set[int] = field(default_factory=set)
    """The units whose retests may have changed."""

    @property
    def today(self) -> date:
        return Market.PANAMA.day_of(self.batch.at)


class Part:
    form: ClassVar[SheetForm]
    roles: ClassVar[Collection[str]] = SUPERVISORS
    """Units come with their figures. Alone, the calendar would open terms that those figures have met."""
    main_column: ClassVar[str] = ""
    """Where a fault of the whole row is shown."""
    has_several_rows: ClassVar[bool] = False
    is_dated: ClassVar[bool] = False
    """Its key ends with the day from which a value takes the place of the last."""
    labels: ClassVar[dict[str, Message]] = {}
    """Of the values that are not columns."""
    moving: ClassVar[tuple[str, ...]] = ()
    """The values that daily work moves on, so that a change in them is no news."""

    def __init__(self, context: Context, names: Names) -> None:
        self.context, self.names, self.batch, self.today = context, names, context.batch, context.today

    def identify(self, line: Line) -> Item:
        """Say which thing a row is about."""
        raise NotImplementedError

    def read(self, item: Item) -> dict[str, Any]:
        """Give the values of the item's rows, or raise `RowError`."""
        raise NotImplementedError

    def held(self) -> Iterable[Item]:
        """Give what Veedor holds, whether imported or decided. Of two with one key, the later counts."""
        raise NotImplementedError

    def write(self, item: Item, origin: Origin) -> None:
        raise NotImplementedError

    def remove(self, held: Item) -> None:
        """End an imported value that is corrected or withdrawn. For most, that its origin is replaced is enough."""

    def stored(self, item: Item) -> None:
        """Called once an item is written or withdrawn."""

    def obstacle(self, item: Item, held: Item | None) -> Message | None:
        """Say why the item cannot be stored or withdrawn, as Veedor stands."""
        return decided(held.decided_in) if held and held.decided_in else None

    def review(self, item: Item, held: Item | None) -> None:
        """Warn and ask about a value that is new or changed."""

    def in_order(self, items: list[Item]) -> list[Item]:
        return items

    def outdated(self) -> Iterable[Item]:
        """Give the imported values that must be stored again, or with no values withdrawn, as their basis changed."""
        return ()

    def rows_of(self, held: Item) -> Iterator[dict[str, Any]]:
        """Give the rows that would bring it into another installation."""
        yield held.names | held.values

    @staticmethod
    def abridged(key: str, written_value: Any) -> Any:
        """Give as much of a value as a page shows."""
        return written_value

    def warn(self, item: Item, key: str, code: str, message: Message, severity: Severity = Severity.WARNING) -> None:
        self.context.plan.findings.append(Finding(code, severity, "", message, item.cell(key), item.title))

    def ask(self, item: Item, key: str, queries: Sequence[Query]) -> None:
        for query in queries:
            self.warn(item, key, IMPLAUSIBLE, query.message)

    def require_past(self, line: Line, key: str) -> None:
        if line[key] and line[key] > self.today:
            raise line.error(key, Message("{day} has not come yet.", day=line[key]))

    def first_day(self, line: Line) -> date:
        """Give the day from which a value holds. One that is approved may be waiting for it, but not for years."""
        day: date = line["valid_from"]
        if day and day.year > self.today.year + 1:
            raise line.error("valid_from", years_ahead(day))
        return day


def years_ahead(day: date) -> Message:
    return Message("{day} is more than a year away. Check its year.", day=day)


def odd_year(year: int, last: int) -> Message:
    return Message(
        "{year} is not a year from {first} to {last}. Write all four digits.", year=year, first=FIRST_YEAR, last=last
    )


def decided(where: Message | str) -> Message:
    return Message("Veedor holds another value, which a file cannot change: {where}.", where=where)


def case_of(row: Any) -> Message | str:
    """Give `decided_in` for a row that has a case, unless it was imported."""
    return Message("case {number}", number=row.case.number) if row.case_id else ""


def entered(row: Any) -> Message | str:
    """Give `decided_in` for a row that someone recorded, unless it was imported."""
    return "" if row.origin_id else Message("recorded on {day}", day=Market.PANAMA.day_of(row.recorded_at))
