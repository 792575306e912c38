"""The season of annual reports at a glance."""

from typing import Any

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from audits.display.charts import factor_chart
from audits.display.desk import check_label, decision_tone, finding_address
from audits.forms.desk import YearForm, last_year
from audits.rules.checks.kinds import KINDS
from audits.selectors.season import AgentStanding, Season, season_years
from casework.time_left import time_left, urgency
from casework.views.dashboards import load_table
from declarations.display.annual import in_balboas, per_mwh
from declarations.rules.om_factor import FACTOR_PLACES
from declarations.selectors.imported import reported_before_veedor
from declarations.services.annual.opening import PROCEDURE
from portal.display import day
from portal.errors import Text
from portal.locale import today
from portal.pages import TemplatePage
from portal.tables import Column, Table
from registry.roles import STAFF

MOST_URGENT_SHOWN = 12


def _filing(one: AgentStanding) -> Text:
    if one.received_at is None:
        return _("Not filed")
    return f"{day(one.received_at)} · {_('Filed late')}" if one.is_late else day(one.received_at)


def _desk_address(one: AgentStanding) -> str | None:
    return reverse("audits:desk", args=[one.case.pk]) if one.case and one.received_at else None


STANDING_COLUMNS = (
    Column("agent__short_name", _("Agent"), link=lambda one: one.case and one.case.get_absolute_url()),
    Column("received_at", _("Filing"), _filing, tone=lambda one: "warn" if one.is_late or not one.received_at else ""),
    Column("case__stage", _("State"), tone=lambda one: one.case.tone if one.case else ""),
    Column("case__turn", _("Whose turn")),
    Column("due_at", _("Term"), lambda one: time_left(one.due_at), tone=lambda one: urgency(one.due_at)),
    Column("case__assignee", _("Assigned to")),
    Column("findings", _("Findings"), places=0, link=_desk_address),
    Column("largest", in_balboas(_("Largest finding")), places=2),
)
FINDING_COLUMNS = (
    Column("case__organisation__short_name", _("Agent")),
    Column("code", _("Kind of check"), check_label, link=finding_address),
    Column("message", _("Finding")),
    Column("state", _("Decision"), tone=decision_tone),
    Column("amount", in_balboas(_("Amount at stake")), places=2),
)
CHECK_COLUMNS = (
    Column("code", _("Kind of check"), lambda row: KINDS[row["code"]].label),
    Column("count", _("Findings"), places=0),
    Column("total", in_balboas(_("Amount at stake")), places=2),
)
FACTOR_COLUMNS = (
    Column("technology", _("Technology")),
    Column("year", _("Year reported")),
    Column("units", _("Units"), places=0),
    Column("lowest", per_mwh(_("Lowest")), places=FACTOR_PLACES),
    Column("median", per_mwh(_("Median")), places=FACTOR_PLACES),
    Column("highest", per_mwh(_("Highest")), places=FACTOR_PLACES),
)


class SeasonPage(TemplatePage):
    roles = STAFF
    title = _("Report season")
    template_name = "audits/desk/season.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        form = YearForm(self.request.GET, viewer=self.viewer)
        year = form.cleaned_data["year"] if form.is_valid() else last_year()
        season = Season(self.viewer, year, timezone.now())
        standings = season.most_urgent(None if "all" in self.request.GET else MOST_URGENT_SHOWN)
        nobody = _("No agent has a unit in service in this year.")
        if not standings and reported_before_veedor(year):
            nobody = _("This year's reports came in before Veedor.")
        return super().get_context_data(**kwargs) | {
            "season": season,
            "years": [str(one) for one in season_years(today().year)],
            "year": str(year),
            "counts": season.counts,
            "time_left": time_left(season.due_at) if season.due_at > season.now else "",
            "standings": Table(STANDING_COLUMNS, standings, nobody),
            "further_agents": season.counts["expected"] - len(standings),
            "loads": load_table(season.loads, procedure=PROCEDURE),
            "findings": Table(FINDING_COLUMNS, season.largest_findings, _("No finding has money at stake.")),
            "checks": Table(CHECK_COLUMNS, season.by_check),
            "chart": factor_chart(tuple(season.factors), get_language()) if season.factors else None,
            "factors": Table(FACTOR_COLUMNS, season.factors),
        }
