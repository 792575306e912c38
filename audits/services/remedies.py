"""Revoking a report's outcome, and withdrawing a report that nobody owes."""

from audits.models import Proposal
from audits.services import obligations
from audits.services.provisional import cover_provisionally
from audits.states import UNFILED, State
from casework.models import Case
from casework.services.acts import Step
from casework.services.obligations import void
from casework.services.remedies import send_revocation
from casework.services.showing import show_figures
from declarations.rules.fallback import FactorBasis
from declarations.rules.governing.facts import Reason
from declarations.selectors.governing import FactorRecord
from declarations.selectors.resemblance import compare_revoked
from declarations.services.annual.opening import is_owed
from declarations.services.factors import copies_of_revocation, revoke_factors
from figures.messages import Message
from portal.rehearsal import warn
from registry.models import User


def has_an_outcome(case: Case) -> bool:
    return case.om_factors.filter(reason=Reason.DECIDED, revocation=None).exists()


def revoke(step: Step, text: str) -> None:
    report, before = step.case.annual_report, FactorRecord()
    revoked = revoke_factors(step)
    show_figures(lambda viewer: compare_revoked(revoked, before, viewer))
    _warn_of_fallbacks_resting_on(step.case)
    provisional = cover_provisionally(step, by_staff=True)
    obligations.drop_term(step, obligations.EFFICIENT_COST)
    send_revocation(
        step,
        text,
        Message("The report is open again. Until its new outcome, its units run as those of any report in review do."),
        copies_of_revocation(revoked, step.today),
        report.methodology.cite(report.methodology.rules.factor_in_force_article),
        template="audits/letters/revocation.html",
        figures=[factor.figure for factor in provisional],
        report=report,
        revoked=list({factor.unit_id: factor for factor in revoked}.values()),
        factors=provisional,
    )


def _warn_of_fallbacks_resting_on(case: Case) -> None:
    """One that went to ASEP is fixed, so only a new act in its own case can change it."""
    others = Proposal.objects.filter(
        basis=FactorBasis.FALLBACK,
        case__annual_report__year=case.annual_report.year,
        case__state__in=(State.ESCALATED, State.FALLBACK_APPLIED),
    )
    for proposal in others.select_related("case"):
        if [peer.source for peer in proposal.full_figure.inputs[:1]] == [case.number]:
            warn(
                Message(
                    "The fallback put to ASEP in case {number} came from this approval, and stays.",
                    number=proposal.case,
                )
            )


def obstacle_to_withdrawing(case: Case, person: User) -> Message | None:
    report = case.annual_report
    if is_owed(report):
        return Message("The report of {year} is owed, so its case cannot be withdrawn.", year=report.year)
    if has_an_outcome(case):
        return Message("A supervisor must first revoke its approval.")
    if case.state not in UNFILED and not person.is_operator:
        return Message("Once it is filed, only the CND can withdraw it.")
    return None


def close_as_imported(step: Step) -> None:
    """The calendar opened it before the import said that it was not owed. Nobody needs a letter for that."""
    void(step.case.obligations.all(), step.at)
