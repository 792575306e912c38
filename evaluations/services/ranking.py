"""Evaluating the opened offers, and ranking them again after each ruling."""

from django.db import transaction

from casework.services.acts import Step, perform
from casework.services.findings import store_findings
from casework.services.jobs import Run, job
from casework.services.versions import submit_version
from evaluations.formats.monthly_tables import store_months
from evaluations.formats.records import MERIT, merit_record
from evaluations.formats.results_json import scenarios_document
from evaluations.formats.tender_json import OpenedTender, tender_document
from evaluations.formats.values import as_json
from evaluations.models import Appraisal, Bid, Placing, Ranking, Tender
from evaluations.rules.checks import evaluation_findings
from evaluations.rules.evaluation import evaluate
from evaluations.rules.merit import RankedOffer
from evaluations.rules.sensitivity import price_scenarios, prices_to_next_rank
from evaluations.rules.terms import Prices
from evaluations.rules.traces import Tracer, ratio_figure, replaced_benefit_figure
from evaluations.selectors import opened_bids
from evaluations.states import TenderState
from figures.messages import Message
from figures.trace import Figure


@job("evaluations.evaluate_tender", Message("Evaluating offers"))
def evaluate_tender(run: Run, case_id: int) -> None:
    tender = Tender.objects.get(pk=case_id)
    prices, waiting = _prices(tender), list(opened_bids(tender).filter(appraisal=None))
    for done, bid in enumerate(waiting):
        run.progress(90 * done // len(waiting), Message("Evaluating the offers"))
        _appraise(bid, prices)
    if tender.case.state == TenderState.EVALUATING:
        perform(tender.case, "rank", None)


def _prices(tender: Tender) -> Prices:
    if (prices := tender.prices()) is None:
        raise ValueError("The tender has not been opened.")
    return prices


@transaction.atomic
def _appraise(bid: Bid, prices: Prices) -> None:
    tender = bid.tender
    evaluation = evaluate(tender.terms, prices, bid.offer)
    envelopes = (str(bid.envelope), tender.case.number, str(tender.price_envelope))
    tracer = Tracer(tender.terms, prices, evaluation, *envelopes)
    Appraisal.objects.create(
        bid=bid, benefit=tracer.annual_benefit(), cost=tracer.annual_cost(), months=store_months(tracer)
    )
    store_findings(bid.case, evaluation_findings(tender.terms, evaluation))


def rank(step: Step) -> None:
    tender = step.case.tender
    admitted = opened_bids(tender).filter(exclusion=None).order_by("-precedence", "envelope_id")
    bids = {
        bid.label: bid for bid in admitted.select_related("case", "appraisal", "replacement").defer("appraisal__months")
    }
    replaced = {
        label: bid.replacement.benefit
        for label, bid in bids.items()
        if bid.replacement and bid.replacement.benefit is not None
    }
    opened = OpenedTender(tender.terms, _prices(tender), [bid.offer for bid in bids.values()], replaced)
    standings = opened.standings()
    version = submit_version(step, {"tender": tender_document(opened), "offers": merit_record(standings)}, series=MERIT)
    ranking = Ranking.objects.create(
        tender=tender,
        number=version.number,
        made_at=step.at,
        version=version,
        scenarios=scenarios_document(price_scenarios(opened.terms, opened.prices, opened.offers, replaced)),
    )
    targets = prices_to_next_rank(standings)
    placings = [_placing(ranking, bids[standing.id], standing) for standing in standings]
    for placing in placings:
        placing.price_to_next_rank = targets[placing.bid.label]
    Placing.objects.bulk_create(placings)


def _placing(ranking: Ranking, bid: Bid, standing: RankedOffer) -> Placing:
    offer = standing.evaluation.offer
    rooms = [
        {"kind": room.link, "name": room.name, "left_mw": room.left_mw, "binds": room in standing.binding}
        for room in standing.rooms
    ]
    return Placing(
        ranking=ranking,
        bid=bid,
        rank=standing.rank,
        ratio=ratio_figure(standing.ratio, _benefit(bid, standing), bid.appraisal.cost),
        replacement=bid.replacement,
        is_tied=standing.tied,
        node=offer.node,
        new_mw=offer.largest_new_mw,
        has_transport=standing.has_transport,
        transport=standing.transport,
        rooms=as_json(rooms),
        price=offer.price,
    )


def _benefit(bid: Bid, standing: RankedOffer) -> Figure:
    if bid.replacement is None:
        return bid.appraisal.benefit
    source = str(bid.replacement.document or bid.replacement.by.employer.short_name)
    return replaced_benefit_figure(standing.benefit, bid.appraisal.benefit, source)
