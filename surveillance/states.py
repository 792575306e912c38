"""Where each kind of case can stand."""

from figures.messages import LabelledEnum, Message


class ReportState(LabelledEnum):
    REPORTED = "reported", Message("Reported to the regulator")


class ConductState(LabelledEnum):
    NOTIFIED = "notified", Message("Awaiting the agent's explanation")
    ANSWERED = "answered", Message("Explanation received")
    FORWARDED = "forwarded", Message("Forwarded to the regulator")
    WITHDRAWN = "withdrawn", Message("Withdrawn after a rerun")
