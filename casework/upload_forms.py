"""Telling the reader how to read an uploaded file."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from casework.models import Upload
from casework.services.uploads import remembered_for
from figures.messages import Message
from figures.numbers import plain
from portal.forms import Form
from portal.inputs import number_field
from sheets import Options, Problem, Question, in_current_language
from sheets.doubts.lines import COUNT, COUNT_OR_NOT
from sheets.layout import NO_ACCOUNT
from sheets.options import RATE, is_a_rate
from sheets.rows.body import DOUBTFUL_ROWS
from sheets.rows.repeating import EMPTY_CELLS
from sheets.sides import NEGATIVE_CREDITS
from sheets.values.dates import DATE_ORDER
from sheets.values.numbers import DECIMAL_MARK

_ENCODINGS = (
    ("utf-8", "UTF-8"),
    ("cp1252", "Windows (cp1252)"),
    ("cp850", "MS-DOS (cp850)"),
    ("mac_roman", "Macintosh"),
)
_ONLY_WHEN_ASKED = ("negative_credits", "doubtful_rows", "empty_cells")
_MOST_QUESTIONS = 200


def _option(label: Any, choices: Iterable[tuple[str, Any]]) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, choices=[("", gettext_lazy("As the file shows")), *choices], required=False)


class _AnswerField(forms.ChoiceField):
    def __init__(self, problem: Problem, choices: Iterable[tuple[str, Message]], initial: str | None = None) -> None:
        label = str(problem)
        super().__init__(label=label, choices=list(choices), initial=initial, required=False, widget=forms.RadioSelect)

    def valid_value(self, value: str) -> bool:
        return super().valid_value(RATE if is_a_rate(value) else value)


class ReadingForm(Form):
    """The open questions come first. The other fields start at how the file was read."""

    keyed_fields = {
        "columns": 'The header that holds each column, by the column\'s key; "" to leave the column unread.',
        "values": "What an unknown value or account code means, by `column:value`.",
        "answers": "What to do about each doubt, by its name. A rate of exchange is given as `rate:1.085`.",
    }
    decimal = _option(gettext_lazy("Decimal mark"), DECIMAL_MARK.question.choices)
    date_order = _option(gettext_lazy("Order of the dates"), DATE_ORDER.question.choices)
    negative_credits = _option(gettext_lazy("Negative credits"), NEGATIVE_CREDITS.choices)
    doubtful_rows = _option(gettext_lazy("Rows that could be totals"), DOUBTFUL_ROWS.choices)
    empty_cells = _option(gettext_lazy("Empty cells"), EMPTY_CELLS.choices)
    encoding = _option(gettext_lazy("Text encoding"), _ENCODINGS)
    sheet = forms.CharField(label=gettext_lazy("Sheet"), required=False, max_length=200)

    def __init__(self, *args: Any, upload: Upload, suggest: bool = False, **kwargs: Any) -> None:
        """With `suggest`, a question starts at the answer that the organisation gave last time."""
        super().__init__(*args, **kwargs)
        self.upload, self.doubts = upload, upload.doubts()
        self.options = Options.from_json(upload.options)
        for name in self.base_fields:
            self.fields[name].initial = getattr(self.options, name) or ""
        self.add_keyed("columns", self._column_fields())
        self.codes: dict[str, Question] = {}
        for question, field in self._code_fields():
            self.codes[question.name], self.fields[question.name] = question, field
        self.settled: dict[str, Question] = {}
        self.filters: dict[str, Question] = {}
        self.rates: dict[str, str] = {}
        self._add_settled()
        last_answers = remembered_for(upload).to_json() if suggest else {}
        self.asked: dict[str, Question] = {}
        for question, problem in list(upload.questions().items())[:_MOST_QUESTIONS]:
            self.asked[question.name] = question
            self.fields[question.name] = self._question_field(question, problem, last_answers)
        self._add_rates()
        for number, field in enumerate(self.fields.values()):
            field.widget.attrs["id"] = f"reading-{number}"  # A field's name may hold anything that a cell does.

    def _add_settled(self) -> None:
        """Add the doubts that have an answer, and a choice for each value of a column that was not read."""
        for doubt in self.doubts[:_MOST_QUESTIONS]:
            if not doubt.is_open and (question := doubt.problem.question):
                self.settled[question.name] = question
                self.fields[question.name] = _AnswerField(doubt.problem, question.choices, initial=doubt.taken)
        columns = (column for reading in self.upload.readings for column in reading["unread_columns"])
        for value in (value for column in columns for value in column.get("by_value", ()) if value["name"]):
            question = Question("answers", tuple(COUNT_OR_NOT.items()), value["name"])
            self.filters[question.name] = question
            self.fields[question.name] = forms.ChoiceField(
                label=value["name"], choices=question.choices, initial=COUNT, required=False
            )
            self.fields[question.name].widget.attrs["aria-label"] = value["name"]

    def _add_rates(self) -> None:
        for name, question in (self.settled | self.asked).items():
            if RATE in dict(question.choices):
                choice, _colon, rate = (self.fields[name].initial or "").partition(":")
                self.rates[name] = f"{RATE}.{name}"
                self.fields[self.rates[name]] = number_field(
                    _("Dollars for one unit of that currency"),
                    minimum=Decimal("0.0000000001"),
                    required=False,
                    initial=Decimal(rate) if choice == RATE else None,
                )
                self.fields[name].initial = RATE if choice == RATE else self.fields[name].initial

    def _column_fields(self) -> Iterator[tuple[str, forms.Field]]:
        """Only for keys that one table alone has, since an answer does not say which table it is for."""
        readings = self.upload.readings
        tables_with = Counter(column["key"] for reading in readings for column in reading["known_columns"])
        for reading in readings:
            current = {column["key"]: column["header"] for column in reading["columns"]}
            headers = [column["header"] for column in (*reading["columns"], *reading["unread_columns"])]
            choices = [("", _("Not read")), *((header, header) for header in dict.fromkeys(headers) if header)]
            for column in reading["known_columns"]:
                if tables_with[column["key"]] == 1:
                    label, initial = str(Message.from_json(column["label"])), current.get(column["key"], "")
                    yield (
                        column["key"],
                        forms.ChoiceField(label=label, choices=choices, initial=initial, required=False),
                    )

    def _code_fields(self) -> Iterator[tuple[Question, forms.Field]]:
        for reading in in_current_language(self.upload.readings):
            accounts = {column["key"]: column["choices"] for column in reading["known_columns"]}
            for own in reading["own_codes"]:
                choices = [("", _("Leave as it is")), *accounts[own["column"]]]
                field = forms.ChoiceField(label=own["written"], choices=choices, initial=own["account"], required=False)
                field.widget.attrs["aria-label"] = own["written"]
                yield Question("values", (), own["column"], own["code"]), field

    def _question_field(self, question: Question, problem: Problem, last_answers: dict[str, Any]) -> forms.Field:
        taken = next((doubt.taken for doubt in self.doubts if doubt.problem.question == question), "")
        if question.option == "answers" or taken:
            # No choice starts selected, so that answering one doubt does not pass for confirming the rest.
            was_taken = taken if self.upload.state == Upload.State.READ else ""
            choices = [
                (value, Message("{choice} (as it was read)", choice=label) if value == was_taken else label)
                for value, label in question.choices
            ]
            return _AnswerField(problem, choices)
        if question.option in self.keyed_fields:
            return forms.ChoiceField(label=str(problem), choices=[("", _("Choose")), *question.choices], required=False)
        last = last_answers.get(question.option)
        return forms.ChoiceField(
            label=str(problem),
            choices=question.choices,
            required=False,
            widget=forms.RadioSelect,
            initial=last,
            help_text=_("Your last answer is selected. Check that it holds for this file.") if last else "",
        )

    def question_fields(self) -> list[forms.BoundField]:
        return self._with_rates(self.asked)

    def settled_fields(self) -> list[forms.BoundField]:
        return self._with_rates(name for name in self.settled if name not in self.asked)

    def _with_rates(self, names: Iterable[str]) -> list[forms.BoundField]:
        return [self[one] for name in names for one in (name, self.rates.get(name)) if one]

    def code_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.codes]

    def other_fields(self) -> list[forms.BoundField]:
        """Those that can make a difference to this file."""
        is_text = all(reading["encoding"] for reading in self.upload.readings)
        idle = {
            "sheet" if is_text else "encoding",
            *(name for name in _ONLY_WHEN_ASKED if not self.fields[name].initial),
        }
        elsewhere = {*self.asked, *self.codes, *self.settled, *self.filters, *self.rates.values(), *idle}
        return [field for field in self if field.name not in elsewhere]

    def clean(self) -> dict[str, Any]:
        # A page shows only some of the fields, and those that it lacks keep their answers.
        sent = [name for name in self.changed_data if name in self.cleaned_data and name in self.data]
        self.answers = {name: self.cleaned_data[name] for name in sent if name not in self.rates.values()}
        self.answers |= {name: self.cleaned_data[name] for name in self.asked if self.cleaned_data.get(name)}
        for name, rate in self.rates.items():
            if self.cleaned_data.get(name) == RATE and self.cleaned_data.get(rate):
                self.answers[name] = f"{RATE}:{plain(self.cleaned_data[rate])}"
            elif self.cleaned_data.get(name) == RATE and rate not in self.errors:
                self.add_error(rate, _("Give the rate."))
        self._complete_answers()
        if not self.errors and self.chosen_options() == self.options:
            raise forms.ValidationError(_("Answer a question or change a setting before reading the file again."))
        return super().clean()

    def _complete_answers(self) -> None:
        """Let a narrower form add to them."""

    def chosen_options(self) -> Options:
        options, questions = self.options, self.filters | self.settled | self.codes | self.asked
        # A header that one column gives up may be the one that another takes.
        for name, answer in sorted(self.answers.items(), key=lambda item: bool(item[1])):
            group, _dot, key = name.partition(".")
            if group == "columns" and not answer:
                options = replace(options, columns={**options.columns, self.fields[name].initial: ""})
            else:
                options = options.answer(questions.get(name) or Question(group, (), key), answer)
        return options


class AccountsForm(ReadingForm):
    """The sender's own chart of accounts."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["rest"] = forms.BooleanField(
            label=_("Those that I leave as they are, are not O&M expenses"), required=False
        )

    def _complete_answers(self) -> None:
        if self.answers.pop("rest", False):
            rest = [name for name in self.codes if not self.cleaned_data.get(name)]
            self.answers |= {name: NO_ACCOUNT for name in rest if self.fields[name].valid_value(NO_ACCOUNT)}  # type: ignore[attr-defined]

    def rows(self) -> list[tuple[dict[str, Any], forms.BoundField]]:
        codes = self.upload.own_codes()
        return [(own, self[Question("values", (), own["column"], own["code"]).name]) for own in codes]
