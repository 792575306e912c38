"""What a case holds, and what the rules make of it."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import cached_property

from django.db.models import QuerySet

from casework.models import Case, Upload, Version
from casework.selectors import versions_for
from casework.services.queries import as_findings
from efficiency.formats import filings
from efficiency.formats.filings import Content, Series
from efficiency.models import Curve, Study
from efficiency.rules.assessment import NOTHING_FILED, Assessment, assess_points, assess_test
from efficiency.rules.bases import Basis, Novelty, is_temporary
from efficiency.rules.curve_checks import compare_with_previous
from efficiency.rules.curves import Polynomial
from efficiency.rules.loads import Load
from efficiency.rules.protocols import lapsed_certificates, missing_from
from efficiency.rules.queries import heat_rate_query, heat_value_query, trial_queries
from efficiency.rules.scheduling import Booking, clashes
from efficiency.rules.start_stop import Outcome, outcomes, untested
from efficiency.rules.traces import TracedPoint, traced_points
from efficiency.rules.triggers import first_test
from efficiency.states import StudyState
from figures.editions import Edition
from figures.findings import Finding, Severity
from figures.markets import Market
from figures.plausibility import Query
from registry.models import User


def latest_version(case: Case, series: Series, viewer: User | None = None) -> Version | None:
    """Return a series' last version. With no viewer, as in services and the agent's guards, that may be a draft."""
    versions = versions_for(viewer) if viewer else Version.objects.all()
    return versions.filter(case=case, series=series).last()


def content_of(case: Case, series: Series, viewer: User | None = None) -> Content:
    version = latest_version(case, series, viewer)
    return version.content if version else {}


def takes_trials(study: Study) -> bool:
    """Say whether start and stop trials may be filed: in the revised edition, only with a test (MCV.5.1, MCV.6.1)."""
    return not is_temporary(Basis(study.basis), study.governed_by)


class StudyFile:
    """A study as one person sees it at one moment."""

    def __init__(self, case: Case, viewer: User | None = None, earlier: Version | None = None) -> None:
        """Open a case's study. `earlier` takes the place of the latest version in its series."""
        self.case, self.viewer, self.earlier = case, viewer, earlier
        self.study = Study.objects.select_related("unit__plant", "configuration", "fuel").get(case=case)
        self.edition: Edition = self.study.governed_by

    @cached_property
    def protocol(self) -> Content:
        version = self._version(Series.PROTOCOL)
        return version.content if version else {}

    @cached_property
    def schedule(self) -> Content:
        return content_of(self.case, Series.SCHEDULE, self.viewer)

    @cached_property
    def results(self) -> Content:
        return {} if self.is_void or self._results is None else self._results.content

    @cached_property
    def _results(self) -> Version | None:
        return self._version(Series.RESULTS)

    def _version(self, series: Series) -> Version | None:
        is_pinned = self.earlier and self.earlier.series == series
        return self.earlier if is_pinned else latest_version(self.case, series, self.viewer)

    @cached_property
    def is_void(self) -> bool:
        """Say whether the latest results that the viewer may see are those of an invalidated test."""
        return bool(self.study.repeat_by and self._results and self._results.submitted_at and not self.earlier)

    @cached_property
    def proposal(self) -> Content:
        """Return the proposed curve, or nothing unless the operator's acceptance still stands."""
        stands = self.case.state in (StudyState.PROPOSED, StudyState.ACCEPTED) and not self.earlier
        return content_of(self.case, Series.PROPOSAL, self.viewer) if stands else {}

    @property
    def planned_loads(self) -> list[Load]:
        return list(filings.protocol_of(self.protocol).loads)

    @property
    def proposed_day(self) -> date | None:
        """Return the day that the agent proposed: in its corrective plan, or else in its protocol."""
        plan = self.case.events.filter(kind="file_plan").last()
        return filings.day_in(plan.data if plan else self.protocol, "proposed_day")

    @property
    def earliest_test_day(self) -> date | None:
        """Return the day of the protocol's validation (MCV.2.2.1), or of the invalidation that a repeat follows."""
        event = self.case.events.filter(kind__in=["validate_protocol", "invalidate"]).last()
        return Market.PANAMA.day_of(event.at) if event else None

    @cached_property
    def missing(self) -> list[Finding]:
        return missing_from(filings.protocol_of(self.protocol), self.study.technology, self.edition)

    @cached_property
    def accepted(self) -> Curve | None:
        return Curve.objects.filter(case=self.case, revocation=None).first()

    @cached_property
    def previous(self) -> Curve | None:
        curves = Curve.objects.filter(**self.study.subject_keys, revocation=None)
        return (curves.filter(pk__lt=self.accepted.pk) if self.accepted else curves).first()

    @cached_property
    def assessment(self) -> Assessment:
        found = self._measured
        if found is None:
            return NOTHING_FILED
        findings = [*as_findings(self.queries), *found.findings]
        if self.previous:
            before = self.previous.polynomial, self.previous.load_points
            findings += compare_with_previous(found.fit.points, *before, self.edition)
        findings += untested(filings.trials_of(self.results), self.study.technology, self.edition)
        return replace(found, findings=findings)

    @cached_property
    def queries(self) -> list[Query]:
        """List the implausible values. A wrong heat value explains the heat rates, so it is asked about alone."""
        study, name, before = self.study, self.study.subject, self.previous.polynomial if self.previous else None
        found = heat_value_query(f"{study.unit.plant_id}-{study.fuel_id}", name, study.measure, self.heat_value)
        if self._measured and not found:
            found = heat_rate_query(study.unit_id, name, self._measured, study.machine, before)
        return [
            *found,
            *trial_queries(study.unit_id, name, filings.trials_of(self.results), study.measure, study.machine),
        ]

    @cached_property
    def polynomial(self) -> Polynomial | None:
        """Return the curve that the operator accepted, or until then the one that the rules propose."""
        if self.proposal:
            return filings.polynomial_of(self.proposal)
        proposed = self.assessment.fit.proposed
        return proposed.polynomial if proposed else None

    @cached_property
    def points(self) -> list[TracedPoint]:
        unit = self.study.measure.symbol
        return traced_points(self.assessment, self.polynomial, self.heat_value, unit, self.edition)

    @cached_property
    def start_stop(self) -> list[Outcome]:
        return outcomes(filings.trials_of(self.results), self.study.measure.symbol, self.edition)

    @property
    def tested_on(self) -> date | None:
        return filings.day_in(self.results, "tested_on")

    @property
    def heat_value(self) -> Decimal | None:
        return filings.decimal_in(self.results, "heat_value")

    @property
    def novelty(self) -> Novelty | None:
        return Novelty(self.results["novelty"]) if self.results.get("novelty") else None

    @property
    def first_test_due(self) -> date | None:
        began = filings.day_in(self.results, "generation_tests_began")
        return first_test(began).legal_due if began else None

    @property
    def valid_from(self) -> date | None:
        return self.accepted.valid_from if self.accepted else filings.day_in(self.proposal, "valid_from")

    @cached_property
    def upload(self) -> Upload | None:
        """Return the last workbook sent, which only its sender's organisation follows."""
        owner = self.viewer.organisation if self.viewer else self.case.organisation
        return Upload.objects.filter(document__case=self.case, document__owner=owner).order_by("pk").last()

    @property
    def upload_is_latest(self) -> bool:
        """Say whether the last workbook stands: not once readings were typed after it."""
        event = self.case.events.filter(kind__in=["upload_readings", "enter_readings", "invalidate"]).last()
        return event is not None and event.kind == "upload_readings"

    def lapsing(self, first_day: date, last_day: date) -> list[Finding]:
        certificates = filings.protocol_of(self.protocol).certificates
        return lapsed_certificates(certificates, first_day, last_day, Severity.WARNING, self.edition)

    def other_bookings(self) -> QuerySet[Study]:
        """Return the other scheduled tests, for the operator alone."""
        others = Study.objects.filter(case__state=StudyState.SCHEDULED).exclude(case=self.case)
        return others.select_related("unit__plant", "configuration", "fuel", "case").order_by("first_day", "pk")

    def clashing(self, first_day: date, last_day: date) -> list[Finding]:
        """Find clashes with other tests, for the operator alone, since they name other agents' units."""
        bookings = [
            Booking(other.unit.code, other.unit.plant.name, other.first_day, other.last_day)
            for other in self.other_bookings()
            if other.first_day and other.last_day
        ]
        unit = self.study.unit
        return clashes(Booking(unit.code, unit.plant.name, first_day, last_day), bookings, self.edition)

    @cached_property
    def _measured(self) -> Assessment | None:
        study, results = self.study, self.results
        if results.get("points"):
            return assess_points(filings.points_of(results), Basis(study.basis), study.machine)
        if results.get("readings") and study.first_day and study.last_day:
            certificates = filings.protocol_of(self.protocol).certificates
            scheduled = study.first_day, study.last_day
            return assess_test(filings.measurements_of(results), certificates, scheduled, study.machine)
        return None
