"""The filters of a ledger, for its page and its endpoint."""

from typing import Any

import django_filters
from django import forms
from django.db.models import BigIntegerField, F, Q, QuerySet, Value
from django.utils.translation import gettext_lazy as _

from declarations.formats.totals import owner_key
from declarations.models import LedgerLine, LineGroup
from declarations.rules.accounts import ACCOUNT_NAMES, SYSTEM_ACCOUNTS, Category, account_label
from declarations.rules.ledger import Treatment
from declarations.selectors.annual import among
from figures.messages import MONTHS
from portal.fields import choices_of, lazy_text

LINE_SEARCH_FIELDS = ("description", "document", "supplier", "code")
YES_OR_NO = (("true", _("Yes")), ("false", _("No")))
_AMOUNTS = {"min_value": -(10**11), "max_value": 10**11}


def account_choices() -> list[tuple[str, Any]]:
    named_first = [*ACCOUNT_NAMES, *sorted(SYSTEM_ACCOUNTS - set(ACCOUNT_NAMES))]
    return [(account, lazy_text(account_label(account))) for account in named_first]


class LineFilter(django_filters.FilterSet):
    """Its rows come from `reviewed_lines`."""

    version = django_filters.NumberFilter(label=_("Version"), method="carried", widget=forms.HiddenInput)
    unit = django_filters.NumberFilter(label=_("Unit"), method="of_unit", min_value=0, max_value=2**31)
    account = django_filters.ChoiceFilter("reviewed_account", label=_("Account"), choices=account_choices)
    month = django_filters.ChoiceFilter(
        "day__month", label=_("Month"), choices=[(number, lazy_text(name)) for number, name in enumerate(MONTHS, 1)]
    )
    category = django_filters.ChoiceFilter("reviewed_category", label=_("Category"), choices=choices_of(Category))
    treatment = django_filters.ChoiceFilter("reviewed_treatment", label=_("Treatment"), choices=choices_of(Treatment))
    at_least = django_filters.NumberFilter("amount", "gte", label=_("Amount from"), **_AMOUNTS)
    code = django_filters.CharFilter(label=_("Account"), widget=forms.HiddenInput, strip=False)
    filed_as = django_filters.ChoiceFilter(
        "treatment", label=_("Treatment"), choices=choices_of(Treatment), widget=forms.HiddenInput
    )
    file = django_filters.NumberFilter(
        "ledger_id", label=_("File"), widget=forms.HiddenInput, min_value=0, max_value=2**31
    )
    group = django_filters.NumberFilter(
        label=_("Finding"), method="of_group", widget=forms.HiddenInput, min_value=0, max_value=2**31
    )
    shared = django_filters.ChoiceFilter(
        label=_("Shared lines"),
        method="if_shared",
        choices=YES_OR_NO,
        widget=forms.HiddenInput,
    )
    year = django_filters.NumberFilter(
        "day__year", label=_("Year"), widget=forms.HiddenInput, min_value=1, max_value=9999, decimal_places=0
    )
    row = django_filters.NumberFilter(label=_("Row"), method="only_row", min_value=0, max_value=2**31)

    class Meta:
        model = LedgerLine
        fields: list[str] = []

    def of_unit(self, lines: QuerySet[LedgerLine], _name: str, unit: Any) -> QuerySet[LedgerLine]:
        return lines.filter(Q(unit=int(unit)) | Q(shared_by__contains=owner_key([int(unit)])))

    def if_shared(self, lines: QuerySet[LedgerLine], _name: str, wanted: str) -> QuerySet[LedgerLine]:
        return lines.filter(unit__isnull=wanted == "true")

    def of_group(self, lines: QuerySet[LedgerLine], _name: str, pk: Any) -> QuerySet[LedgerLine]:
        group, chosen = LineGroup.objects.filter(pk=int(pk)).first(), Q(pk__in=[])
        for ledger, rows in group.rows.items() if group else ():
            chosen |= Q(among(rows), ledger=ledger)
        return lines.filter(chosen)

    def only_row(self, lines: QuerySet[LedgerLine], _name: str, row: Any) -> QuerySet[LedgerLine]:
        """Take a line's own number, or its row as the spreadsheet of an added file shows it."""
        return lines.filter(Q(row=int(row)) | Q(row=F("ledger__offset") + Value(int(row), BigIntegerField())))

    def carried(self, lines: QuerySet[LedgerLine], _name: str, _number: Any) -> QuerySet[LedgerLine]:
        """Filter nothing: the version chose the rows already, and is here to travel with the other filters."""
        return lines
