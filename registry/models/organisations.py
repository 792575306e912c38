from django.db import models
from django.utils.translation import gettext_lazy as _

from figures.markets import Market
from portal.fields import enum_field
from portal.models import WithPage
from registry.roles import Party


class Organisation(WithPage):
    page_route = "registry:organisation"
    market = enum_field(Market, _("Market"))
    kind = enum_field(Party, _("Kind of organisation"))
    name = models.CharField(_("Name"), max_length=200)
    short_name = models.CharField(_("Short name"), max_length=60, help_text=_("Such as CND or ASEP."))
    tax_id = models.CharField(_("Tax number"), max_length=40, blank=True)
    address = models.CharField(_("Address"), max_length=300, blank=True)
    city = models.CharField(_("City"), max_length=80, blank=True, help_text=_("Its letters are dated there."))
    email = models.EmailField(_("E-mail for notices"), blank=True, help_text=_("Its people receive them too."))
    is_self_generator = models.BooleanField(_("Self-generator"), default=False)
    is_recognised = models.BooleanField(_("Recognised audit firm"), default=False)
    is_active = models.BooleanField(_("Active"), default=True)

    class Meta:
        ordering = ["name"]
        constraints = [
            models.UniqueConstraint(
                fields=["market", "name"],
                name="one_name_in_a_market",
                violation_error_message=_("This name is already registered."),
            ),
            models.UniqueConstraint(
                fields=["market", "kind"],
                condition=models.Q(kind__in=["operator", "regulator"]),
                name="one_operator_and_regulator_in_a_market",
                violation_error_message=_("A market has one operator and one regulator."),
            ),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def contact_line(self) -> str:
        return " · ".join(filter(None, (self.address, self.city, self.email)))


def served_markets() -> list[Market]:
    """List the markets that have an operator."""
    served = set(Organisation.objects.filter(kind=Party.OPERATOR).values_list("market", flat=True))
    return [market for market in Market if market in served]
