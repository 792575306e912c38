"""How a version differs from the last."""

from functools import cached_property
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from audits.rules.line_changes import Change
from audits.selectors.versions import differences, ledger_changes
from casework.models import Version
from casework.views.base import CasePage
from declarations.display.annual import in_balboas
from declarations.selectors.annual import chosen_version
from declarations.views.annual import InReport
from portal.display import shown
from portal.exports import EXPORT_FORMATS, export_table
from portal.lists import ListPage
from portal.tables import Column, Table


def _alterations(change: Change) -> str:
    return "; ".join(f"{label}: {shown(old)} → {shown(new)}" for label, old, new in change.alterations)


CHANGE_COLUMNS = (
    Column("kind", _("Change")),
    Column("line__unit", _("Unit")),
    Column("cell", _("Cell")),
    Column("line__day", _("Date")),
    Column("line__description", _("Description")),
    Column("line__amount", in_balboas(_("Amount")), places=2),
    Column("alterations", _("What changed"), _alterations),
    Column("effect", in_balboas(_("Effect on the eligible expenses")), places=2),
)


class ChangesPage(InReport, CasePage):
    template_name = "audits/changes.html"

    @cached_property
    def version(self) -> Version | None:
        """Choose the version to compare: the latest, which is its draft for an agent who is preparing a correction."""
        last = str(self.versions[-1].number) if self.versions else ""
        return chosen_version(self.versions, self.request.GET.get("version", last))

    @cached_property
    def changes(self) -> list[Change]:
        return ledger_changes(self.version) if self.version and self.version.previous_id else []

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if (extension := request.GET.get("export", "")) in EXPORT_FORMATS:
            return export_table(str(_("Changes")), Table(CHANGE_COLUMNS, self.changes), extension)
        return super().get(request, *args, **kwargs)

    def contents(self) -> dict[str, Any]:
        if not (self.version and self.version.previous_id):
            return {}
        columns = (
            Column("unit", _("Unit")),
            Column("label", _("Item")),
            Column("before", _("Before"), is_right_aligned=True),
            Column("after", _("After"), is_right_aligned=True),
        )
        page = Paginator(self.changes, ListPage.page_size).get_page(self.request.GET.get("page"))
        return {
            "differences": Table(columns, differences(self.version), _("No figure or document has changed.")),
            "page": page,
            "lines": Table(CHANGE_COLUMNS, page.object_list, _("No line of the ledger has changed.")),
        }
