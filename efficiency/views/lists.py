"""The lists of tests, curves and factors, and the forms that open a case."""

from collections.abc import Sequence
from typing import Any

import django_filters
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from efficiency.display.records import CURVE_COLUMNS, FACTOR_COLUMNS, STUDY_COLUMNS
from efficiency.forms.fields import InForceFilter
from efficiency.forms.opening import NewFactorForm, NewStudyForm
from efficiency.models import Curve, FactorFiling, Study
from efficiency.rules.bases import Basis
from efficiency.selectors.in_force import marking_in_force
from efficiency.selectors.records import curves_for, factor_filings_for, studies_for, tested_units_for
from efficiency.services.factors import open_factor_filing
from efficiency.services.studies import open_study
from efficiency.states import StudyState
from efficiency.views.base import EfficiencyPage, Section, buttons, factors_apply
from portal.errors import Text
from portal.fields import choices_of
from portal.locale import today
from portal.pages import FormPage
from registry.roles import AGENTS

_BY_UNIT = ("unit__code", "unit__plant__name", "unit__plant__organisation__name", "fuel__name", "case__number")


class StudyFilter(django_filters.FilterSet):
    state = django_filters.ChoiceFilter("case__state", label=_("State"), choices=choices_of(StudyState))
    basis = django_filters.ChoiceFilter(label=_("Basis of the curve"), choices=choices_of(Basis))


class StudyList(Section):
    title = _("Efficiency tests")
    intro = _("Each case leads to a consumption curve that both the CND and the agent accept.")
    empty = _("There are no tests yet. An agent starts one, or files the curve that a unit already has.")
    columns = STUDY_COLUMNS
    filterset_class = StudyFilter
    search_fields = _BY_UNIT
    links = {"efficiency:new_study": _("New test or curve")}

    def get_queryset(self) -> QuerySet[Study]:
        return studies_for(self.viewer).order_by("case__is_closed", "-case__changed_at", "-pk")


class CurveFilter(django_filters.FilterSet):
    in_force_on = InForceFilter(label=_("In force on"))
    basis = django_filters.ChoiceFilter(label=_("Basis of the curve"), choices=choices_of(Basis))


class CurveList(Section):
    title = _("Consumption curves")
    intro = _("Heat input in MMBtu/h against P, the net power in MW. A curve replaces the last from its date.")
    empty = _("No curve has been accepted yet. Each comes from a case under Tests.")
    columns = CURVE_COLUMNS
    filterset_class = CurveFilter
    search_fields = (*_BY_UNIT, "origin__reference")

    def get_queryset(self) -> QuerySet[Curve]:
        return marking_in_force(curves_for(self.viewer), today()).order_by("unit", "-valid_from", "-pk")


class FactorList(Section):
    title = _("Performance factors")
    intro = _("Under the 2012 edition, actual over theoretical fuel. It multiplies a curve's specific consumption.")
    empty = _("No factor has been filed yet. An agent files one for a unit that has an accepted curve.")
    columns = FACTOR_COLUMNS
    search_fields = [*(f"curve__{path}" for path in _BY_UNIT), "case__number"]

    def get_queryset(self) -> QuerySet[FactorFiling]:
        return factor_filings_for(self.viewer)

    def actions(self) -> Sequence[tuple[Text, str]]:
        return buttons((_("New performance factor"), "new_factor")) if self.is_agent and factors_apply() else ()


class NewStudy(EfficiencyPage, FormPage):
    roles = AGENTS
    form_class = NewStudyForm
    title = _("New test or curve")
    submit_label = _("Open the case")
    done_message = ""
    back_route = "efficiency:studies"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        if not tested_units_for(self.viewer).exists():
            self.intro = _("Your organisation has no units yet. Ask the administrator to register them.")
        return super().get_context_data(**kwargs)

    def get_initial(self) -> dict[str, Any]:
        return {"unit": self.request.GET.get("unit")}

    def save(self, form: NewStudyForm) -> str:
        return open_study(self.viewer, **form.cleaned_data).get_absolute_url()


class NewFactor(EfficiencyPage, FormPage):
    roles = AGENTS
    form_class = NewFactorForm
    title = _("New performance factor")
    intro = _("A factor is computed on an accepted curve. If the unit has none, file its curve first.")
    submit_label = _("Open the case")
    done_message = ""
    back_route = "efficiency:factors"

    def save(self, form: NewFactorForm) -> str:
        return open_factor_filing(self.viewer, **form.cleaned_data).get_absolute_url()
