"""An efficiency test, from its protocol to an accepted curve (MCV.2)."""

from collections.abc import Collection
from functools import partial

from casework.audience import AGENT_ONLY, SHARED
from casework.common_acts import entered_from_paper
from casework.forms import ReasonForm, RemarksForm
from casework.procedure import Act, Procedure, Tab, register
from efficiency.forms.paper import PaperProtocolForm, PaperReadingsForm
from efficiency.forms.protocols import CertificateForm, ProtocolForm, RemoveCertificateForm
from efficiency.forms.results import ReadingsForm, RestoreForm, SetAsideForm, WorkbookForm
from efficiency.forms.scheduling import PlanForm, ScheduleForm
from efficiency.services import paper, protocols, results, scheduling
from efficiency.states import EFFICIENCY_TEST
from efficiency.states import StudyState as State
from efficiency.workflow import guards
from efficiency.workflow.review import (
    CURVE_TABS,
    REVIEW_ACTS,
    REVIEW_TURNS,
    SUMMARY_TAB,
    filing_acts,
    office_acts,
    withdrawal,
)
from figures.markets import Market
from figures.messages import Message
from registry.roles import AGENTS, STAFF, SUPERVISORS, Party

_TURNS = {
    State.DRAFT: Party.AGENT,
    State.PROTOCOL_FILED: Party.OPERATOR,
    State.RETURNED: Party.AGENT,
    State.VALIDATED: Party.OPERATOR,
    State.SCHEDULED: Party.AGENT,
    State.INVALIDATED: Party.AGENT,
    State.PLAN_FILED: Party.OPERATOR,
    State.REFERRED: Party.AGENT,
    **REVIEW_TURNS,
}
_WRITING = [State.DRAFT, State.RETURNED]
_MEASURING = [State.SCHEDULED, State.RESULTS_RETURNED]
_IN_A_NOTICE = Message("The agent receives your words in a notice.")

_PROTOCOL_ACTS = (
    Act(
        "edit_protocol",
        Message("Write the protocol"),
        Message("Protocol draft saved"),
        _WRITING,
        [],
        AGENTS,
        protocols.edit_protocol,
        ProtocolForm,
        Message("Save it as often as you like. The CND sees nothing of it until you file it."),
        audience=AGENT_ONLY,
    ),
    Act(
        "add_certificate",
        Message("Add a certificate"),
        Message("Certificate added"),
        _WRITING,
        [],
        AGENTS,
        protocols.add_certificate,
        CertificateForm,
        Message("One for each energy meter and fuel meter that the test uses, and the laboratory's credentials."),
        audience=AGENT_ONLY,
    ),
    Act(
        "remove_certificate",
        Message("Remove a certificate"),
        Message("Certificate removed"),
        _WRITING,
        [],
        AGENTS,
        protocols.remove_certificate,
        RemoveCertificateForm,
        audience=AGENT_ONLY,
        has_button=False,
    ),
    Act(
        "file_protocol",
        Message("File the protocol"),
        Message("Protocol filed"),
        _WRITING,
        [State.PROTOCOL_FILED],
        AGENTS,
        protocols.file_protocol,
        explanation=Message("The CND will validate it or return it."),
        guard=guards.protocol_incomplete,
    ),
    Act(
        "validate_protocol",
        Message("Validate the protocol"),
        Message("Protocol validated"),
        [State.PROTOCOL_FILED],
        [State.VALIDATED],
        STAFF,
        protocols.validate_protocol,
        RemarksForm,
        _IN_A_NOTICE,
        approves=True,
    ),
    Act(
        "schedule",
        Message("Schedule the test"),
        Message("Test scheduled"),
        [State.VALIDATED, State.PLAN_FILED, *_MEASURING],
        [State.SCHEDULED],
        STAFF,
        scheduling.schedule,
        ScheduleForm,
        _IN_A_NOTICE,
        preview="efficiency/parts/before_scheduling.html",
    ),
    Act(
        "return_protocol",
        Message("Return the protocol"),
        Message("Protocol returned"),
        [State.PROTOCOL_FILED, State.VALIDATED],
        [State.RETURNED],
        STAFF,
        protocols.return_protocol,
        ReasonForm,
        _IN_A_NOTICE,
    ),
    Act(
        "renew_certificate",
        Message("File a renewed certificate"),
        Message("Certificate added"),
        [State.VALIDATED, State.INVALIDATED, State.PLAN_FILED, State.REFERRED, *_MEASURING],
        [],
        AGENTS,
        protocols.renew_certificate,
        CertificateForm,
        Message("It is filed at once, as a new version of the protocol."),
        has_button=False,
    ),
)


def _interval_acts(suffix: str, sources: Collection[str], roles: Collection[str], audience: str) -> tuple[Act, ...]:
    return (
        Act(
            f"set_aside{suffix}",
            Message("Set the interval aside"),
            Message("Interval set aside"),
            sources,
            [],
            roles,
            results.set_aside,
            SetAsideForm,
            Message("Its readings stay on record, and the point is the mean of the other intervals."),
            audience=audience,
            has_button=False,
        ),
        Act(
            f"restore{suffix}",
            Message("Count the interval again"),
            Message("Interval restored"),
            sources,
            [],
            roles,
            results.restore,
            RestoreForm,
            audience=audience,
            has_button=False,
        ),
    )


_SAVED = Message("Readings saved")
_READING_ACTS = (
    Act(
        "upload_readings",
        Message("Upload the readings"),
        Message("Readings workbook received"),
        _MEASURING,
        [],
        AGENTS,
        results.upload_readings,
        WorkbookForm,
        Message("They replace any readings in the draft."),
        audience=AGENT_ONLY,
        preview="efficiency/parts/blank_workbook.html",
    ),
    Act(
        "enter_readings",
        Message("Type the readings"),
        _SAVED,
        _MEASURING,
        [],
        AGENTS,
        results.enter_readings,
        ReadingsForm,
        audience=AGENT_ONLY,
    ),
    Act("load_readings", _SAVED, _SAVED, _MEASURING, [], (), results.load_readings, audience=AGENT_ONLY),
    *_interval_acts("", _MEASURING, AGENTS, AGENT_ONLY),
    *_interval_acts("_in_review", [State.IN_REVIEW], STAFF, SHARED),
)

_INVALIDATION_ACTS = (
    Act(
        "invalidate",
        Message("Invalidate the test"),
        Message("Test invalidated"),
        [*_MEASURING, State.IN_REVIEW, State.PROPOSED],
        [State.INVALIDATED],
        STAFF,
        scheduling.invalidate,
        ReasonForm,
        Message("For risky operation or bad practice. The agent then has six months to correct it and test again."),
        guards.test_not_begun,
        guards.may_be_invalidated,
    ),
    Act(
        "file_plan",
        Message("File the corrective plan"),
        Message("Corrective plan filed"),
        [State.INVALIDATED, State.REFERRED],
        [State.PLAN_FILED],
        AGENTS,
        scheduling.file_plan,
        PlanForm,
    ),
    Act(
        "return_plan",
        Message("Return the plan"),
        Message("Corrective plan returned"),
        [State.PLAN_FILED],
        [State.INVALIDATED],
        STAFF,
        scheduling.return_plan,
        ReasonForm,
        Message("The agent receives your words in a notice. The six months keep running."),
    ),
    Act(
        "refer",
        Message("Refer the case to ASEP"),
        Message("Referred to ASEP"),
        [State.INVALIDATED, State.PLAN_FILED, State.SCHEDULED],
        [State.REFERRED],
        SUPERVISORS,
        scheduling.refer,
        RemarksForm,
        Message("Six months have passed since the test was invalidated, and no new results have been sent."),
        applies=guards.term_has_lapsed,
    ),
)

_NAMED = {act.name: act for act in (*_PROTOCOL_ACTS, *_INVALIDATION_ACTS)}
_FROM_PAPER = (
    entered_from_paper(
        _NAMED["file_protocol"],
        Message("Record a protocol received on paper"),
        do=partial(paper.enter_protocol, guard=guards.protocol_incomplete),
        form=PaperProtocolForm,
        guard=None,
    ),
    entered_from_paper(_NAMED["file_plan"]),
)

TEST = register(
    Procedure(
        EFFICIENCY_TEST,
        Message("Efficiency test"),
        Market.PANAMA,
        State,
        _TURNS,
        [
            *_PROTOCOL_ACTS,
            *_READING_ACTS,
            *filing_acts(_MEASURING),
            *REVIEW_ACTS,
            *_INVALIDATION_ACTS,
            withdrawal(_TURNS, guards.must_be_repeated),
            *office_acts(_MEASURING, PaperReadingsForm),
            *_FROM_PAPER,
        ],
        [
            SUMMARY_TAB,
            Tab(Message("Protocol"), "efficiency:protocol"),
            Tab(Message("Readings"), "efficiency:readings"),
            *CURVE_TABS,
        ],
        awaits_answer=(State.RETURNED, State.RESULTS_RETURNED, State.PROPOSED, State.INVALIDATED, State.REFERRED),
    )
)
