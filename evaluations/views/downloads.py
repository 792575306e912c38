"""The files that a tender and an offer hand out, to pages and to the API alike."""

import json
from collections.abc import Callable
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse

from casework.services.receipts import hand_over
from evaluations.formats.tender_json import OpenedTender
from evaluations.formats.workbook import method_workbook, offer_form, terms_workbook
from evaluations.models import Bid, Ranking, Tender
from evaluations.selectors import may_see_evaluation, rankings_for
from evaluations.views.base import InOfferCase, OnTender
from portal.exports import attachment
from registry.models import User


def tables_workbook(tender: Tender, _viewer: User) -> HttpResponse:
    return attachment(f"tablas-{tender.case.number}.xlsx", terms_workbook(tender.terms_document()))


def blank_offer(tender: Tender, _viewer: User) -> HttpResponse:
    if tender.published_at is None:
        raise Http404
    return attachment(f"oferta-{tender.case.number}.xlsx", offer_form(tender.terms))


def opened_prices(tender: Tender, viewer: User) -> HttpResponse:
    if tender.opened_at is None or tender.price_envelope is None:
        raise Http404
    return attachment(tender.price_envelope.name, hand_over(tender.price_envelope, viewer))


def tender_workbook(tender: Tender, viewer: User) -> HttpResponse:
    ranking = ranking_in_force(tender, viewer)
    return attachment(f"planilla-{tender.case.number}-{ranking.number}.xlsx", method_workbook(ranking.opened_tender()))


def tender_inputs(tender: Tender, viewer: User) -> HttpResponse:
    ranking = ranking_in_force(tender, viewer)
    text = json.dumps(ranking.inputs, indent=1, ensure_ascii=False)
    return attachment(f"convocatoria-{tender.case.number}-{ranking.number}.json", text.encode())


def ranking_in_force(tender: Tender, viewer: User) -> Ranking:
    if ranking := rankings_for(viewer).filter(tender=tender).last():
        return ranking
    raise Http404


def offer_workbook(bid: Bid, viewer: User) -> HttpResponse:
    """Export the offer alone, so that it shows nothing of its rivals."""
    if not may_see_evaluation(bid, viewer) or (prices := bid.tender.prices()) is None:
        raise Http404
    benefit = bid.replacement.benefit if bid.replacement else None
    alone = OpenedTender(bid.tender.terms, prices, [bid.offer], {} if benefit is None else {bid.label: benefit})
    return attachment(f"planilla-{bid.case.number}.xlsx", method_workbook(alone))


def trial_workbook(trial: OpenedTender) -> HttpResponse:
    return attachment("simulacion.xlsx", method_workbook(trial))


class TenderDownload(OnTender):
    make: Callable[[Tender, User], HttpResponse] = staticmethod(tables_workbook)

    def get(self, request: HttpRequest, **_path: Any) -> HttpResponse:
        return self.make(self.tender, self.viewer)


class OfferWorkbook(InOfferCase):
    def get(self, request: HttpRequest, **_path: Any) -> HttpResponse:
        return offer_workbook(self.bid, self.viewer)
