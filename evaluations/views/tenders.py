"""The list of tenders, and a tender as bidders see it."""

from typing import Any

import django_filters
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from casework.time_left import time_left
from casework.views.base import CasePage
from evaluations import selectors
from evaluations.display.envelopes import envelopes_table
from evaluations.display.merit import PUBLIC_COLUMNS
from evaluations.display.terms import prices_table, terms_sections
from evaluations.formats.terms_json import read_prices
from evaluations.forms.tenders import TenderForm
from evaluations.models import Bid, Tender
from evaluations.services import envelopes
from evaluations.services.bids import obstacle_to_bidding
from evaluations.services.terms import create_tender
from evaluations.states import BidState, TenderState
from evaluations.views.base import InTenderCase, OnTender
from portal.fields import choices_of
from portal.lists import ListPage
from portal.pages import FormPage, TemplatePage
from portal.tables import Column, Table, to_own_page
from registry.roles import STAFF
from sheets import JsonValue


class TenderFilter(django_filters.FilterSet):
    state = django_filters.ChoiceFilter("case__state", label=_("State"), choices=choices_of(TenderState))


class TenderList(ListPage):
    roles = selectors.TENDER_PARTIES
    title = _("Tenders")
    intro = _("Calls for combined-cycle closures and cogeneration, evaluated under Resolución SEE 287-E/2017.")
    filterset_class = TenderFilter
    search_fields = ("name", "case__number")
    columns = (
        Column("name", _("Tender"), sort=True, link=to_own_page),
        Column("case__number", _("Case"), sort=True),
        Column("case__stage", _("State"), sort="case__state", tone=lambda tender: tender.case.tone),
        Column("closes_at", _("Offers close"), sort=True),
        Column("opened_at", _("Envelopes opened"), sort=True),
    )
    links = {"evaluations:new_tender": _("New tender")}

    def get_queryset(self) -> QuerySet[Tender]:
        self.empty = (
            _("There is no tender yet. A new one starts from the resolution's parameters.")
            if self.viewer.is_operator
            else _("No tender has been published yet. Each will appear here once the operator publishes it.")
        )
        return selectors.tenders_for(self.viewer).order_by("-closes_at", "-pk")


class NewTender(FormPage):
    roles = STAFF
    form_class = TenderForm
    title = _("New tender")
    intro = _("It starts from the resolution's parameters. You can change them until you publish it.")
    submit_label = _("Create the tender")
    done_message = ""
    back_route = "evaluations:tenders"

    def save(self, form: TenderForm) -> str:
        return create_tender(self.viewer, **form.cleaned_data).case.get_absolute_url()


_OWN_COLUMNS = (
    Column("name", _("Offer"), lambda bid: bid.label or bid.draft.get("id") or _("Unnamed offer"), link=to_own_page),
    Column("case__number", _("Case")),
    Column("case__stage", _("State"), tone=lambda bid: "warn" if bid.case.state == BidState.DRAFT else bid.case.tone),
    Column("envelope__added_at", _("Sealed on")),
)


class TenderPage(OnTender, TemplatePage):
    template_name = "evaluations/tender.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if self.viewer.role in selectors.EVALUATORS:
            return redirect(self.tender.case)
        return super().get(request, *args, **kwargs)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        tender = self.tender
        is_receiving = not obstacle_to_bidding(tender, timezone.now())
        advice = _("You have no offer here yet. Prepare one in the form, or upload its workbook.")
        own = selectors.own_bids(self.viewer).filter(tender=tender).order_by("pk")
        return super().get_context_data(**kwargs) | {
            "tender": tender,
            "time_left": time_left(tender.closes_at) if is_receiving else "",
            "offers": Table(_OWN_COLUMNS, own, advice if is_receiving else _("You made no offer in this tender.")),
            "prices": prices_table(tender.terms, tender.prices()),
            "merit": Table(PUBLIC_COLUMNS, list(selectors.merit_list_for(tender, self.viewer))),
            "sections": terms_sections(tender.terms_document()),
        }


class EnvelopesTab(InTenderCase, CasePage):
    template_name = "evaluations/envelopes.html"

    def contents(self) -> dict[str, Any]:
        tender, envelope = self.tender, self.tender.price_envelope
        prices = tender.prices()
        if (
            envelope
            and envelope.owner == self.viewer.organisation
            and not prices
            and envelopes.is_intact(self.case, envelope)
        ):
            prices = read_prices(JsonValue(envelope.name, envelopes.contents(envelope)["prices"]), tender.terms)
        sealed = Bid.objects.filter(tender=tender).exclude(envelope=None)
        visible = selectors.bids_for(self.viewer).filter(pk__in=sealed).order_by("envelope_id")
        return {
            "tender": tender,
            "prices": prices_table(tender.terms, prices) if prices else None,
            "count": sealed.exclude(case__state=BidState.WITHDRAWN).count(),
            "envelopes": envelopes_table(visible) if self.viewer.is_operator or tender.opened_at else None,
        }
