"""Requests to the CND."""

from collections.abc import Sequence
from typing import Any

import django_filters
from django.db.models import QuerySet
from django.http import Http404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from casework.columns import CASE_COLUMNS
from casework.models import Case
from casework.selectors import filings_for, with_next_due
from casework.views.base import CasePage
from casework.views.checking import CheckedPage
from declarations.display.governing import neighbours_table
from declarations.forms.petitions import CimForm, MethodForm, NewUnitForm
from declarations.models import NewUnitRequest, SpecialCaseClaim
from declarations.selectors.petitions import PETITIONS, petition_of
from declarations.selectors.special_cases import alternatives_of
from declarations.services.new_units import request_first_factor
from declarations.services.petitions import request_cim, request_method
from declarations.views.base import ForAgents, ForBoth, exchange_in
from declarations.views.special_cases import grounds_table
from portal.errors import Text
from portal.lists import ListPage

_PROCEDURES = {
    "fuel_method": _("Fuel valuation method"),
    "cim": _("Incremental maintenance cost (CIM)"),
    "special_case": _("Special case"),
    "new_unit_factor": _("First O&M factor of a new unit"),
    "fuel_support": _("Support for a fuel price"),
}


class PetitionFilter(django_filters.FilterSet):
    procedure = django_filters.ChoiceFilter(label=_("Procedure"), choices=list(_PROCEDURES.items()))


class PetitionList(ForBoth, ListPage):
    title = _("Cost requests")
    intro = _("Methods, CIMs, special cases and first factors that agents ask for, and the CND's demands for support.")
    empty = _("There are no requests yet. An agent's first is usually its fuel valuation method.")
    columns = CASE_COLUMNS
    filterset_class = PetitionFilter
    search_fields = ("number", "organisation__name", "title__es", "title__en")

    def get_queryset(self) -> QuerySet[Case]:
        cases = with_next_due(filings_for(self.viewer).filter(procedure__in=_PROCEDURES), self.viewer)
        return cases.order_by("is_closed", "-pk")

    def actions(self) -> Sequence[tuple[Text, str]]:
        if self.viewer.is_operator:
            return [(_("Demand support for a price"), reverse("declarations:new_demand"))]
        return [
            (_("Request a valuation method"), reverse("declarations:new_method")),
            (_("Propose a CIM"), reverse("declarations:new_cim")),
            (_("Claim a special case"), reverse("declarations:special_cases")),
            (_("Request a new unit's factor"), reverse("declarations:new_unit_factor")),
        ]


class _NewPetition(ForAgents, CheckedPage):
    submit_label = _("Send the request")
    done_message = _("Request sent")
    back_route = "declarations:petitions"


class NewMethod(_NewPetition):
    form_class = MethodForm
    title = _("Request a valuation method")
    intro = _("It applies to all your inventories once the CND approves it. A later change needs a year's notice.")

    def save(self, form: MethodForm) -> str:
        return request_method(self.viewer, **form.cleaned_data).get_absolute_url()


class NewCim(_NewPetition):
    form_class = CimForm
    title = _("Propose a CIM")
    intro = _("The extra maintenance that each start causes an engine. It counts once the CND approves it.")

    def save(self, form: CimForm) -> str:
        return request_cim(self.viewer, **form.cleaned_data).get_absolute_url()


class NewUnitFactor(_NewPetition):
    form_class = NewUnitForm
    title = _("Request a new unit's factor")
    intro = _("It governs from the day that the CND approves it, until the unit's first annual report takes effect.")

    def get_initial(self) -> dict[str, Any]:
        return {"unit": self.request.GET.get("unit")}

    def save(self, form: NewUnitForm) -> str:
        return request_first_factor(self.viewer, **form.cleaned_data).get_absolute_url()


class PetitionTab(ForBoth, CasePage):
    template_name = "declarations/petitions/petition.html"

    def contents(self) -> dict[str, Any]:
        if self.case.procedure not in PETITIONS:
            raise Http404
        petition = petition_of(self.case)
        contents = {"petition": petition, "exchange": exchange_in(self.case, self.viewer)}
        if isinstance(petition, SpecialCaseClaim):
            contents["alternatives"] = grounds_table(alternatives_of(petition, self.viewer))
        if isinstance(petition, NewUnitRequest) and self.viewer.is_operator and not self.case.is_closed:
            contents["neighbours"] = neighbours_table(petition.unit, self.viewer)
        return contents
