"""Reads, each limited to what the viewer may see. Pages and endpoints have already checked the market."""

from datetime import date

from django.db.models import Count, Exists, OuterRef, Prefetch, Q, QuerySet

from casework.models import Case, Event
from casework.selectors import addresses_of, cases_for, events_for, with_next_due
from figures.markets import Market
from registry.models import Organisation, User
from registry.roles import Party
from registry.selectors import organisations_in
from surveillance.formats.file_names import FileKind
from surveillance.models import (
    Agent,
    ConductCase,
    ControlDeclaration,
    DayCase,
    DayRun,
    DeliveredFile,
    Delivery,
    InputFile,
    Policy,
    Resource,
    ResourceResult,
    RunRequest,
    Standing,
    Unit,
)
from surveillance.rules.control import ControlKind
from surveillance.rules.matching import Ground
from surveillance.rules.names import name_key
from surveillance.rules.spot import spot_window


def policy() -> Policy:
    return Policy.objects.filter(pk=1).first() or Policy(pk=1)


def has_regulator() -> bool:
    return organisations_in(Market.COLOMBIA, Party.REGULATOR).exists()


def runs_for(viewer: User) -> QuerySet[DayRun]:
    """Return the runs. Agents and the regulator read only what was reported, and so never a what-if."""
    runs = DayRun.objects.select_related("request__requested_by", "report").defer("inputs", "references")
    return runs if viewer.is_operator else runs.filter(report__isnull=False)


def latest_runs_for(viewer: User) -> QuerySet[DayRun]:
    """Return each day's last version."""
    runs = runs_for(viewer).exclude(number=None)
    return runs.filter(~Exists(runs.filter(day=OuterRef("day"), number__gt=OuterRef("number"))))


def is_superseded(run: DayRun) -> bool:
    return run.number is not None and DayRun.objects.filter(day=run.day, number__gt=run.number).exists()


def run_compared_with(run: DayRun, viewer: User) -> DayRun | None:
    """Return the version before it or, for a what-if, the day's real result."""
    versions = runs_for(viewer).filter(day=run.day).exclude(number=None).order_by("-number")
    return (versions.filter(number__lt=run.number) if run.number else versions).first()


def standings_for(viewer: User) -> QuerySet[Standing]:
    rows = Standing.objects.filter(run__in=runs_for(viewer).values("pk")).select_related("run")
    rows = rows.defer("run__inputs", "run__references")
    return rows.filter(agent__organisation=viewer.organisation) if viewer.party is Party.AGENT else rows


def results_for(viewer: User) -> QuerySet[ResourceResult]:
    rows = ResourceResult.objects.filter(run__in=runs_for(viewer).values("pk")).select_related("run", "agent")
    rows = rows.defer("run__inputs")
    if viewer.party is not Party.AGENT:
        return rows
    readable = ResourceResult.readers.through.objects.filter(agent__organisation=viewer.organisation)
    return rows.filter(pk__in=readable.values("resourceresult"))


def days_for(viewer: User) -> QuerySet[DayRun]:
    """Return each day's last version, and whether the viewer's part has a pivotal company, a failure or a gap."""
    results = results_for(viewer).filter(run=OuterRef("pk"))
    return latest_runs_for(viewer).annotate(
        has_pivotal=Exists(standings_for(viewer).filter(run=OuterRef("pk"), pivotal_count__gt=0)),
        has_failed=Exists(results.filter(verdict=ResourceResult.Verdict.FAILED)),
        has_gap=Exists(results.filter(verdict=ResourceResult.Verdict.NOT_TESTED)),
    )


def cases_of_day(day: date, viewer: User) -> QuerySet[Case]:
    of_day = Q(pk__in=DayCase.objects.filter(day=day).values("case"))
    of_day |= Q(pk__in=ConductCase.objects.filter(day=day).values("case"))
    return with_next_due(cases_for(viewer).filter(of_day), viewer).order_by("pk")


def answers_in(case: Case, viewer: User) -> QuerySet[Event]:
    return events_for(viewer).filter(case=case, kind="answer")


def requests() -> QuerySet[RunRequest]:
    return RunRequest.objects.select_related("job", "requested_by")


def requests_with_runs() -> QuerySet[RunRequest]:
    runs = Prefetch("runs", DayRun.objects.only("request").order_by("day"))
    return requests().prefetch_related(runs, "skipped")


def deliveries() -> QuerySet[Delivery]:
    refused = Q(files__status=DeliveredFile.Status.REFUSED)
    counted = Delivery.objects.annotate(file_count=Count("files"), refused_count=Count("files", filter=refused))
    return counted.select_related("job", "sender").order_by("-pk")


def input_files() -> QuerySet[InputFile]:
    return InputFile.objects.select_related("document__added_by", "replacement__document")


def company_names() -> list[str]:
    """List the agents' names, which are public, as OFEI is. Parents are not: they are left to `declarations_for`."""
    return list(Agent.objects.values_list("name", flat=True))


def resource_names() -> list[str]:
    return list(Resource.objects.values_list("name", flat=True))


def agents_for(viewer: User) -> QuerySet[Agent]:
    agents = Agent.objects.select_related("organisation")
    return agents.filter(organisation=viewer.organisation) if viewer.party is Party.AGENT else agents


def with_reach(agents: QuerySet[Agent]) -> QuerySet[Agent]:
    """Add `is_reachable`: whether its organisation has an address or a person to write to."""
    people = User.objects.filter(organisation=OuterRef("organisation"), is_active=True)
    return agents.annotate(is_reachable=Exists(people) | ~Q(organisation__email=""))


def unreachable_agents(day: date) -> list[Organisation]:
    """List the agents with a case on that day, and nobody to read its notice."""
    cases = ConductCase.objects.filter(day=day).select_related("organisation")
    return [one.organisation for one in cases if not addresses_of(one.organisation)]


def resources_for(viewer: User) -> QuerySet[Resource]:
    resources = Resource.objects.select_related("agent")
    return resources.filter(agent__in=agents_for(viewer)) if viewer.party is Party.AGENT else resources


def units() -> QuerySet[Unit]:
    return Unit.objects.select_related("agent", "resource", "proposed", "confirmed_by")


def proposals() -> QuerySet[Unit]:
    """Return the units with a proposed resource, the doubtful ones first."""
    is_doubtful = Q(ground=Ground.POSITION) | Q(resource__isnull=False)
    return units().exclude(proposed=None).alias(doubt=is_doubtful).order_by("-doubt", "proposed__key", "key")


def own_keys(viewer: User) -> dict[ControlKind, set[str]]:
    return {
        ControlKind.AGENT: set(agents_for(viewer).values_list("key", flat=True)),
        ControlKind.RESOURCE: set(resources_for(viewer).values_list("key", flat=True)),
    }


def declarations_for(viewer: User) -> QuerySet[ControlDeclaration]:
    """Return the declarations. An agent sees what it filed, and what others filed about it or its resources."""
    declarations = ControlDeclaration.objects.select_related("filer", "verified_by")
    if viewer.party is not Party.AGENT:
        return declarations
    own = own_keys(viewer)
    about_it = [
        one.pk
        for one in declarations
        if name_key(one.controller) in own[ControlKind.AGENT] or name_key(one.controlled) in own[ControlKind(one.kind)]
    ]
    return declarations.filter(Q(filer=viewer.organisation) | Q(pk__in=about_it))


def files_since(run: DayRun) -> QuerySet[InputFile]:
    """Return the files of the run's days that arrived after it."""
    window, of_the_day = spot_window(run.day), Q(kind__in=[FileKind.OFFERS, FileKind.DEMAND])
    return InputFile.objects.filter(
        (~of_the_day & Q(day__lte=max(window), last_day__gte=min(window)))
        | (of_the_day & Q(day__lte=run.day, last_day__gte=run.day)),
        document__added_at__gt=run.created_at,
    ).select_related("document")
