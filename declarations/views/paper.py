"""Where the CND's staff begin with a paper that opens a case."""

from functools import cached_property
from typing import Any

from django import forms
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from casework.selectors import acts_offered
from casework.views.checking import CheckedPage
from declarations.forms.paper_kinds import PAPER_KINDS, PaperKind, clerk_for
from declarations.views.base import ForStaff, act_url
from portal.forms import Form
from portal.pages import FormPage
from registry.models import Organisation
from registry.selectors import agents_for


class _ChoiceForm(Form):
    agent = forms.ModelChoiceField(Organisation.objects.none(), label=_("Agent"))
    kind = forms.ChoiceField(
        label=_("What it is"), choices=[(key, it.label) for key, it in PAPER_KINDS.items()], widget=forms.RadioSelect
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.limit("agent", agents_for(self.viewer).filter(is_active=True))


class ChoosePaper(ForStaff, FormPage):
    form_class = _ChoiceForm
    title = _("Record a paper")
    intro = _("For a filing or a request. An answer is recorded in its case, under “Other actions”.")
    submit_label = _("Continue")
    done_message = ""
    back_route = "casework:cases"

    def save(self, form: _ChoiceForm) -> str:
        return reverse("declarations:open_paper", args=[form.cleaned_data["agent"].pk, form.cleaned_data["kind"]])


class OpenPaper(ForStaff, CheckedPage):
    submit_label = _("Continue")
    done_message = ""
    back_route = "declarations:paper"

    @cached_property
    def kind(self) -> PaperKind:
        if self.kwargs["kind"] not in PAPER_KINDS:
            raise Http404
        return PAPER_KINDS[self.kwargs["kind"]]

    def get_form_class(self) -> Any:
        return self.kind.form

    def get_initial(self) -> dict[str, Any]:
        return self.request.GET.dict()

    def get_form_kwargs(self) -> dict[str, Any]:
        agent = get_object_or_404(agents_for(self.viewer), pk=self.kwargs["pk"], is_active=True)
        self.title, self.intro = f"{_('On paper')}: {self.kind.label}", agent.name
        return super().get_form_kwargs() | {"viewer": clerk_for(self.viewer, agent)}

    def save(self, form: Any) -> str:
        case = self.kind.open(self.viewer, form)
        filings = (it.act for it in acts_offered(case, self.viewer) if it.act.records and it.act.targets)
        return next((act_url(case, act.name) for act in filings), case.get_absolute_url())
