"""An import and its values as tables."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from casework.models import Origin
from figures.findings import Severity
from figures.messages import Message
from figures.plausibility import IMPLAUSIBLE
from portal.tables import Column, Table
from takeover.display.values import values_of
from takeover.rules.plan import Outcome, Plan
from takeover.services.parts import FORMS, PARTS

_PARTS = {part.form.key: part for part in PARTS}
_CELL = Column("cell", _("Cell"))
_SUBJECT = Column("subject", _("Concerns"))
_REMARK_COLUMNS = (_CELL, _SUBJECT, Column("message", _("What to check")))
PROBLEM_COLUMNS = (_CELL, Column("message", _("Problem")))
CHANGE_COLUMNS = (_CELL, _SUBJECT, Column("detail", _("Values")))


def counts_table(plan: Plan) -> Table:
    counts = {outcome: plan.counts(outcome) for outcome in Outcome}
    sheet = Column(
        "sheet",
        _("Sheet"),
        lambda key: FORMS[key].name,
        link=lambda key: f"?sheet={key}#new" if counts[Outcome.CREATED][key] else None,
    )
    columns = (Column(outcome, outcome.label, counts[outcome].get, 0) for outcome in Outcome)
    return Table((sheet, *columns), [key for key in plan.sheets if any(its[key] for its in counts.values())])


def remarks_tables(plan: Plan) -> dict[str, Table]:
    others = [it for it in plan.findings if it.code != IMPLAUSIBLE]
    return {
        "implausible": Table(_REMARK_COLUMNS, plan.implausible),
        "warnings": Table(_REMARK_COLUMNS, [it for it in others if it.severity is not Severity.INFO]),
        "remarks": Table(_REMARK_COLUMNS, [it for it in others if it.severity is Severity.INFO]),
    }


def values_in(origin: Origin) -> Message:
    values = {key: value for key, value in origin.values.items() if key != "reference"}
    return values_of(_PARTS[origin.sheet], values) if origin.values else Message("Withdrawn")


def _standing(origin: Any) -> object:
    return _("Corrected later") if origin.is_replaced else None


ORIGIN_COLUMNS = (
    Column("sheet", _("Sheet"), lambda origin: FORMS[origin.sheet].name, sort=True),
    Column("subject", _("Concerns"), sort=True),
    Column("values", _("Values"), values_in),
    Column("citation", _("Source")),
    Column("is_replaced", _("Remarks"), _standing, tone=lambda origin: "plain" if origin.is_replaced else ""),
)
