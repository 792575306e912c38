"""An annual report's declared and recomputed factors, for its pages and forms."""

from collections.abc import Sequence

from django.urls import reverse
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from casework.models import Case
from declarations.rules.om_factor import FACTOR_PLACES
from declarations.rules.weekly import PER_MWH, STYLE
from declarations.selectors.unit_reviews import UnitReview
from portal.errors import Text
from portal.tables import Column, Table


def per_mwh(label: Text) -> Text:
    return format_lazy("{} ({})", label, PER_MWH)


def in_balboas(label: Text) -> Text:
    return format_lazy("{} ({})", label, STYLE.currency)


def _agreement(review: UnitReview) -> tuple[Text, str]:
    unit = review.reviewed
    if unit.declared is None or unit.supported is None:
        return _("Not compared"), "plain"
    return (_("Differs"), "bad") if unit.differs else (_("Matches"), "good")


def factors_table(case: Case, reviews: Sequence[UnitReview]) -> Table:
    lines = reverse("declarations:ledger", args=[case.pk])
    columns = (
        Column("row__name", _("Unit")),
        Column("row__declared_from", _("Based on")),
        Column(
            "eligible",
            in_balboas(_("Eligible expenses")),
            lambda review: review.figure.inputs[0],
            2,
            link=lambda _review: lines,
        ),
        Column(
            "excluded",
            in_balboas(_("Excluded expenses")),
            lambda review: review.reviewed.calculation.excluded_figure(review.selection),
            2,
            link=lambda _review: lines,
        ),
        Column("mwh", format_lazy("{} (MWh)", _("Generation")), lambda review: review.figure.inputs[1], 2),
        Column("row__declared", per_mwh(_("Declared factor")), places=FACTOR_PLACES),
        Column("figure", per_mwh(_("Recomputed factor")), places=FACTOR_PLACES, link=lambda _review: lines),
        Column(
            "agreement",
            _("Comparison"),
            lambda review: _agreement(review)[0],
            tone=lambda review: _agreement(review)[1],
        ),
    )
    return Table(columns, reviews)
