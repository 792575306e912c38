from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("audits", "0001_initial"),
    ]

    operations = [
        migrations.AlterField(
            model_name="proposal",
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
            ),
        ),
    ]
