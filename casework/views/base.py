"""The frame of a case's pages: where it stands, whose turn it is, the days left, the acts and the tabs."""

from collections.abc import Collection
from functools import cached_property
from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from casework.models import ActDraft, Case, Event, Obligation
from casework.procedure import Tab
from casework.selectors import (
    Offer,
    acts_offered,
    cases_for,
    drafts_for,
    events_for,
    findings_for,
    obligations_for,
    papers_in,
)
from casework.time_left import time_left, urgency
from portal.access import Page, may_open
from portal.pages import TemplatePage
from registry.roles import PARTIES

SHARED_TABS = (
    Tab(_("Findings"), "casework:findings", lambda case, viewer: findings_for(viewer).filter(case=case).exists()),
    Tab(_("Notices and documents"), "casework:documents"),
    Tab(_("Timeline"), "casework:timeline"),
)


class InCase(Page):
    """A page whose route has a case's `pk`. Its template extends `casework/case.html`, or includes the header."""

    roles: Collection[str] = PARTIES
    procedure: str | None = None
    """The key of the only procedure whose cases have this page."""

    @cached_property
    def case(self) -> Case:
        cases = cases_for(self.viewer).select_related("organisation", "assignee")
        return get_object_or_404(
            cases.filter(procedure=self.procedure) if self.procedure else cases, pk=self.kwargs["pk"]
        )

    def back_url(self) -> str:
        return self.case.get_absolute_url()

    def tabs(self) -> list[dict[str, Any]]:
        shown = []
        for tab in (*self.case.workflow.tabs, *SHARED_TABS):
            url = reverse(tab.url_name, args=[self.case.pk])
            if may_open(self.viewer, url) and (not tab.applies or tab.applies(self.case, self.viewer)):
                shown.append({"label": tab.label, "url": url})
        enclosing = (tab["url"] for tab in shown if self.request.path.startswith(str(tab["url"])))
        current = max(map(str, enclosing), key=len, default="")
        return [tab | {"current": tab["url"] == current} for tab in shown]

    @cached_property
    def offers(self) -> dict[str, Offer]:
        """Return the viewer's acts, by name."""
        return {offer.act.name: offer for offer in acts_offered(self.case, self.viewer)}

    def buttons(self) -> list[Offer]:
        usual = [offer for offer in self.offers.values() if offer.act.has_button and not offer.act.is_occasional]
        return [*self._awaited, *usual]

    def occasional_buttons(self) -> list[Offer]:
        occasional = (offer for offer in self.offers.values() if offer.act.has_button and offer.act.is_occasional)
        return [offer for offer in occasional if offer not in self._awaited]

    @cached_property
    def _awaited(self) -> list[Offer]:
        return [offer for offer in self.offers.values() if offer.act.is_awaited and offer.act.is_awaited(self.case)]

    def drafts(self) -> list[ActDraft]:
        return list(drafts_for(self.viewer).filter(case=self.case))

    def papers(self) -> list[Event]:
        return list(papers_in(self.case).filter(pk__in=events_for(self.viewer)))

    def open_terms(self) -> list[dict[str, Any]]:
        terms = obligations_for(self.viewer).filter(case=self.case, state=Obligation.State.OPEN)
        return [{"obligation": term, "left": time_left(term.due_at), "tone": urgency(term.due_at)} for term in terms]


class CasePage(InCase, TemplatePage):
    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs) | {"case": self.case} | self.contents()

    def contents(self) -> dict[str, Any]:
        """Give what the tab's template needs besides `case`."""
        return {}
