"""A rehearsal as the check page shows it."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext_lazy as _

from casework.models import Finding
from figures.findings import Severity
from portal.display import day, number, percent
from portal.errors import Text
from portal.rehearsal import Comparison, FindingShown, Rehearsal
from portal.tables import Column, Table

_ROWS_UNFOLDED = 8
_NOTABLE_CHANGE = Decimal("0.25")
_BESIDE = {
    "declared": _("As declared"),
    "audited": _("As audited"),
    "recomputed": _("As recomputed"),
    "last": _("The last one"),
    "in_force": _("In force today"),
}


def rehearsal_context(rehearsal: Rehearsal) -> dict[str, Any]:
    """Give what `casework/rehearsal.html` needs. Long tables are cut, and their other rows folded."""
    figures, findings = rehearsal.figures, rehearsal.findings
    if len(figures) > _ROWS_UNFOLDED:
        figures = sorted(figures, key=lambda it: -abs(it.change or Decimal(0)))
    columns, days = _figure_columns(figures), {_days(it) for it in figures}
    # What was waived is what nobody else will look at, so none of it is folded.
    unfolded = [it for place, it in enumerate(findings) if place < _ROWS_UNFOLDED or _was_waived_at_a_cost(it)]
    return {
        "rehearsal": rehearsal,
        "figure_name": _name(figures[0]) if len({_name(it) for it in figures}) == 1 else "",
        "figure_days": days.pop() if len(days) == 1 else "",
        "figures_shown": Table(columns, figures[:_ROWS_UNFOLDED]),
        "figures_folded": Table(columns, figures[_ROWS_UNFOLDED:]),
        "finding_totals": [total for state in Finding.State if (total := _total(findings, state))],
        "findings_shown": Table(_finding_columns(findings), unfolded),
        "findings_folded": Table(_finding_columns(findings), [it for it in findings if it not in unfolded]),
    }


def _name(figure: Comparison) -> str:
    return f"{figure.label} ({figure.unit})" if figure.unit else str(figure.label)


def _days(figure: Comparison) -> Text:
    if figure.first_day and figure.last_day:
        return _("From %(first)s to %(last)s") % {"first": day(figure.first_day), "last": day(figure.last_day)}
    if figure.first_day:
        return _("From %(first)s") % {"first": day(figure.first_day)}
    return _("No day: it only stays on record") if figure.last_day else ""


def _figure_columns(figures: Sequence[Comparison]) -> list[Column]:
    def amount(key: str, label: Text) -> Column:
        return Column(key, label, lambda it: number(getattr(it, key), it.places), is_right_aligned=True)

    def tone(figure: Comparison) -> str:
        return "warn" if abs(figure.change or Decimal(0)) >= _NOTABLE_CHANGE else ""

    columns = [Column("subject", _("Concerns"))]
    if len({_name(it) for it in figures}) > 1:
        columns.append(Column("label", _("Figure"), _name))
    columns.append(amount("value", _("With this act")))
    columns += [
        amount(key, name) for key, name in _BESIDE.items() if any(getattr(it, key) is not None for it in figures)
    ]
    if any(it.change is not None for it in figures):
        columns.append(
            Column("change", _("Variation"), lambda it: percent(it.change, 1), tone=tone, is_right_aligned=True)
        )
    if len({_days(it) for it in figures}) > 1:
        columns.append(Column("days", _("Days that it will govern"), _days))
    return columns


def _finding_columns(findings: Sequence[FindingShown]) -> list[Column]:
    def decision(finding: FindingShown) -> str:
        return ": ".join(filter(None, (finding.decided_by, finding.reason)))

    def tone(finding: FindingShown) -> str:
        return "warn" if finding.state == Finding.State.WAIVED else Severity(finding.severity).tone

    columns = [
        Column("state", _("Decision"), lambda it: Finding.State(it.state).label, tone=tone),
        Column("subject", _("Concerns")),
        Column("message", _("Finding")),
    ]
    if any(it.amount is not None for it in findings):
        columns.append(Column("amount", _("Amount at stake"), places=2))
    return (
        [*columns, Column("reason", _("Who decided, and why"), decision)] if any(map(decision, findings)) else columns
    )


def _was_waived_at_a_cost(finding: FindingShown) -> bool:
    return finding.state == Finding.State.WAIVED and (bool(finding.amount) or finding.severity == Severity.ERROR)


def _total(findings: Sequence[FindingShown], state: Finding.State) -> dict[str, Any] | None:
    own = [finding for finding in findings if finding.state == state]
    amount = sum((abs(finding.amount) for finding in own if finding.amount), Decimal(0))
    return {"label": state.label, "count": len(own), "amount": amount} if own else None
