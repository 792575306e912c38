from decimal import Decimal
from functools import cached_property
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from casework.models import Upload, Version
from casework.triggers import VERSION_IS_SUBMITTED
from declarations.formats.totals import totals_from_json, units_in
from declarations.rules.accounts import Category
from declarations.rules.ledger import Line, Total, Treatment, amount_of
from portal.fields import MoneyField, enum_field
from registry.models import Unit
from sheets import Part, cell_in, numbers_at

_LONGEST_NAME = 60


def file_prefix(name: str) -> str:
    """Name a file before a cell, as a spreadsheet does: `[enero.xlsx]Mayor!H5`."""
    plain = name.replace("[", "(").replace("]", ")")
    return f"[{plain if len(plain) <= _LONGEST_NAME else f'{plain[:30]}…{plain[31 - _LONGEST_NAME :]}'}]"


class Ledger(models.Model):
    """The lines read from one file. Every version that keeps the file shares them."""

    frozen_when = "{row}.is_filed"

    upload = models.OneToOneField(Upload, models.PROTECT, related_name="+")
    name = models.CharField(
        max_length=200, default="", help_text="The file's, numbered if another of the draft had it."
    )
    reader = models.PositiveSmallIntegerField(null=True, help_text="As in its reading. Release 0.1.0 gave none.")
    options = models.JSONField(null=True, help_text="As it was read. Its upload's may have grown since.")
    sheet = models.CharField(max_length=200, blank=True)
    positions = models.JSONField(help_text="Where each column stands, counting from 0.")
    units = models.JSONField(help_text="The name of the unit that each text of its unit column stands for.")
    later_parts = models.JSONField(default=list, help_text="As in the table that was read.")
    offset = models.PositiveIntegerField(
        default=0, help_text="Added to its rows, to keep them apart from other files'."
    )
    owners = models.JSONField(default=dict, help_text="The `owner_key` of each text of its unit column.")
    totals = models.JSONField(default=dict, help_text="Its lines' totals, by `owner_key`.")
    findings = models.JSONField(default=list, help_text="Those of its reading. Release 0.1.0 added those of its lines.")
    is_filed = models.BooleanField(default=False)

    def __str__(self) -> str:
        return str(self.upload)

    @cached_property
    def parts(self) -> list[Part]:
        return [Part(0, self.sheet, self.positions), *(Part(*part) for part in self.later_parts)]

    @property
    def read_with(self) -> dict[str, Any]:
        return dict(self.upload.options if self.options is None else self.options)

    @property
    def prefix(self) -> str:
        return file_prefix(self.name)

    @property
    def unit_ids(self) -> set[int]:
        return {unit for key in self.totals for unit in units_in(key)}

    @property
    def line_count(self) -> int:
        return sum(total.lines for total in self.all_totals)

    @property
    def amount(self) -> Decimal:
        return amount_of(self.all_totals)

    @property
    def all_totals(self) -> list[Total]:
        return [total for stored in self.totals.values() for total in totals_from_json(stored)]

    def cell(self, row: int, key: str = "amount") -> str:
        return cell_in(self.parts, row - self.offset, key)

    def rows_at(self, cell: str) -> list[int]:
        """List the rows that a cell may belong to, unless it names another file."""
        return [self.offset + number for number in numbers_at(self.parts, cell.removeprefix(self.prefix))]


class LineGroup(models.Model):
    """The lines of one finding, where no filter would select them."""

    frozen_when = VERSION_IS_SUBMITTED

    version = models.ForeignKey(Version, models.CASCADE, related_name="line_groups")
    rows = models.JSONField(help_text="By the ledger's id.")

    def __str__(self) -> str:
        return f"{self.version}: {self.pk}"


class LedgerLine(models.Model):
    frozen_when = "EXISTS (SELECT 1 FROM declarations_ledger WHERE id = {row}.ledger_id AND is_filed)"
    frozen_inserts = True

    # The one index below serves every read, and each further one would slow the storing of a large ledger.
    ledger = models.ForeignKey(Ledger, models.DO_NOTHING, related_name="lines", db_index=False)
    unit = models.ForeignKey(Unit, models.PROTECT, null=True, related_name="+", db_index=False, verbose_name=_("Unit"))
    shared_by = models.TextField(default="", db_default="", help_text="The `owner_key` of a line that has no one unit.")
    row = models.PositiveIntegerField()
    day = models.DateField(_("Date"))
    code = models.TextField(help_text="The account as the file gives it.")
    account = models.CharField(_("Account"), max_length=5, blank=True, help_text="Its parent in the uniform system.")
    amount = MoneyField(_("Amount"))
    category = enum_field(Category, _("Category"))
    treatment = enum_field(Treatment, _("Treatment"))
    description = models.TextField(blank=True)
    document = models.TextField(blank=True)
    supplier = models.TextField(blank=True)

    is_among_files = False
    """Set by whoever selects it, since a correction may add files beside its own."""

    class Meta:
        ordering = ["ledger_id", "row"]
        constraints = [models.UniqueConstraint(fields=["ledger", "row"], name="one_line_for_a_row")]

    def __str__(self) -> str:
        return f"{self.cell} {self.description}"

    @property
    def cell(self) -> str:
        return (self.ledger.prefix if self.is_among_files else "") + self.ledger.cell(self.row)

    @property
    def unit_ids(self) -> list[int]:
        return [self.unit_id] if self.unit_id else units_in(self.shared_by)

    def as_line(self, unit_name: str = "") -> Line:
        """Give it as the rules take it. With no `unit_name`, the unit of a shared line is its `shared_by`."""
        texts = (unit_name or self.shared_by, self.description, self.document, self.supplier)
        return Line(self.row, self.day, self.code, self.account, self.amount, Category(self.category), *texts)
