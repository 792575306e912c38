"""An edition that does not exist: the revised one with other numbers, and INV for MCV in every article."""

from dataclasses import replace
from decimal import Decimal

from figures.editions import revised
from figures.editions.rulebook import ABSENT, ByTechnology, Provision
from figures.messages import Message
from figures.technology import Technology


def _renumbered(entry):
    if isinstance(entry, Provision):
        return Provision(entry.value, _renumbered(entry.article))
    if isinstance(entry, ByTechnology):
        return ByTechnology(*map(_renumbered, entry))
    return entry.replace("MCV", "INV") if isinstance(entry, str) else entry


RULEBOOK = replace(
    replace(revised.RULEBOOK, **{name: _renumbered(entry) for name, entry in vars(revised.RULEBOOK).items()}),
    code="invented",
    order=99,
    label=Message.verbatim("Edición inventada"),
    title="Metodología inventada",
    requires_audit_firm=ABSENT,
    review_days=Provision(30, "INV.1.4"),
    annual_report_due=Provision((2, 15), "INV.7.1"),
    tolerance=Provision(Decimal("0.02"), "INV.7.1"),
    combustion_accounts=Provision(("553", "555"), "INV.4.2.2"),
    counted_categories=Provision(("variable", "start_stop"), "INV.4.2"),
    first_month_in_force=Provision(5, "INV.8.2"),
    starts_with_dispatch_week=Provision(False, "INV.8.2"),
    quarterly_months=Provision((5, 8, 11), "INV.8.1"),
    cim_technologies=Provision((Technology.GAS_TURBINE,), "INV.5.2"),
    hot_start_hours=Provision(Decimal(8), "INV.5.3.1"),
    requires_zero_load=Provision(False, "INV.2.5"),
    rescheduling_months=Provision(3, "INV.2.8"),
    large_unit_hours=Provision(Decimal(8000), "INV.2.7"),
)
