"""The tables of the reviewer's desk."""

from collections.abc import Iterable, Sequence

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from audits.rules.checks.kinds import KINDS
from audits.rules.effect import Effect
from audits.selectors.desk import UnitEffect
from casework.models import Finding
from declarations.display.annual import in_balboas, per_mwh
from declarations.models import LedgerLine
from declarations.rules.accounts import Category
from declarations.rules.om_factor import FACTOR_PLACES
from portal.display import percent
from portal.errors import Text
from portal.tables import Column, Table


def check_label(finding: Finding) -> Text:
    return KINDS[finding.code].label if finding.code in KINDS else finding.get_severity_display()


def finding_address(finding: Finding) -> str:
    return reverse("audits:finding", args=[finding.case_id, finding.pk])


def decision_tone(finding: Finding) -> str:
    return {"confirmed": "warn", "waived": "good"}.get(finding.state, "plain")


def merit_move(effect: Effect | None) -> str:
    if effect is None or effect.place_before is None:
        return ""
    is_same = effect.place_before == effect.place_after
    return str(effect.place_before) if is_same else f"{effect.place_before} → {effect.place_after}"


def effects_table(units: Sequence[UnitEffect]) -> Table:
    columns = (
        Column("review__row__name", _("Unit")),
        Column("lines", _("Lines"), places=0),
        Column("amount", in_balboas(_("Less on a year's energy")), places=2),
        Column("review__row__declared", per_mwh(_("Declared factor")), places=FACTOR_PLACES),
        Column("effect__factor_before", per_mwh(_("Factor before")), places=FACTOR_PLACES),
        Column("effect__factor_after", per_mwh(_("Factor after")), places=FACTOR_PLACES),
        Column("share", _("Change"), lambda unit: percent(unit.effect.share if unit.effect else None), places=2),
        Column("place", _("Place in the merit order"), lambda unit: merit_move(unit.effect), places=0),
    )
    return Table(columns, units)


def lines_table(lines: Iterable[LedgerLine]) -> Table:
    """Tabulate `reviewed_lines`."""
    columns = (
        Column("cell", _("Cell")),
        Column("day", _("Date")),
        Column("reviewed_account", _("Account")),
        Column("description", _("Description")),
        Column("document", _("Document")),
        Column("supplier", _("Supplier")),
        Column("category", _("Category"), lambda line: Category(line.reviewed_category)),
        Column("amount", in_balboas(_("Amount")), places=2),
    )
    return Table(columns, lines)
