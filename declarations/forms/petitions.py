from decimal import Decimal
from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from casework.common_forms import RevocationForm
from casework.forms import RemarksForm
from declarations.forms.fields import factor_field, year_field
from declarations.rules.fuel import Method
from declarations.rules.special_cases import Ground, SpecialCase, permitted_grounds
from declarations.selectors.petitions import approved_methods, petition_of
from declarations.selectors.special_cases import Assessment
from portal.fields import choices_of
from portal.forms import FileField, Form, text_area
from portal.inputs import DayField, number_field
from portal.locale import today
from registry.models import Unit
from registry.selectors import units_for


class _PetitionForm(Form):
    grounds = text_area(_("Supporting reasons"))
    evidence = FileField(label=_("Supporting document"), help_text=_("Several documents can go in one zip file."))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.order_fields([name for name in self.fields if name not in ("grounds", "evidence")])
        if "unit" in self.fields:
            self.limit("unit", self._units())

    def _units(self) -> QuerySet[Unit]:
        return units_for(self.viewer).filter(group=None)


class MethodForm(_PetitionForm):
    method = forms.ChoiceField(label=_("Valuation method"), choices=choices_of(Method), widget=forms.RadioSelect)
    effective_on = DayField(
        _("Applies from"), required=False, help_text=_("At least a year from today. Empty means the earliest day.")
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not approved_methods(self.viewer.employer):
            self.fields["effective_on"].widget = forms.HiddenInput()


class CimForm(_PetitionForm):
    unit = forms.ModelChoiceField(Unit.objects.none(), label=_("Unit"))
    amount = number_field(_("CIM for each start (B/.)"), Decimal("0.01"), places=2)

    def _units(self) -> QuerySet[Unit]:
        sold = Q(successors__isnull=False, retired_on__lt=today())
        return super()._units().exclude(pk__in=Unit.objects.filter(sold))


class NewUnitForm(_PetitionForm):
    unit = forms.ModelChoiceField(Unit.objects.none(), label=_("Unit"))
    ground = forms.ChoiceField(
        label=_("Basis claimed"),
        choices=[choice for choice in choices_of(Ground) if Ground(choice[0]).is_supplied_by_agent],
        widget=forms.RadioSelect,
    )
    value = factor_field(_("O&M factor"))

    def _units(self) -> QuerySet[Unit]:
        # A period that began in April rests on the year before, so no older unit can lack a report.
        return super()._units().filter(in_service_on__year__gte=today().year - 1, predecessor=None)


class ClaimForm(_PetitionForm):
    unit = forms.ModelChoiceField(Unit.objects.none(), label=_("Unit"))
    year = year_field(_("Year reported"))
    special_case = forms.ChoiceField(label=_("Special case"), choices=choices_of(SpecialCase))
    ground = forms.ChoiceField(label=_("Basis claimed"), choices=choices_of(Ground))
    design = number_field(_("Factor from design or manufacturer's data (B/./MWh)"), required=False)
    expected = number_field(_("Factor from expected costs (B/./MWh)"), required=False)

    def _units(self) -> QuerySet[Unit]:
        return units_for(self.viewer)  # One that is now in a group may have a year of its own.

    def fix(self, assessment: Assessment, case: SpecialCase) -> None:
        """Fix the unit, the year and the case, for a page whose address already names them."""
        grounds = permitted_grounds(case, assessment.service)
        self.fields["ground"] = forms.ChoiceField(
            label=_("Basis claimed"), choices=[(it.value, str(it.label)) for it in grounds], widget=forms.RadioSelect
        )
        for name in ("unit", "year", "special_case", *(() if Ground.DESIGN in grounds else ("design",))):
            del self.fields[name]


class GrantForm(RemarksForm):
    def preview_context(self) -> dict[str, Any]:
        return {"petition": petition_of(self.case)}


class RevokeForm(RevocationForm, GrantForm):
    pass


class GrantCimForm(GrantForm):
    not_duplicated = forms.BooleanField(label=_("I have checked that the O&M factor does not already hold these costs"))
