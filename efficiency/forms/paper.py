"""A study's filings as the CND's staff transcribe them from paper."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from casework.common_forms import LONGEST_TERM, PaperForm
from efficiency.forms.curves import FactorForm
from efficiency.forms.fields import choice_of
from efficiency.forms.protocols import ProtocolForm
from efficiency.forms.results import PointsForm, ReadingsForm, TrialsForm
from efficiency.forms.rows import RowsField
from efficiency.rules.protocols import Certified
from efficiency.selectors.contents import takes_trials
from efficiency.states import StudyState
from portal.inputs import DayField
from portal.locale import today


class PaperFiling(PaperForm):
    """A case that was opened for the paper is younger than it."""

    case: Any

    def earliest_day(self) -> Any:
        return today() - LONGEST_TERM if self.case.state == StudyState.DRAFT else super().earliest_day()


class _WithTrials(TrialsForm):
    def prepare(self) -> None:
        super().prepare()
        if not takes_trials(self.study):
            del self.fields["trials"], self.fields["record"]


class PaperPointsForm(PaperFiling, PointsForm, _WithTrials):
    field_order = ["tested_on", "novelty", "generation_tests_began", "points"]


class PaperReadingsForm(PaperFiling, ReadingsForm, _WithTrials):
    field_order = ["tested_on", "heat_value", "laboratory_report", "readings"]

    def prepare(self) -> None:
        super().prepare()
        self.fields["laboratory_report"].required = True


class PaperProtocolForm(PaperFiling, ProtocolForm):
    certificates = RowsField(
        _("Certificates"),
        {
            "kind": choice_of(_("Kind of certificate"), Certified),
            "identifier": forms.CharField(label=_("Serial or accreditation number"), max_length=100),
            "issuer": forms.CharField(label=_("Issued by"), max_length=200),
            "valid_from": DayField(_("Valid from")),
            "valid_to": DayField(_("Valid to")),
        },
        spare_rows=4,
        initial=[],
        required=False,
        help_text=_("Those in the scan. Write each day as in 2026-03-31."),
    )

    def prepare(self) -> None:
        super().prepare()
        for name in ("schematics", "recording_form", "standards_copy"):
            self.fields[name].required = True


class PaperFactorForm(PaperFiling, FactorForm):
    pass
