"""The `veedor` and `manage.py` entry point."""

import gc
import io
import os
import sys

from figures.apps import declared_apps

# These start without the apps, the database or the data folder.
CALCULATIONS = {command: name for name, app in declared_apps().items() for command in app.calculations}
CALCULATIONS["verify_dossier"] = "config"


def collect_less_often() -> None:
    """Make the collector run less often: by default it keeps walking Django's long-lived objects, to free little."""
    gc.set_threshold(50_000, 20, 100)


def main() -> None:
    collect_less_often()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # A terminal may lack “×” or “ñ”.
    from django.conf import settings
    from django.core.management import execute_from_command_line, load_command_class

    name = sys.argv[1] if len(sys.argv) > 1 else ""
    if name in CALCULATIONS:
        settings.configure(USE_I18N=False)
        load_command_class(CALCULATIONS[name], name).run_from_argv(sys.argv)
    else:
        from django.db import OperationalError

        os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
        try:
            execute_from_command_line(sys.argv)
        except OperationalError as error:
            if "--traceback" in sys.argv:
                raise
            raise SystemExit(
                f"The database failed: {error}\nCheck DATABASE_URL, and run `migrate` after an upgrade."
            ) from None
