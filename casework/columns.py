"""The columns in which the shared record is listed, wherever it appears."""

from collections.abc import Iterable
from typing import Any

from django.db.models import QuerySet
from django.template.defaultfilters import filesizeformat
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from casework.models import Case, DecidedOrImported, Finding, Notice, Obligation
from casework.time_left import time_left, urgency
from figures.findings import Severity
from figures.messages import Message
from portal.errors import Text
from portal.tables import Column, Table, to_own_page


def standing(term: Obligation) -> object:
    if term.state == Obligation.State.OPEN:
        return time_left(term.due_at)
    return _("Met late") if term.is_late else term.get_state_display()


def standing_tone(term: Obligation) -> str:
    if term.state == Obligation.State.OPEN:
        return urgency(term.due_at)
    return "warn" if term.is_late else "good" if term.state == Obligation.State.MET else "plain"


def listed(notices: QuerySet[Notice]) -> QuerySet[Notice]:
    """Fetch with the notices all that `NOTICE_COLUMNS` reads."""
    return notices.select_related("superseded_by").prefetch_related("recipients__organisation")


def _subject(notice: Notice) -> str:
    return f"({_('Superseded')}) {notice.subject}" if notice.is_superseded else notice.subject


def _recipients(notice: Notice) -> str:
    return ", ".join(recipient.organisation.short_name for recipient in notice.recipients.all())


CASE_COLUMNS = (
    Column("number", _("Case"), sort=True, link=to_own_page),
    Column("title", _("Matter")),
    Column("organisation__short_name", _("Agent"), sort=True),
    Column("stage", _("State"), sort="state", tone=lambda case: case.tone),
    Column("turn", _("Whose turn"), sort=True),
    Column("due_at", _("Term"), lambda case: time_left(case.due_at), sort=True, tone=lambda case: urgency(case.due_at)),
)
ASSIGNEE_COLUMN = Column("assignee__name", _("Assigned to"), sort=True)

OBLIGATION_COLUMNS = (
    Column("label", _("Obligation"), link=to_own_page),
    Column("case__organisation__short_name", _("Agent")),
    Column("owner__short_name", _("Responsible"), sort=True),
    Column("article", _("Article")),
    Column("due_at", _("Due"), sort=True),
    Column("state", _("State"), standing, sort=True, tone=standing_tone),
)
NOTICE_COLUMNS = (
    Column("number", _("Notice"), sort=True, link=to_own_page),
    Column("subject", _("Subject"), _subject, sort=True),
    Column("recipients", _("Recipients"), _recipients),
    Column("issued_at", _("Issued"), sort=True),
    Column("answer_by", _("Answer by"), sort=True),
)
DOCUMENT_COLUMNS = (
    Column("name", _("File"), link=to_own_page),
    Column("label", _("Description")),
    Column("owner__short_name", _("Provided by")),
    Column("added_at", _("Added")),
    Column("size", _("Size"), lambda document: filesizeformat(document.size), places=0),
)
FINDING_COLUMNS = (
    Column("severity", _("Severity"), sort=True, tone=lambda finding: Severity(finding.severity).tone),
    Column("message", _("Finding")),
    Column("subject", _("Concerns"), sort=True),
    Column("cell", _("Cell")),
    Column("article", _("Article"), sort=True),
    Column("amount", _("Amount at stake"), places=2, sort=True),
)


def lines_address(case: Case, finding: Finding) -> str | None:
    """Give the page of the lines that a finding rests on."""
    route = case.workflow.lines_route
    return f"{reverse(route, args=[case.pk])}?{urlencode(finding.lines)}" if route and finding.lines else None


def finding_columns(case: Case) -> list[Column]:
    """Give `FINDING_COLUMNS`, with each finding's cell opening to its lines."""

    def cell(finding: Finding) -> Text:
        return finding.cell or (_("Lines") if lines_address(case, finding) else "")

    opening = Column("cell", _("Cell"), cell, link=lambda finding: lines_address(case, finding))
    return [opening if column.key == opening.key else column for column in FINDING_COLUMNS]


def findings_table(
    findings: Iterable[Any], empty: Text = "", *, with_subject: bool = True, with_cell: bool = False
) -> Table:
    """Tabulate findings, stored or not, without their money."""
    keys = ["severity", *["subject"] * with_subject, "message", *["cell"] * with_cell, "article"]
    columns = {column.key: column for column in FINDING_COLUMNS}
    return Table([columns[key] for key in keys], list(findings), empty)


def approval_of(row: DecidedOrImported) -> object:
    """Give the number of a row's case or, if it was imported, of its letter."""
    return Message("Imported: {reference}", reference=row.approval) if row.origin_id else row.approval
