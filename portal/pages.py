"""The two plain kinds of page: one that shows, and one that takes a form."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.generic import FormView, TemplateView

from portal.access import Page
from portal.errors import RefusedError, Text
from sheets import ReadError


class TemplatePage(Page, TemplateView):
    pass


class FormPage(Page, FormView[Any]):
    """Calls `save` with a valid form. A refusal or an unreadable file comes back with what was typed."""

    template_name = "portal/form.html"
    title: Text = ""
    intro: Text = ""
    submit_label: Text = _("Save")
    done_message: Text = _("Saved.")
    back_route = ""

    def save(self, form: Any) -> str:
        """Call the service, and return the address to go to."""
        raise NotImplementedError

    def back_url(self) -> str:
        return reverse(self.back_route) if self.back_route else ""

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"viewer": self.viewer}

    def form_valid(self, form: Any) -> HttpResponse:
        try:
            return self.submit(form)
        except RefusedError as refusal:
            form.add_error(None, str(refusal))
        except ReadError as error:
            form.add_error(None, str(error).splitlines())
        return self.form_invalid(form)

    def submit(self, form: Any) -> HttpResponse:
        return self.done(self.save(form))

    def done(self, address: str) -> HttpResponse:
        if self.done_message:
            messages.success(self.request, str(self.done_message))
        return redirect(address)
