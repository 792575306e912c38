"""Which special cases apply to each unit, and each permitted basis side by side."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from casework.views.checking import CheckedPage
from declarations.forms.fields import FIRST_DAY
from declarations.forms.petitions import ClaimForm
from declarations.rules.special_cases import SpecialCase
from declarations.selectors.special_cases import Assessment, assessable_units
from declarations.services.special_cases import claim_special_case
from declarations.views.base import ForAgents, ForBoth
from figures.trace import Figure
from portal.lists import ListPage
from portal.locale import today
from portal.pages import TemplatePage
from portal.tables import Column, Table
from registry.models import Unit
from registry.selectors import edition_for

_YEARS_OFFERED = 4


def grounds_table(factors: Sequence[Figure], *more: Column) -> Table:
    columns = (
        Column("label", _("Permitted basis")),
        Column("value", _("O&M factor (B/./MWh)"), lambda figure: None if figure.value is None else figure, 4),
        Column("formula", _("How it is obtained")),
    )
    return Table((*columns, *more), factors)


class SpecialCaseList(ForBoth, ListPage):
    template_name = "declarations/special_cases/units.html"
    title = _("Special cases")
    intro = _("Units whose O&M factor may, or must, rest on something other than the year's expenses (MCV.4.3).")
    empty = _("No unit was in service that year.")
    search_fields = ("code", "plant__name", "plant__organisation__name")

    @cached_property
    def years(self) -> list[int]:
        return [today().year - back for back in range(_YEARS_OFFERED)]

    @cached_property
    def year(self) -> int:
        return {str(year): year for year in self.years}.get(self.request.GET.get("year", ""), today().year - 1)

    def get_queryset(self) -> QuerySet[Unit]:
        return assessable_units(self.viewer, self.year)

    def get_columns(self) -> Sequence[Column]:
        assessed: dict[Unit, Assessment] = {}

        def of(read: Callable[[Assessment], Any]) -> Callable[[Unit], Any]:
            return lambda unit: read(assessed.setdefault(unit, Assessment(self.viewer, unit, self.year)))

        return (
            Column(
                "code", _("Unit"), str, link=lambda unit: reverse("declarations:assessment", args=[self.year, unit.pk])
            ),
            Column("plant__organisation__short_name", _("Agent"), sort=True),
            Column("in_service_on", _("In service since"), sort=True),
            Column("share", _("Capacity factor (%)"), of(lambda it: (s := it.service.capacity_factor) and s * 100), 1),
            Column("detected", _("Cases detected"), of(_detected), tone=of(lambda it: "warn" if it.detected else "")),
            Column(
                "claim",
                _("Request"),
                of(lambda it: it.last_claim and it.last_claim.case.stage),
                link=of(lambda it: it.last_claim and it.last_claim.get_absolute_url()),
            ),
        )

    def get_context_data(self, rows: QuerySet[Any]) -> dict[str, Any]:
        return {"has_special_cases": bool(edition_for(self.year).rules.has_special_cases)}


def _detected(assessment: Assessment) -> object:
    if assessment.detected:
        return "; ".join(str(case.label) for case in assessment.detected)
    return _("Generation not yet reported") if assessment.service.unknown_months else _("None detected")


class OfUnitYear(ForBoth):
    kwargs: dict[str, Any]

    @cached_property
    def assessment(self) -> Assessment:
        year = self.kwargs["year"]
        if not FIRST_DAY.year <= year <= today().year:
            raise Http404
        return Assessment(
            self.viewer, get_object_or_404(assessable_units(self.viewer, year), pk=self.kwargs["unit"]), year
        )


class AssessmentPage(OfUnitYear, TemplatePage):
    template_name = "declarations/special_cases/assessment.html"
    title = _("Special cases")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        assessment = self.assessment
        cases = [
            {
                "case": case,
                "article": case.article_in(edition_for(self.assessment.year)),
                "reason": assessment.detected.get(case),
                "table": grounds_table(list(assessment.factors(case).values()))
                if case in assessment.claimable
                else None,
            }
            for case in sorted(SpecialCase, key=lambda case: case not in assessment.detected)
        ]
        incurred = assessment.report.calculation.figure({}) if assessment.report else None
        return super().get_context_data(**kwargs) | {"assessment": assessment, "cases": cases, "incurred": incurred}


class NewClaim(ForAgents, OfUnitYear, CheckedPage):
    template_name = "declarations/special_cases/claim.html"
    form_class = ClaimForm
    title = _("Claim a special case")
    submit_label = _("Send the request")
    done_message = _("Request sent")

    @cached_property
    def special_case(self) -> SpecialCase:
        if self.kwargs["case"] not in self.assessment.claimable:
            raise Http404
        return SpecialCase(self.kwargs["case"])

    def get_form(self, form_class: Any = None) -> ClaimForm:
        form: ClaimForm = super().get_form(form_class)
        form.fix(self.assessment, self.special_case)
        return form

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        factors = grounds_table(list(self.assessment.factors(self.special_case).values()))
        return super().get_context_data(**kwargs) | {"factors": factors}

    def back_url(self) -> str:
        return reverse("declarations:assessment", args=[self.assessment.year, self.assessment.unit.pk])

    def save(self, form: ClaimForm) -> str:
        subject = (self.assessment.unit, self.assessment.year, self.special_case)
        return claim_special_case(self.viewer, *subject, **form.cleaned_data).get_absolute_url()
