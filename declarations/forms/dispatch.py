from django import forms
from django.utils.translation import gettext_lazy as _

from casework.forms import ActForm
from declarations.selectors.weeks import upcoming_week
from portal.forms import Form, text_area
from portal.inputs import DayField, number_field


class PublishForm(Form):
    reason = text_area(_("Reason"), required=False, help_text=_("Required to publish a week again."))
    accept_gaps = forms.BooleanField(label=_("Publish even if some unit lacks a cost"), required=False)


class PublishAgainForm(ActForm, PublishForm):
    pass


class MarginalCostForm(Form):
    first_day = DayField(
        _("Applies from"), initial=upcoming_week, help_text=_("It governs the weeks that begin on or after this day.")
    )
    value = number_field(_("Marginal cost (B/./MWh)"), places=2)
    source = forms.CharField(label=_("Source"), max_length=200)
