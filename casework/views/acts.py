"""The form of any act, and of the two things that staff can do to any case."""

from functools import cached_property
from typing import Any
from uuid import uuid4

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.datastructures import MultiValueDict
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext_lazy as _

from casework.forms import ActForm, AssignForm, NoteForm
from casework.models import ActDraft
from casework.procedure import Act
from casework.selectors import drafts_for
from casework.services import acts, cases
from casework.services.typed import keep_draft
from casework.views.base import InCase
from casework.views.checking import OF_THE_PAGE, CheckedPage
from portal.errors import RefusedError
from registry.roles import STAFF


class CaseFormPage(InCase, CheckedPage):
    """A form on a case. Its class extends `ActForm`."""

    template_name = "casework/act.html"

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"case": self.case}

    def forget_rehearsal(self) -> None:
        vars(self).pop("case", None)

    @cached_property
    def request_key(self) -> str:
        """The same for both requests of a double click."""
        return "".join(filter(str.isalnum, self.request.POST.get("request_key", "")))[:100] or uuid4().hex

    def back_url(self) -> str:
        address = self.request.GET.get("next", "")
        is_ours = address.startswith("/") and url_has_allowed_host_and_scheme(address, allowed_hosts=None)
        return address if is_ours else super().back_url()


class ActPage(CaseFormPage):
    @cached_property
    def act(self) -> Act:
        try:
            act = self.case.workflow.act(self.kwargs["name"], self.case.state)
        except KeyError:
            raise Http404 from None
        self.title = self.submit_label = act.label
        self.intro, self.done_message = act.explanation, act.done
        self.opens_on_check = act.is_routine
        self.keeps_drafts = act.has_button and not act.is_routine and "text" in (act.form or ActForm).base_fields
        return act

    @cached_property
    def draft(self) -> ActDraft | None:
        """Find the draft that `?draft=` names, or else the viewer's own, unless the address fills the form in."""
        drafts, query = drafts_for(self.viewer).filter(case=self.case, name=self.act.name), self.request.GET
        if "draft" in query:
            return next((draft for draft in drafts if str(draft.pk) == query["draft"]), None)
        return None if query.keys() - {"next"} else drafts.filter(author=self.viewer).first()

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if self.draft:
            self.typed = MultiValueDict(self.draft.typed)
        return self._refusal() or super().get(request, *args, **kwargs)

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if refusal := self._refusal():
            return refusal
        if "keep" in request.POST and self.keeps_drafts:
            self.hold_files()
            messages.success(request, str(_("The draft was kept. Your colleagues can read it from the case.")))
            return redirect(self._keep_draft())
        return super().post(request, *args, **kwargs)

    def on_check(self) -> None:
        if self.keeps_drafts and self.typed.get("text"):
            self._keep_draft()

    def _keep_draft(self) -> ActDraft:
        return keep_draft(self.case, self.act.name, self.viewer, self.typed, (*OF_THE_PAGE, "request_key", "revision"))

    def _refusal(self) -> HttpResponse | None:
        """Checked before the form is built, since a form may count on the state that its act starts from."""
        try:
            acts.check(self.case, self.act, self.viewer)
        except RefusedError as refusal:
            if acts.earlier_request(self.case, self.act.name, self.viewer, self.request_key):
                messages.success(self.request, str(self.act.done))
                return redirect(self.back_url())
            typed = [text for name, text in self.request.POST.items() if name in {"text", "reason"} and text]
            context = {"view": self, "refusal": refusal, "typed": typed}
            return self.response_class(self.request, "casework/refused.html", context, status=refusal.status)
        return None

    def get_form_class(self) -> type[ActForm]:
        return self.act.form or ActForm

    def get_initial(self) -> dict[str, Any]:
        """A link can fill a field in, as a row does for the act that concerns it."""
        query, fields = self.request.GET, self.get_form_class().base_fields
        return {
            name: field.widget.value_from_datadict(query, {}, name) for name, field in fields.items() if name in query
        }

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs)
        return context | context["form"].preview_context()

    def save(self, form: ActForm) -> str:
        sent = self.request.POST.get("revision", "")
        revision = int(sent) if sent.isdecimal() and len(sent) < 10 else None
        if self.draft:
            ActDraft.objects.filter(pk=self.draft.pk).delete()
        event = acts.perform(
            self.case, self.act.name, self.viewer, form.cleaned_data, revision=revision, request_key=self.request_key
        )
        return reverse("casework:upload", args=[event.data["upload"]]) if "upload" in event.data else self.back_url()


class AssignPage(CaseFormPage):
    roles = STAFF
    form_class = AssignForm
    title = _("Assign the case")

    def save(self, form: AssignForm) -> str:
        cases.assign(self.case, self.viewer, form.cleaned_data["assignee"])
        return self.back_url()


class NotePage(CaseFormPage):
    roles = STAFF
    form_class = NoteForm
    title = _("Add a note")
    intro = _("A note is internal unless you share it. It cannot be edited afterwards.")

    def save(self, form: NoteForm) -> str:
        cases.add_note(self.case, self.viewer, **form.cleaned_data, request_key=self.request_key)
        return reverse("casework:timeline", args=[self.case.pk])
