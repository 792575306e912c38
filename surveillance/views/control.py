"""Declarations of control, and the picture of each group."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from portal.access import Page
from portal.errors import Text
from portal.lists import ListPage
from portal.locale import today
from portal.pages import FormPage, TemplatePage
from portal.tables import Column, to_own_page
from surveillance import selectors
from surveillance.display import groups
from surveillance.forms.control import DeclarationForm, ReceiptForm
from surveillance.models import ControlDeclaration
from surveillance.rules.names import name_key
from surveillance.services import control
from surveillance.services.imports import Register
from surveillance.views.base import DECLARANTS, ForStaff
from surveillance.views.registers import import_action


def _pictures(declarations: Iterable[ControlDeclaration]) -> list[groups.Group]:
    agents = set(map(name_key, selectors.company_names()))
    return groups.groups_on(today(), (one.to_control() for one in declarations), agents)


def _verification(one: ControlDeclaration) -> Text:
    return _("Control verified") if one.verified_by_id else _("Not yet verified")


class DeclarationList(ForStaff, ListPage):
    roles = DECLARANTS
    template_name = "surveillance/declarations.html"
    title = _("Control declarations")
    intro = _("An agent controls what it represents without declaring it. The rest applies two working days later.")
    empty = _("Nothing is declared. Declare any parent, subsidiary or resource whose offers another company controls.")
    search_fields = ("controller", "controlled")
    columns = (
        Column("controller", _("Controller"), sort=True, link=to_own_page),
        Column("controlled", _("Controlled"), sort=True),
        Column("kind", _("What is controlled"), sort=True),
        Column("received_on", _("Declared on"), sort=True),
        Column("applies_from", _("Applies from"), sort=True),
        Column("lapses_on", _("No longer applies from"), sort=True),
        Column("filer__short_name", _("Declared by"), sort=True),
        Column("verified_by", _("State"), _verification, tone=lambda one: "good" if one.verified_by_id else "warn"),
    )

    def get_queryset(self) -> QuerySet[ControlDeclaration]:
        return selectors.declarations_for(self.viewer)

    def actions(self) -> Sequence[tuple[Text, str]]:
        declare = (Declare.title, reverse("surveillance:declare"))
        return (declare, import_action(Register.CONTROLS)) if self.viewer.is_operator else [declare]

    def get_context_data(self, rows: QuerySet[ControlDeclaration]) -> dict[str, Any]:
        return {"groups": _pictures(rows.order_by("pk"))}


class Declare(ForStaff, FormPage):
    roles = DECLARANTS
    form_class = DeclarationForm
    title = _("Declare a control")
    intro = _("It applies from the operating day two Colombian working days after it is received.")
    submit_label = _("File the declaration")
    done_message = _("The control was declared.")
    back_route = "surveillance:declarations"

    def save(self, form: DeclarationForm) -> str:
        return control.declare(self.viewer, **form.cleaned_data).get_absolute_url()


class _OfDeclaration(ForStaff, Page):
    @cached_property
    def declaration(self) -> ControlDeclaration:
        return get_object_or_404(selectors.declarations_for(self.viewer), pk=self.kwargs["pk"])


class DeclarationPage(_OfDeclaration, TemplatePage):
    roles = DECLARANTS
    template_name = "surveillance/declaration.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        declaration = self.declaration
        pictures = _pictures(selectors.declarations_for(self.viewer).order_by("pk"))
        key = name_key(declaration.controller)
        return super().get_context_data(**kwargs) | {
            "declaration": declaration,
            "is_own": control.may_end(declaration, self.viewer),
            "groups": [group for group in pictures if any(name_key(box.name) == key for box in group.boxes)],
        }


class EndDeclaration(_OfDeclaration, FormPage):
    roles = DECLARANTS
    form_class = ReceiptForm
    title = submit_label = _("Declare the end of the control")
    done_message = _("The end of the control was declared.")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        self.intro = _("%(control)s. Its end also takes two working days to apply.") % {"control": self.declaration}
        return super().get_context_data(**kwargs)

    def save(self, form: ReceiptForm) -> str:
        return control.end(self.declaration, self.viewer, **form.cleaned_data).get_absolute_url()

    def back_url(self) -> str:
        return self.declaration.get_absolute_url()


class VerifyDeclaration(_OfDeclaration):
    def post(self, request: HttpRequest, pk: int) -> HttpResponse:
        control.verify(self.declaration, self.viewer)
        messages.success(request, _("Control verified"))
        return redirect(self.declaration)
