"""Trying a reclassification of one or more lines, and then proposing it."""

from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from audits.display.desk import lines_table
from audits.forms.questions import ids_in
from audits.selectors.desk import Desk, UnitEffect
from audits.selectors.review import current_version
from casework.forms import ActForm
from declarations.forms.ledger import account_choices
from declarations.models import LedgerLine
from declarations.rules.accounts import Category
from declarations.rules.left_out import LISTED_SINGLY
from declarations.selectors.unit_reviews import reviewed_lines
from portal.fields import choices_of
from portal.forms import text_area
from portal.inputs import SeveralRowsField

_NO_CHANGE = ("", _("No change"))


class TrialForm(ActForm):
    lines = SeveralRowsField(LedgerLine.objects.none(), label=_("Lines"), widget=forms.MultipleHiddenInput)
    account = forms.ChoiceField(label=_("Account"), choices=lambda: [_NO_CHANGE, *account_choices()], required=False)
    category = forms.ChoiceField(label=_("Category"), choices=[_NO_CHANGE, *choices_of(Category)], required=False)

    def prepare(self) -> None:
        self.desk = Desk(current_version(self.case))
        self.all_lines = reviewed_lines(list(self.desk.reviews.values()))
        self.limit("lines", self.all_lines)

    def clean_lines(self) -> QuerySet[LedgerLine]:
        lines: QuerySet[LedgerLine] = self.cleaned_data["lines"]
        if len(lines) > LISTED_SINGLY:
            raise forms.ValidationError(_("Take at most %(count)s lines at a time.") % {"count": LISTED_SINGLY})
        return lines

    def result(self) -> list[UnitEffect]:
        return self.desk.trial(*(self.cleaned_data[name] for name in ("lines", "account", "category")))


class ReclassifyLinesForm(TrialForm):
    reason = text_area(_("Reason"))

    def preview_context(self) -> dict[str, Any]:
        lines = self.all_lines.filter(pk__in=ids_in(self["lines"].value())[:LISTED_SINGLY])
        return {"lines": lines_table(lines)}
