"""The pages of an annual report's case, and when each has something to show."""

from django.utils.translation import gettext_lazy as _

from audits.selectors.sample import has_sample
from audits.states import State
from casework.models import Case
from casework.procedure import Tab
from casework.selectors import versions_for
from declarations.services.annual.drafts import accepts_versions
from registry.models import User


def _has_draft(case: Case, _viewer: User) -> bool:
    return accepts_versions(case.annual_report) and case.versions.filter(submitted_at=None).exists()


def _versions(case: Case, viewer: User) -> int:
    return versions_for(viewer).filter(case=case).count()


TABS = (
    Tab(_("Draft"), "declarations:draft", _has_draft),
    Tab(_("Figures"), "audits:figures"),
    Tab(_("Investigation"), "audits:desk", lambda case, _viewer: case.annual_report.received_at is not None),
    Tab(_("Questions"), "audits:questions", lambda case, _viewer: case.questions.exists()),
    Tab(_("Ledger"), "declarations:ledger", lambda case, viewer: _versions(case, viewer) > 0),
    Tab(_("Changes"), "audits:changes", lambda case, viewer: _versions(case, viewer) > 1),
    Tab(_("Audit and dispute"), "audits:dispute", lambda case, _viewer: case.audits.exists()),
    Tab(_("Before ASEP"), "audits:escalation", lambda case, _viewer: case.state == State.ESCALATED),
    Tab(_("Sample"), "audits:sample", has_sample),
)
