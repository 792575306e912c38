"""Weekly declarations."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import django_filters
from django.db.models import Count, F, Q, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from casework.columns import findings_table
from casework.models import Finding
from casework.services.acts import perform
from casework.views.acts import CaseFormPage
from casework.views.base import InCase
from declarations.formats.filing import FiledLine, filed_lines
from declarations.formats.weekly import weekly_workbook
from declarations.forms.weekly import LineForm, WeekForm
from declarations.models import WeeklyDeclaration
from declarations.rules.start_stop import manoeuvre_costs
from declarations.rules.unit_cost import point_costs
from declarations.rules.weekly import Item
from declarations.selectors.weekly import Draft, DraftLine, declarations_for, last_filed, lines_shown
from declarations.selectors.weeks import filing_due, upcoming_week
from declarations.services.weekly import start_declaration
from declarations.states import WeeklyState
from declarations.views.base import ForAgents, ForBoth, VersionedTab
from declarations.views.fuel import REVALUATION_COLUMNS
from declarations.views.lines import manoeuvres_table, points_table
from figures.trace import Figure
from portal.errors import RefusedError
from portal.exports import attachment
from portal.fields import choices_of
from portal.lists import ListPage
from portal.pages import FormPage
from portal.tables import Column, Table, to_own_page
from registry.models import User
from sheets import ReadError

_TONES = {WeeklyState.FILED: "good", WeeklyState.MISSED: "bad", WeeklyState.RETURNED: "warn"}


class DeclarationFilter(django_filters.FilterSet):
    state = django_filters.ChoiceFilter("case__state", label=_("State"), choices=choices_of(WeeklyState))
    since = django_filters.DateFilter("week", "gte", label=_("From"))
    until = django_filters.DateFilter("week", "lte", label=_("Until"))


class DeclarationList(ForBoth, ListPage):
    title = _("Weekly declarations")
    intro = _("Each agent's costs for a dispatch week. A missed week carries the last declaration forward.")
    empty = _(
        "There are no declarations yet. Each comes prefilled from the inventory, the tests and the factor in force."
    )
    filterset_class = DeclarationFilter
    search_fields = ("case__number", "organisation__name", "organisation__short_name")
    columns = (
        Column("week", _("Dispatch week"), sort=True, link=to_own_page),
        Column("organisation__short_name", _("Agent"), sort=True),
        Column("case__stage", _("State"), sort="case__state", tone=lambda it: _TONES.get(it.case.state, "info")),
        Column("received_at", _("Received"), sort=True),
        Column(
            "is_late", _("Filed late"), lambda it: it.is_late or None, sort=True, tone=lambda it: "warn" * it.is_late
        ),
        Column("undecided", _("Undecided findings"), places=0, sort=True),
        Column("case__number", _("Case"), sort=True),
    )
    links = {"declarations:new_weekly": _("Declare a week")}

    def get_queryset(self) -> QuerySet[WeeklyDeclaration]:
        undecided = Count("filed__findings", filter=Q(filed__findings__state=Finding.State.OPEN))
        rows = declarations_for(self.viewer).annotate(undecided=undecided, received_at=F("filed__submitted_at"))
        return rows.order_by("-week", "organisation__short_name")


class NewDeclaration(ForAgents, FormPage):
    form_class = WeekForm
    title = _("Declare a week")
    intro = _("Each week is known by its first day. The form comes prefilled, and nothing is sent until you file it.")
    submit_label = _("Open the declaration")
    done_message = ""
    back_route = "declarations:weeklies"

    def get_initial(self) -> dict[str, Any]:
        return {"week": self.request.GET.get("week") or upcoming_week().isoformat()}

    def save(self, form: WeekForm) -> str:
        return start_declaration(self.viewer, form.cleaned_data["week"]).get_absolute_url()


class DeclarationTab(VersionedTab):
    procedure = "weekly"
    template_name = "declarations/weekly/declaration.html"

    def contents(self) -> dict[str, Any]:
        weekly, version = self.case.weekly, self.version
        contents = {
            "weekly": weekly,
            "due": filing_due(weekly.week),
            "carried": None if weekly.filed_id else last_filed(weekly.organisation_id, weekly.week),
            "revaluations": Table(
                (
                    Column("stock", _("Fuel inventory"), link=lambda row: row.stock.get_absolute_url()),
                    *REVALUATION_COLUMNS,
                ),
                weekly.revaluations.all(),
            ),
        }
        if not self.is_editing:
            return contents | {"lines": [_section(line) for line in filed_lines(version.content)] if version else []}
        draft = Draft(weekly)
        declared = {line.line for line in draft.lines}
        return contents | {
            "lines": [_section(line) for line in draft.lines],
            "other_lines": [slot.line for slot in draft.slots.values() if slot.line not in declared],
        }


def _section(line: DraftLine | FiledLine) -> dict[str, Any]:
    section: dict[str, Any] = {"it": line}
    if isinstance(line, DraftLine):
        section["findings"] = findings_table(line.findings, with_subject=False)
    if declaration := line.declaration:
        figures = {item: declaration.figure(item) for item in Item if declaration.value(item) is not None}
        columns = (
            Column("label", _("Item of the form")),
            Column("declared", _("Declared value"), lambda item: figures[item], 4),
            Column("on_record", _("Value on record"), lambda item: _on_record(line, item), 4),
            Column("unit", _("Unit of measure"), lambda item: figures[item].unit),
        )
        costs = point_costs(declaration)
        section |= {
            "full_load": costs[-1],
            "items": Table(columns, [item for item in figures if figures[item].value or item is not Item.CIM]),
            "points": points_table(declaration, costs),
            "manoeuvres": manoeuvres_table(declaration, manoeuvre_costs(declaration)),
        }
    return section


def _on_record(line: DraftLine | FiledLine, item: Item) -> Figure | None:
    figure = line.sources.get(item)
    return replace(figure, places=item.places) if figure else None


class EditLine(ForAgents, CaseFormPage):
    procedure = "weekly"
    template_name = "declarations/weekly/line_form.html"
    form_class = LineForm
    intro = _("Whatever departs from the record is accepted, and becomes a finding for the CND to review.")
    submit_label = _("Save in the draft")

    @cached_property
    def line(self) -> DraftLine:
        draft = Draft(self.case.weekly)
        if self.kwargs["line"] not in draft.slots:
            raise Http404
        line = draft.line(self.kwargs["line"])
        self.title = line.line.name
        return line

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"line": self.line}

    def save(self, form: LineForm) -> str:
        try:
            perform(self.case, "set_lines", self.viewer, {"lines": [form.given()]}, request_key=self.request_key)
        except ReadError as error:
            form.add_problems(error.problems)
            raise RefusedError(_("Nothing was saved. Correct the values that are marked.")) from None
        return self.back_url()


class DeclarationWorkbook(ForBoth, InCase):
    procedure = "weekly"

    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        return workbook_response(self.viewer, self.case.weekly)


def workbook_response(viewer: User, declaration: WeeklyDeclaration) -> HttpResponse:
    lines = [(it.line.name, it.values) for it in lines_shown(viewer, declaration)]
    return attachment(f"declaracion-{declaration.week}.xlsx", weekly_workbook(lines))
