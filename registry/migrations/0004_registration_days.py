from typing import Any

import django.utils.timezone
from django.db import migrations, models


def from_the_history(apps: Any, schema_editor: Any) -> None:
    """A unit's first line in the registry's history is when it was registered."""
    lines = apps.get_model("registry", "Change").objects.filter(kind="unit", row_id=models.OuterRef("pk"))
    first = lines.filter(summary__en__startswith="Added to the registry").order_by("pk").values("at")[:1]
    apps.get_model("registry", "Unit").objects.update(registered_at=models.Subquery(first))


class Migration(migrations.Migration):
    dependencies = [("registry", "0003_dated_units")]

    operations = [
        migrations.AlterField(
            model_name="unit",
            name="registered_at",
            field=models.DateTimeField(default=django.utils.timezone.now, editable=False, null=True),
        ),
        migrations.RunPython(from_the_history, migrations.RunPython.noop),
    ]
