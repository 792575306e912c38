"""When the year's factors take effect, no unit may be left without one."""

from contextlib import suppress
from datetime import date, datetime

from django.db.models import Exists, OuterRef, Q

from audits.services import obligations
from audits.services.non_filers import lacks_a_fallback
from audits.services.provisional import uncovered_units
from audits.states import State
from casework.models import Obligation
from casework.services.acts import perform
from casework.services.obligations import open_obligation
from casework.services.sweeps import sweep
from declarations.models import AnnualReport, OmFactor
from figures.markets import Market
from figures.messages import Message
from portal.errors import RefusedError
from registry.selectors import operator_of


@sweep
def cover_open_reports(now: datetime) -> None:
    today = Market.PANAMA.day_of(now)
    has_factors = Exists(OmFactor.objects.filter(case=OuterRef("pk")))
    lacks_cost = Exists(
        Obligation.objects.filter(case=OuterRef("pk"), code=obligations.EFFICIENT_COST, state=Obligation.State.OPEN)
    )
    due = AnnualReport.objects.filter(case__is_closed=False, valid_from__lte=today, valid_to__gte=today)
    for report in due.filter(~has_factors | lacks_cost | Q(case__state=State.DRAFT)).select_related("case", "agent"):
        with suppress(RefusedError):  # Someone acted on the case first, and the next sweep looks again.
            _cover(report, today)


def _cover(report: AnnualReport, today: date) -> None:
    case = report.case
    # A report opened only after April, as in a new installation, gave the agent no chance to file in time.
    had_its_chance = Market.PANAMA.day_of(case.opened_at) < report.valid_from
    if case.state == State.DRAFT and had_its_chance and not lacks_a_fallback(case, None):
        perform(case, "apply_fallback", None)
        return
    values = [figure.value for figure in uncovered_units(report, today).values()]
    if any(value is not None for value in values):
        perform(case, "run_provisionally", None)
    if None in values and not case.obligations.filter(code=obligations.EFFICIENT_COST).exists():
        open_obligation(
            obligations.EFFICIENT_COST,
            operator_of(Market.PANAMA),
            Message("Record an efficient cost, or decide the case"),
            today,
            report.methodology.rules.not_declared_article,
            case=case,
            consequence=Message("Until then, a unit has no O&M factor for dispatch."),
        )
