"""The markets that Veedor serves, each with its clock and its way of writing numbers."""

from datetime import date, datetime, time
from typing import Any
from zoneinfo import ZoneInfo

from figures.messages import LabelledEnum, Message
from figures.numbers import NumberStyle


class Market(LabelledEnum):
    """Each row is the country's ISO code, its name, its time zone, its way of writing numbers and its paper."""

    PANAMA = "PA", Message("Panama"), "America/Panama", NumberStyle(",", ".", "B/."), "letter"
    COLOMBIA = "CO", Message("Colombia"), "America/Bogota", NumberStyle(".", ",", "COP"), "letter"
    ARGENTINA = "AR", Message("Argentina"), "America/Argentina/Buenos_Aires", NumberStyle(".", ",", "USD"), "A4"

    def __init__(self, *row: Any) -> None:
        _code, _label, self._zone, self._style, self.paper = row

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self._zone)

    @property
    def style(self) -> NumberStyle:
        return self._style

    def local(self, moment: datetime) -> datetime:
        """Put a moment on the market's clock. One with no offset is taken to be on it already."""
        return moment.astimezone(self.zone) if moment.tzinfo else moment.replace(tzinfo=self.zone)

    def day_of(self, moment: datetime) -> date:
        return self.local(moment).date()

    def end_of(self, day: date) -> datetime:
        """Return the last instant at which an act due on `day` is timely."""
        return datetime.combine(day, time.max, self.zone)
