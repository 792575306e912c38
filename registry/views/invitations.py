from typing import Any

from allauth.account.utils import perform_login
from django.contrib.auth import logout
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django.views.generic import FormView

from portal.errors import RefusedError
from portal.lists import ListPage
from portal.pages import FormPage, TemplatePage
from portal.tables import Column, to_own_page
from registry.forms.people import InvitationForm, InviteImportedForm, JoinForm
from registry.models import Invitation
from registry.roles import ADMINISTRATORS
from registry.selectors import uninvited_people
from registry.services import invitations
from registry.views.base import ConfirmPage, OnRow, RecordPage

_TONES = {Invitation.State.PENDING: "warn", Invitation.State.ACCEPTED: "good"}


class InvitationList(ListPage):
    roles = ADMINISTRATORS
    title = _("Invitations")
    empty = _("Nobody has been invited yet.")
    search_fields = ("name", "email", "organisation__name")
    columns = (
        Column("name", _("Name"), sort=True, link=to_own_page),
        Column("email", _("E-mail"), sort=True),
        Column("role", _("Role"), sort=True),
        Column("organisation__short_name", _("Organisation"), sort=True),
        Column("expires_at", _("Expires"), sort=True),
        Column("state", _("State"), lambda it: it.state.label, tone=lambda it: _TONES.get(it.state, "plain")),
    )
    links = {
        "registry:invite": _("Invite a person"),
        "registry:invite-imported": _("Invite the people who were imported"),
    }

    def get_queryset(self) -> QuerySet[Invitation]:
        return Invitation.objects.select_related("organisation")


class OnInvitation(OnRow):
    roles = ADMINISTRATORS
    list_url_name = "registry:invitations"

    def rows(self) -> QuerySet[Invitation]:
        return Invitation.objects.all()


class Invite(OnInvitation, RecordPage):
    form_class = InvitationForm
    add_title = _("Invite a person")
    submit_label = _("Send the invitation")
    done_message = _("The invitation is in the outbox.")


class InviteImported(FormPage):
    roles = ADMINISTRATORS
    form_class = InviteImportedForm
    title = _("Invite the people who were imported")
    intro = _("Until they accept, they cannot sign in and get no mail. Each invitation lasts seven days.")
    submit_label = _("Send the invitations")
    done_message = _("The invitations are in the outbox.")
    back_route = "registry:invitations"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        if not uninvited_people().exists():
            self.intro = _("Nobody who was imported is waiting for an invitation.")
        return super().get_context_data(**kwargs)

    def save(self, form: InviteImportedForm) -> str:
        invitations.invite_imported(self.viewer, form.cleaned_data["people"])
        return self.back_url()


class InvitationPage(OnInvitation, TemplatePage):
    template_name = "registry/invitation.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs) | {"invitation": self.row}


class WithdrawInvitation(OnInvitation, ConfirmPage):
    title = submit_label = _("Withdraw the invitation")
    done_message = _("Invitation withdrawn")

    def confirm(self) -> None:
        invitations.withdraw(self.row, self.viewer)


class Join(FormView[JoinForm]):
    """Open to whoever holds the link."""

    template_name = "registry/join.html"
    form_class = JoinForm

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        invitation = invitations.invitation_with(kwargs["key"])
        if invitation is None:
            return render(request, self.template_name, status=404)
        self.invitation = invitation
        return super().dispatch(request, *args, **kwargs)

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"invitation": self.invitation}

    def form_valid(self, form: JoinForm) -> HttpResponse:
        try:
            person = invitations.accept(self.invitation, form.cleaned_data["password"])
        except RefusedError as refusal:
            form.add_error(None, str(refusal))
            return self.form_invalid(form)
        logout(self.request)
        response: HttpResponse = perform_login(self.request, person, redirect_url="/")
        return response
