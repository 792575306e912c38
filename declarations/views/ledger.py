"""A version's ledger."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django import forms
from django.db.models import QuerySet, Sum
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _
from django_filters import FilterSet

from declarations.display.annual import in_balboas
from declarations.forms.ledger import LINE_SEARCH_FIELDS, YES_OR_NO, LineFilter
from declarations.models import LedgerLine
from declarations.rules.accounts import Category
from declarations.rules.ledger import Treatment
from declarations.rules.sharing import joint_name
from declarations.selectors.annual import chosen_version, files_of
from declarations.selectors.unit_reviews import reviewed_lines
from declarations.views.annual import InReport
from portal.lists import ListPage
from portal.tables import Column


class LedgerPage(InReport, ListPage):
    title = _("Ledger")
    template_name = "declarations/annual/ledger.html"
    empty = _("This version has no ledger.")
    search_fields = LINE_SEARCH_FIELDS

    def get_filters(self, rows: QuerySet[Any]) -> FilterSet:
        filters = LineFilter(self.request.GET, rows)
        units = [(review.row.unit_id, review.row.name) for review in self.reviews]
        chooser = forms.Select(choices=[("", "—"), *units]) if units[1:] else forms.HiddenInput()
        filters.form.fields["unit"].widget = chooser
        if len(self.files) > 1:
            filters.form.fields["file"].widget = forms.Select(choices=[("", "—"), *self.files.items()])
        if self.has_shared_lines:
            filters.form.fields["shared"].widget = forms.Select(choices=[("", "—"), *YES_OR_NO])
        return filters

    @cached_property
    def files(self) -> dict[int, str]:
        return dict(files_of(review.row for review in self.reviews).values_list("pk", "name"))

    @property
    def has_shared_lines(self) -> bool:
        return any(review.row.shared for review in self.reviews)

    def get_queryset(self) -> QuerySet[LedgerLine]:
        return reviewed_lines(self.reviews)

    def get_columns(self) -> Sequence[Column]:
        names = {review.row.unit_id: review.row.name for review in self.reviews}
        return (
            Column("cell", _("Cell"), self._cell, sort="row"),
            Column("day", _("Date"), sort=True),
            Column("unit", _("Unit"), lambda line: joint_name([names[pk] for pk in line.unit_ids])),
            Column("code", _("Account"), _account, sort=True),
            Column("description", _("Description"), sort=True),
            Column("document", _("Document"), sort=True),
            Column("supplier", _("Supplier"), sort=True),
            Column("amount", in_balboas(_("Amount")), places=2, sort=True),
            Column("category", _("Category"), lambda line: Category(line.reviewed_category), link=self._reclassify),
            Column("treatment", _("Treatment"), lambda line: Treatment(line.reviewed_treatment), tone=_tone),
        )

    def _cell(self, line: LedgerLine) -> str:
        return (line.ledger.prefix if len(self.files) > 1 else "") + line.ledger.cell(line.row)

    @cached_property
    def may_reclassify(self) -> bool:
        return self.version == chosen_version(self.versions) and "reclassify" in self.offers

    def _reclassify(self, line: LedgerLine) -> str | None:
        query = urlencode({"line": line.pk, "next": self.request.get_full_path()})
        return f"{reverse('casework:act', args=[self.case.pk, 'reclassify'])}?{query}" if self.may_reclassify else None

    def get_context_data(self, rows: QuerySet[Any]) -> dict[str, Any]:
        return {"total": rows.aggregate(total=Sum("amount"))["total"]}


def _account(line: Any) -> str:
    return line.code if line.reviewed_account == line.account else f"{line.code} → {line.reviewed_account}"


def _tone(line: Any) -> str:
    tones = {Treatment.COUNTED: "good", Treatment.ACCOUNT_UNKNOWN: "bad", Treatment.OUTSIDE_YEAR: "warn"}
    return tones.get(line.reviewed_treatment, "plain")
