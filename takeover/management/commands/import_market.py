import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import AbstractContextManager

from casework.calculation import CalculationCommand, InputError, Report, aligned
from figures.findings import Finding, Severity
from figures.markets import Market
from figures.messages import Message
from portal.locale import localised
from registry.models import User
from registry.roles import RULE_KEEPERS
from sheets import Options, ReadError, Source
from takeover.rules.plan import Outcome, Plan
from takeover.services.files import import_at_once
from takeover.services.importing import run_import
from takeover.services.parts import FORMS


class Command(CalculationCommand):
    help = "Bring in Panama's registry and what the CND approved before Veedor. It is all or nothing."
    most_listed = sys.maxsize

    def add_inputs(self, parser: ArgumentParser) -> None:
        parser.add_argument("workbook", help="the workbook, or any one of its sheets")
        parser.add_argument("--dry-run", action="store_true", help="list what it would do, and change nothing")
        parser.add_argument("--as", dest="person", metavar="EMAIL", help="import in this person's name and role")
        parser.add_argument("--reason", default="", help="why the values that look implausible are right")

    def speaking(self, language: str) -> AbstractContextManager[None]:
        return localised(Market.PANAMA, language)

    def calculate(self, arguments: Namespace, options: Options) -> Report:
        source, actor = Source.from_path(arguments.workbook), _person(arguments.person)
        if arguments.dry_run:
            plan, _batch = run_import(source, options, actor, self._show_progress)
        else:
            plan = import_at_once(source, options, actor, arguments.reason, self._show_progress)
        counts = {outcome.value: plan.counts(outcome) for outcome in Outcome}
        changes = [change._asdict() for change in plan.changes]
        data = counts | {"dry_run": arguments.dry_run, "left": plan.left, "changes": changes}
        report = Report(data, _summary(plan, arguments.dry_run), plan.findings)
        if plan.problems and arguments.dry_run:
            errors = [Finding("row_refused", Severity.ERROR, "", it.message, it.cell) for it in plan.problems]
            self.show(Report(data, report.summary, [*(errors if arguments.json else ()), *plan.findings]), arguments)
        if plan.problems:
            raise ReadError(source.name, plan.problems)
        return report

    def _show_progress(self, percent: int, activity: Message) -> None:
        if self.stderr.isatty():
            self.stderr.write(f"{percent:3}% {activity}", str)


def _person(email: str | None) -> User | None:
    if email is None:
        return None
    person = User.objects.filter(email__iexact=email, is_active=True, role__in=RULE_KEEPERS).first()
    if person is None or person.market not in (None, Market.PANAMA):
        raise InputError(Message("{email} is no administrator, and no supervisor of the CND.", email=email))
    return person


def _summary(plan: Plan, is_dry_run: bool) -> Iterator[Message | str]:
    listed = (it for it in plan.changes if is_dry_run or it.outcome is Outcome.UPDATED)
    yield from (f"{it.cell} {it.outcome.label}: {it.subject}. {it.detail}".lstrip() for it in listed)
    counts = [plan.counts(outcome) for outcome in Outcome]
    rows = [(FORMS[key].name, *(its[key] for its in counts)) for key in plan.sheets]
    yield from aligned([(Message("Sheet"), *(outcome.label for outcome in Outcome)), *rows])
    if plan.left:
        yield Message("Left for another role to import: {sheets}.", sheets=[FORMS[key].name for key in plan.left])
    if is_dry_run:
        yield Message("This was a dry run. Nothing has changed.")
    else:
        yield Message("The file was imported.") if plan.changes else Message("The file changes nothing.")
