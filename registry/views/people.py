from typing import Any

import django_filters
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from portal.lists import ListPage
from portal.pages import FormPage, TemplatePage
from portal.tables import Column, to_own_page
from registry import selectors
from registry.forms.people import PersonForm, SecondFactorForm
from registry.models import User
from registry.roles import ADMINISTRATORS, EVERYONE
from registry.services import people, second_factor
from registry.services.seats import seats_of
from registry.views.base import ConfirmPage, OnRow, RecordPage


def _access_of(person: User) -> tuple[object, str]:
    if not person.is_active:
        return _("Access removed"), "plain"
    return (_("Has access"), "good") if person.has_joined else (_("Imported, and has not joined"), "info")


PERSON_COLUMNS = (
    Column("name", _("Name"), sort=True, link=to_own_page),
    Column("email", _("E-mail"), lambda person: person.address, sort=True),
    Column("role", _("Role"), sort=True),
    Column("organisation__short_name", _("Organisation"), sort=True),
    Column(
        "is_active",
        _("State"),
        lambda person: _access_of(person)[0],
        sort=True,
        tone=lambda person: _access_of(person)[1],
    ),
)


class PersonFilter(django_filters.FilterSet):
    class Meta:
        model = User
        fields = ["role"]


class PersonList(ListPage):
    roles = EVERYONE
    title = _("People")
    intro = _("The administrator invites people, changes their roles and removes them.")
    columns = PERSON_COLUMNS
    filterset_class = PersonFilter
    search_fields = ("name", "email", "principal__email", "organisation__name", "organisation__short_name")
    links = {"registry:invite": _("Invite a person")}

    def get_queryset(self) -> QuerySet[User]:
        return selectors.people_for(self.viewer)


class OnPerson(OnRow):
    roles = ADMINISTRATORS

    def rows(self) -> QuerySet[User]:
        return selectors.people_for(self.viewer)


class PersonPage(OnPerson, TemplatePage):
    roles = EVERYONE
    template_name = "registry/person.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs) | {
            "person": self.row,
            "enrolled": second_factor.enrolled_at(self.row),
            # Whom else a person works for is no business of any one of their agents.
            "seats": selectors.people_for(self.viewer).filter(pk__in=seats_of(self.row)).exclude(pk=self.row.pk),
        }


class PersonFormPage(OnPerson, RecordPage):
    form_class = PersonForm
    intro = _("To move a person to another organisation, remove them and invite their new address.")


class RemovePerson(OnPerson, ConfirmPage):
    title = submit_label = _("Remove access")
    intro = _("Their sessions, tokens and calendar feed end at once. All that they did stays on record.")
    done_message = _("Access removed")

    def confirm(self) -> None:
        people.remove(self.row, self.viewer)


class ReinstatePerson(OnPerson, ConfirmPage):
    title = submit_label = _("Restore access")
    intro = _("They can sign in again. Their old sessions and tokens stay ended.")

    def confirm(self) -> None:
        people.reinstate(self.row, self.viewer)


class ResetSecondFactor(OnPerson, ConfirmPage):
    title = submit_label = _("Reset the second factor")
    intro = _("Confirm who is asking first. Their sessions and tokens end, and their password alone will let them in.")

    def confirm(self) -> None:
        people.reset_second_factor(self.row, self.viewer)


class SecondFactorPolicy(FormPage):
    roles = ADMINISTRATORS
    form_class = SecondFactorForm
    title = _("Second factor")
    intro = _("People with these roles can do nothing until they enrol. Tokens issued before that stop working.")

    def save(self, form: SecondFactorForm) -> str:
        second_factor.require_of(form.cleaned_data["roles"], self.viewer)
        return reverse("registry:second-factor")
