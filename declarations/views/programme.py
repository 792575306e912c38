"""Maintenance programmes."""

from collections.abc import Sequence
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from declarations.formats.programme import PROGRAMME, stored_works
from declarations.forms.periodic import ProgrammeForm
from declarations.models import MaintenanceProgramme
from declarations.rules.programme import Outcome, Work
from declarations.selectors.programme import comparison_of, programmes_for
from declarations.services.programme import start_programme
from declarations.views.base import ForAgents, ForBoth, VersionedTab, WorkbookDownload, act_url
from declarations.views.periodic import FILING_COLUMNS, FILING_SEARCH, FilingFilter
from portal.display import day
from portal.lists import ListPage
from portal.pages import FormPage
from portal.tables import Column, Table, to_own_page
from sheets import Sheet

_TONES = {Outcome.AS_PLANNED: "good", Outcome.MOVED: "info", Outcome.NOT_DONE: "bad", Outcome.UNPLANNED: "warn"}


def _dates(work: Work | None) -> str | None:
    return f"{day(work.first_day)} – {day(work.last_day)}" if work else None


_COMPARISON_COLUMNS = (
    Column("work__unit", _("Unit")),
    Column("work__kind", _("Kind of maintenance")),
    Column("work__scope", _("Scope of the work")),
    Column("planned", _("Programmed"), lambda row: _dates(row.planned)),
    Column("done", _("Carried out"), lambda row: _dates(row.done)),
    Column("outcome", _("Outcome"), tone=lambda row: _TONES[row.outcome]),
)


class ProgrammeList(ForBoth, ListPage):
    title = _("Maintenance programmes")
    intro = _(
        "Next year's outages and inspections. The 2012 edition requires them (MCV.5.2.3); otherwise they are optional."
    )
    empty = _("There are no programmes yet. Each is later compared with the maintenance in the annual report.")
    filterset_class = FilingFilter
    search_fields = FILING_SEARCH
    columns = (Column("year", _("Year"), sort=True, link=to_own_page), *FILING_COLUMNS)
    links = {"declarations:new_programme": _("Prepare a programme")}

    def get_queryset(self) -> QuerySet[MaintenanceProgramme]:
        return programmes_for(self.viewer)


class NewProgramme(ForAgents, FormPage):
    form_class = ProgrammeForm
    title = _("Prepare a programme")
    submit_label = _("Open the programme")
    done_message = ""
    back_route = "declarations:programmes"

    def save(self, form: ProgrammeForm) -> str:
        return start_programme(self.viewer, form.cleaned_data["year"]).get_absolute_url()


class ProgrammeTab(VersionedTab):
    procedure = "programme"
    template_name = "declarations/programme/programme.html"

    def contents(self) -> dict[str, Any]:
        version = self.case.versions.last() if self.is_editing else self.version
        works = stored_works(version.content) if version else []
        columns = [Column(column.key, column.label) for column in PROGRAMME.columns]
        if self.is_editing:
            link = lambda work: act_url(self.case, "remove_work", position=works.index(work) + 1)  # noqa: E731
            columns.append(Column("remove", _("Change"), lambda _work: _("Remove the work"), link=link))
        compared = comparison_of(self.case.programme, works) if self.version else None
        return {
            "filing": self.case.programme,
            "works": Table(columns, works, _("The programme has no works.")),
            "comparison": None
            if compared is None
            else Table(_COMPARISON_COLUMNS, compared, _("The programme has no works.")),
        }


class ProgrammeFormDownload(WorkbookDownload):
    def sheets(self) -> Sequence[Sheet]:
        return [Sheet.for_layout(PROGRAMME)]
