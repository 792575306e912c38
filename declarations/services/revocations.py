"""Revoking a granted request. It is pending again, and the days that it governed stay as they were."""

from collections.abc import Sequence
from typing import Any

from casework.services.acts import Step
from casework.services.findings import store_findings
from casework.services.remedies import send_revocation
from casework.services.showing import show_figures
from declarations.models import CimRequest, GrantRevocation, MethodRequest, SpecialCaseClaim
from declarations.rules.annual import DeclaredFrom
from declarations.selectors.annual import latest_filed
from declarations.selectors.governing import FactorRecord
from declarations.selectors.petitions import petition_of
from declarations.selectors.resemblance import compare_revoked
from declarations.services.factors import copies_of_revocation, revoke_factors
from declarations.states import PetitionState
from figures.findings import Finding, Severity
from figures.messages import Message
from portal.errors import RefusedError
from portal.rehearsal import warn
from registry.models import Organisation
from registry.selectors import edition_for


def revoke_method(step: Step, text: str) -> None:
    request = MethodRequest.objects.get(case=step.case)
    later = MethodRequest.objects.filter(case__organisation=step.case.organisation, pk__gt=request.pk)
    if other := later.filter(case__state__in=(PetitionState.PENDING, PetitionState.GRANTED)).first():
        raise RefusedError(Message("Request {number} rests on this method. Deal with it first.", number=other.case))
    GrantRevocation.objects.create(case=step.case, first_day=request.effective_on, day=step.today)
    if request.effective_on:
        effect = Message("The earlier method applies from today, and the request is pending again.")
    else:
        effect = Message("The inventories have no approved method, and the request is pending again.")
    _notify(step, text, effect)


def revoke_cim(step: Step, text: str) -> None:
    request = CimRequest.objects.filter(case=step.case)
    GrantRevocation.objects.create(case=step.case, first_day=request.get().effective_on, day=step.today)
    request.update(effective_on=None)
    _notify(step, text, Message("This CIM no longer counts in the start cost, and the request is pending again."))


def revoke_claim(step: Step, text: str) -> None:
    """A filed report that rests on the claim is frozen, so it gets a finding."""
    claim = SpecialCaseClaim.objects.get(case=step.case)
    version = latest_filed(step.case.organisation, claim.year)
    row = version and version.unit_reports.filter(unit=claim.unit, declared_from=DeclaredFrom.SPECIAL_CASE).first()
    if version and row:
        message = Message(
            "The factor rests on the special case {number}, whose approval was revoked.", number=step.case
        )
        article = claim.article_in(row.scope.edition.rules)
        finding = Finding("special_case_not_granted", Severity.ERROR, article, message, subject=row.name)
        store_findings(version.case, [finding], version)
        if version.case.is_closed:
            warn(
                Message("Report {number} was decided on it, and stands unless it is revoked too.", number=version.case)
            )
    _notify(step, text, Message("No report may rest on this special case, and the request is pending again."))


def revoke_first_factor(step: Step, text: str) -> None:
    before = FactorRecord()
    revoked = revoke_factors(step)
    show_figures(lambda viewer: compare_revoked(revoked, before, viewer))
    effect = Message("The unit runs as one with no approved factor does, and the request is pending again.")
    _notify(step, text, effect, copies_of_revocation(revoked, step.today))


def _notify(step: Step, text: str, effect: Message, copy_to: Sequence[Organisation] = ()) -> None:
    petition: Any = petition_of(step.case)
    edition = edition_for(step.today.year).providing(petition.article_in)
    article = edition.cite(petition.article_in(edition.rules))
    send_revocation(
        step, text, effect, copy_to, article, template="declarations/letters/revocation.html", terms=petition.terms()
    )
