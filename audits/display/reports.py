"""The tables that an annual report's pages and forms share."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from audits.models import AuditResult, Proposal
from audits.selectors.disputes import fallback_of, last_proposals, peers_in_review
from audits.selectors.escalation import before_the_regulator
from casework.models import Case
from declarations.display.annual import per_mwh
from declarations.display.costs import BASIS_TONES
from declarations.models import AnnualReport
from declarations.rules.costs_in_force import CostBasis
from declarations.rules.om_factor import FACTOR_PLACES
from figures.technology import Technology
from figures.trace import Figure
from portal.tables import Column, Table
from registry.models import User
from registry.roles import Party


def results_table(results: Sequence[AuditResult]) -> Table:
    columns = (
        Column("unit_report__name", _("Unit")),
        Column("declared", per_mwh(_("Declared factor")), places=FACTOR_PLACES),
        Column("audited", per_mwh(_("Audited factor")), places=FACTOR_PLACES),
        Column("difference", format_lazy("{} (%)", _("Difference")), places=2),
        Column(
            "passes",
            _("Result"),
            lambda result: _("Within the tolerance") if result.comparison.passes else _("Past the tolerance"),
            tone=lambda result: "good" if result.comparison.passes else "bad",
        ),
    )
    return Table(columns, results)


def proposed_figure(proposal: Proposal, viewer: User) -> Figure:
    return proposal.full_figure if viewer.party in (Party.OPERATOR, Party.REGULATOR) else proposal.figure


def proposals_table(proposals: Sequence[Proposal], viewer: User) -> Table:
    columns = (
        Column("result__unit_report__name", _("Unit")),
        Column("result__declared", per_mwh(_("Declared factor")), places=FACTOR_PLACES),
        Column("result__audited", per_mwh(_("Audited factor")), places=FACTOR_PLACES),
        Column(
            "figure", per_mwh(_("Proposed factor")), lambda proposal: proposed_figure(proposal, viewer), FACTOR_PLACES
        ),
        Column("figure__formula", _("Basis")),
    )
    return Table(columns, proposals)


def proposals_context(proposals: Sequence[Proposal], viewer: User) -> dict[str, Any]:
    """Give what `audits/proposals.html` needs."""
    return {"proposals": proposals_table(proposals, viewer), "rewards": [it.reward for it in proposals if it.reward]}


def escalation_context(case: Case, viewer: User) -> dict[str, Any]:
    """Give what `audits/before_regulator.html` needs."""
    found = before_the_regulator(case, viewer)
    return proposals_context(last_proposals(case), viewer) | {"escalation": found["request"], "since": found["since"]}


@dataclass(frozen=True)
class FallbackPreview:
    """For the operator's staff alone."""

    technology: Technology
    figure: Figure
    candidates: Table
    pending: Sequence[Case]


def fallback_previews(report: AnnualReport, technologies: Iterable[str], today: date) -> list[FallbackPreview]:
    columns = (
        Column("name", _("Candidate")),
        Column("case_number", _("Case")),
        Column("basis", _("Basis")),
        Column("value", per_mwh(_("O&M factor")), places=FACTOR_PLACES),
    )
    fallbacks = [fallback_of(report, technology, today) for technology in dict.fromkeys(technologies)]
    return [
        FallbackPreview(
            fallback.technology,
            fallback.figure(report.methodology.rules.after_dispute_article, naming_peers=True),
            Table(columns, fallback.candidates),
            peers_in_review(report, fallback.technology),
        )
        for fallback in fallbacks
    ]


IN_FORCE_COLUMNS = (
    Column("unit", _("Unit"), sort="unit__plant__name"),
    Column("figure", per_mwh(_("O&M factor")), places=FACTOR_PLACES),
    Column(
        "basis",
        _("Basis"),
        lambda factor: _("Approval revoked") if factor.revoked_on else factor.get_basis_display(),
        sort=True,
        tone=lambda factor: "plain" if factor.revoked_on else BASIS_TONES[CostBasis(factor.basis)],
    ),
    Column("first_day", _("In force from"), lambda factor: factor.starts_on or _("Never in force"), sort=True),
    Column("ends_on", _("In force until")),
    Column("decided_at", _("Decided"), sort=True),
)
