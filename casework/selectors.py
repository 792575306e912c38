"""Reads of the shared record, each limited to what the viewer may see."""

from dataclasses import dataclass

from django.db.models import Exists, OuterRef, Q, QuerySet, Subquery, TextField
from django.db.models.fields.json import KT
from django.db.models.functions import Cast

from casework.models import (
    ActDraft,
    Case,
    Document,
    Event,
    Finding,
    Import,
    Job,
    Notice,
    Obligation,
    Participant,
    Recipient,
    Upload,
    Version,
)
from casework.procedure import Act
from casework.verification_codes import as_printed
from figures.messages import Message
from portal.errors import Text
from registry.models import Organisation, User
from registry.roles import Party, Role


def cases_for(viewer: User) -> QuerySet[Case]:
    if viewer.organisation is None:
        return Case.objects.none()
    if viewer.is_operator:
        return Case.objects.filter(market=viewer.market)
    admitted = Participant.objects.filter(organisation=viewer.organisation).values("case")
    return Case.objects.filter(Q(organisation=viewer.organisation) | Q(pk__in=admitted))


def filings_for(viewer: User) -> QuerySet[Case]:
    """The cases whose contents the viewer may read. A regulator reads only what is sent to it."""
    return Case.objects.none() if viewer.party is Party.REGULATOR else cases_for(viewer)


def with_next_due(cases: QuerySet[Case], viewer: User) -> QuerySet[Case]:
    """Adds `due_at`, the end of the nearest open term that the viewer may see."""
    terms = obligations_for(viewer).filter(case=OuterRef("pk"), state=Obligation.State.OPEN)
    return cases.annotate(due_at=Subquery(terms.values("due_at")[:1])).select_related("organisation", "assignee")


def events_for(viewer: User) -> QuerySet[Event]:
    events = Event.objects.filter(case__in=cases_for(viewer), audience__contains=viewer.party or "nobody")
    if viewer.is_operator:
        return events
    # Two organisations of one kind can be in a case, and neither learns of the other's notices.
    is_own = Q(notice_number=None) | Q(notice_number__in=notices_for(viewer).values("number"))
    return events.alias(notice_number=Cast(KT("data__notice"), TextField())).filter(
        ~Q(kind__startswith="notice_") | is_own
    )


def versions_for(viewer: User) -> QuerySet[Version]:
    is_own = Q(case__organisation=viewer.organisation)
    return Version.objects.filter(Q(submitted_at__isnull=False) | is_own, case__in=filings_for(viewer))


def last_filed_versions() -> QuerySet[Version]:
    """Of every case, whoever asks. PostgreSQL would take a join to `next` to leave a single row, and plan badly."""
    filed = Version.objects.filter(submitted_at__isnull=False)
    return filed.exclude(Exists(filed.filter(previous=OuterRef("pk"))))


def findings_for(viewer: User) -> QuerySet[Finding]:
    found = Finding.objects.filter(Q(version=None) | Q(version__in=versions_for(viewer)), case__in=filings_for(viewer))
    return found if viewer.is_operator else found.filter(is_internal=False)


def notices_for(viewer: User) -> QuerySet[Notice]:
    if viewer.is_operator:
        return Notice.objects.filter(case__market=viewer.market)
    received = Recipient.objects.filter(organisation=viewer.organisation).values("notice")
    return Notice.objects.filter(Q(pk__in=received) | Q(sender=viewer.organisation))


def supersedable_by(viewer: User) -> QuerySet[Notice]:
    own = Notice.objects.filter(sender=viewer.organisation, superseded_by=None)
    return own.none() if viewer.role == Role.ANALYST else own


def notice_with_code(typed: str) -> Notice | None:
    """For anyone who holds the letter."""
    return Notice.objects.filter(code=as_printed(typed)).exclude(document=None).first()


def unacknowledged_by(viewer: User) -> QuerySet[Notice]:
    waiting = Recipient.objects.filter(notice=OuterRef("pk"), organisation=viewer.organisation, acknowledged_at=None)
    return Notice.objects.filter(Exists(waiting))


def documents_for(viewer: User) -> QuerySet[Document]:
    if viewer.party is None:
        # The file of a command has no sender either, and may hold figures.
        marked = Upload.objects.filter(document__owner=None).exclude(marked=None).values("marked")
        return Document.objects.filter(Q(added_by__role=Role.ADMINISTRATOR) | Q(pk__in=marked), owner=None)
    within_reach = Q(case__in=cases_for(viewer))
    if viewer.is_operator:
        imported = Import.objects.filter(market=viewer.market).values("document")
        within_reach |= Q(case=None, owner__market=viewer.market) | Q(pk__in=imported)
    notices = notices_for(viewer)
    return Document.objects.filter(
        Q(owner=viewer.organisation)
        | (within_reach & Q(audience__contains=viewer.party))
        | Q(pk__in=notices.exclude(document=None).values("document"))
        | Q(pk__in=Notice.enclosures.through.objects.filter(notice__in=notices).values("document"))
    )


def uploads_for(viewer: User) -> QuerySet[Upload]:
    return Upload.objects.filter(document__in=documents_for(viewer))


def obligations_for(viewer: User) -> QuerySet[Obligation]:
    if viewer.is_operator:
        return Obligation.objects.filter(market=viewer.market)
    return Obligation.objects.filter(Q(owner=viewer.organisation) | Q(case__in=filings_for(viewer)))


def jobs_for(viewer: User) -> QuerySet[Job]:
    """Those that the viewer's organisation asked for, and the system's own on cases that it may read."""
    if viewer.organisation is None:
        return Job.objects.filter(requested_by__role=Role.ADMINISTRATOR)
    by_system = Q(requested_by=None, case__in=filings_for(viewer))
    return Job.objects.filter(Q(requested_by__organisation=viewer.organisation) | by_system)


def addresses_of(organisation: Organisation) -> list[str]:
    people = organisation.people.filter(is_active=True).select_related("principal")
    return list(filter(None, (organisation.email, *(person.address for person in people if person.has_joined))))


def arrival_of(case: Case) -> Event:
    """Give the event that brought the case to the state in which it stands."""
    before = case.events.exclude(state=case.state).last()
    return case.events.filter(sequence__gt=before.sequence if before else 0).earliest("sequence")


def papers_in(case: Case) -> QuerySet[Event]:
    """The acts that the operator's staff entered from paper."""
    return case.events.filter(data__has_key="paper")


def drafts_for(viewer: User) -> QuerySet[ActDraft]:
    own = ActDraft.objects.filter(author__organisation=viewer.organisation, case__in=cases_for(viewer))
    return own.select_related("case__organisation", "author")


@dataclass(frozen=True)
class Offer:
    act: Act
    obstacle: Text | None


def obstacle_to(case: Case, act: Act, viewer: User) -> Text | None:
    if act.approves and papers_in(case).filter(actor=viewer).exists():
        return Message("You entered a paper in this case, so another person must decide it.")
    return act.guard(case, viewer) if act.guard else None


def acts_offered(case: Case, viewer: User) -> list[Offer]:
    """The acts that belong to this person in the case's state, each with whatever stands in its way."""
    return [
        Offer(act, obstacle_to(case, act, viewer))
        for act in case.workflow.acts
        if viewer.role in act.roles and case.state in act.sources and (act.applies is None or act.applies(case))
    ]
