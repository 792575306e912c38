"""The monetary-unit sample for an audit."""

from functools import cached_property
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from audits.forms.desk import SampleForm
from audits.rules.sampling import USUAL_SIZE
from audits.selectors.sample import UnitSample, has_sample, samples_of
from casework.views.base import CasePage
from declarations.display.annual import in_balboas
from declarations.views.annual import InReport
from portal.exports import EXPORT_FORMATS, export_table
from portal.tables import Column, Table
from registry.roles import AUDITORS, STAFF

UNIT_COLUMNS = (
    Column("unit__name", _("Unit")),
    Column("lines", _("Lines that count"), places=0),
    Column("population", in_balboas(_("Population")), places=2),
    Column("interval", in_balboas(_("Interval")), places=2),
    Column("picks", _("Lines picked"), lambda sample: len(sample.picks), places=0),
    Column("covered", in_balboas(_("Amount picked")), places=2),
)
PICK_COLUMNS = (
    Column("unit", _("Unit")),
    Column("line__cell", _("Cell")),
    Column("line__day", _("Date")),
    Column("line__code", _("Account")),
    Column("line__description", _("Description")),
    Column("line__document", _("Document")),
    Column("line__supplier", _("Supplier")),
    Column("line__amount", in_balboas(_("Amount")), places=2),
    Column("hits", _("Picks"), places=0),
)


class SamplePage(InReport, CasePage):
    roles = STAFF | AUDITORS
    template_name = "audits/desk/sample.html"

    @cached_property
    def form(self) -> SampleForm:
        return SampleForm({"size": self.request.GET.get("size", USUAL_SIZE)}, viewer=self.viewer)

    @cached_property
    def samples(self) -> list[UnitSample]:
        if not has_sample(self.case, self.viewer):
            raise Http404
        return samples_of(self.case, self.form.cleaned_data["size"]) if self.form.is_valid() else []

    @property
    def picks(self) -> Table:
        picks = [pick for sample in self.samples for pick in sample.picks]
        share = Column("share", in_balboas(_("The unit's part")), places=2)
        return Table((*PICK_COLUMNS, *([share] if any(pick.share for pick in picks) else [])), picks)

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if (extension := request.GET.get("export", "")) in EXPORT_FORMATS and self.samples:
            return export_table(f"{_('Sample')} {self.case.number}", self.picks, extension)
        return super().get(request, *args, **kwargs)

    def contents(self) -> dict[str, Any]:
        return {
            "form": self.form,
            "samples": self.samples,
            "units": Table(UNIT_COLUMNS, self.samples),
            "picks": self.picks,
        }
