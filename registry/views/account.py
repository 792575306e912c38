"""A person's own account."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext_lazy as _

from portal.pages import FormPage
from portal.tables import Column, Table
from registry.forms.people import LanguageForm, TokenForm
from registry.models import Token
from registry.roles import EVERYONE
from registry.selectors import live_tokens
from registry.services import second_factor
from registry.services.people import choose_language
from registry.services.tokens import issue_token, revoke
from registry.views.base import ConfirmPage

TOKEN_COLUMNS = (
    Column("name", _("Name")),
    Column("scope", _("Opens")),
    Column("created_at", _("Created")),
    Column("expires_at", _("Expires")),
    Column("last_used_at", _("Last used")),
    Column("pk", _("Revoke"), lambda _token: _("Revoke"), link=lambda it: reverse("registry:revoke", args=[it.pk])),
)


class Account(FormPage):
    roles = EVERYONE
    template_name = "registry/account.html"
    form_class = LanguageForm
    title = _("My account")
    done_message = ""

    def get_initial(self) -> dict[str, Any]:
        return {"language": self.viewer.language}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs) | {
            "enrolled": second_factor.enrolled_at(self.viewer),
            "tokens": Table(TOKEN_COLUMNS, live_tokens().filter(person=self.viewer), _("You have no token in force.")),
        }

    def save(self, form: LanguageForm) -> str:
        choose_language(self.viewer, form.cleaned_data["language"])
        return reverse("registry:account")


class NewToken(FormPage):
    roles = EVERYONE
    form_class = TokenForm
    title = submit_label = _("Create a token")
    intro = _("Whoever holds it can use the API in your name, with your role.")
    back_route = "registry:account"

    def form_valid(self, form: TokenForm) -> HttpResponse:
        token, secret = issue_token(self.viewer, **form.cleaned_data)
        response = render(self.request, "registry/secret.html", {"token": token, "secret": secret})
        add_never_cache_headers(response)
        return response


class RevokeToken(ConfirmPage):
    roles = EVERYONE
    title = submit_label = _("Revoke")
    intro = _("Whatever uses it will stop working at once.")
    done_message = _("The token was revoked.")
    list_url_name = "registry:account"

    def rows(self) -> QuerySet[Token]:
        return self.viewer.tokens.all()

    def confirm(self) -> None:
        revoke(self.rows().filter(pk=self.row.pk))
