import functools

from django.db import migrations, models

import figures.editions
import portal.fields


class Migration(migrations.Migration):
    dependencies = [
        ("efficiency", "0001_initial"),
    ]

    operations = [
        migrations.AlterField(
            model_name="study",
            name="edition",
            field=models.CharField(
                choices=functools.partial(portal.fields.choices_of, figures.editions.Edition),
                max_length=40,
                verbose_name="Edition",
            ),
        ),
    ]
