"""The protocol and its certificates."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from efficiency.forms.fields import QuantityField, StudyForm, attachment, choice_of
from efficiency.forms.rows import RowsField, rows_field
from efficiency.rules.loads import Load
from efficiency.rules.protocols import ATTACHED_PARTS, Certified, ProtocolPart
from efficiency.rules.readings import MOST_POINTS, TOO_MANY_POINTS
from portal.fields import lazy_text
from portal.forms import text_area
from portal.inputs import DayField, require_order


def _written(part: ProtocolPart, help_text: StrOrPromise = "") -> forms.CharField:
    return text_area(lazy_text(part.label), required=False, help_text=help_text)


class ProtocolForm(StudyForm):
    """Every field may be left for later: the draft lists what it still lacks."""

    scope = _written(ProtocolPart.SCOPE)
    description = _written(ProtocolPart.DESCRIPTION)
    periods = _written(ProtocolPart.PERIODS, _("Each load point lasts one hour, with a reading every 15 minutes."))
    loads = RowsField(
        _("Load points"),
        {"load": choice_of(_("Kind of load"), Load), "mw": QuantityField(_("Planned load (MW)"), required=False)},
        spare_rows=2,
        required=False,
        help_text=_("In the order in which they will be run."),
    )
    schematics = attachment(lazy_text(ProtocolPart.SCHEMATICS.label))
    recording_form = attachment(
        lazy_text(ProtocolPart.RECORDING_FORM.label),
        _("The readings workbook, on the protocol's tab, can serve as the form."),
    )
    standards = _written(ProtocolPart.STANDARDS, _("Name each one with its edition, such as ISO 3046-1:2002."))
    standards_copy = attachment(lazy_text(ProtocolPart.STANDARDS_COPY.label))
    laboratory = _written(ProtocolPart.LABORATORY, _("Who will analyse the fuel, and under which standards."))
    start_test = _written(ProtocolPart.START_TEST)
    stop_test = _written(ProtocolPart.STOP_TEST)
    proposed_day = DayField(_("Proposed day of the test"), required=False, help_text=_("As in the unit's outage."))

    def prepare(self) -> None:
        super().prepare()
        draft = self.file.protocol
        self.initial = {**draft.get("texts", {}), "proposed_day": draft.get("proposed_day"), **self.initial}
        rows_field(self, "loads").start_with(draft.get("loads", ()))
        self.show_kept_files(draft, **{part.value: part.value for part in ATTACHED_PARTS})

    def clean_loads(self) -> Any:
        if len(self.cleaned_data["loads"]) > MOST_POINTS:
            raise forms.ValidationError(str(TOO_MANY_POINTS))
        return self.cleaned_data["loads"]


class CertificateForm(StudyForm):
    kind = choice_of(_("Kind of certificate"), Certified, widget=forms.RadioSelect)
    identifier = forms.CharField(
        label=_("Serial or accreditation number"), max_length=100, help_text=_("A renewal repeats the same number.")
    )
    issuer = forms.CharField(label=_("Issued by"), max_length=200)
    valid_from = DayField(_("Valid from"))
    valid_to = DayField(_("Valid to"))
    document = attachment(_("Certificate"), required=True)

    def clean(self) -> dict[str, Any]:
        require_order(self, "valid_from", "valid_to")
        return super().clean()


class RemoveCertificateForm(StudyForm):
    certificate = forms.TypedChoiceField(label=_("Certificate"), coerce=int, widget=forms.RadioSelect)

    def prepare(self) -> None:
        super().prepare()
        self.fields["certificate"].choices = [  # type: ignore[attr-defined]
            (each["file"]["id"], f"{Certified(each['kind']).label} {each['identifier']} ({each['file']['name']})")
            for each in self.file.protocol.get("certificates", ())
        ]
