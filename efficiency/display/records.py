"""The columns in which cases, curves, hours and maintenance are listed, wherever they appear."""

from dataclasses import replace
from typing import Any

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from casework.columns import approval_of
from casework.models import Case, Obligation
from casework.time_left import time_left, urgency
from efficiency.models import Duty, HoursReport, MajorMaintenance
from efficiency.rules.wording import equation
from efficiency.selectors.standing import Status
from efficiency.states import StudyState
from figures.markets import Market
from portal.tables import Column, to_own_page

STATUS_TONES = {
    Status.NO_CURVE: "warn",
    Status.OVERDUE: "bad",
    Status.DUE: "warn",
    Status.NEAR: "warn",
    Status.UNREPORTED: "warn",
    Status.DESIGN_DATA: "info",
    Status.CURRENT: "good",
    Status.RETIRED: "plain",
}
_STATE_TONES = {StudyState.INVALIDATED: "bad", StudyState.REFERRED: "bad", StudyState.WITHDRAWN: "plain"}


def unit_address(unit_id: int) -> str:
    return reverse("efficiency:unit", args=[unit_id])


def _state_tone(case: Case) -> str:
    return next((tone for state, tone in _STATE_TONES.items() if state == case.state), case.tone)


def _curve_standing(curve: Any) -> tuple[object, str]:
    today = Market.PANAMA.day_of(timezone.now())
    if curve.revoked_on:
        return _("Corrected or withdrawn") if curve.origin_id else _("Approval revoked"), "plain"
    if not curve.is_in_force:
        return (
            (_("Not yet in force"), "info") if curve.valid_from > today else (_("Replaced by a later curve"), "plain")
        )
    return (_("In force, test overdue"), "bad") if curve.has_lapsed(today) else (_("Curve in force"), "good")


def _duty_standing(duty: Duty) -> tuple[object, str]:
    term = duty.obligation
    if term.state == Obligation.State.OPEN:
        return time_left(term.due_at), urgency(term.due_at)
    return (_("Met late"), "warn") if term.is_late else (term.get_state_display(), "plain")


def _voiding(entry: HoursReport | MajorMaintenance) -> object:
    if entry.voided_at is None:
        return None
    return _("Voided: %(reason)s") % {"reason": entry.void_reason} if entry.void_reason else _("Corrected later")


_CASE = Column("case__number", _("Case"), sort=True, link=to_own_page)
_STATE = Column("case__stage", _("State"), sort="case__state", tone=lambda row: _state_tone(row.case))
_SUBJECT = Column("subject", _("Unit"), sort="unit__plant__name", link=lambda row: unit_address(row.unit_id))
_BASIS = Column("basis", _("Basis of the curve"), sort=True)
_RECORDED = (
    Column(
        "recorded_by__name",
        _("Recorded by"),
        lambda entry: entry.origin.citation if entry.origin else entry.recorded_by,
    ),
    Column("voided_at", _("Remarks"), _voiding, tone=lambda entry: "plain" if entry.voided_at else ""),
)

STUDY_COLUMNS = (
    _CASE,
    _SUBJECT,
    _BASIS,
    _STATE,
    Column("case__turn", _("Whose turn"), sort=True),
    Column("first_day", _("Scheduled for"), sort=True),
)
CURVE_COLUMNS = (
    replace(_CASE, value=approval_of),
    _SUBJECT,
    Column("coefficients", _("Heat input (MMBtu/h)"), lambda curve: equation(curve.polynomial.coefficients)),
    _BASIS,
    Column("valid_from", _("In force from"), sort=True),
    Column("is_in_force", _("State"), lambda it: _curve_standing(it)[0], tone=lambda it: _curve_standing(it)[1]),
)
FACTOR_COLUMNS = (
    _CASE,
    Column("curve__subject", _("Unit"), link=lambda filing: unit_address(filing.curve.unit_id)),
    _STATE,
    Column("approved__figure", _("Performance factor"), places=4),
    Column("approved__measured_to", _("Last day measured")),
    Column("approved__valid_from", _("In force from")),
)
HOURS_COLUMNS = (
    Column("unit", _("Unit"), lambda report: str(report.unit), sort=True, link=lambda it: unit_address(it.unit_id)),
    Column("first_day", _("First day of the period"), sort=True),
    Column("last_day", _("Last day of the period"), sort=True),
    Column("hours", _("Operating hours"), places=1),
    *_RECORDED,
)
MAINTENANCE_COLUMNS = (
    Column("plant__name", _("Plant"), sort=True),
    Column("finished_on", _("Finished on"), sort=True),
    Column("units", _("Units overhauled"), lambda entry: ", ".join(unit.code for unit in entry.units.all())),
    Column("plant_units", _("Units in the plant"), places=0),
    Column("description", _("Work done")),
    *_RECORDED,
)
DUTY_COLUMNS = (
    Column("cause", _("Trigger")),
    Column("article", _("Article"), lambda duty: duty.obligation.article),
    Column("arose_on", _("Arose on")),
    Column("obligation__due_at", _("Due"), lambda duty: Market.PANAMA.day_of(duty.obligation.due_at)),
    Column("state", _("State"), lambda duty: _duty_standing(duty)[0], tone=lambda duty: _duty_standing(duty)[1]),
)
