"""The forms with which an agent opens a report and fills in its draft."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from typing import Any

from django import forms
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from casework.forms import ActForm
from casework.models import Version
from declarations.formats.annual_form import FormPart, maintenance_fault
from declarations.forms.fields import factor_field
from declarations.models import UnitReport
from declarations.rules.annual import DeclaredFrom, MaintenanceKind, Opinion
from declarations.selectors.books import TRIAL_BALANCE_PART
from declarations.services.annual.drafts import FILE_LABELS, begin_draft
from declarations.services.annual.files import PART_LABELS, Mode
from figures.markets import Market
from figures.messages import MONTHS
from portal.fields import choices_of, lazy_text
from portal.forms import FileField, Form, text_area
from portal.inputs import DayField, cell_field
from portal.locale import today
from registry.models import Organisation, Plant, Unit
from registry.roles import Party
from registry.selectors import agents_for, organisations_in

FIRST_YEAR = 1998
_MWH_LIMITS = {"max_value": 10**9, "max_digits": 30, "decimal_places": None}


class OpenReportForm(Form):
    agent = forms.ModelChoiceField(
        Organisation.objects.none(),
        label=_("Agent"),
        required=False,
        help_text=_("Only the operator's staff choose it."),
    )
    year = forms.IntegerField(label=_("Year reported"), min_value=FIRST_YEAR, max_value=9000)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial.setdefault("year", today().year - 1)
        self.limit("agent", agents_for(self.viewer).filter(is_active=True))
        agent = self.fields["agent"]
        agent.required, agent.help_text = self.viewer.is_operator, ""
        if not self.viewer.is_operator:
            agent.widget = forms.HiddenInput()

    def clean_agent(self) -> Organisation:
        return self.cleaned_data["agent"] or self.viewer.employer


class DraftForm(ActForm):
    @cached_property
    def draft(self) -> Version:
        return begin_draft(self.case.annual_report, self.viewer)

    @cached_property
    def units(self) -> list[UnitReport]:
        return list(self.draft.unit_reports.all())

    def offer_units(self) -> None:
        self.limit("unit", Unit.objects.filter(pk__in=[unit.unit_id for unit in self.units]).select_related("plant"))


class FileForm(DraftForm):
    file = FileField(label=_("File"), help_text=_("The CND's form, or your own workbook or CSV file."))
    part = forms.ChoiceField(
        label=_("What it holds"),
        choices=[
            ("", _("Any of the form's tables")),
            *((part, lazy_text(label)) for part, label in PART_LABELS.items()),
        ],
        required=False,
    )
    mode = forms.ChoiceField(
        label=_("If it holds a ledger"), choices=choices_of(Mode), required=False, widget=forms.RadioSelect
    )
    unit = forms.ModelChoiceField(
        Unit.objects.none(),
        label=_("Unit"),
        required=False,
        empty_label=_("The file names it"),
        help_text=_("For the rows that name none. Otherwise the units share those of a ledger."),
    )
    plant = forms.ModelChoiceField(
        Plant.objects.none(),
        label=_("Plant"),
        required=False,
        empty_label=_("The file names it"),
        help_text=_("Its units share the ledger's rows that name no unit."),
    )

    def prepare(self) -> None:
        self.offer_units()
        plants = Plant.objects.filter(units__in=[unit.unit_id for unit in self.units]).distinct()
        self.limit("plant", plants)
        part = self["part"].value() or ""
        may_be_ledger = part in ("", FormPart.LEDGER)
        asked = {
            "unit": len(self.units) > 1 and part != TRIAL_BALANCE_PART,
            "plant": may_be_ledger and 1 < len(plants) < len(self.units),
            "mode": may_be_ledger and any(unit.ledger_id for unit in self.units),
        }
        # The page insists on a choice. A program that gives none replaces, as it always has.
        self.fields["mode"].widget.attrs["required"] = True
        for name in (name for name, is_asked in asked.items() if not is_asked):
            self.fields[name].widget = forms.HiddenInput()


class GenerationForm(DraftForm):
    keyed_fields = {"mwh": "By the unit's id and the month, as in `7:12`. Empty for a month that is not known."}

    def prepare(self) -> None:
        for unit in self.units:
            in_service = unit.service.months_in_service
            for month, name in enumerate(MONTHS, 1):
                field = cell_field(f"{unit.name}, {name} (MWh)", unit.monthly_mwh.get(month), **_MWH_LIMITS)
                if month not in in_service:
                    field.widget.attrs["placeholder"] = _("Not in service")
                self.add_keyed("mwh", [(f"{unit.unit_id}:{month}", field)])

    def headers(self) -> list[str]:
        return [f"{unit.name} (MWh)" for unit in self.units]

    def grid(self) -> Iterator[tuple[Any, list[forms.BoundField]]]:
        for month, name in enumerate(MONTHS, 1):
            yield str(name).capitalize(), [self[f"mwh.{unit.unit_id}:{month}"] for unit in self.units]

    def monthly(self) -> dict[int, dict[int, Decimal]]:
        typed = self.cleaned_data["mwh"]
        return {
            unit.unit_id: {
                month: mwh for month in range(1, 13) if (mwh := typed[f"{unit.unit_id}:{month}"]) is not None
            }
            for unit in self.units
        }


class FactorsForm(DraftForm):
    keyed_fields = {
        "declared": "The declared factor, by the unit's id.",
        "declared_from": "`incurred`, `expected` or `special_case`, by the unit's id.",
    }

    def prepare(self) -> None:
        grounds = choices_of(DeclaredFrom)
        if not self.case.annual_report.methodology.rules.has_special_cases:
            grounds = [ground for ground in grounds if ground[0] != DeclaredFrom.SPECIAL_CASE]
        for unit in self.units:
            label, key = format_lazy("{}: {}", unit.name, _("Declared factor")), str(unit.unit_id)
            self.add_keyed("declared", [(key, factor_field(label, required=False, initial=unit.declared))])
            label = format_lazy("{}: {}", unit.name, _("Based on"))
            self.add_keyed(
                "declared_from", [(key, forms.ChoiceField(label=label, choices=grounds, initial=unit.declared_from))]
            )

    def factors(self) -> dict[int, tuple[Decimal | None, DeclaredFrom]]:
        grounds = self.cleaned_data["declared_from"]
        return {int(key): (value, DeclaredFrom(grounds[key])) for key, value in self.cleaned_data["declared"].items()}


class MaintenanceForm(DraftForm):
    unit = forms.ModelChoiceField(Unit.objects.none(), label=_("Unit"), empty_label=None)
    first_day = DayField(label=_("From"))
    last_day = DayField(label=_("Until"))
    kind = forms.ChoiceField(label=_("Kind of maintenance"), choices=choices_of(MaintenanceKind))
    description = text_area(_("Description"))

    def prepare(self) -> None:
        self.offer_units()

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        days = data.get("first_day"), data.get("last_day")
        if days[0] and days[1] and (fault := maintenance_fault(days[0], days[1], self.case.annual_report.year)):
            self.add_error("last_day", str(fault))
        return data


class BackingForm(DraftForm):
    audit_firm = forms.ModelChoiceField(
        Organisation.objects.none(),
        label=_("Audit firm"),
        required=False,
        help_text=_("If yours is not listed, ask the CND to have it registered."),
    )
    opinion = forms.ChoiceField(
        label=_("Kind of opinion"), choices=[("", "---------"), *choices_of(Opinion)], required=False
    )
    opinion_file = FileField(label=lazy_text(FILE_LABELS["opinion_file"]), required=False)
    fuel_audit_file = FileField(label=lazy_text(FILE_LABELS["fuel_audit_file"]), required=False)
    support_file = FileField(label=lazy_text(FILE_LABELS["support_file"]), required=False)

    def prepare(self) -> None:
        backing = self.draft.backing
        self.limit("audit_firm", organisations_in(Market.PANAMA, Party.AUDIT_FIRM).filter(is_recognised=True))
        self.initial |= {"audit_firm": backing.audit_firm_id, "opinion": backing.opinion}  # type: ignore[operator]
        for name in FILE_LABELS:
            if kept := getattr(backing, name):
                self.fields[name].help_text = _("Now: %(name)s. Choose a file only to replace it.") % {
                    "name": kept.name
                }
