"""What the pages of an annual report share."""

from collections.abc import Collection
from functools import cached_property

from casework.models import Version
from casework.views.base import InCase
from declarations.models import AnnualReport
from declarations.selectors.annual import chosen_version, visible_versions
from declarations.selectors.unit_reviews import UnitReview, unit_reviews
from declarations.services.annual.drafts import accepts_versions
from declarations.services.annual.opening import PROCEDURE
from registry.roles import AGENTS, PARTIES, REGULATORS


class InReport(InCase):
    roles: Collection[str] = PARTIES - REGULATORS
    procedure = PROCEDURE

    @property
    def report(self) -> AnnualReport:
        return self.case.annual_report

    @cached_property
    def versions(self) -> list[Version]:
        return visible_versions(self.case, self.viewer)

    @cached_property
    def version(self) -> Version | None:
        return chosen_version(self.versions, self.request.GET.get("version", ""))

    @cached_property
    def reviews(self) -> list[UnitReview]:
        return unit_reviews(self.version) if self.version else []

    @property
    def may_start_correction(self) -> bool:
        has_draft = any(version.submitted_at is None for version in self.versions)
        return self.viewer.role in AGENTS and accepts_versions(self.report) and not has_draft
