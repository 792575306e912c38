"""The operator records a sale, a regrouping, or that one unit continues another."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from figures.messages import Message
from registry.forms.successions import ContinuationForm, RegroupingForm, SaleForm
from registry.roles import REGISTRARS
from registry.views.base import RecordPage
from registry.views.plants import OnPlant, OnUnit


class _SuccessionPage(RecordPage):
    def get_form_kwargs(self) -> dict[str, object]:
        arguments = super().get_form_kwargs()
        self.title = f"{self.submit_label}: {self.row}"
        return arguments

    def save(self, form: Any) -> str:
        self.done_message = Message("Recorded. It holds from {day}.", day=form.cleaned_data["holds_from"])
        return super().save(form)


class SalePage(OnPlant, _SuccessionPage):
    roles = REGISTRARS
    form_class = SaleForm
    submit_label = _("Record a sale")
    intro = _(
        "The O&M factor follows each unit. The seller keeps its reports, curves and fuel, and the buyer files its own. "
        "To undo a sale, record the sale back from the same day."
    )


class RegroupingPage(OnPlant, _SuccessionPage):
    roles = REGISTRARS
    form_class = RegroupingForm
    submit_label = _("Regroup units")
    intro = _("A new group takes its members' O&M factor, or their mean by MWh. A unit that leaves takes its group's.")


class ContinuationPage(OnUnit, _SuccessionPage):
    roles = REGISTRARS
    form_class = ContinuationForm
    submit_label = _("Link it to an earlier unit")
    intro = _("For a unit that was registered as new, but is an earlier one. That one ends, and its factor follows.")
