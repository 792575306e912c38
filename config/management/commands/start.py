import signal
import sys
from functools import partial
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandParser, call_command

from casework.services.jobs import QUEUES
from config.demo.installation import featured_sign_ins, install_demo, sign_ins_file
from config.serving.processes import listen, run_beat, run_web, run_worker
from config.serving.supervisor import supervise
from portal.locale import today
from registry.selectors import administrators


class Command(BaseCommand):
    help = "Bring the database up to date, then run the web server, a worker for each queue and beat, until Ctrl-C."

    def add_arguments(self, parser: CommandParser) -> None:
        first_people = parser.add_mutually_exclusive_group()
        first_people.add_argument("--demo", action="store_true", help="fill an empty installation with fictional cases")
        first_people.add_argument("--administrator", metavar="EMAIL", help="create the first administrator")

    def handle(self, *args: Any, demo: bool, administrator: str | None, **options: Any) -> None:
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        listener = listen()
        try:
            call_command("migrate", verbosity=0)
            if demo and not featured_sign_ins():
                self._say("Loading the demo. This happens only once…")
                install_demo(today())
            self._ensure_administrator(administrator)
        except KeyboardInterrupt:
            self._say("Stopped before starting.")
            return
        self._announce()
        workers = {f"worker-{queue}": partial(run_worker, queue) for queue in QUEUES}
        supervise({"web": partial(run_web, listener), **workers, "beat": run_beat})
        self._say("Stopped.")

    def _ensure_administrator(self, email: str | None) -> None:
        if administrators().exists():
            return
        self._say("This installation has no administrator yet.")
        if email:
            call_command("create_administrator", email)
        elif sys.stdin.isatty():
            call_command("create_administrator")
        else:
            self._say("To create one and get its password, start again with --administrator you@example.org")

    def _announce(self) -> None:
        if sign_ins := featured_sign_ins():
            width = max(len(row["email"]) for row in sign_ins)
            for row in sign_ins:
                self._say(f"  {row['market']:10} {row['role']:14} {row['email']:{width}}  {row['password']}")
            self._say(f"The demo's other people are in {sign_ins_file()}")
        if not settings.VEEDOR_URL.endswith(settings.VEEDOR_LISTEN):
            self._say(f"Listening on {settings.VEEDOR_LISTEN}")
        self._say(f"Veedor is running at {settings.VEEDOR_URL} with its data in {settings.VEEDOR_DATA}")
        self._say("Ctrl-C stops it.")

    def _say(self, line: str) -> None:
        self.stdout.write(line)
        self.stdout.flush()
