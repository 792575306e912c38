"""What the parts of the registry share. Their rows change in place, and the registry's history keeps each change."""

from typing import Any, ClassVar

from django.core.exceptions import ValidationError
from django.db.models import Model

from casework.models import Origin
from figures.messages import Message
from registry.services.records import keep
from sheets.values.cells import compact
from takeover.formats.workbook import Line
from takeover.services.parts.base import Item, Part


class Registered(Part):
    """An item's `row` is the one that it changes, if any."""

    columns_of: ClassVar[dict[str, str]] = {}
    """The column of each field that has another name."""

    def store(self, item: Item, reason: str) -> Model:
        raise NotImplementedError

    def write(self, item: Item, origin: Origin) -> None:
        item.row = self.store(item, origin.source)

    def keep(self, item: Item, row: Model, reason: str, sets: Any = None, **values: Any) -> Model:
        for name, value in values.items():
            setattr(row, name, value)
        self.validate(item, row, *values)
        return keep(row, self.batch.actor, reason, sets)

    def validate(self, item: Item, row: Model, *names: str) -> None:
        try:
            row.clean_fields([it.name for it in row._meta.fields if it.is_relation or it.name not in names])
        except ValidationError as error:
            name, messages = next(iter(error.message_dict.items()))
            raise item.error(self.columns_of.get(name, name), Message.verbatim(messages[0])) from None

    def name_in(self, line: Line, key: str) -> str:
        """Give a name as files are matched by it."""
        if not (name := compact(line[key])):
            raise line.error(key, Message("Include at least one letter or digit."))
        return name
