import functools

from django.db import migrations, models

import figures.editions
import figures.markets
import portal.fields


class Migration(migrations.Migration):
    dependencies = [
        ("registry", "0001_initial"),
    ]

    operations = [
        migrations.AlterField(
            model_name="calendaroverride",
            name="market",
            field=models.CharField(
                choices=functools.partial(portal.fields.choices_of, figures.markets.Market),
                max_length=40,
                verbose_name="Market",
            ),
        ),
        migrations.AlterField(
            model_name="editionperiod",
            name="edition",
            field=models.CharField(
                choices=functools.partial(portal.fields.choices_of, figures.editions.Edition),
                max_length=40,
                verbose_name="Edition",
            ),
        ),
        migrations.AlterField(
            model_name="organisation",
            name="market",
            field=models.CharField(
                choices=functools.partial(portal.fields.choices_of, figures.markets.Market),
                max_length=40,
                verbose_name="Market",
            ),
        ),
    ]
