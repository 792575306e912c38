"""What whoever publishes a week is shown and asked first."""

from collections.abc import Iterator, Sequence
from datetime import date

from casework.models import Finding as StoredFinding
from casework.models import Version
from casework.services.acts import Step
from casework.services.queries import ask_again
from casework.services.showing import show_figures, show_findings
from declarations.models import Publication, WeeklyDeclaration
from declarations.rules.costs_in_force import LineCosts
from declarations.rules.unit_cost import AT_FULL_LOAD
from declarations.rules.weekly import PER_MWH
from declarations.selectors.dispatch import CURVE_REVOKED, cost_queries, findings_of, publication_of, publications
from declarations.selectors.record import Slot
from declarations.selectors.weeks import last_day_of
from figures.findings import Finding
from figures.messages import Message
from figures.plausibility import IMPLAUSIBLE
from portal.errors import RefusedError
from portal.rehearsal import Comparison, warn

Costs = Sequence[tuple[Slot, LineCosts]]


def check_publication(step: Step, week: date, costs: Costs) -> list[Finding]:
    """Give the implausible values as findings. Call it before the publication is stored."""
    declarations = WeeklyDeclaration.objects.filter(pk__in={line.weekly_case_id for _slot, line in costs})
    from_paper = Version.objects.filter(pk__in=declarations.filter(week=week).values("filed"), submitted_by=step.actor)
    if own := from_paper.select_related("case").first():
        message = Message(
            "You entered declaration {number} from paper, so another person must publish.", number=own.case
        )
        raise RefusedError(message)
    last = _lines_of(publications().filter(dispatch_week__week__lt=week).first())
    show_figures(lambda _viewer: _compare(week, costs, last))
    show_findings(StoredFinding.objects.filter(version__in=declarations.values("filed")).exclude(code=IMPLAUSIBLE))
    for finding in findings_of(line for _slot, line in costs):
        if finding.code == CURVE_REVOKED:
            warn(Message("{key}: {problem}", key=finding.subject, problem=finding.message))
    queries = [query for slot, line in costs for query in cost_queries(slot, line, last.get(line.line.key))]
    return ask_again(queries, "published", step.actor, step.case, step.act.audience)


def _lines_of(publication: Publication | None) -> dict[str, LineCosts]:
    return {row.costs.line.key: row.costs for row in publication.costs.all()} if publication else {}


def _compare(week: date, costs: Costs, last: dict[str, LineCosts]) -> Iterator[Comparison]:
    in_force = _lines_of(publication_of(week))
    for _slot, line in costs:
        key, (first_day, last_day) = line.line.key, line.days or (week, last_day_of(week))
        yield Comparison(
            f"{line.line.agent} · {line.line.name}",
            AT_FULL_LOAD,
            line.full_load_cost,
            PER_MWH,
            last=last[key].full_load_cost if key in last else None,
            in_force=in_force[key].full_load_cost if key in in_force else None,
            first_day=first_day,
            last_day=last_day,
        )
