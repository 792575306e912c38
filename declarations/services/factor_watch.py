"""Watching every unit's factor: telling its agent, and telling the CND what it must decide."""

from contextlib import suppress
from datetime import date, datetime

from django.db import transaction
from django.urls import reverse

from casework.models import Finding, Obligation
from casework.services.acts import perform
from casework.services.findings import store_findings
from casework.services.obligations import cancel, meet, open_obligation, void
from casework.services.sweeps import sweep
from declarations.models import Publication
from declarations.selectors.differences import (
    PUBLICATION_DIFFERS,
    STORED_FACTOR_DIFFERS,
    published_differences,
    stored_differences,
)
from declarations.selectors.dispatch import publication_of
from declarations.selectors.governing import FactorRecord
from declarations.selectors.weeks import declarable_weeks
from declarations.services.unit_files import file_of
from figures.markets import Market
from figures.messages import Message
from portal.errors import RefusedError
from registry.models import Unit
from registry.roles import Party
from registry.selectors import operator_of, organisations_in

DECIDE_FACTOR, PUBLISH_AGAIN = "decide_unit_factor", "publish_week_again"


@sweep
def watch_factors(now: datetime) -> None:
    if not (Unit.objects.exists() and organisations_in(Market.PANAMA, Party.OPERATOR).exists()):
        return
    record, today = FactorRecord(), Market.PANAMA.day_of(now)
    answers = {unit_id: answer for unit_id in record.fleet.units if (answer := record.on(unit_id, today))}
    # A report's own case tells of its units, and holds the duty for them.
    outside = {pk: answer for pk, answer in answers.items() if not record.open_report_of(pk, answer.year)}
    for unit in Unit.objects.filter(pk__in=[pk for pk in outside if record.untold(pk, today)]):
        with suppress(RefusedError), transaction.atomic():
            perform(file_of(unit), "announce", None)
    _keep_duties({pk: answer.article for pk, answer in outside.items() if answer.needs_decision}, now)
    _flag_stored_factors(record, today)
    _flag_published_weeks(record, now)


def void_duties_never_owed(now: datetime) -> None:
    """An import shows that these units had a factor all along."""
    running = Obligation.objects.filter(code=DECIDE_FACTOR, state=Obligation.State.OPEN)
    if not running.exists():
        return
    record, today = FactorRecord(), Market.PANAMA.day_of(now)
    lacking = (pk for pk in record.fleet.units if (answer := record.on(pk, today)) and answer.needs_decision)
    void(running.exclude(address__in=[reverse("registry:unit", args=[pk]) for pk in lacking]), now)


def _keep_duties(articles: dict[int, str], now: datetime) -> None:
    """Keep one duty open for each unit in service that has no approved factor."""
    running = Obligation.objects.filter(code=DECIDE_FACTOR, state=Obligation.State.OPEN)
    addresses = {reverse("registry:unit", args=[unit_id]): unit_id for unit_id in articles}
    meet(running.exclude(address__in=addresses), now)
    told = set(running.values_list("address", flat=True))
    for unit in Unit.objects.filter(pk__in=[pk for address, pk in addresses.items() if address not in told]):
        open_obligation(
            DECIDE_FACTOR,
            operator_of(Market.PANAMA),
            Message("Decide the O&M factor of {unit}", unit=str(unit)),
            Market.PANAMA.day_of(now),
            articles[unit.pk],
            subject=f"{unit.pk}-{now.isoformat()}",
            consequence=Message("No peer or efficient cost gives it one, so its first declared value is held."),
            address=unit.get_absolute_url(),
        )


def _flag_stored_factors(record: FactorRecord, today: date) -> None:
    differences = stored_differences(record, today)
    for unit in Unit.objects.filter(pk__in=differences):
        case, finding = file_of(unit), differences[unit.pk].finding
        if finding.message not in [it.message for it in case.findings.filter(code=STORED_FACTOR_DIFFERS)]:
            perform(case, "raise_finding", None, {"finding": finding})


def _flag_published_weeks(record: FactorRecord, now: datetime) -> None:
    running = Obligation.objects.filter(code=PUBLISH_AGAIN, state=Obligation.State.OPEN)
    cancel(running.exclude(case__dispatch_week__week__in=declarable_weeks()), now)
    for publication in filter(None, map(publication_of, declarable_weeks())):
        week = publication.dispatch_week
        if not _has_differences(publication, record):
            meet(running.filter(case=week.case), now)
        elif not running.filter(case=week.case).exists():
            open_obligation(
                PUBLISH_AGAIN,
                operator_of(Market.PANAMA),
                Message("Publish the week of {week} again, or waive the difference", week=week.week),
                week.last_day,
                "",
                case=week.case,
                consequence=Message(
                    "The week stays published with a factor or a unit that the record no longer gives."
                ),
                address=reverse("declarations:week", args=[week.week]),
            )


@transaction.atomic
def _has_differences(publication: Publication, record: FactorRecord) -> bool:
    """Bring the publication's findings up to date, and say whether any is not waived."""
    found = {(it.subject, it.message): it for it in published_differences(publication, record)}
    stored = {(it.subject, it.message): it for it in publication.version.findings.filter(code=PUBLICATION_DIFFERS)}
    outdated = [it.pk for key, it in stored.items() if key not in found and it.state == Finding.State.OPEN]
    Finding.objects.filter(pk__in=outdated).delete()
    new = [finding for key, finding in found.items() if key not in stored]
    store_findings(publication.dispatch_week.case, new, publication.version, internal=True)
    return any(key not in stored or stored[key].state != Finding.State.WAIVED for key in found)
