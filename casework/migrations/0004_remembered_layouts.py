from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("casework", "0003_finding_lines"),
    ]

    operations = [
        migrations.AddField(
            model_name="rememberedoptions",
            name="layouts",
            field=models.JSONField(default=dict, help_text="The options that hold for one layout, by its signature."),
        ),
        migrations.AddField(
            model_name="upload",
            name="asks_first",
            field=models.BooleanField(default=False, help_text="Nothing is taken from it while a doubt is open."),
        ),
    ]
