"""A form that shows what it will do before it does it."""

from contextlib import suppress
from functools import cached_property
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.datastructures import MultiValueDict
from django.utils.translation import gettext as _

from casework import chain
from casework.display import rehearsal_context
from casework.services.typed import HELD_PREFIX, Typed, held_documents, hold_files, with_held_files
from portal.errors import RefusedError
from portal.forms import AsidesForm
from portal.pages import FormPage
from portal.rehearsal import Asides, Rehearsal, rehearsing, saying
from sheets import ReadError

OF_THE_PAGE = ("csrfmiddlewaretoken", "edit", "keep", "checked", "asked")
"""What a page sends that nobody typed."""


class CheckedPage(FormPage):
    """Rehearses `save`. It stands at once if it sends, fixes and asks nothing, and otherwise once it is confirmed."""

    opens_on_check = False
    """For a form that needs no input: its own page shows the check, and one press confirms it."""
    keeps_drafts = False

    @cached_property
    def typed(self) -> Typed:
        return MultiValueDict(dict(self.request.POST.lists()))

    def trial_data(self) -> dict[str, Any]:
        """Give what a page that `opens_on_check` is rehearsed with."""
        return {}

    def on_check(self) -> None:
        """Called when what was typed is shown for confirmation."""

    def forget_rehearsal(self) -> None:
        """Drop whatever the view holds that the rehearsal changed in memory."""

    def get_form_kwargs(self) -> dict[str, Any]:
        kwargs = super().get_form_kwargs()
        if self.typed or "data" in kwargs:
            kwargs |= {"data": self.typed, "files": with_held_files(self.typed, self.request.FILES, self.viewer)}
        return kwargs

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if self.typed:
            return self._as_typed()
        if self.opens_on_check and (form := self._bound_to(self.trial_data())).is_valid():
            with suppress(RefusedError, ReadError):  # Sending it gives the reason.
                rehearsal, _address = self._rehearse(form, may_stand=False)
                return self._show(rehearsal, self.get_form())
        return super().get(request, *args, **kwargs)

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return self._as_typed() if "edit" in request.POST else super().post(request, *args, **kwargs)

    def submit(self, form: Any) -> HttpResponse:
        if not self._asides.is_valid():
            return self.form_invalid(form)
        rehearsal, address = self._rehearse(form, may_stand=True)
        if rehearsal.is_kept:
            return self.done(address)
        self.hold_files()
        form = self.get_form()
        return self._show(rehearsal, form)

    def hold_files(self) -> None:
        self.typed = hold_files(self.typed, self.request.FILES, self.viewer)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs)
        form, carried = context["form"], list(kwargs.get("carried", ()))
        for name, documents in held_documents(self.typed, self.viewer).items():
            if name in form.fields and documents:
                carried += [(HELD_PREFIX + name, document.pk) for document in documents]
                form.fields[name].required, names = False, ", ".join(document.name for document in documents)
                form[name].help_text = _("On file: %(name)s. Choose another only to replace it.") % {"name": names}
        asked = [it for it in self._asides if it.name in kwargs.get("asks", ()) or it.errors]
        kept = (name for name in (*self._asides.fields, "asked") if name not in {it.name for it in asked})
        carried += [(name, self.typed[name]) for name in kept if self.typed.get(name) and name not in dict(carried)]
        return context | {"carried": carried, "asides": asked}

    @cached_property
    def _asides(self) -> AsidesForm:
        return AsidesForm(self.typed)

    def _bound_to(self, data: dict[str, Any]) -> Any:
        return self.get_form_class()(**self.get_form_kwargs() | {"data": data})

    def _as_typed(self) -> HttpResponse:
        """Show the form again as it was left, without finding fault with what is unfinished."""
        form = self.get_form()
        form.errors.clear()
        return self.render_to_response(self.get_context_data(form=form))

    def _rehearse(self, form: Any, *, may_stand: bool) -> tuple[Rehearsal, str]:
        said = Asides(**self._asides.cleaned_data) if self._asides.is_valid() else Asides()
        try:
            with saying(said), rehearsing(self.viewer) as rehearsal:
                address = self.save(form)
                rehearsal.is_kept = may_stand and self._is_answered(rehearsal) and self._is_confirmed(rehearsal)
        finally:
            self.forget_rehearsal()
        return rehearsal, address

    def _is_answered(self, rehearsal: Rehearsal) -> bool:
        """A reason answers the values that were asked about, and none that were typed afterwards."""
        asked = _queries_digest(rehearsal)
        has_reason = bool(self._asides.cleaned_data.get("insist"))
        return not rehearsal.queries or (has_reason and self.typed.get("asked", asked) == asked)

    def _is_confirmed(self, rehearsal: Rehearsal) -> bool:
        if "checked" in self.typed:
            return self.typed["checked"] == _digest(rehearsal)
        return not (rehearsal.warnings if self.opens_on_check else rehearsal.has_consequences)

    def _show(self, rehearsal: Rehearsal, form: Any) -> HttpResponse:
        unanswered = [] if self._is_answered(rehearsal) else rehearsal.queries
        carried = [("asked", _queries_digest(rehearsal))] if rehearsal.queries else []
        context: dict[str, Any] = {"form": form, "queries": unanswered, "carried": carried}
        context["asks"] = ["insist"] if rehearsal.queries else []
        in_fields = [query for query in unanswered if query.field in form.fields]
        if in_fields or not (rehearsal.has_consequences or self.opens_on_check):
            for query in in_fields:
                form.errors.setdefault(query.field, form.error_class(renderer=form.renderer)).append(str(query.message))
            return self.render_to_response(self.get_context_data(**context))
        carried.append(("checked", _digest(rehearsal)))
        context |= rehearsal_context(rehearsal) | {
            "has_changed": self.typed.get("checked") not in (None, carried[-1][1])
        }
        if self.opens_on_check:
            return self.render_to_response(self.get_context_data(**context))
        self.on_check()
        context["asks"] += ["outside_reference"] if rehearsal.letters else []
        own = (*OF_THE_PAGE, *self._asides.fields)
        typed = [(name, it) for name, its in self.typed.lists() if name not in own for it in its]
        context["typed"] = [(name, value) for name, value in typed if not name.startswith(HELD_PREFIX)]
        return self.response_class(self.request, "casework/check.html", CheckedPage.get_context_data(self, **context))


def _digest(rehearsal: Rehearsal) -> str:
    """Cover what the person confirms. A letter's text has the time in it, and so is left out."""
    letters = [[it.subject, it.to, it.copy_to, it.answer_by] for it in rehearsal.letters]
    figures = [[it.subject, it.label, it.value, it.first_day] for it in rehearsal.figures]
    return chain.digest_of([letters, figures, rehearsal.warnings])


def _queries_digest(rehearsal: Rehearsal) -> str:
    return chain.digest_of([[query.key, query.value] for query in rehearsal.queries])
