"""Give each stored ledger its file's name and the totals that its units already have. No figure changes."""

from typing import Any

from django.db import migrations


def describe_ledgers(apps: Any, schema_editor: Any) -> None:
    ledgers, units = (apps.get_model("declarations", name).objects for name in ("Ledger", "UnitReport"))
    for pk, name in list(ledgers.values_list("pk", "upload__document__name")):
        totals = {f",{unit},": found for unit, found in units.filter(ledger=pk).values_list("unit", "totals")}
        ledgers.filter(pk=pk).update(name=name, totals=totals)


class Migration(migrations.Migration):
    dependencies = [("declarations", "0006_ledgers_of_several_files")]

    operations = [migrations.RunPython(describe_ledgers, migrations.RunPython.noop)]
