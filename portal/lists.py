"""A list that filters, searches, sorts, pages and exports in full."""

from collections.abc import Mapping, Sequence
from functools import reduce
from operator import or_
from typing import Any

from django.core.paginator import Paginator
from django.db.models import F, Q, QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.template.response import TemplateResponse
from django.urls import reverse
from django_filters import FilterSet

from portal.access import Page, may_open
from portal.errors import Text
from portal.exports import EXPORT_FORMATS, export_table
from portal.tables import Column, Table


def searched(rows: QuerySet[Any], fields: Sequence[str], text: str) -> QuerySet[Any]:
    """Keep the rows that have every word in one of the fields."""
    for word in text.replace("\0", " ").split()[:10] if fields else ():
        rows = rows.filter(reduce(or_, (Q(**{f"{field}__icontains": word}) for field in fields)))
    return rows


class ListPage(Page):
    template_name = "portal/list.html"
    title: Text = ""
    intro: Text = ""
    empty: Text = ""
    """What to do next, when there is nothing to list."""
    columns: Sequence[Column] = ()
    filterset_class: type[FilterSet] | None = None
    """A model choice in it must take its rows from a selector: `queryset=lambda request: …`."""
    search_fields: Sequence[str] = ()
    links: Mapping[str, Text] = {}
    """The buttons above the list, by route. Each is shown to whoever its page admits."""
    page_size = 50

    def get_queryset(self) -> QuerySet[Any]:
        """Return the rows that the viewer may see, in their usual order."""
        raise NotImplementedError

    def get_filters(self, rows: QuerySet[Any]) -> FilterSet | None:
        return self.filterset_class(self.request.GET, rows, request=self.request) if self.filterset_class else None

    def get_columns(self) -> Sequence[Column]:
        return self.columns

    def actions(self) -> Sequence[tuple[Text, str]]:
        """Give the label and address of each button above the list."""
        return [(label, url) for route, label in self.links.items() if may_open(self.viewer, url := reverse(route))]

    def get_context_data(self, rows: QuerySet[Any]) -> dict[str, Any]:
        """Give more for the template, given the filtered rows."""
        return {}

    def get(self, request: HttpRequest, **_path: Any) -> HttpResponseBase:
        rows = self.get_queryset()
        if filters := self.get_filters(rows):
            rows = filters.qs if filters.is_valid() else rows.none()
        columns = self.get_columns()
        rows = self._sorted(searched(rows, self.search_fields, request.GET.get("q", "")), columns)
        if request.GET.get("export") in EXPORT_FORMATS:
            return export_table(str(self.title), Table(columns, rows.iterator(2000)), request.GET["export"])
        return self._render(rows, columns, filters)

    def _sorted(self, rows: QuerySet[Any], columns: Sequence[Column]) -> QuerySet[Any]:
        wanted = self.request.GET.get("sort", "")
        for column in columns:
            if column.sort is not None and column.key == wanted.removeprefix("-"):
                by = column.key if column.sort is True else column.sort
                by = F(by) if isinstance(by, str) else by
                return rows.order_by(by.desc(nulls_last=True) if wanted[0] == "-" else by.asc(nulls_last=True), "pk")
        return rows if rows.ordered else rows.order_by("pk")

    def _render(self, rows: QuerySet[Any], columns: Sequence[Column], filters: FilterSet | None) -> HttpResponse:
        query = self.request.GET
        page = Paginator(rows, self.page_size).get_page(query.get("page"))
        context = {
            "view": self,
            "page": page,
            "filters": filters,
            "is_filtered": any(value for name, value in query.items() if name not in {"page", "sort"}),
            "list_table": Table(columns, page.object_list, self.empty, sorted_by=query.get("sort", "")),
        }
        return TemplateResponse(self.request, self.template_name, context | self.get_context_data(rows))
