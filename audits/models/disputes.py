from decimal import Decimal

from django.db import models

from audits.rules.tolerance import FactorComparison, reward_in
from casework.models import Case, Document, Version
from casework.triggers import ALWAYS
from declarations.models import UnitReport
from declarations.rules.fallback import FactorBasis
from figures.messages import Message
from figures.trace import Figure
from portal.fields import ExactDecimalField, FigureField, enum_field
from registry.models import Organisation


class Audit(models.Model):
    frozen_when = "{row}.filed_at IS NOT NULL"

    case = models.ForeignKey(Case, models.PROTECT, related_name="audits")
    version = models.ForeignKey(Version, models.PROTECT, related_name="+")
    auditor = models.ForeignKey(Organisation, models.PROTECT, related_name="+", help_text="A firm, or the CND itself.")
    ordered_at = models.DateTimeField()
    filed_at = models.DateTimeField(null=True)
    report = models.ForeignKey(Document, models.PROTECT, null=True, related_name="+")
    corrects = models.OneToOneField("self", models.PROTECT, null=True, related_name="correction")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.case} {self.auditor}"


class AuditResult(models.Model):
    frozen_when = ALWAYS

    audit = models.ForeignKey(Audit, models.PROTECT, related_name="results")
    unit_report = models.ForeignKey(UnitReport, models.PROTECT, related_name="+")
    declared = ExactDecimalField()
    audited = ExactDecimalField()
    tolerance = ExactDecimalField()
    by_account = models.JSONField(
        default=dict, help_text="The eligible amounts that the auditor gives. They decide nothing."
    )

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.unit_report)

    @property
    def comparison(self) -> FactorComparison:
        return FactorComparison(self.declared, self.audited, self.tolerance)

    @property
    def difference(self) -> Figure:
        return self.comparison.figure(self.unit_report.scope.edition)

    def reward_in(self, proposed: Decimal) -> Message | None:
        unit = self.unit_report
        return reward_in(unit.name, proposed, self.comparison, unit.total_mwh)


class Proposal(models.Model):
    """A factor put to the agent for its agreement, or to ASEP as the fallback. What is accepted is exactly this."""

    frozen_when = ALWAYS

    case = models.ForeignKey(Case, models.PROTECT, related_name="proposals")
    revision = models.PositiveIntegerField(help_text="Of the case. Those made in one act share it.")
    result = models.ForeignKey(AuditResult, models.PROTECT, related_name="+")
    basis = enum_field(FactorBasis)
    figure = FigureField()
    full_figure = FigureField(help_text="With the other agents' values, for the operator and the regulator alone.")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.case} {self.result}"

    @property
    def reward(self) -> Message | None:
        return self.result.reward_in(self.figure.exact)
