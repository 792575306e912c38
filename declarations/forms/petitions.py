from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from casework.forms import RemarksForm
from declarations.forms.fields import factor_field, year_field
from declarations.rules.fuel import Method
from declarations.rules.special_cases import Ground, SpecialCase, permitted_grounds
from declarations.selectors.petitions import approved_methods
from declarations.selectors.special_cases import Assessment
from portal.fields import choices_of
from portal.forms import FileField, Form, text_area
from portal.inputs import DayField, number_field
from registry.models import Unit
from registry.selectors import units_for


class _PetitionForm(Form):
    grounds = text_area(_("Supporting reasons"))
    evidence = FileField(label=_("Supporting document"), help_text=_("Several documents can go in one zip file."))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.order_fields([name for name in self.fields if name not in ("grounds", "evidence")])
        if "unit" in self.fields:
            self.limit("unit", units_for(self.viewer).filter(group=None))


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


class NewUnitForm(_PetitionForm):
    unit = forms.ModelChoiceField(Unit.objects.none(), label=_("Unit"))
    ground = forms.ChoiceField(
        label=_("Basis claimed"),
        choices=[choice for choice in choices_of(Ground) if Ground(choice[0]).is_supplied_by_agent],
        widget=forms.RadioSelect,
    )
    value = factor_field(_("O&M factor (B/./MWh)"))


class ClaimForm(_PetitionForm):
    unit = forms.ModelChoiceField(Unit.objects.none(), label=_("Unit"))
    year = year_field(_("Year reported"))
    special_case = forms.ChoiceField(label=_("Special case"), choices=choices_of(SpecialCase))
    ground = forms.ChoiceField(label=_("Basis claimed"), choices=choices_of(Ground))
    design = number_field(_("Factor from design or manufacturer's data (B/./MWh)"), required=False)
    expected = number_field(_("Factor from expected costs (B/./MWh)"), required=False)

    def fix(self, assessment: Assessment, case: SpecialCase) -> None:
        """Fix the unit, the year and the case, for a page whose address already names them."""
        grounds = permitted_grounds(case, assessment.service)
        self.fields["ground"] = forms.ChoiceField(
            label=_("Basis claimed"), choices=[(it.value, str(it.label)) for it in grounds], widget=forms.RadioSelect
        )
        for name in ("unit", "year", "special_case", *(() if Ground.DESIGN in grounds else ("design",))):
            del self.fields[name]


class GrantCimForm(RemarksForm):
    not_duplicated = forms.BooleanField(label=_("I have checked that the O&M factor does not already hold these costs"))
