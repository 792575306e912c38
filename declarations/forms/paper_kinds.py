"""What the CND's staff can open in an agent's name when it comes on paper. Each uses the agent's own form."""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from casework.common_forms import PaperForm, on_paper
from casework.models import Case
from casework.services.paper import mark_as_paper
from declarations.forms import petitions as petition_forms
from declarations.forms.drafts import OpenReportForm
from declarations.forms.periodic import ProgrammeForm, QuarterForm
from declarations.forms.weekly import WeekForm
from declarations.services.annual.opening import open_report
from declarations.services.new_units import request_first_factor
from declarations.services.petitions import request_cim, request_method
from declarations.services.programme import start_programme
from declarations.services.quarterly import start_quarterly
from declarations.services.special_cases import claim_special_case
from declarations.services.weekly import start_declaration
from efficiency.forms.opening import NewFactorForm, NewStudyForm
from efficiency.services.factors import open_factor_filing
from efficiency.services.studies import open_study
from portal.errors import Text
from registry.models import Organisation, User
from registry.roles import Role


def clerk_for(person: User, agent: Organisation) -> User:
    """Let a member of staff stand in for an agent, in memory alone. What they do is still recorded as theirs."""
    clerk = copy(person)
    clerk.clerk_of, clerk.organisation, clerk.role = person.organisation, agent, Role.AGENT
    return clerk


@dataclass(frozen=True)
class PaperKind:
    label: Text
    form: Any
    start: Callable[..., Any]
    """Takes the clerk and the form's data, and gives a row that has a `case`."""

    @transaction.atomic
    def open(self, person: User, form: Any) -> Case:
        """Open the case. A request is whole at once, and any other is then filed with one of its `record_` acts."""
        data = dict(form.cleaned_data)
        paper = {name: data.pop(name) for name in PaperForm.base_fields if name in data}
        case: Case = self.start(form.viewer, **data).case
        if paper:
            mark_as_paper(case, person, **paper)
        return case


def _report(clerk: User, agent: Organisation, year: int) -> Any:
    return open_report(agent, year, clerk)


def _quarter(clerk: User, period: str) -> Any:
    return start_quarterly(clerk, *map(int, period.split("-")))


PAPER_KINDS = {
    "annual_report": PaperKind(_("Annual variable-cost report"), OpenReportForm, _report),
    "weekly": PaperKind(_("Weekly declaration"), WeekForm, start_declaration),
    "quarterly": PaperKind(_("Quarterly report"), QuarterForm, _quarter),
    "programme": PaperKind(_("Maintenance programme"), ProgrammeForm, start_programme),
    "fuel_method": PaperKind(_("Fuel valuation method"), on_paper(petition_forms.MethodForm), request_method),
    "cim": PaperKind(_("Incremental maintenance cost (CIM)"), on_paper(petition_forms.CimForm), request_cim),
    "special_case": PaperKind(_("Special case"), on_paper(petition_forms.ClaimForm), claim_special_case),
    "new_unit_factor": PaperKind(
        _("First O&M factor of a new unit"), on_paper(petition_forms.NewUnitForm), request_first_factor
    ),
    "study": PaperKind(_("New test or curve"), NewStudyForm, open_study),
    "performance_factor": PaperKind(_("Performance factor"), NewFactorForm, open_factor_filing),
}
