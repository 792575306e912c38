from django.utils.translation import gettext_lazy as _

from casework.forms import ActForm
from declarations.forms.fields import factor_field
from portal.forms import Form, text_area


class FactorForm(Form):
    value = factor_field(_("O&M factor"))
    text = text_area(_("Reason"), help_text=_("The letter to the agent states it."))


class SetFactorForm(ActForm, FactorForm):
    pass
