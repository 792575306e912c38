from typing import Any

from django import forms
from django.contrib.auth.password_validation import password_validators_help_texts, validate_password
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _

from portal.fields import choices_of
from portal.forms import Form, ModelForm
from portal.inputs import DayField, SeveralRowsField, require_order
from portal.locale import today
from registry.forms.base import RecordForm
from registry.models import Absence, Invitation, Organisation, User
from registry.roles import PARTY_OF_ROLE, Role
from registry.selectors import agents_for, uninvited_people
from registry.services.absences import people_in_charge_of
from registry.services.invitations import invite
from registry.services.people import keep_person
from registry.services.seats import seats_of
from registry.services.second_factor import required_roles
from registry.services.tokens import LONGEST_DAYS


def _unused(email: str, person: User | None = None) -> str:
    if User.objects.filter(email__iexact=email).exclude(pk=person.pk if person else 0).exists():
        raise forms.ValidationError(_("A person with this address is already registered."))
    return email.lower()


class InvitationForm(RecordForm[Invitation]):
    class Meta:
        model = Invitation
        fields = ["name", "email", "organisation", "role"]
        help_texts = {"organisation": _("Leave it empty only for an administrator.")}

    def prepare(self) -> None:
        self.limit("organisation", Organisation.objects.filter(is_active=True))

    def clean_email(self) -> str:
        waiting = User.objects.filter(awaits_invitation=True, is_active=True)
        self.imported = waiting.filter(email__iexact=self.cleaned_data["email"]).first()
        return _unused(self.cleaned_data["email"], self.imported)

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        if "email" in data and self.imported and self.imported.organisation != data.get("organisation"):
            self.add_error("email", _("A person with this address is already registered."))
        if "role" in data and "organisation" in data:
            kind = data["organisation"].kind if data["organisation"] else None
            fitting = [role for role in Role if PARTY_OF_ROLE.get(role) == kind]
            if data["role"] not in fitting:
                roles = ", ".join(str(role.label) for role in fitting)
                self.add_error("role", _("With this organisation, the role must be: %(roles)s.") % {"roles": roles})
        return data

    def commit(self) -> Invitation:
        return invite(self.viewer, **self.cleaned_data)


class _PeopleField(SeveralRowsField):
    def label_from_instance(self, person: User) -> str:
        office = person.organisation.short_name if person.organisation else ""
        return " · ".join(filter(None, (office, person.name, person.email, person.get_role_display())))


class InviteImportedForm(Form):
    people = _PeopleField(User.objects.none(), label=_("People"), widget=forms.CheckboxSelectMultiple)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        waiting = uninvited_people().order_by("organisation__short_name", "name")
        self.limit("people", waiting)
        self.initial["people"] = [person.pk for person in waiting]


class PersonForm(RecordForm[User]):
    """A person never moves to another organisation: their history would move with them."""

    class Meta:
        model = User
        fields = ["name", "email", "role"]

    def prepare(self) -> None:
        self.offer("role", [role for role in Role if PARTY_OF_ROLE.get(role) == self.instance.party])
        if self.instance.principal_id:
            self.fix(["name", "email", "role"], _("Change it on the account with which this person signs in."))

    def clean_email(self) -> str:
        return _unused(self.cleaned_data["email"], self.instance)

    def commit(self) -> User:
        return keep_person(self.instance, self.viewer)


class SeatForm(Form):
    organisation = forms.ModelChoiceField(Organisation.objects.none(), label=_("Agent"))

    def __init__(self, *args: Any, market: str = "", **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        agents = agents_for(self.viewer).filter(is_active=True)
        self.limit("organisation", agents.filter(market=market) if market else agents)


class ActForForm(Form):
    organisation = forms.TypedChoiceField(label=_("Act for"), coerce=int, widget=forms.RadioSelect)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.seats = {seat.employer.pk: seat for seat in seats_of(self.viewer)}
        self.fields["organisation"].choices = [(pk, it.employer.name) for pk, it in self.seats.items()]  # type: ignore[attr-defined]
        self.initial.setdefault("organisation", self.viewer.organisation_id)

    @property
    def seat(self) -> User:
        return self.seats[self.cleaned_data["organisation"]]


class AbsenceForm(RecordForm[Absence]):
    first_day = DayField(_("From"), initial=today)
    last_day = DayField(_("Until"), future=True)

    class Meta:
        model = Absence
        fields = ["person", "deputy", "first_day", "last_day"]
        help_texts = {"deputy": _("They get the reminders too, and see the terms. Their own role does not change.")}

    def prepare(self) -> None:
        self.limit("person", people_in_charge_of(self.viewer))
        self.limit("deputy", self.viewer.employer.people.filter(is_active=True))
        self.initial["person"] = self.initial.get("person") or self.viewer.pk

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        require_order(self)
        if data.get("person") and data.get("person") == data.get("deputy"):
            self.add_error("deputy", _("Choose another person."))
        return data


def _new_password(label: Any, help_text: Any = "") -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": "new-password"})
    return forms.CharField(label=label, help_text=help_text, strip=False, max_length=200, widget=widget)


class JoinForm(forms.Form):
    password = _new_password(_("Password"), lazy(lambda: " ".join(password_validators_help_texts()), str)())
    repeated = _new_password(_("Repeat the password"))

    def __init__(self, *args: Any, invitation: Invitation, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.person = User(email=invitation.email, name=invitation.name)

    def clean_password(self) -> str:
        validate_password(self.cleaned_data["password"], self.person)
        return str(self.cleaned_data["password"])

    def clean_repeated(self) -> None:
        if self.cleaned_data["repeated"] != self.data.get("password"):
            raise forms.ValidationError(_("The two passwords differ."))


class LanguageForm(ModelForm[User]):
    class Meta:
        model = User
        fields = ["language"]


class TokenForm(Form):
    name = forms.CharField(label=_("Name"), max_length=80, help_text=_("The program that will use it."))
    days = forms.IntegerField(label=_("Days until it expires"), min_value=1, max_value=LONGEST_DAYS, initial=90)


class SecondFactorForm(Form):
    roles = forms.MultipleChoiceField(
        label=_("Roles that must use a second factor"),
        choices=choices_of(Role),
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["roles"] = required_roles()
