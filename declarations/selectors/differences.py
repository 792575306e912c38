"""Where what is stored or published differs from what the rules give. Neither changes until the CND decides."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from declarations.models import Publication
from declarations.rules.annual import per_mwh
from declarations.rules.governing.answer import Governing
from declarations.rules.governing.facts import Reason
from declarations.rules.governing.standing import without_standing
from declarations.selectors.governing import FactorRecord
from declarations.selectors.weeks import last_day_of, upcoming_week
from figures.findings import Finding, Severity
from figures.messages import Message
from registry.models import Unit

STORED_FACTOR_DIFFERS, PUBLICATION_DIFFERS = "stored_factor_differs", "publication_differs"


class Difference(NamedTuple):
    day: date
    """Today, or the stored factor's first day if that is still to come."""
    stored: Governing
    by_the_rules: Governing

    @property
    def finding(self) -> Finding:
        message = Message(
            "For {year}, {stored} is stored as in force, but the rules give {value}: {why}.",
            year=self.stored.year,
            stored=per_mwh(self.stored.figure.exact),
            value=per_mwh(self.by_the_rules.figure.exact),
            why=self.by_the_rules.why,
        )
        return Finding(STORED_FACTOR_DIFFERS, Severity.WARNING, self.by_the_rules.article, message)


def stored_differences(record: FactorRecord, today: date) -> dict[int, Difference]:
    """By unit, the stored provisional values and fallbacks that govern now or by the upcoming week, and differ."""
    standing = (it for it in record.facts.factors if it.reason is Reason.STANDING and it.year >= today.year - 2)
    days = {(it.unit_id, max(today, it.first_day)) for it in standing if it.first_day}
    stored = {(unit_id, day): record.on(unit_id, day) for unit_id, day in sorted(days) if day <= upcoming_week()}
    in_force = {key: it for key, it in stored.items() if it and it.reason is Reason.STANDING}
    afresh, found = without_standing(record.facts) if in_force else record, {}
    for (unit_id, day), answer in in_force.items():
        if (other := afresh.on(unit_id, day)) and other.value not in (None, answer.value):
            found[unit_id] = Difference(day, answer, other)
    return found


def published_differences(publication: Publication, record: FactorRecord) -> list[Finding]:
    """List the units whose factor, or whose being in service, is not as it was published."""
    week, found = publication.dispatch_week.week, {}
    rows = publication.costs.values_list("unit", "content__declaration")
    published = dict(rows)
    for unit in record.fleet.units.values():
        is_in_service = bool(record.fleet.stints(unit.id, week, last_day_of(week)))
        answer = record.for_week(unit.id, week) if published.get(unit.id) else None
        if is_in_service and unit.id not in published:
            found[unit.id] = Message("It is in service this week, but was not published.")
        elif unit.id in published and not is_in_service:
            found[unit.id] = Message("It was published, but declares no costs of its own this week.")
        elif answer and answer.value not in (None, factor := Decimal(published[unit.id]["om_factor"])):
            found[unit.id] = Message(
                "The week was published with an O&M factor of {published}, but {value} governs: {reason}.",
                published=per_mwh(factor),
                value=per_mwh(answer.figure.exact),
                reason=answer.reason,
            )
    article = record.facts.edition_of(week.year).rules.weekly_article
    return [
        Finding(
            PUBLICATION_DIFFERS,
            Severity.WARNING,
            article,
            found[it.pk],
            None,
            f"{it.plant.organisation.short_name} · {it}",
        )
        for it in Unit.objects.filter(pk__in=found).select_related("plant__organisation")
    ]
