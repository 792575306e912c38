"""The CND's own case for a dispatch week."""

from django.utils.translation import gettext_lazy as _

from casework.audience import INTERNAL
from casework.procedure import Act, Procedure, Tab, register
from declarations.forms.dispatch import PublishAgainForm
from declarations.forms.fields import TableForm
from declarations.selectors.dispatch import lags_behind_publication
from declarations.services import dispatch, post_dispatch
from declarations.states import WeekState
from declarations.workflow.findings import deciding_findings
from figures.markets import Market
from figures.messages import Message
from registry.roles import STAFF, Party

DISPATCH_WEEK = register(
    Procedure(
        "dispatch_week",
        Message("Dispatch week"),
        Market.PANAMA,
        WeekState,
        {WeekState.UNPUBLISHED: Party.OPERATOR},
        [
            Act(
                "publish",
                Message("Publish the week"),
                WeekState.PUBLISHED.label,
                list(WeekState),
                [WeekState.PUBLISHED],
                STAFF,
                dispatch.publish,
                PublishAgainForm,
                audience=INTERNAL,
                has_button=False,
            ),
            Act(
                "upload_events",
                Message("Upload starts, stops and marginal costs"),
                Message("Post-dispatch data uploaded"),
                [WeekState.PUBLISHED],
                [],
                STAFF,
                post_dispatch.upload_events,
                TableForm,
                _("One workbook with both tables, or one file for each. A table replaces the last one of its kind."),
                audience=INTERNAL,
                preview="declarations/dispatch/file_help.html",
            ),
            Act(
                "value_events",
                Message("Value the starts and stops"),
                Message("Starts and stops valued"),
                [WeekState.PUBLISHED],
                [],
                (),
                post_dispatch.value,
                audience=INTERNAL,
            ),
            Act(
                "value_again",
                Message("Value with the latest publication"),
                Message("Starts and stops valued"),
                [WeekState.PUBLISHED],
                [],
                STAFF,
                post_dispatch.value_again,
                applies=lambda case: lags_behind_publication(case.dispatch_week.week),
                audience=INTERNAL,
            ),
            deciding_findings([WeekState.PUBLISHED]),
        ],
        [Tab(_("Publications"), "declarations:week_record")],
    )
)
