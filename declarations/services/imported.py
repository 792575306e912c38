"""Keeping the terms in step with what was received and decided before Veedor."""

from datetime import datetime, timedelta

from django.conf import settings
from django.urls import reverse

from casework.models import Obligation
from casework.services.obligations import meet, obligation_on, open_obligation, void
from casework.services.targets import OWN_TARGET
from declarations.models import AnnualReport, ImportedFiling
from declarations.rules.deadlines import FilingKind, review_due
from declarations.selectors.imported import closed_before_veedor, imported_receipt
from declarations.services.programme import PROGRAMME_TERM
from declarations.services.quarterly import QUARTERLY_TERM
from figures.markets import Market
from figures.messages import Message
from registry.roles import Party
from registry.selectors import edition_for, organisations_in

ENTER_REPORT = "enter_imported_report"


def settle_imported_filings(now: datetime) -> None:
    """Meet the terms that they had met, and give the CND one for each annual report that is still in review."""
    wanted = []
    for filing in ImportedFiling.objects.select_related("agent"):
        received_at = min(now, Market.PANAMA.end_of(filing.received_on))
        if filing.kind == FilingKind.QUARTERLY:
            meet(obligation_on(QUARTERLY_TERM, filing.agent, f"{filing.year}-{filing.quarter}"), received_at)
        elif filing.kind == FilingKind.PROGRAMME:
            meet(obligation_on(PROGRAMME_TERM, filing.agent, str(filing.year)), received_at)
        elif awaits_entry(filing) and (term := _open_entry_term(filing, now)):
            wanted.append(term.pk)
    void(Obligation.objects.filter(code=ENTER_REPORT, state=Obligation.State.OPEN).exclude(pk__in=wanted), now)


def awaits_entry(filing: ImportedFiling) -> bool:
    entered = AnnualReport.objects.filter(agent=filing.agent_id, year=filing.year).exclude(received_at=None)
    return not (filing.agent_id in closed_before_veedor(filing.year) or entered.exists())


def note_entry(report: AnnualReport, at: datetime) -> datetime | None:
    """Meet the CND's term to enter a report that came before Veedor, and say when that one was received."""
    if filing := imported_receipt(report.agent_id, report.year):
        meet(Obligation.objects.filter(code=ENTER_REPORT, key__endswith=f":{filing.pk}"), at)
        return min(at, Market.PANAMA.end_of(filing.received_on))
    return None


def _open_entry_term(filing: ImportedFiling, now: datetime) -> Obligation | None:
    operator, edition = organisations_in(Market.PANAMA, Party.OPERATOR).first(), edition_for(filing.year)
    if operator is None:
        return None
    legal = None if filing.answered_on else review_due(Market.PANAMA.end_of(filing.received_on), edition)
    return open_obligation(
        ENTER_REPORT,
        operator,
        Message(
            "Enter the report of {agent} on {year}, received on {day}",
            agent=filing.agent.short_name,
            year=filing.year,
            day=filing.received_on,
        ),
        legal or Market.PANAMA.day_of(now) + timedelta(days=settings.VEEDOR_TARGET_DAYS),
        edition.rules.review_days.article if legal else "",
        subject=str(filing.pk),
        consequence=Message("The CND is in breach of its term. Silence approves nothing.") if legal else OWN_TARGET,
        address=f"{reverse('declarations:open_paper', args=[filing.agent_id, 'annual_report'])}?year={filing.year}",
    )
