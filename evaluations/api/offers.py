from typing import Any

from django.db.models import QuerySet
from django.http import Http404, HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from casework.api.uploads import accepted
from evaluations import selectors
from evaluations.api import serializers
from evaluations.api.tenders import A_FILE, AN_UPLOAD
from evaluations.forms.offers import DraftForm, NewDraftForm
from evaluations.forms.tenders import FileForm
from evaluations.models import Bid
from evaluations.services import bids, gas_cuts
from evaluations.views.downloads import offer_workbook
from portal.api.forms import form_schema, valid_form
from portal.api.views import CreateViewSet
from registry.roles import AGENTS, STAFF


class Offers(CreateViewSet):
    """Offers to a tender. Creating one starts a draft, which counts only once its case's `seal` act is done."""

    roles = selectors.TENDER_PARTIES
    write_roles = AGENTS
    form_class = NewDraftForm
    filterset_fields = ["tender"]

    def get_serializer_class(self) -> Any:
        return serializers.BidSerializer if self.action == "list" else serializers.BidDetailSerializer

    def visible(self) -> QuerySet[Any]:
        return selectors.bids_for(self.viewer)

    def save(self, form: NewDraftForm) -> Bid:
        tender = form.cleaned_data["tender"]
        return bids.start_bid(tender, self.viewer, form.draft(tender))

    @extend_schema(request=form_schema(DraftForm))
    @action(["post"], detail=True)
    def draft(self, request: Request, pk: str) -> Response:
        """Replace the draft. A sealed offer stands until you seal again."""
        bid = self.get_object()
        bids.save_draft(bid, valid_form(DraftForm, request).draft(bid.tender))
        return self.retrieve(request)

    @AN_UPLOAD
    @action(["post"], detail=True)
    def upload(self, request: Request, pk: str) -> Response:
        """Replace the draft by the offer in a workbook."""
        bid, file = self.get_object(), valid_form(FileForm, request).cleaned_data["file"]
        return accepted(bids.upload_offer(bid.tender, self.viewer, file, bid))

    @extend_schema(responses=serializers.AppraisalSerializer)
    @action(["get"], detail=True)
    def evaluation(self, request: Request, pk: str) -> Response:
        """Its monthly tables and its place. Its bidder gets them after the decision."""
        bid = self.get_object()
        if not selectors.may_see_evaluation(bid, self.viewer):
            raise Http404
        return Response(serializers.AppraisalSerializer(bid.appraisal).data)

    @A_FILE
    @action(["get"], detail=True)
    def workbook(self, request: Request, pk: str) -> HttpResponse:
        """Its evaluation alone, with live formulas."""
        return offer_workbook(self.get_object(), self.viewer)

    @extend_schema(responses=serializers.GasPenaltySerializer(many=True))
    @action(["get"], detail=True, pagination_class=None, filter_backends=())
    def penalties(self, request: Request, pk: str) -> Response:
        """For each annual period, the days on which its firm gas was cut and their penalty."""
        return Response(serializers.GasPenaltySerializer(selectors.penalties_of(self.get_object()), many=True).data)

    @AN_UPLOAD
    @action(["post"], detail=True, write_roles=STAFF)
    def cuts(self, request: Request, pk: str) -> Response:
        """Import the days cut from a table."""
        bid, file = self.get_object(), valid_form(FileForm, request).cleaned_data["file"]
        return accepted(gas_cuts.upload_cuts(bid, self.viewer, file))
