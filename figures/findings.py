"""What a check has to say about a filing."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from figures.messages import LabelledEnum, Message
from figures.numbers import plain


class Severity(LabelledEnum):
    ERROR = "error", Message("Non-compliance")
    WARNING = "warning", Message("Warning")
    INFO = "info", Message("For information")

    @property
    def tone(self) -> str:
        return {"error": "bad", "warning": "warn"}.get(self, "info")


@dataclass(frozen=True, slots=True)
class Finding:
    code: str
    severity: Severity
    article: str
    message: Message
    cell: str | None = None
    subject: str = ""
    """What it concerns, such as a unit's code."""
    amount: Decimal | None = None
    """The money at stake."""
    lines: Mapping[str, str] = field(default_factory=dict, hash=False)
    """The filter that selects the source lines that it rests on, as in a `Figure`."""

    def to_json(self) -> dict[str, Any]:
        """Give the public form, with the message in the current language."""
        return {
            "code": self.code,
            "severity": self.severity.value,
            "article": self.article,
            "message": str(self.message),
            "cell": self.cell,
            "subject": self.subject,
            "amount": plain(self.amount),
        }

    def to_stored(self) -> dict[str, Any]:
        """Give the form that is stored, with the message in every language."""
        return (
            self.to_json() | {"message": self.message.to_json()} | ({"lines": dict(self.lines)} if self.lines else {})
        )

    @classmethod
    def from_stored(cls, stored: Mapping[str, Any]) -> "Finding":
        amount = None if stored["amount"] is None else Decimal(stored["amount"])
        converted = {"severity": Severity(stored["severity"]), "message": Message.from_json(stored["message"])}
        return cls(**{**stored, **converted, "amount": amount})
