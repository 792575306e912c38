from functools import cached_property
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from casework.models import Case, Document, OfCase
from casework.procedure import PROCEDURES
from casework.triggers import ALWAYS
from evaluations.formats.offer_json import read_offer
from evaluations.formats.records import OFFER, PRICES, TERMS
from evaluations.formats.terms_json import in_order, read_prices, read_terms
from evaluations.rules.offer import Offer
from evaluations.rules.terms import Prices, Terms
from evaluations.states import TENDER, TenderState
from figures.messages import Message
from portal.fields import ExactDecimalField, MoneyField
from portal.models import WithPage
from registry.models import User
from sheets import JsonValue


class Tender(WithPage):
    """The operator's own case. Its terms are a version, frozen on publication; its prices another, at the opening."""

    page_route = "evaluations:tender"
    case = models.OneToOneField(Case, models.PROTECT, primary_key=True, related_name="tender")
    name = models.CharField(_("Name"), max_length=150)
    closes_at = models.DateTimeField(_("Offers close"))
    published_at = models.DateTimeField(null=True)
    price_envelope = models.OneToOneField(Document, models.PROTECT, null=True, related_name="+")
    opened_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.name

    @property
    def is_decided(self) -> bool:
        return self.case.state == TenderState.DECIDED

    def terms_document(self) -> dict[str, Any]:
        return in_order(self.case.versions.get(series=TERMS).content)

    @cached_property
    def terms(self) -> Terms:
        """Read the terms, or raise `ReadError` while a draft is incomplete."""
        return read_terms(JsonValue(self.case.number, self.terms_document()))

    def prices(self) -> Prices | None:
        """Read the fuel prices, or return None until the opening."""
        version = self.case.versions.filter(series=PRICES).first()
        return read_prices(JsonValue(self.case.number, version.content["prices"]), self.terms) if version else None


class Bid(OfCase):
    """One offer: its bidder's own case. Nothing of its content is in that case until the opening."""

    case = models.OneToOneField(Case, models.PROTECT, primary_key=True, related_name="bid")
    tender = models.ForeignKey(Tender, models.PROTECT, related_name="bids")
    draft = models.JSONField(default=dict, help_text="The bidder's working copy, which nobody else ever reads.")
    envelope = models.OneToOneField(Document, models.PROTECT, null=True, related_name="+")
    label = models.CharField(max_length=80, blank=True, help_text="Its name in the merit list, from the opening.")
    replacement = models.OneToOneField("Ruling", models.PROTECT, null=True, related_name="+")
    exclusion = models.OneToOneField("Ruling", models.PROTECT, null=True, related_name="+")
    precedence = models.PositiveIntegerField(default=0, help_text="In a tie, the higher comes first.")
    supply_starts_on = models.DateField(null=True)

    def __str__(self) -> str:
        return self.label or self.case.number

    @cached_property
    def offer(self) -> Offer:
        """Read the offer as it was opened, under its label."""
        content = self.case.versions.get(series=OFFER).content["offer"]
        return read_offer(JsonValue(self.case.number, {**content, "id": self.label}), self.tender.terms)


class Ruling(models.Model):
    """A reasoned change to how an opened offer is ranked."""

    frozen_when = ALWAYS

    bid = models.ForeignKey(Bid, models.PROTECT, related_name="rulings")
    kind = models.CharField(max_length=20)
    benefit = MoneyField(null=True)
    reason = models.TextField()
    document = models.ForeignKey(Document, models.PROTECT, null=True, related_name="+")
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.bid}: {self.kind}"

    @property
    def label(self) -> Message:
        return PROCEDURES[TENDER].act(self.kind).done


class GasCut(models.Model):
    """A day on which an awarded offer's firm gas was cut. The case's log keeps every correction."""

    bid = models.ForeignKey(Bid, models.PROTECT, related_name="cuts")
    day = models.DateField()
    overcost = ExactDecimalField(null=True)

    class Meta:
        ordering = ["day"]
        constraints = [models.UniqueConstraint(fields=["bid", "day"], name="one_cut_a_day")]

    def __str__(self) -> str:
        return f"{self.bid} {self.day}"
