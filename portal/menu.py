"""The navigation menu. Each app adds its items in a `menu` module."""

from dataclasses import dataclass
from enum import Enum
from itertools import groupby
from typing import Any

from django.http import HttpRequest
from django.urls import reverse
from django.utils.functional import SimpleLazyObject
from django.utils.translation import gettext_lazy as _

from portal.access import is_offered
from portal.errors import Text


class Section(Enum):
    DESK = _("My desk")
    PROCEDURES = _("Procedures")
    RESULTS = _("Results")
    REFERENCE = _("Reference data")
    ADMINISTRATION = _("Administration")


@dataclass(frozen=True)
class MenuItem:
    """Shown to whoever the page admits."""

    section: Section
    label: Text
    url_name: str
    order: int = 50


_items: list[MenuItem] = []


def add_to_menu(*items: MenuItem) -> None:
    _items.extend(items)


def menu_context(request: HttpRequest) -> dict[str, Any]:
    return {"menu": SimpleLazyObject(lambda: _menu_for(request))}


def _menu_for(request: HttpRequest) -> list[dict[str, Any]]:
    if not request.user.is_authenticated:
        return []
    items = sorted(_items, key=lambda item: (list(Section).index(item.section), item.order))
    links = [(item, url) for item in items if is_offered(request.user, url := reverse(item.url_name))]
    enclosing = [url for _item, url in links if request.path == url or (url != "/" and request.path.startswith(url))]
    current = max(enclosing, key=len, default="")
    return [
        {
            "label": section.value,
            "links": [{"label": item.label, "url": url, "current": url == current} for item, url in group],
        }
        for section, group in groupby(links, key=lambda link: link[0].section)
    ]
