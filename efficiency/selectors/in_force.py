"""The accepted figures in force on a day. The caller has already checked that the viewer may see the unit."""

from datetime import date

from django.db.models import BigIntegerField, Exists, OuterRef, Q, QuerySet, Value
from django.db.models.functions import Coalesce

from efficiency.models import Curve, ImportedStartStop, PerformanceFactor, StartStop, StartStopFigure
from efficiency.rules.manoeuvres import Manoeuvre
from registry.models import Configuration, Fuel, Unit
from registry.selectors import edition_for


def curve_in_force(unit: Unit, fuel: Fuel, day: date, configuration: Configuration | None = None) -> Curve | None:
    """Return the curve in force. Dispatch needs one, so design data outlast their term: ask `Curve.has_lapsed`."""
    curves = _standing(day).filter(unit=unit, fuel=fuel, configuration=configuration)
    return curves.select_related("case", "origin").first()


def curves_in_force(unit: Unit, day: date) -> list[Curve]:
    """List the curves in force, one for each configuration and fuel that has any."""
    curves = only_in_force(Curve.objects.filter(unit=unit), day)
    return list(curves.select_related("unit__plant", "configuration", "fuel"))


def only_in_force(curves: QuerySet[Curve], day: date) -> QuerySet[Curve]:
    mode = Coalesce("configuration", Value(0), output_field=BigIntegerField())
    later = Q(valid_from__gt=OuterRef("valid_from")) | Q(valid_from=OuterRef("valid_from"), pk__gt=OuterRef("pk"))
    successors = (
        _standing(day)
        .annotate(mode=mode)
        .filter(later, unit=OuterRef("unit"), fuel=OuterRef("fuel"), mode=OuterRef("mode"))
    )
    return curves.annotate(mode=mode).filter(~Exists(successors), valid_from__lte=day).exclude(revocation__day__lte=day)


def marking_in_force(curves: QuerySet[Curve], day: date) -> QuerySet[Curve]:
    """Add `is_in_force`."""
    return curves.annotate(is_in_force=Exists(only_in_force(Curve.objects.filter(pk=OuterRef("pk")), day)))


def start_stop_in_force(
    unit: Unit, fuel: Fuel, day: date, configuration: Configuration | None = None
) -> dict[Manoeuvre, StartStop]:
    """Give the latest approved figure of each kind, which an earlier test may have given. Untested kinds are absent."""
    figures = StartStopFigure.objects.filter(
        curve__unit=unit, curve__fuel=fuel, curve__configuration=configuration, curve__valid_from__lte=day
    ).exclude(curve__revocation__day__lte=day)
    imported = ImportedStartStop.objects.filter(unit=unit, fuel=fuel, configuration=configuration, valid_from__lte=day)
    oldest_first: list[StartStop] = [
        *imported.select_related("origin").order_by("valid_from"),
        *figures.select_related("curve__case").order_by("curve__valid_from", "curve_id", "pk"),
    ]
    return {Manoeuvre(figure.kind): figure for figure in oldest_first}


def performance_factor_in_force(curve: Curve, day: date) -> PerformanceFactor | None:
    """Return the curve's factor on a day, if the edition of that year has performance factors."""
    if not edition_for(day.year).rules.has_performance_factor:
        return None
    return curve.factors.filter(valid_from__lte=day).exclude(revocation__day__lte=day).first()


def was_revoked(case_number: str) -> bool:
    """Say whether a case's curve was revoked, and it has given no other since."""
    curves = Curve.objects.filter(case__number=case_number)
    return curves.exists() and not curves.filter(revocation=None).exists()


def was_corrected(citation: str) -> bool:
    """Say whether a later file has corrected or withdrawn an imported curve."""
    return Curve.objects.filter(origin__citation__es=citation).exclude(revocation=None).exists()


def _standing(day: date) -> QuerySet[Curve]:
    return Curve.objects.filter(valid_from__lte=day).exclude(revocation__day__lte=day)
