"""The steps from an empty installation to a working market."""

from dataclasses import dataclass

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from figures.markets import Market
from portal.errors import Text
from registry.models import Fuel, Organisation, Unit, User
from registry.roles import PARTY_OF_ROLE, Party, Role
from registry.selectors import organisations_in, pending_invitations, uninvited_people


@dataclass(frozen=True)
class SetupStep:
    label: Text
    purpose: Text
    url: str
    is_done: bool
    is_waiting: bool = False
    """An invitation was sent, and is not yet accepted."""


def steps_for(market: Market) -> list[SetupStep]:
    steps = [
        _staffing(market, Role.SUPERVISOR, _("Invite a supervisor"), _("Approves what an analyst proposes.")),
        _staffing(market, Role.ANALYST, _("Invite an analyst"), _("Reviews what the agents file.")),
        _staffing(market, Role.REGULATOR, _("Invite the regulator"), _("Receives the notices sent to it.")),
        _registering(market, Party.AGENT, _("Register the agents"), _("The generators that take part in the market.")),
        _staffing(market, Role.AGENT, _("Invite the agents' people"), _("Each sees only their own organisation.")),
    ]
    if market is not Market.PANAMA:
        return steps
    return [
        *steps,
        _registering(
            market, Party.AUDIT_FIRM, _("Register the audit firms"), _("A recognised firm backs each report.")
        ),
        _staffing(market, Role.AUDITOR, _("Invite the auditors"), _("Each sees only their own engagements.")),
        SetupStep(_("Add the fuels"), _("Every unit names its own."), reverse("registry:fuels"), Fuel.objects.exists()),
        SetupStep(
            _("Register plants and units"),
            _("The agents can also do it themselves."),
            reverse("registry:plants"),
            Unit.objects.exists(),
        ),
    ]


def _registering(market: Market, kind: Party, label: Text, purpose: Text) -> SetupStep:
    url = f"{reverse('registry:organisation-add')}?market={market}&kind={kind}"
    return SetupStep(label, purpose, url, organisations_in(market, kind).exists())


def _staffing(market: Market, role: Role, label: Text, purpose: Text) -> SetupStep:
    employers = organisations_in(market, PARTY_OF_ROLE[role])
    only: Organisation | None = employers.first() if employers.count() == 1 else None
    url = f"{reverse('registry:invite')}?role={role}" + (f"&organisation={only.pk}" if only else "")
    holding = {"role": role, "organisation__in": employers}
    if uninvited_people().filter(**holding).exists():
        url = reverse("registry:invite-imported")
    is_done = User.objects.filter(is_active=True, awaits_invitation=False, **holding).exists()
    return SetupStep(label, purpose, url, is_done, pending_invitations().filter(**holding).exists())
