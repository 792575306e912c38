"""The forms that put findings to the agent, and take its answers."""

from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from audits.forms.review import AnswerForm, ShowsFigures, TermForm
from audits.models import Question
from audits.selectors.desk import by_money
from audits.selectors.questions import askable_findings, pending_questions
from audits.selectors.review import current_version
from casework.forms import ActForm
from casework.models import Finding
from portal.display import money
from portal.forms import FileField, text_area
from portal.inputs import SeveralRowsField, is_an_id

MOST_QUESTIONS = 60
_OFFERED = 10
_USUAL_TEXT = "Respondan cada una de las preguntas siguientes y adjunten los documentos que la sustenten."


def ids_in(values: Any) -> list[int]:
    """Of a field's raw value, whatever a link put there."""
    texts = map(str, values if isinstance(values, list | tuple) else [values])
    return [int(text) for text in texts if is_an_id(text)]


class RequestForm(ShowsFigures, TermForm):
    findings = SeveralRowsField(
        Finding.objects.none(),
        label=_("Questions"),
        help_text=_("Each finding that you tick becomes a numbered question, which the agent answers by itself."),
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    field_order = ["text", "findings"]

    def prepare(self) -> None:
        super().prepare()
        self.askable = by_money(askable_findings(current_version(self.case)))
        self.limit("findings", self.askable)

    def clean_findings(self) -> QuerySet[Finding]:
        findings: QuerySet[Finding] = self.cleaned_data["findings"]
        if len(findings) > MOST_QUESTIONS:
            raise forms.ValidationError(_("A letter holds at most %(count)s questions.") % {"count": MOST_QUESTIONS})
        return findings

    def preview_context(self) -> dict[str, Any]:
        """Offers the chosen findings and the largest of the others. With none chosen, it ticks those confirmed."""
        sent = ids_in(self.data.getlist("findings") if self.is_bound else self.initial.get("findings"))  # type: ignore[attr-defined]
        if not (sent or self.is_bound):
            sent = list(
                self.askable.filter(state=Finding.State.CONFIRMED).values_list("pk", flat=True)[:MOST_QUESTIONS]
            )
        chosen = list(self.askable.filter(pk__in=sent))
        offered = [*chosen, *self.askable.exclude(pk__in=sent)[:_OFFERED]]
        if not self.is_bound:
            self.initial |= {"findings": [one.pk for one in chosen], **({"text": _USUAL_TEXT} if chosen else {})}  # type: ignore[operator]
        self.fields["findings"].widget.choices = [(finding.pk, _described(finding)) for finding in offered]
        if not offered:
            self.fields["findings"].widget = forms.MultipleHiddenInput()
        return super().preview_context()


def _described(finding: Finding) -> str:
    amount = "" if finding.amount is None else money(finding.amount)
    return " · ".join(filter(None, (finding.subject, amount, str(finding.message))))


class AnswersForm(AnswerForm):
    keyed_fields = {"answers": "By its number, the answer to each question that has none yet."}

    def prepare(self) -> None:
        questions = pending_questions(self.case)
        unanswered = questions.filter(answers=None)
        self.add_keyed(
            "answers", ((str(one.number), text_area(str(one), help_text=str(one.request))) for one in unanswered)
        )
        self.order_fields([name for name in self.fields if name.startswith("answers.")])
        if questions.exists():
            self.fields["text"].required, self.fields["text"].label = False, _("Remarks")


class OneAnswerForm(ActForm):
    question = forms.ModelChoiceField(Question.objects.none(), label=_("Question"), widget=forms.HiddenInput)
    text = text_area(_("Your answer"))
    evidence = FileField(label=_("Supporting document"), required=False)

    def prepare(self) -> None:
        self.limit("question", pending_questions(self.case))

    def preview_context(self) -> dict[str, Any]:
        return {"question": pending_questions(self.case).filter(pk__in=ids_in(self["question"].value())).first()}
