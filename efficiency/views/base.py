"""The frame of the pages outside a case."""

from collections.abc import Collection, Sequence
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from efficiency.selectors.records import READERS, factor_filings_for
from portal.access import Page
from portal.errors import Text
from portal.lists import ListPage
from portal.locale import today
from registry.roles import AGENTS
from registry.selectors import edition_for

_SECTIONS = {
    "studies": _("Tests"),
    "units": _("Units and retests"),
    "curves": _("Consumption curves"),
    "hours": _("Operating hours"),
    "maintenance": _("Major maintenance"),
    "factors": _("Performance factors"),
}


def factors_apply() -> bool:
    return bool(edition_for(today().year).rules.has_performance_factor)


class EfficiencyPage(Page):
    roles: Collection[str] = READERS

    @property
    def is_agent(self) -> bool:
        return self.viewer.role in AGENTS


class Section(EfficiencyPage, ListPage):
    """One of the lists that share a row of tabs."""

    template_name = "efficiency/list.html"

    def sections(self) -> list[dict[str, Any]]:
        has_factors = factors_apply() or factor_filings_for(self.viewer).exists()
        links = [
            (label, reverse(f"efficiency:{name}"))
            for name, label in _SECTIONS.items()
            if name != "factors" or has_factors
        ]
        return [{"label": label, "url": url, "current": url == self.request.path} for label, url in links]


def buttons(*named: tuple[Text, str]) -> Sequence[tuple[Text, str]]:
    return [(label, reverse(f"efficiency:{name}")) for label, name in named]
