"""What the lists of quarterly reports and of maintenance programmes share."""

import django_filters
from django.utils.translation import gettext_lazy as _

from declarations.states import FilingState
from portal.fields import choices_of
from portal.tables import Column

FILING_COLUMNS = (
    Column("organisation__short_name", _("Agent"), sort=True),
    Column("case__stage", _("State"), sort="case__state", tone=lambda filing: filing.case.tone),
    Column("due_on", _("Due"), sort=True),
    Column("received_at", _("Received"), sort=True),
    Column(
        "is_late", _("Filed late"), lambda filing: filing.is_late or None, tone=lambda filing: "warn" * filing.is_late
    ),
    Column("case__number", _("Case"), sort=True),
)
FILING_SEARCH = ("case__number", "organisation__name", "organisation__short_name")


class FilingFilter(django_filters.FilterSet):
    year = django_filters.NumberFilter(label=_("Year"), min_value=0, max_value=9999)
    state = django_filters.ChoiceFilter("case__state", label=_("State"), choices=choices_of(FilingState))
