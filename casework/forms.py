from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from casework.models import Case, Finding, Numbering
from casework.selectors import cases_for, findings_for
from casework.services.numbering import is_a_pattern, set_numbering
from casework.verification_codes import as_printed
from figures.markets import Market
from portal.forms import FileField, Form, text_area
from portal.inputs import SeveralRowsField
from portal.locale import today
from registry.models import User
from registry.selectors import staff_of


class ActForm(Form):
    """The fields of an act. Its cleaned data become the keyword arguments of the act's service."""

    def __init__(self, *args: Any, case: Case, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.case = case
        self.prepare()

    def prepare(self) -> None:
        """Fit the fields to `self.case` and `self.viewer`."""

    def preview_context(self) -> dict[str, Any]:
        return {}


class ReasonForm(ActForm):
    text = text_area(_("Reason"))


class RemarksForm(ActForm):
    text = text_area(_("Remarks"), required=False)


class DecideFindingsForm(ActForm):
    findings = SeveralRowsField(Finding.objects.none(), label=_("Findings"), widget=forms.MultipleHiddenInput)
    decision = forms.ChoiceField(
        label=_("Decision"),
        choices=[(Finding.State.CONFIRMED, _("Confirm")), (Finding.State.WAIVED, _("Waive"))],
        widget=forms.RadioSelect,
    )
    reason = text_area(_("Reason"), required=False, help_text=_("Required to waive."))
    alike = forms.BooleanField(label=_("Do the same with every undecided finding of the same kind"), required=False)

    def prepare(self) -> None:
        self.decidable = findings_for(self.viewer).filter(case=self.case, version__next__submitted_at=None)
        self.limit("findings", self.decidable)

    def preview_context(self) -> dict[str, Any]:
        chosen = [pk for pk in self["findings"].value() or () if str(pk).isdecimal()]
        return {"chosen": self.decidable.filter(pk__in=chosen)}


class AssignForm(ActForm):
    assignee = forms.ModelChoiceField(
        User.objects.none(), label=_("Assigned to"), required=False, empty_label=_("Nobody")
    )

    def prepare(self) -> None:
        self.limit("assignee", staff_of(self.case.workflow.market))
        self.initial.setdefault("assignee", self.case.assignee_id or self.viewer.pk)


class _CasesField(SeveralRowsField):
    def label_from_instance(self, case: Case) -> str:
        return f"{case.number} · {case.title} · {case.organisation.short_name} · {case.assignee or _('Nobody')}"


class ReassignForm(Form):
    assignee = forms.ModelChoiceField(User.objects.none(), label=_("Give them to"))
    cases = _CasesField(Case.objects.none(), label=_("Cases"), widget=forms.CheckboxSelectMultiple)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.open_cases = cases_for(self.viewer).filter(is_closed=False).select_related("organisation", "assignee")
        self.limit("cases", self.open_cases.order_by("pk"))
        self.limit("assignee", staff_of(Market(self.viewer.employer.market)))


class NumberingForm(Form):
    series = forms.ChoiceField(label=_("Series"), choices=Numbering.Series.choices, initial="letters")
    pattern = forms.CharField(
        label=_("Pattern"),
        max_length=60,
        required=False,
        help_text=_(
            "Such as DCND-{n:3}-{year}. {n} is the number, and {n:3} gives it three digits. With {year} or {yy} it "
            "starts again each year. Leave it empty for the usual one."
        ),
    )
    next_number = forms.IntegerField(
        label=_("Next number"), min_value=1, max_value=10**8, required=False, help_text=_("Empty to go on counting.")
    )

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        if (pattern := data.get("pattern")) and not is_a_pattern(pattern):
            self.add_error("pattern", _("Write {n} once. Besides the year, use letters, digits, spaces and . / - ( )"))
        if data.get("next_number") and pattern == "":
            self.add_error("pattern", _("A starting number needs its pattern."))
        return data

    def commit(self) -> None:
        data = self.cleaned_data
        set_numbering(self.viewer, data["series"], data["pattern"], data["next_number"], today().year)


class NoteForm(ActForm):
    text = text_area(_("Note"))
    shared = forms.BooleanField(label=_("Share it with the agent and its auditor"), required=False)


class SupersedeForm(Form):
    reason = text_area(_("Reason"), help_text=_("The new notice states it."))
    text = text_area(
        _("Corrected text"), required=False, help_text=_("Leave it empty to send the same text and figures again.")
    )


class CodeForm(forms.Form):
    code = forms.RegexField(
        r"^[0-9A-Za-z][0-9A-Za-z -]*$", max_length=40, label=_("Code"), help_text=_("It is at the end of the notice.")
    )

    def clean_code(self) -> str:
        return as_printed(self.cleaned_data["code"])


class CopyForm(forms.Form):
    copy = FileField(label=_("Your copy of the PDF"), help_text=_("It is compared, and not kept."))
