import json
from typing import Any

from django.core.management import BaseCommand, CommandParser
from django.utils import translation

from casework.services.integrity import Inspection, inspect_record, keep_seal, last_seal
from figures.messages import DEFAULT_LANGUAGE, LANGUAGES, Message


class Command(BaseCommand):
    help = "Check every case's log, versions and notices, every import and every stored file. Exits with 1 on a break."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--reseal", action="store_true", help="forget what the last check saw, as after restoring a backup"
        )
        parser.add_argument("--json", action="store_true", help="print one JSON object")
        parser.add_argument("--language", choices=LANGUAGES, default=DEFAULT_LANGUAGE, help="of the messages")

    def handle(self, *args: Any, reseal: bool, **options: Any) -> None:
        inspection = inspect_record({} if reseal else last_seal())
        if reseal:
            keep_seal(inspection.seal)
        with translation.override(options["language"]):
            self._report(inspection, options["json"])
        if inspection.breaks:
            raise SystemExit(1)

    def _report(self, inspection: Inspection, as_json: bool) -> None:
        counts = {"cases": inspection.cases, "events": inspection.events, "files": inspection.files}
        if as_json:
            breaks = [{"case": it.case, "place": it.place, "message": str(it.message)} for it in inspection.breaks]
            self.stdout.write(
                json.dumps({"intact": not breaks, **counts, "imports": inspection.imports, "breaks": breaks})
            )
            return
        self.stdout.write(str(Message("Checked. Cases: {cases}. Events: {events}. Files: {files}.", **counts)))
        if inspection.imports:
            self.stdout.write(str(Message("Imports: {imports}.", imports=inspection.imports)))
        if inspection.breaks:
            self.stderr.write("\n".join(map(str, [*inspection.breaks, Message("The record does NOT hold.")])))
        else:
            self.stdout.write(str(Message("The record is intact.")))
