"""Where each kind of case can stand."""

from figures.messages import LabelledEnum, Message


class WeeklyState(LabelledEnum):
    DRAFT = "draft", Message("Draft")
    FILED = "filed", Message("Declaration filed")
    RETURNED = "returned", Message("Returned for correction")
    MISSED = "missed", Message("Week missed")
    WITHDRAWN = "withdrawn", Message("Case withdrawn")


class WeekState(LabelledEnum):
    UNPUBLISHED = "unpublished", Message("Not published")
    PUBLISHED = "published", Message("Costs published")


class FilingState(LabelledEnum):
    DRAFT = "draft", Message("Draft")
    FILED = "filed", Message("Filed")
    RETURNED = "returned", Message("Returned for correction")
    WITHDRAWN = "withdrawn", Message("Case withdrawn")


class PetitionState(LabelledEnum):
    PENDING = "pending", Message("Awaiting the CND's decision")
    GRANTED = "granted", Message("Request approved")
    DENIED = "denied", Message("Request denied")
    WITHDRAWN = "withdrawn", Message("Request withdrawn")


class StockState(LabelledEnum):
    KEPT = "kept", Message("Inventory in use")
    WITHDRAWN = "withdrawn", Message("Case withdrawn")


class SupportState(LabelledEnum):
    NEW = "new", Message("Not yet sent")
    DEMANDED = "demanded", Message("Support demanded")
    ANSWERED = "answered", Message("Support under review")
    SUPPORTED = "supported", Message("Price supported")
    UNSUPPORTED = "unsupported", Message("Price not supported")
    WITHDRAWN = "withdrawn", Message("Case withdrawn")


class UnitFileState(LabelledEnum):
    SETTLED = "settled", Message("Nothing to decide")
    TO_DECIDE = "to_decide", Message("Awaiting the CND's decision")
