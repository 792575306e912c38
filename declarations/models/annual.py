from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from casework.models import Case, Document, OfCase, Version
from casework.triggers import VERSION_IS_SUBMITTED
from declarations.formats.totals import pool_from_json, totals_from_json
from declarations.models.ledgers import Ledger, LedgerLine
from declarations.rules import deadlines
from declarations.rules.annual import DeclaredFrom, MaintenanceKind, Opinion, UnitDeclaration
from declarations.rules.ledger import Line, Scope, reclassified
from declarations.rules.om_factor import Calculation
from declarations.rules.sharing import Key, Pool
from declarations.rules.special_cases import Service, UnitYear
from figures.editions import Edition
from figures.markets import Market
from figures.technology import Technology
from portal.fields import ExactDecimalField, enum_field
from registry.models import Organisation, Unit


class AnnualReport(OfCase):
    """An agent's report on one year. It keeps the edition and the dates of validity that it opened under."""

    case = models.OneToOneField(Case, models.PROTECT, primary_key=True, related_name="annual_report")
    agent = models.ForeignKey(Organisation, models.PROTECT, related_name="+", verbose_name=_("Agent"))
    year = models.PositiveSmallIntegerField(_("Year"))
    edition = enum_field(Edition, _("Edition"))
    valid_from = models.DateField()
    valid_to = models.DateField()
    received_at = models.DateTimeField(null=True, help_text="Of the first version.")
    entered_at = models.DateTimeField(null=True, help_text="When that version was entered, if it came on paper.")
    reinstated_at = models.DateTimeField(null=True, help_text="When it was last opened again after a withdrawal.")
    defaulted_at = models.DateTimeField(null=True, help_text="When the CND first wrote that it was not filed.")

    class Meta:
        ordering = ["-year", "agent_id"]
        constraints = [models.UniqueConstraint(fields=["agent", "year"], name="one_annual_report_a_year")]

    def __str__(self) -> str:
        return f"{self.agent} {self.year}"

    @property
    def methodology(self) -> Edition:
        return Edition(self.edition)

    @property
    def opened_on(self) -> date:
        return Market.PANAMA.day_of(self.reinstated_at or self.case.opened_at)

    @property
    def due_on(self) -> date:
        return deadlines.annual_report_due(self.year, self.methodology)

    @property
    def is_late(self) -> bool:
        return self.received_at is not None and deadlines.is_late(self.year, self.received_at, self.methodology)

    @property
    def validity(self) -> deadlines.Validity:
        return deadlines.Validity(self.valid_from, self.valid_to)


class Backing(models.Model):
    """Who audited a version, and the documents that support it."""

    frozen_when = VERSION_IS_SUBMITTED
    frozen_inserts = True

    version = models.OneToOneField(Version, models.CASCADE, primary_key=True, related_name="backing")
    audit_firm = models.ForeignKey(Organisation, models.PROTECT, null=True, blank=True, related_name="+")
    opinion = enum_field(Opinion, blank=True)
    opinion_file = models.ForeignKey(Document, models.PROTECT, null=True, related_name="+")
    fuel_audit_file = models.ForeignKey(Document, models.PROTECT, null=True, related_name="+")
    support_file = models.ForeignKey(Document, models.PROTECT, null=True, related_name="+")
    sources = models.JSONField(default=dict, help_text="For each table but the ledger, its upload and findings.")
    sharing_key = enum_field(Key, default=Key.MWH.value)
    line_findings = models.JSONField(null=True, help_text="On the lines of all its files. Null until they are checked.")

    def __str__(self) -> str:
        return str(self.version)

    @property
    def files(self) -> list[Document]:
        return [file for file in (self.opinion_file, self.fuel_audit_file, self.support_file) if file]


class UnitReport(models.Model):
    """What a version says of one unit or joint group, with the registry's facts as they then stood."""

    frozen_when = VERSION_IS_SUBMITTED
    frozen_inserts = True

    version = models.ForeignKey(Version, models.CASCADE, related_name="unit_reports")
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    name = models.CharField(max_length=160, help_text="Its code, after its plant's name if the agent has two alike.")
    year = models.PositiveSmallIntegerField()
    edition = enum_field(Edition)
    technology = enum_field(Technology)
    capacity_mw = ExactDecimalField()
    in_service_on = models.DateField()
    days_in_service = models.JSONField(default=list, help_text="Each first day, last day and MW. Empty for all.")
    ledger = models.ForeignKey(Ledger, models.PROTECT, null=True, related_name="+")
    later_ledgers = models.JSONField(default=list, help_text="The ids of its other files.")
    totals = models.JSONField(default=list, help_text="Its own lines, summed by month, account and category.")
    shared = models.JSONField(default=dict, help_text="The pools of lines that it shares, by `owner_key`.")
    sharing_weight = ExactDecimalField(null=True, help_text="Its hours run or percentage, if that is the key.")
    generation = models.JSONField(default=dict, help_text="MWh by month, from 1.")
    declared = ExactDecimalField(null=True)
    declared_from = enum_field(DeclaredFrom, default=DeclaredFrom.INCURRED.value)
    granted = ExactDecimalField(null=True, help_text="The factor of a granted special case.")

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["version", "unit"], name="one_report_of_a_unit")]

    def __str__(self) -> str:
        return self.name

    @property
    def monthly_mwh(self) -> dict[int, Decimal]:
        return {int(month): Decimal(mwh) for month, mwh in self.generation.items()}

    @property
    def total_mwh(self) -> Decimal:
        return sum(self.monthly_mwh.values(), Decimal(0))

    @cached_property
    def scope(self) -> Scope:
        return Scope(self.year, Technology(self.technology), Edition(self.edition))

    @property
    def ledger_ids(self) -> list[int]:
        return [self.ledger_id, *self.later_ledgers] if self.ledger_id else []

    @staticmethod
    def with_files(ledger_ids: Sequence[int]) -> dict[str, Any]:
        """Give the fields that make these its `ledger_ids`."""
        return {"ledger_id": ledger_ids[0] if ledger_ids else None, "later_ledgers": list(ledger_ids[1:])}

    def holds(self, line: LedgerLine) -> bool:
        return line.ledger_id in self.ledger_ids and self.unit_id in line.unit_ids

    @property
    def pools(self) -> dict[str, Pool]:
        return {key: pool_from_json(stored, self.scope) for key, stored in self.shared.items()}

    @property
    def calculation(self) -> Calculation:
        return self.calculation_with([])

    def calculation_with(self, changes: Iterable[tuple[Line, Line]]) -> Calculation:
        """Compute its year with these lines reclassified, as `LedgerLine.as_line` gives them."""
        changes, monthly, totals = list(changes), self.monthly_mwh, totals_from_json(self.totals)
        if own := [change for change in changes if change[0].unit not in self.shared]:
            totals = reclassified(totals, own)
        for key, pool in self.pools.items():
            moved = reclassified(pool.totals, [change for change in changes if change[0].unit == key])
            totals += replace(pool, totals=tuple(moved)).parts[self.name]
        return Calculation(self.scope, totals, sum(monthly.values(), Decimal(0)), monthly)

    @property
    def service(self) -> UnitYear:
        days = [Service(date.fromisoformat(a), date.fromisoformat(b), Decimal(mw)) for a, b, mw in self.days_in_service]
        return UnitYear(self.year, self.in_service_on, self.capacity_mw, self.monthly_mwh, days)

    @property
    def declaration(self) -> UnitDeclaration:
        ground = DeclaredFrom(self.declared_from)
        return UnitDeclaration(self.name, self.declared, ground, self.calculation, self.service, self.granted)


class MaintenanceDone(models.Model):
    frozen_when = VERSION_IS_SUBMITTED
    frozen_inserts = True

    version = models.ForeignKey(Version, models.CASCADE, related_name="maintenance_done")
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+", verbose_name=_("Unit"))
    first_day = models.DateField(_("From"))
    last_day = models.DateField(_("Until"))
    kind = enum_field(MaintenanceKind, _("Kind of maintenance"))
    description = models.TextField(_("Description"))

    class Meta:
        ordering = ["first_day", "unit_id", "pk"]

    def __str__(self) -> str:
        return self.description
