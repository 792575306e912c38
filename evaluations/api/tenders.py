from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from casework.api.uploads import UploadSerializer, accepted
from evaluations import selectors
from evaluations.api import serializers
from evaluations.formats.results_json import evaluation_document, standings_document
from evaluations.formats.values import as_json
from evaluations.forms.offers import SimulationForm, TrialPricesForm
from evaluations.forms.tenders import FileForm, TenderForm
from evaluations.models import Tender
from evaluations.rules.checks import evaluation_findings
from evaluations.services.terms import create_tender, upload_tables
from evaluations.views import downloads
from portal.api.forms import form_schema, valid_form
from portal.api.views import CreateViewSet
from registry.roles import AGENTS, STAFF

A_FILE = extend_schema(responses={(200, "*/*"): OpenApiTypes.BINARY})
AN_UPLOAD = extend_schema(request=form_schema(FileForm), responses={202: UploadSerializer})


class Tenders(CreateViewSet):
    """Argentina's tenders. Bidders and the authority see those that are published."""

    roles = selectors.TENDER_PARTIES
    write_roles = STAFF
    form_class = TenderForm

    def get_serializer_class(self) -> Any:
        return serializers.TenderSerializer if self.action == "list" else serializers.TenderDetailSerializer

    def visible(self) -> QuerySet[Any]:
        return selectors.tenders_for(self.viewer).select_related("price_envelope")

    def save(self, form: TenderForm) -> Tender:
        return create_tender(self.viewer, **form.cleaned_data)

    @A_FILE
    @action(["get"], detail=True)
    def tables(self, request: Request, pk: str) -> HttpResponse:
        """The tender's tables as a workbook, which can be changed and imported."""
        return downloads.tables_workbook(self.get_object(), self.viewer)

    @AN_UPLOAD
    @tables.mapping.post
    def import_tables(self, request: Request, pk: str) -> Response:
        """Each table in the file replaces the draft's own."""
        return accepted(
            upload_tables(self.get_object(), self.viewer, valid_form(FileForm, request).cleaned_data["file"])
        )

    @A_FILE
    @action(["get"], detail=True)
    def blank_offer(self, request: Request, pk: str) -> HttpResponse:
        """The workbook in which a bidder writes an offer."""
        return downloads.blank_offer(self.get_object(), self.viewer)

    @A_FILE
    @action(["get"], detail=True)
    def prices_envelope(self, request: Request, pk: str) -> HttpResponse:
        """After the opening, the file whose hash is `prices_sha256`."""
        return downloads.opened_prices(self.get_object(), self.viewer)

    @extend_schema(request=form_schema(SimulationForm), responses=OpenApiTypes.OBJECT)
    @action(["post"], detail=True, write_roles=AGENTS)
    def simulate(self, request: Request, pk: str) -> Response:
        """Evaluate an offer at prices of your own. Nothing is stored. The answer lists the prices that were used."""
        trial = valid_form(SimulationForm, request, tender=self.get_object()).own_trial()
        evaluation = trial.standings()[0].evaluation
        findings = [
            {"code": one.code, "severity": one.severity, "article": one.article, "message": str(one.message)}
            for one in evaluation_findings(trial.terms, evaluation)
        ]
        return Response(evaluation_document(evaluation) | {"prices": as_json(trial.prices), "findings": findings})

    @extend_schema(responses=serializers.PlacingSerializer(many=True))
    @action(["get"], detail=True, pagination_class=None)
    def merit(self, request: Request, pk: str) -> Response:
        """The merit list in force. Those who made an offer get it after the decision, without amounts or traces."""
        is_evaluator = self.viewer.role in selectors.EVALUATORS
        serializer = serializers.PlacingSerializer if is_evaluator else serializers.PublicPlacingSerializer
        return Response(serializer(selectors.merit_list_for(self.get_object(), self.viewer), many=True).data)

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(["get"], detail=True, roles=selectors.EVALUATORS)
    def sensitivity(self, request: Request, pk: str) -> Response:
        """The merit list with each fuel's price, and all together, moved by up to 30 %."""
        return Response({"scenarios": downloads.ranking_in_force(self.get_object(), self.viewer).scenarios})

    @extend_schema(request=form_schema(TrialPricesForm), responses=OpenApiTypes.OBJECT)
    @action(["post"], detail=True, write_roles=selectors.EVALUATORS)
    def what_if(self, request: Request, pk: str) -> Response:
        """The merit list at other fuel prices. Nothing is stored."""
        tender = self.get_object()
        opened = downloads.ranking_in_force(tender, self.viewer).opened_tender()
        trial = valid_form(TrialPricesForm, request, tender=tender).trial(opened.offers, opened.replaced)
        return Response({"prices": as_json(trial.prices), "offers": standings_document(trial.standings())})

    @A_FILE
    @action(["get"], detail=True, roles=selectors.EVALUATORS)
    def workbook(self, request: Request, pk: str) -> HttpResponse:
        """Every offer on the merit list, with live formulas."""
        return downloads.tender_workbook(self.get_object(), self.viewer)

    @A_FILE
    @action(["get"], detail=True, roles=selectors.EVALUATORS)
    def inputs(self, request: Request, pk: str) -> HttpResponse:
        """The whole tender, as `evaluate_offers` reads it."""
        return downloads.tender_inputs(self.get_object(), self.viewer)
