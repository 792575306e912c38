"""When the year's factors take effect, no unit may be left without one."""

from contextlib import suppress
from datetime import datetime

from django.db.models import Exists, OuterRef

from audits.services import obligations
from audits.services.non_filers import is_overdue
from audits.states import State
from casework.models import Obligation
from casework.services.acts import perform
from casework.services.obligations import meet, open_obligation
from casework.services.sweeps import sweep
from declarations.models import AnnualReport, OmFactor
from declarations.rules.governing.facts import Reason
from declarations.selectors.annual import standing_reports
from declarations.selectors.factors import awaiting_outcome
from declarations.selectors.governing import FactorRecord
from figures.markets import Market
from figures.messages import Message
from portal.errors import RefusedError
from registry.selectors import operator_of


@sweep
def cover_open_reports(now: datetime) -> None:
    """Tell each agent what governs while its report has no outcome. The factors themselves do not wait for this."""
    today = Market.PANAMA.day_of(now)
    has_outcome = Exists(OmFactor.objects.filter(case=OuterRef("pk"), reason=Reason.DECIDED, revocation=None))
    begun = standing_reports().filter(~has_outcome, valid_from__lte=today, year__gte=today.year - 2)
    if reports := list(begun.select_related("case", "agent")):
        record = FactorRecord()
        for report in reports:
            with suppress(RefusedError):  # Someone acted on the case first, and the next sweep looks again.
                _cover(report, record, now)


def _cover(report: AnnualReport, record: FactorRecord, now: datetime) -> None:
    case, today = report.case, Market.PANAMA.day_of(now)
    answers = awaiting_outcome(report, today, record)
    # A report opened only after April, as in a new installation, gave the agent no chance to file in time.
    if case.state == State.DRAFT and report.opened_on < report.valid_from and is_overdue(case):
        perform(case, "apply_fallback", None)
    elif any(record.untold(unit_id, today) for unit_id in answers):
        perform(case, "run_provisionally", None)
    duties = case.obligations.filter(code=obligations.EFFICIENT_COST, state=Obligation.State.OPEN)
    if not any(answer.needs_decision for answer in answers.values()):
        meet(duties, now)
    elif not duties.exists():
        open_obligation(
            obligations.EFFICIENT_COST,
            operator_of(Market.PANAMA),
            Message("Record an efficient cost, or decide the case"),
            today,
            report.methodology.rules.not_declared_article,
            case=case,
            subject=today.isoformat(),
            consequence=Message("Until then, a unit has no approved O&M factor: no peer or efficient cost gives one."),
        )
