"""The forms of the acts from certifying to approving."""

from datetime import date, timedelta
from typing import Any

from django import forms
from django.conf import settings
from django.utils.translation import gettext_lazy as _

from audits.selectors.review import current_version
from casework.common_forms import valid_term
from casework.forms import ActForm, RemarksForm
from casework.models import Upload
from casework.selectors import notices_for
from casework.services.extensions import EXTENSION_LETTERS
from declarations.display.annual import factors_table
from declarations.forms.ledger import account_choices
from declarations.models import LedgerLine
from declarations.rules.accounts import Category
from declarations.selectors.annual import lines_of
from declarations.selectors.annual_content import fingerprint, uploads_of
from declarations.selectors.books import NO_TRIAL_BALANCE, TRIAL_BALANCE_PART
from declarations.selectors.unit_reviews import unit_reviews
from portal.fields import choices_of
from portal.forms import FileField, text_area
from portal.inputs import DayField
from portal.locale import today


class CertifyForm(ActForm):
    text = text_area(_("Remarks"), required=False, help_text=_("For a corrected version, say what changed and why."))
    certified = forms.BooleanField(
        label=_("I certify that this report is true and complete, and that I may file it for the agent.")
    )
    seen = forms.CharField(
        required=False, widget=forms.HiddenInput, help_text=_("The fingerprint of the draft that you checked.")
    )

    def preview_context(self) -> dict[str, Any]:
        draft = self.case.versions.filter(submitted_at=None).first()
        if draft is None:
            return {}
        # Whatever was sent before, the page carries the fingerprint of the draft that it shows.
        self.initial["seen"] = fingerprint(draft)
        if self.is_bound:
            self.data = self.data.copy()  # type: ignore[attr-defined]
            self.data["seen"] = self.initial["seen"]
        return {
            "factors": factors_table(self.case, unit_reviews(draft)),
            "breaches": draft.findings.filter(severity="error").count(),
            "is_reading": uploads_of(draft).filter(state=Upload.State.READING).exists(),
            "is_late": self.case.annual_report.received_at is None and today() > self.case.annual_report.due_on,
        }


class TermForm(ActForm):
    """The methodology sets no term for an answer, so the CND gives one in each letter."""

    days = 0

    text = text_area(_("Text of the letter"))
    answer_by = DayField(label=_("Answer by"), required=False)

    def prepare(self) -> None:
        self.usual_term = today() + timedelta(days=self.days or settings.VEEDOR_ANSWER_DAYS)
        self.initial.setdefault("answer_by", self.usual_term)

    def clean_answer_by(self) -> date:
        return valid_term(self.cleaned_data["answer_by"] or self.usual_term)


class ShowsFigures(ActForm):
    def preview_context(self) -> dict[str, Any]:
        version = current_version(self.case)
        waived = list(version.findings.filter(state="waived").values_list("amount", flat=True))
        return {
            "waived": len(waived),
            "waived_amount": sum(abs(amount) for amount in waived if amount),
            "factors": factors_table(self.case, unit_reviews(version)),
            "no_trial_balance": None if TRIAL_BALANCE_PART in version.backing.sources else NO_TRIAL_BALANCE,
            "confirmed": version.findings.filter(state="confirmed", is_internal=False).count(),
            "undecided": version.findings.filter(state="open").exclude(severity="info").count(),
        }


class ApprovalForm(ShowsFigures, RemarksForm):
    pass


class AnswerForm(ActForm):
    text = text_area(_("Your answer"))
    evidence = FileField(label=_("Supporting document"), required=False)

    def preview_context(self) -> dict[str, Any]:
        requests = notices_for(self.viewer).filter(case=self.case, answer_by__isnull=False)
        requests = requests.filter(recipients__organisation=self.case.organisation).exclude(kind__in=EXTENSION_LETTERS)
        return {"request_notice": requests.first()}


class ReclassifyForm(ActForm):
    line = forms.ModelChoiceField(LedgerLine.objects.none(), label=_("Line"), widget=forms.HiddenInput)
    account = forms.ChoiceField(label=_("Account"), choices=account_choices, required=False)
    category = forms.ChoiceField(label=_("Category"), choices=choices_of(Category), required=False)
    reason = text_area(_("Reason"))

    def prepare(self) -> None:
        self.lines = lines_of(current_version(self.case).unit_reports.all())
        self.limit("line", self.lines)
        self.fields["account"].choices = [("", _("No change")), *account_choices()]  # type: ignore[attr-defined]
        self.fields["category"].choices = [("", _("No change")), *choices_of(Category)]  # type: ignore[attr-defined]

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        if line := data.get("line"):
            standing = self.case.reclassifications.filter(line=line).last() or line
            data["account"] = data.get("account") or standing.account
            data["category"] = data.get("category") or standing.category
        return data

    def preview_context(self) -> dict[str, Any]:
        chosen = str(self["line"].value() or "")
        line = self.lines.filter(pk=chosen).first() if chosen.isdecimal() and len(chosen) < 18 else None
        return {"line": line, "earlier": self.case.reclassifications.filter(line=line).select_related("made_by")}
