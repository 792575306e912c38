"""Lists, each limited to what the viewer may see."""

from django.db.models import Q, QuerySet

from casework.selectors import filings_for, obligations_for
from efficiency.models import Curve, Duty, FactorFiling, HoursReport, MajorMaintenance, Study
from registry.models import Unit, User
from registry.roles import AGENTS, STAFF
from registry.selectors import plants_for, units_for

READERS = AGENTS | STAFF
_SUBJECT = ("unit__plant__organisation", "configuration", "fuel", "case")


def tested_units_for(viewer: User) -> QuerySet[Unit]:
    """The units and joint groups that have curves of their own."""
    return units_for(viewer).filter(group=None)


def studies_for(viewer: User) -> QuerySet[Study]:
    return Study.objects.filter(case__in=filings_for(viewer)).select_related(*_SUBJECT).order_by("-pk")


def curves_for(viewer: User) -> QuerySet[Curve]:
    imported = Q(case=None, unit__in=units_for(viewer))
    curves = Curve.objects.filter(Q(case__in=filings_for(viewer)) | imported)
    return curves.select_related(*_SUBJECT, "revocation", "origin")


def factor_filings_for(viewer: User) -> QuerySet[FactorFiling]:
    filings = FactorFiling.objects.filter(case__in=filings_for(viewer)).order_by("-pk")
    related = filings.select_related("case", *(f"curve__{path}" for path in _SUBJECT))
    return related.prefetch_related("case__performance_factors__revocation")


def duties_for(viewer: User) -> QuerySet[Duty]:
    return Duty.objects.filter(obligation__in=obligations_for(viewer)).select_related("obligation").order_by("-pk")


def hours_for(viewer: User) -> QuerySet[HoursReport]:
    return HoursReport.objects.filter(unit__in=units_for(viewer)).select_related("unit__plant", "recorded_by", "origin")


def maintenance_for(viewer: User) -> QuerySet[MajorMaintenance]:
    entries = MajorMaintenance.objects.filter(plant__in=plants_for(viewer))
    return entries.select_related("plant", "recorded_by", "origin").prefetch_related("units")
