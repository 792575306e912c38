"""Standing in for a colleague, and working for several agents."""

from collections.abc import Sequence
from typing import Any

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from portal.lists import ListPage
from portal.locale import today
from portal.pages import FormPage
from portal.tables import Column
from registry.forms.people import AbsenceForm, ActForForm, SeatForm
from registry.models import Absence
from registry.roles import AGENTS, PARTIES
from registry.services.absences import absences_for, people_in_charge_of
from registry.services.seats import add_seat
from registry.sign_in.seats import act_as
from registry.views.base import DeletePage, OnRow, RecordPage
from registry.views.people import OnPerson


class AbsenceList(ListPage):
    roles = PARTIES
    title = _("Absences and deputies")
    empty = _("Nobody in your organisation has named a deputy.")
    links = {"registry:absence-add": _("Name a deputy")}

    def get_queryset(self) -> QuerySet[Absence]:
        return absences_for(self.viewer).filter(last_day__gte=today())

    def get_columns(self) -> Sequence[Column]:
        own = set(people_in_charge_of(self.viewer))

        def address(absence: Absence) -> str | None:
            return reverse("registry:absence-change", args=[absence.pk]) if absence.person in own else None

        return (
            Column("person", _("Who is away"), link=address),
            Column("deputy", _("Deputy")),
            Column("first_day", _("From"), sort=True),
            Column("last_day", _("Until"), sort=True),
        )


class _OnAbsence(OnRow):
    roles = PARTIES
    list_url_name = "registry:absences"

    def rows(self) -> QuerySet[Absence]:
        return absences_for(self.viewer).filter(person__in=people_in_charge_of(self.viewer))


class AbsenceFormPage(_OnAbsence, RecordPage):
    form_class = AbsenceForm
    add_title = _("Name a deputy")
    delete_url_name = "registry:absence-delete"


class DeleteAbsence(_OnAbsence, DeletePage):
    pass


class AddSeat(OnPerson, FormPage):
    form_class = SeatForm
    title = submit_label = _("Add another agent")
    intro = _("With the same sign-in, they act for one agent at a time, and get each one's notices.")

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"market": self.row.organisation.market if self.row.organisation else ""}

    def save(self, form: SeatForm) -> str:
        return add_seat(self.row, form.cleaned_data["organisation"], self.viewer).get_absolute_url()


class ActFor(FormPage):
    roles = AGENTS
    form_class = ActForForm
    title = submit_label = _("Change agent")
    intro = _("You see and file for one agent at a time. A form that is open in another tab can no longer be sent.")
    done_message = ""
    back_route = "casework:home"

    def save(self, form: ActForForm) -> str:
        act_as(self.request, form.seat)
        return self.back_url()
