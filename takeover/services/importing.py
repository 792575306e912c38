"""Running an import: all of it in one transaction, which a dry run or a single fault rolls back."""

from collections.abc import Callable
from typing import NamedTuple

from django.db import transaction
from django.utils import timezone

from casework.models import Document, Import
from casework.services.imports import seal_import
from casework.services.log import name_of
from casework.services.numbering import next_number
from declarations.models import OmFactor, Publication
from figures.markets import Market
from figures.messages import Message
from registry.models import User
from sheets import Options, Source
from sheets.grid import split_cell_name
from takeover.formats.workbook import Workbook, read_workbook
from takeover.rules.plan import Plan
from takeover.services.consequences import settle_duties, warn_of_consequences
from takeover.services.merging import Merger
from takeover.services.parts import FORMS, PARTS
from takeover.services.parts.base import Context, Part
from takeover.services.parts.names import Names
from takeover.services.parts.registered import Registered

Progress = Callable[[int, Message], None]
_READ_BY = 60
"""Per cent. The rest is one transaction, from inside which no progress shows."""


class Confirmation(NamedTuple):
    keep: Callable[[Plan, Import], Document]
    """Called inside the transaction, if something is imported. It gives the stored file."""
    reason: str = ""
    digest: str = ""
    """Of the plan that the person was shown. With another, nothing is imported."""


def parts_for(actor: User | None) -> list[type[Part]]:
    """No `actor` means the server's command, which brings everything."""
    return [part for part in PARTS if actor is None or actor.role in part.roles]


def run_import(
    source: Source, options: Options, actor: User | None, progress: Progress, confirmation: Confirmation | None = None
) -> tuple[Plan, Import | None]:
    """Say what a file does. With a `confirmation`, and no fault, do it."""
    workbook = read_workbook(
        source,
        options,
        list(FORMS.values()),
        [part.form for part in parts_for(actor)],
        lambda form, share: progress(5 + int(share * (_READ_BY - 5)), Message("Reading: {sheet}", sheet=form.name)),
    )
    progress(_READ_BY, Message("Saving every row") if confirmation else Message("Checking every row"))
    with transaction.atomic():
        context = Context(_begin(actor, confirmation.reason if confirmation else ""))
        plan = _merge(workbook, context)
        if not (confirmation and plan.changes) or plan.problems or confirmation.digest not in ("", plan.digest):
            transaction.set_rollback(True)
            return plan, None
        settle_duties(context)
        seal_import(context.batch, confirmation.keep(plan, context.batch))
    return plan, context.batch


def _begin(actor: User | None, reason: str) -> Import:
    """Taking the number also keeps two imports from running at once."""
    return Import.objects.create(
        number=next_number("IMP"),
        market=Market.PANAMA,
        actor=actor,
        actor_name=name_of(actor),
        at=timezone.now(),
        reason=reason,
        is_retroactive=not (Publication.objects.exists() or OmFactor.objects.exclude(case=None).exists()),
    )


def _merge(workbook: Workbook, context: Context) -> Plan:
    plan, names = context.plan, Names(context.refused)
    plan.sheets = [key for key in FORMS if key in workbook.lines]
    plan.left, plan.problems, plan.findings = workbook.left, workbook.problems, workbook.findings
    context.refused |= {(key, "") for key in workbook.unreadable}
    for part in PARTS:
        if lines := workbook.lines.get(part.form.key):
            Merger(part(context, names), workbook.name).merge(lines)
            names = Names(context.refused) if issubclass(part, Registered) else names
    if plan.changes and not plan.problems:
        for part in (part for part in PARTS if part.outdated is not Part.outdated):
            Merger(part(context, names), workbook.name).restate()
        warn_of_consequences(context, names)
    sheets = list(dict.fromkeys((problem.cell or "").rpartition("!")[0] for problem in plan.problems))
    plan.problems.sort(
        key=lambda it: (sheets.index((it.cell or "").rpartition("!")[0]), split_cell_name(it.cell or "") or ())
    )
    return plan
