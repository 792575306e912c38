import django.db.models.deletion
from django.db import migrations, models

import portal.fields


class Migration(migrations.Migration):
    dependencies = [
        ("casework", "0002_open_choices"),
        ("declarations", "0002_open_choices"),
        ("registry", "0004_registration_days"),
    ]

    operations = [
        migrations.AddField(
            model_name="annualreport",
            name="defaulted_at",
            field=models.DateTimeField(help_text="When the CND first wrote that it was not filed.", null=True),
        ),
        migrations.AddField(
            model_name="omfactor",
            name="mwh",
            field=portal.fields.ExactDecimalField(
                help_text="Of the year reported, by which a group weighs the factor.", null=True
            ),
        ),
        migrations.AddField(
            model_name="omfactor",
            name="reason",
            field=models.CharField(
                choices=[
                    ("decided", "Decided in its annual report"),
                    ("standing", "Applied by the CND, and not replaced"),
                    ("predecessor", "It follows the unit"),
                    ("approved", "Approved by the CND before a report"),
                    ("last_year", "Last year's, while its report is open"),
                    ("fallback", "The fallback"),
                    ("plant", "No more than its plant's other units"),
                    ("first_declared", "The first value declared, held"),
                    ("none", "Nothing gives it a factor"),
                ],
                default="decided",
                max_length=40,
                verbose_name="Why it governs",
            ),
        ),
        migrations.AddField(
            model_name="publishedcost",
            name="applied_factor",
            field=portal.fields.ExactDecimalField(help_text="The O&M factor, where no decision gave it.", null=True),
        ),
        migrations.AddField(
            model_name="publishedcost",
            name="applied_year",
            field=models.PositiveSmallIntegerField(help_text="The year reported, whose period it is of.", null=True),
        ),
        migrations.AddField(
            model_name="settledevent",
            name="earlier_amount",
            field=portal.fields.MoneyField(
                help_text="What an earlier publication gave, if the week has had another.", null=True
            ),
        ),
        migrations.AddField(
            model_name="unitreport",
            name="days_in_service",
            field=models.JSONField(default=list, help_text="Each first day, last day and MW. Empty for all."),
        ),
        migrations.AlterField(
            model_name="omfactor",
            name="basis",
            field=models.CharField(
                choices=[
                    ("declared", "Declared value"),
                    ("agreed", "Agreed value"),
                    ("fallback", "Fallback value"),
                    ("provisional", "Provisional value"),
                    ("inherited", "Its predecessor's value"),
                    ("approved", "Approved before its report"),
                    ("unapproved", "Unapproved value"),
                ],
                max_length=40,
                verbose_name="Basis",
            ),
        ),
        migrations.CreateModel(
            name="FirstWeeklyFactor",
            fields=[
                (
                    "unit",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="registry.unit",
                    ),
                ),
                ("value", portal.fields.ExactDecimalField()),
                (
                    "version",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="casework.version"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="NewUnitRequest",
            fields=[
                (
                    "case",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="%(class)s",
                        serialize=False,
                        to="casework.case",
                    ),
                ),
                ("grounds", models.TextField(verbose_name="Supporting reasons")),
                (
                    "ground",
                    models.CharField(
                        choices=[
                            ("last_year", "Last year's factor"),
                            ("lowest_peer", "Lowest factor of the same technology and fuel"),
                            ("three_year_mean", "Mean of the last three years"),
                            ("design", "Design or manufacturer's data"),
                            ("expected", "Expected costs"),
                        ],
                        max_length=40,
                        verbose_name="Basis claimed",
                    ),
                ),
                ("value", portal.fields.ExactDecimalField(verbose_name="O&M factor (B/./MWh)")),
                (
                    "unit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="registry.unit",
                        verbose_name="Unit",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="UnitFile",
            fields=[
                (
                    "case",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="unit_file",
                        serialize=False,
                        to="casework.case",
                    ),
                ),
                (
                    "unit",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registry.unit"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
    ]
