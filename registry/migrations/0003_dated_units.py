import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("registry", "0002_open_choices"),
    ]

    operations = [
        migrations.CreateModel(
            name="UnitAmendment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("attribute", models.CharField(max_length=20)),
                ("before", models.TextField(null=True)),
                ("after", models.TextField(null=True)),
                (
                    "holds_from",
                    models.DateField(help_text="Empty for a correction, which holds from the start.", null=True),
                ),
                ("recorded_at", models.DateTimeField()),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.RemoveConstraint(
            model_name="unit",
            name="one_unit_code_in_a_plant",
        ),
        migrations.AddField(
            model_name="unit",
            name="continues_from",
            field=models.DateField(editable=False, help_text="When it took its predecessor's place.", null=True),
        ),
        migrations.AddField(
            model_name="unit",
            name="predecessor",
            field=models.ForeignKey(
                editable=False,
                help_text="As before a sale.",
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="successors",
                to="registry.unit",
            ),
        ),
        migrations.AddField(
            model_name="unit",
            name="registered_at",
            field=models.DateTimeField(editable=False, null=True),
        ),
        migrations.AddConstraint(
            model_name="unit",
            constraint=models.UniqueConstraint(
                condition=models.Q(("predecessor", None)), fields=("plant", "code"), name="one_unit_code_in_a_plant"
            ),
        ),
        migrations.AddField(
            model_name="unitamendment",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="amendments", to="registry.unit"
            ),
        ),
    ]
