"""The forms of the acts that procedures have in common."""

from datetime import date, datetime, timedelta
from functools import cache
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from casework.forms import ActForm, RemarksForm
from casework.models import Finding
from casework.selectors import arrival_of, findings_for
from casework.services.extensions import extendable_term
from portal.access import is_on_a_page
from portal.display import long_day
from portal.forms import FileField, FilesField, Form, text_area
from portal.inputs import DayField, SeveralRowsField, is_an_id
from portal.locale import current_market, today
from registry.models import Organisation
from registry.roles import Party

LONGEST_TERM = timedelta(days=366)


def valid_term(last_day: date) -> date:
    if not today() < last_day <= today() + LONGEST_TERM:
        raise forms.ValidationError(_("The term must end after today, and within a year."))
    return last_day


def attachments_field() -> FilesField:
    return FilesField(label=_("Attachments"), required=False)


class LetterForm(ActForm):
    to = SeveralRowsField(
        Organisation.objects.none(),
        label=_("Addressed to"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("The agent, unless you tick others. Any other party writes to the operator."),
    )
    subject = forms.CharField(label=_("Subject"), max_length=300)
    text = text_area(_("Text of the letter"))
    attachments = attachments_field()

    def prepare(self) -> None:
        if not self.viewer.is_operator or isinstance(self, PaperForm):
            del self.fields["to"]
            return
        others = Organisation.objects.filter(market=self.case.market)
        parties = others.filter(
            pk__in=[self.case.organisation_id, *self.case.participants.values_list("organisation", flat=True)]
        )
        self.limit("to", parties | others.filter(kind=Party.REGULATOR))
        self.initial.setdefault("to", [self.case.organisation_id])


class ReplyForm(ActForm):
    finding = forms.ModelChoiceField(Finding.objects.none(), label=_("Finding"), widget=forms.HiddenInput)
    text = text_area(_("Your answer"))
    evidence = FileField(label=_("Supporting document"), required=False)

    def prepare(self) -> None:
        drafts = self.case.versions.filter(submitted_at=None)
        self.answerable = findings_for(self.viewer).filter(case=self.case).exclude(version__in=drafts)
        self.limit("finding", self.answerable)

    def preview_context(self) -> dict[str, Any]:
        chosen = str(self["finding"].value() or "")
        return {"chosen": self.answerable.filter(pk=chosen) if is_an_id(chosen) else ()}


class ShowsTerm(ActForm):
    def preview_context(self) -> dict[str, Any]:
        term, request = extendable_term(self.case), self.case.events.filter(kind="request_extension").last()
        return {"term": term, "asked": request if term and request and request.at >= term.opened_at else None}


class ExtensionForm(ShowsTerm):
    text = text_area(_("Reason"))
    answer_by = DayField(_("New last day"))

    def prepare(self) -> None:
        if self.viewer.is_operator and (request := self.preview_context()["asked"]):
            self.initial.setdefault("answer_by", date.fromisoformat(request.data["answer_by"]))

    def clean_answer_by(self) -> date:
        return valid_term(self.cleaned_data["answer_by"])


class DenialForm(ShowsTerm):
    text = text_area(_("Reason"))


class RevocationForm(ActForm):
    text = text_area(_("The error"), help_text=_("The letter to the agent states it."))


class WithdrawalForm(RemarksForm):
    """A program could always withdraw a request without a word."""

    def prepare(self) -> None:
        self.fields["text"].label, self.fields["text"].required = _("Reason"), is_on_a_page()


class PaperForm(Form):
    """Goes before the form that the agent would have filled in. The scan stands in for any file that it requires."""

    scan = FileField(label=_("Scan of the paper"), help_text=_("With its stamp of receipt."))
    received_on = DayField(_("Day of receipt"), past=True, help_text=_("Terms count from it, and not from today."))
    received_time = forms.TimeField(label=_("Hour of receipt"), required=False, widget=forms.TimeInput)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.order_fields(list(PaperForm.base_fields))
        files = {name: it for name, it in self.fields.items() if isinstance(it, FileField) and name != "scan"}
        self._in_the_scan = [name for name, field in files.items() if field.required]
        for name in self._in_the_scan:
            files[name].required, files[name].help_text = False, _("Leave it empty if it is part of the scan.")

    def earliest_day(self) -> date:
        """An answer cannot have come before the day on which the case came to wait for it."""
        case = getattr(self, "case", None)
        if case is None:
            return today() - LONGEST_TERM
        return current_market().day_of(arrival_of(case).at)

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        day, hour = data.get("received_on"), data.get("received_time")
        if day and day < (earliest := self.earliest_day()):
            self.add_error("received_on", _("It cannot be before %(day)s.") % {"day": long_day(earliest)})
        elif day and hour and current_market().local(datetime.combine(day, hour)) > timezone.now():
            self.add_error("received_time", _("This hour has not come yet."))
        for name in self._in_the_scan:
            data[name] = data.get(name) or data.get("scan")
        return data


class UnaskedPaperForm(PaperForm, ActForm):
    """For a paper that answers nothing, and so may have come at any time in its case."""

    def earliest_day(self) -> date:
        return current_market().day_of(self.case.opened_at)


class PaperLetterForm(UnaskedPaperForm, LetterForm):
    pass


@cache
def on_paper(form: type[Form]) -> Any:
    return type(f"Paper{form.__name__}", (PaperForm, form), {"__module__": form.__module__})
