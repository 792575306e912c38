"""Fill in, from the record, the facts that the governing factor needs. No value, basis or date changes."""

from decimal import Decimal
from typing import Any

from django.db import migrations

_FOR_NOT_FILING = ("MCV.8.3", "MCV.9.3")


def mark_stand_ins(apps: Any, schema_editor: Any) -> None:
    """Tell a report's outcome from a provisional value or a non-filer's fallback, and give each outcome its MWh."""
    factors, units = (apps.get_model("declarations", name).objects for name in ("OmFactor", "UnitReport"))
    for factor in factors.iterator():
        row = factors.filter(pk=factor.pk)
        if factor.basis == "provisional" or (factor.basis == "fallback" and factor.figure.article in _FOR_NOT_FILING):
            row.update(reason="standing")
            continue
        filed = units.filter(version__case=factor.case_id, version__submitted_at__isnull=False, unit=factor.unit_id)
        if last := filed.order_by("version").last():
            row.update(mwh=sum(map(Decimal, last.generation.values()), Decimal(0)))


def date_defaults(apps: Any, schema_editor: Any) -> None:
    reports = apps.get_model("declarations", "AnnualReport").objects
    for case, at in apps.get_model("casework", "Event").objects.filter(kind="apply_fallback").values_list("case", "at"):
        reports.filter(case=case).update(defaulted_at=at)


def find_first_values(apps: Any, schema_editor: Any) -> None:
    first_value = apps.get_model("declarations", "FirstWeeklyFactor")
    waiting = set(apps.get_model("registry", "Unit").objects.values_list("pk", flat=True))
    filed = apps.get_model("casework", "Version").objects.filter(case__procedure="weekly", submitted_at__isnull=False)
    for version in filed.order_by("submitted_at", "pk").iterator(200):
        for line in version.content["lines"]:
            if (unit := int(line["line"]["key"].partition("-")[0])) in waiting:
                waiting.remove(unit)
                first_value.objects.create(unit_id=unit, version=version, value=Decimal(line["values"]["om_factor"]))


class Migration(migrations.Migration):
    dependencies = [("declarations", "0003_governing_factors")]

    operations = [
        migrations.RunPython(step, migrations.RunPython.noop)
        for step in (mark_stand_ins, date_defaults, find_first_values)
    ]
