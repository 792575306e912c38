"""The operator's workload, and the regulator's oversight."""

from collections.abc import Sequence
from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils import timezone
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from casework.columns import NOTICE_COLUMNS, listed
from casework.desk import oversight
from casework.desk.workload import Load, loads, punctuality
from casework.selectors import cases_for, notices_for, unacknowledged_by
from casework.time_left import days_left, time_left, urgency
from portal.locale import current_market
from portal.pages import TemplatePage
from portal.tables import Column, Table, to_own_page
from registry.roles import REGULATORS, STAFF

_LATEST_NOTICES = 10


def load_table(rows: Sequence[Load], **filters: str) -> Table:
    """Tabulate the staff's loads. Each person links to the list of their cases, narrowed by the filters."""

    def cases_of(load: Load) -> str:
        query = {"assignee": load.person.pk if load.person else "null", "is_closed": 0, **filters}
        return f"{reverse('casework:cases')}?{urlencode(query)}"

    def handing_over(load: Load) -> str:
        return f"{reverse('casework:reassign')}?of={load.person.pk if load.person else 'null'}" if load.cases else ""

    columns = (
        Column("person", _("Assigned to"), lambda load: load.person or _("Nobody"), link=cases_of),
        Column("cases", _("Open cases"), places=0),
        Column("waiting", _("Waiting for the operator"), places=0),
        Column("urgent", _("Terms ending within a week"), places=0),
        Column("overdue", _("Terms overdue"), places=0, tone=lambda load: "bad" if load.overdue else ""),
        Column(
            "next_due", _("Nearest term"), lambda load: time_left(load.next_due), tone=lambda it: urgency(it.next_due)
        ),
        Column("reassign", _("Reassign cases"), lambda load: _("Reassign") if load.cases else "", link=handing_over),
    )
    return Table(columns, rows)


def _terms_of(agent: Any) -> str:
    return f"{reverse('casework:obligations')}?{urlencode({'q': agent.name})}"


PUNCTUALITY_COLUMNS = (
    Column("name", _("Agent"), link=_terms_of),
    Column("on_time", _("Met on time"), places=0),
    Column("late", _("Met late"), places=0),
    Column("lapsed", _("Never met"), places=0),
    Column("overdue", _("Terms overdue"), places=0, tone=lambda agent: "bad" if agent.overdue else ""),
    Column("running", _("Still running"), places=0),
)


class WorkloadPage(TemplatePage):
    roles = STAFF
    title = _("Workload")
    template_name = "casework/workload.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        market, now = current_market(), timezone.now()
        return super().get_context_data(**kwargs) | {
            "loads": load_table(loads(cases_for(self.viewer), market, now)),
            "punctuality": Table(PUNCTUALITY_COLUMNS, punctuality(market, now), _("No agent has had a term yet.")),
        }


_CASE = Column("number", _("Case"), link=to_own_page)
_MATTER = Column("title", _("Matter"))
_STATE = Column("stage", _("State"), tone=lambda case: case.tone)
_REPORTED = Column("reported_at", _("Last notice"))
ESCALATION_COLUMNS = (
    _CASE,
    _MATTER,
    Column("organisation", _("Agent")),
    _STATE,
    _REPORTED,
    Column("days", _("Days waiting"), lambda case: -days_left(case.reported_at or case.changed_at), places=0),
)
RECORD_COLUMNS = (
    Column("agent", _("Agent"), link=lambda record: reverse("casework:agent_history", args=[record.agent.pk])),
    Column("cases", _("Cases reported"), places=0),
    Column("open_cases", _("Open cases"), places=0),
    Column("notices", _("Notices"), places=0),
    Column("last_notice_at", _("Last notice")),
)


class OversightPage(TemplatePage):
    roles = REGULATORS
    title = _("Oversight")
    template_name = "casework/oversight.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        escalations, records = list(oversight.open_escalations(self.viewer)), oversight.records(self.viewer)
        unread = unacknowledged_by(self.viewer)
        return super().get_context_data(**kwargs) | {
            "counts": {"escalations": len(escalations), "agents": len(records), "notices": unread.count()},
            "escalations": Table(ESCALATION_COLUMNS, escalations, _("No case awaits your decision.")),
            "records": Table(RECORD_COLUMNS, records, _("No agent has been reported to you.")),
            "notices": Table(NOTICE_COLUMNS, listed(unread)[:_LATEST_NOTICES]),
        }


class AgentHistoryPage(TemplatePage):
    roles = REGULATORS
    title = _("Compliance history")
    template_name = "casework/agent_history.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        agent = get_object_or_404(oversight.reported_agents(self.viewer), pk=self.kwargs["pk"])
        cases = oversight.reported_cases(self.viewer).filter(organisation=agent)
        notices = notices_for(self.viewer).filter(case__organisation=agent).defer("body", "figures")
        return super().get_context_data(**kwargs) | {
            "agent": agent,
            "cases": Table((_CASE, _MATTER, _STATE, _REPORTED), cases),
            "notices": Table(NOTICE_COLUMNS, listed(notices)),
        }
