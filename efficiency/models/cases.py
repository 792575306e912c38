"""What each case is about. What is filed in it lives in the case's versions."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from casework.models import Case, Document, OfCase
from efficiency.models.accepted import Curve, PerformanceFactor
from efficiency.models.subject import Subject
from efficiency.rules.assessment import Machine
from efficiency.rules.bases import Basis
from figures.editions import Edition
from portal.fields import enum_field


class Study(Subject, OfCase):
    """A case that leads to a curve, through a test or from documents."""

    case = models.OneToOneField(Case, models.PROTECT, primary_key=True, related_name="study")
    edition = enum_field(Edition, _("Edition"))
    basis = enum_field(Basis, _("Basis of the curve"))
    first_day = models.DateField(null=True, help_text="Of the test, as last scheduled.")
    last_day = models.DateField(null=True)
    repeat_by = models.DateField(null=True, help_text="Set while an invalidated test has not been run again.")
    referred_on = models.DateField(null=True, help_text="When that term's lapse was reported to the regulator.")
    report = models.ForeignKey(Document, models.PROTECT, null=True, related_name="+")

    def __str__(self) -> str:
        return self.subject

    @property
    def governed_by(self) -> Edition:
        return Edition(self.edition)

    @property
    def machine(self) -> Machine:
        return Machine(self.technology, self.capacity_mw, self.governed_by)


class FactorFiling(OfCase):
    """A case that leads to a performance factor, under the 2012 edition."""

    case = models.OneToOneField(Case, models.PROTECT, primary_key=True, related_name="factor_filing")
    curve = models.ForeignKey(Curve, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return str(self.curve)

    @property
    def approved(self) -> PerformanceFactor | None:
        return next((factor for factor in self.case.performance_factors.all() if not factor.revoked_on), None)
