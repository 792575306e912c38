"""The annual variable-cost report, from its draft to the factor in force."""

from audits.selectors.comparisons import compare_report, weighty_findings
from audits.services import obligations
from audits.states import TURNS, State
from audits.workflow.dispute import AUDIT_ACTS, DEFAULT_ACTS, DISPUTE_ACTS
from audits.workflow.remedies import OFFICE_ACTS, REMEDY_ACTS
from audits.workflow.review import DESK_ACTS, REVIEW_ACTS
from audits.workflow.tabs import TABS
from casework.procedure import Procedure, register
from declarations.selectors.unit_reviews import RECLASSIFICATION_SOURCES
from declarations.services.annual.opening import PROCEDURE
from figures.markets import Market
from figures.messages import Message

RECLASSIFICATION_SOURCES.append(lambda case: case.reclassifications.select_related("line__ledger"))
ANNUAL_REPORT = register(
    Procedure(
        PROCEDURE,
        Message("Annual variable-cost report"),
        Market.PANAMA,
        State,
        TURNS,
        (*REVIEW_ACTS, *DESK_ACTS, *AUDIT_ACTS, *DISPUTE_ACTS, *DEFAULT_ACTS, *REMEDY_ACTS, *OFFICE_ACTS),
        TABS,
        sets_targets=True,
        lines_route="declarations:ledger",
        extendable=(obligations.ANSWER, obligations.FILE_AUDIT),
        figures=compare_report,
        weighty=weighty_findings,
    )
)
