"""How a page finds its tender or its offer."""

from collections.abc import Collection
from functools import cached_property

from django.shortcuts import get_object_or_404

from casework.views.base import InCase
from evaluations.models import Bid, Tender
from evaluations.selectors import EVALUATORS, TENDER_PARTIES, tenders_for
from evaluations.states import BID, TENDER
from portal.access import Page


class OnTender(Page):
    """Outside the tender's case, which bidders never enter."""

    roles: Collection[str] = TENDER_PARTIES

    @cached_property
    def tender(self) -> Tender:
        return get_object_or_404(tenders_for(self.viewer), pk=self.kwargs["pk"])


class InTenderCase(InCase):
    roles: Collection[str] = EVALUATORS
    procedure = TENDER

    @cached_property
    def tender(self) -> Tender:
        return self.case.tender


class InOfferCase(InCase):
    roles: Collection[str] = TENDER_PARTIES
    procedure = BID

    @cached_property
    def bid(self) -> Bid:
        return self.case.bid
