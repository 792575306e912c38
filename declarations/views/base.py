"""Who opens these pages, and what several of them share."""

from collections.abc import Collection, Sequence
from functools import cached_property
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.text import slugify

from casework.audience import INTERNAL
from casework.models import Case, Event, Version
from casework.selectors import events_for, versions_for
from casework.views.base import CasePage
from portal.access import Guarded, Page
from portal.exports import attachment
from registry.models import User
from registry.roles import AGENTS, STAFF
from sheets import Sheet, write_xlsx


class ForBoth(Guarded):
    """The CND's staff and the agents."""

    roles: Collection[str] = STAFF | AGENTS


class ForAgents(ForBoth):
    roles: Collection[str] = AGENTS


class ForStaff(ForBoth):
    roles: Collection[str] = STAFF


class VersionedTab(ForBoth, CasePage):
    """Shows the agent its draft, and otherwise a filed version: the latest, or the one in `?version=`."""

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        reasons = [event for event in exchange_in(self.case, self.viewer) if event.kind == "send_back"]
        return super().get_context_data(**kwargs) | {"exchange": reasons[-1:]}

    def filed_versions(self) -> list[Version]:
        return list(versions_for(self.viewer).filter(case=self.case).exclude(submitted_at=None).defer("content"))

    @property
    def is_editing(self) -> bool:
        return self.case.turn == self.viewer.party and not self.request.GET.get("version")

    @cached_property
    def version(self) -> Version | None:
        """Return the filed version to show: None for the draft, and while nothing is filed."""
        if self.is_editing:
            return None
        filed = {str(version.number): version for version in self.filed_versions()}
        if (wanted := self.request.GET.get("version")) and wanted not in filed:
            raise Http404
        return filed.get(wanted or next(reversed(filed), ""))


class WorkbookDownload(ForBoth, Page):
    def sheets(self) -> Sequence[Sheet]:
        raise NotImplementedError

    def get(self, request: HttpRequest, **_path: Any) -> HttpResponse:
        sheets = self.sheets()
        return attachment(f"{slugify(str(sheets[0].name))}.xlsx", write_xlsx(sheets))


def act_url(case: Case, name: str, **query: Any) -> str:
    return reverse("casework:act", args=[case.pk, name]) + (f"?{urlencode(query)}" if query else "")


def exchange_in(case: Case, viewer: User) -> list[Event]:
    """List what each party wrote."""
    return list(events_for(viewer).filter(case=case).exclude(text="").exclude(audience=INTERNAL))
