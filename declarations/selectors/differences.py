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
from declarations.selectors.weeks import upcoming_week
from figures.findings import Finding, Severity
from figures.messages import Message

STORED_FACTOR_DIFFERS, PUBLISHED_FACTOR_DIFFERS = "stored_factor_differs", "published_factor_differs"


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
    week, found = publication.dispatch_week.week, {}
    lines = publication.costs.values_list("unit", "content__line__plant", "content__line__unit", "content__declaration")
    for unit_id, plant, code, values in lines:
        answer = record.for_week(unit_id, week) if values else None
        if answer and answer.value is not None and answer.value != (published := Decimal(values["om_factor"])):
            message = Message(
                "The week was published with an O&M factor of {published}, but {value} governs: {reason}.",
                published=per_mwh(published),
                value=per_mwh(answer.value),
                reason=answer.reason,
            )
            article = record.edition(record.fleet.units[unit_id].agent_id, answer.year).rules.factor_in_force_article
            found[unit_id] = Finding(
                PUBLISHED_FACTOR_DIFFERS, Severity.WARNING, article, message, None, f"{plant} {code}"
            )
    return list(found.values())
