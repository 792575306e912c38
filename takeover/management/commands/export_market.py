from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from takeover.display.workbook import blank_workbook, exported_workbook


class Command(BaseCommand):
    help = "Write Panama's registry and approved figures as the workbook that import_market reads."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("workbook", type=Path, help="the xlsx file to write, which must not exist")
        parser.add_argument("--blank", action="store_true", help="write the blank workbook, with its examples")

    def handle(self, *args: Any, workbook: Path, blank: bool, **options: Any) -> None:
        content = blank_workbook() if blank else exported_workbook(None)
        try:
            workbook.touch(0o600, exist_ok=False)
            workbook.write_bytes(content)
        except OSError as error:
            raise CommandError(f"{workbook}: {error.strerror}") from None
