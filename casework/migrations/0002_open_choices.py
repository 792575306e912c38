import functools

from django.db import migrations, models

import figures.markets
import portal.fields


class Migration(migrations.Migration):
    dependencies = [
        ("casework", "0001_initial"),
    ]

    operations = [
        migrations.AlterField(
            model_name="case",
            name="market",
            field=models.CharField(
                choices=functools.partial(portal.fields.choices_of, figures.markets.Market), max_length=40
            ),
        ),
        migrations.AlterField(
            model_name="obligation",
            name="market",
            field=models.CharField(
                choices=functools.partial(portal.fields.choices_of, figures.markets.Market), max_length=40
            ),
        ),
    ]
