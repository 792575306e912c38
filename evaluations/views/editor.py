"""The offer's form, which is also the bidder's simulator."""

from functools import cached_property
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from evaluations.display.trial import trial_context
from evaluations.formats.offer_json import offer_document
from evaluations.formats.offer_table import SEASON_KEYS, flatten
from evaluations.forms.offers import OfferForm
from evaluations.forms.tenders import FileForm
from evaluations.models import Bid, Tender
from evaluations.rules.offer import Role
from evaluations.selectors import own_bids, tenders_for
from evaluations.services import bids
from evaluations.views.downloads import trial_workbook
from portal.errors import RefusedError
from portal.pages import FormPage
from registry.roles import AGENTS
from sheets import ReadError


class BiddersForm(FormPage):
    """Its route names a tender, for a new offer, or one of the bidder's own offers."""

    roles = AGENTS
    is_new = False
    done_message = ""

    @cached_property
    def bid(self) -> Bid | None:
        return None if self.is_new else get_object_or_404(own_bids(self.viewer), pk=self.kwargs["pk"])

    @cached_property
    def tender(self) -> Tender:
        return self.bid.tender if self.bid else get_object_or_404(tenders_for(self.viewer), pk=self.kwargs["pk"])

    def back_url(self) -> str:
        return (self.bid or self.tender).get_absolute_url()

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(tender=self.tender, **kwargs)


class OfferEditor(BiddersForm):
    template_name = "evaluations/editor.html"
    form_class = OfferForm

    @cached_property
    def can_save(self) -> bool:
        return bids.is_editable(self.bid) if self.bid else not bids.obstacle_to_bidding(self.tender, timezone.now())

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"tender": self.tender}

    def get_initial(self) -> dict[str, Any]:
        if self.bid and (self.bid.label or self.bid.draft):
            return flatten(offer_document(self.bid.offer) if self.bid.label else self.bid.draft)
        return {f"{season}_burns": Role.BASE for season in SEASON_KEYS}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs)
        shown = {field.name: field.value() for field in context["form"]}
        return context | _simulate(OfferForm(shown, viewer=self.viewer, tender=self.tender))

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if request.headers.get("HX-Request"):
            return render(request, "evaluations/trial_update.html", _simulate(self.get_form()))
        return super().post(request, *args, **kwargs)

    def form_valid(self, form: OfferForm) -> HttpResponse:
        if "workbook" not in self.request.POST:
            return super().form_valid(form)
        try:
            return trial_workbook(form.own_trial())
        except (ReadError, RefusedError):
            form.add_error(None, _("The workbook needs a complete offer. The simulation lists what is missing."))
            return self.form_invalid(form)

    def save(self, form: OfferForm) -> str:
        bid = self.bid or bids.start_bid(self.tender, self.viewer, {})
        bids.save_draft(bid, form.draft())
        if "seal" in self.request.POST and not bids.obstacle_to_sealing(bid.case, self.viewer):
            return reverse("casework:act", args=[bid.pk, "seal"])
        messages.success(self.request, _("The draft is saved. It counts only once you seal it."))
        return bid.get_absolute_url()


def _simulate(form: OfferForm) -> dict[str, Any]:
    if not form.is_valid():
        return {"problems": form.labelled_errors()}
    try:
        return {"trial": trial_context(form.own_trial())}
    except ReadError as error:
        return {"problems": [problem.message for problem in error.problems]}
    except RefusedError as refusal:
        return {"problems": [refusal.reason]}


class UploadOffer(BiddersForm):
    template_name = "evaluations/upload_offer.html"
    form_class = FileForm
    title = _("Upload an offer's workbook")
    intro = _("It becomes a draft that only your organisation can read. You then check it and seal it.")
    submit_label = _("Upload")

    def save(self, form: FileForm) -> str:
        return bids.upload_offer(self.tender, self.viewer, form.cleaned_data["file"], self.bid).get_absolute_url()
