"""What each kind of finding is called, what it bears on, and what the agent is asked about it."""

from dataclasses import dataclass

from audits.rules.checks import comparisons, double_counting, energy, outages, timing
from declarations.rules import line_checks, overlaps
from declarations.rules.accounts import Category
from declarations.rules.annual import FACTOR_DIFFERS
from declarations.rules.trial_balance import DIFFERS_FROM_TRIAL_BALANCE
from figures.messages import Message


@dataclass(frozen=True)
class Kind:
    label: Message
    request: Message
    remedy: Category | None = None
    """The category that its lines would take if it is right."""
    bears_on_factor: bool = True
    """Otherwise its amount is of fuel."""


_COUNTED_ONCE = Message("Show that no entry is in two files, or send the ledger again without the copies.")

KINDS = {
    FACTOR_DIFFERS: Kind(
        Message("Declared against recomputed"), Message("Show how you calculated the declared factor.")
    ),
    DIFFERS_FROM_TRIAL_BALANCE: Kind(
        Message("Ledger against the trial balance"), Message("Reconcile the account's lines with its balance.")
    ),
    overlaps.FILE_REPEATED: Kind(Message("File sent twice"), _COUNTED_ONCE),
    overlaps.LINES_REPEATED: Kind(Message("Lines in two files"), _COUNTED_ONCE),
    overlaps.DATES_OVERLAP: Kind(Message("Dates in two files"), _COUNTED_ONCE),
    line_checks.DUPLICATE_DOCUMENT: Kind(
        Message("Document booked twice"), Message("Send the document, and show that it was paid and counted only once.")
    ),
    line_checks.LOOKS_CORRECTIVE: Kind(
        Message("Reads as a repair of damage"),
        Message("Send the work order, and say what caused the work and on which equipment."),
        Category.CORRECTIVE_MAIN,
    ),
    line_checks.LOOKS_START_STOP: Kind(
        Message("Reads as start or stop use"),
        Message("Say whether it was used to start or stop the unit."),
        Category.START_STOP,
    ),
    double_counting.ADDITIVES_TWICE: Kind(
        Message("Additives in two costs"),
        Message("Send the detail of the associated costs, and show that these additives are not in them."),
    ),
    double_counting.CIM_ALSO_IN_OM: Kind(
        Message("CIM also in the factor"),
        Message("Show that the maintenance which the CIM pays for is not in the factor."),
        Category.START_STOP,
    ),
    outages.ENERGY_WHILE_OUT: Kind(
        Message("Energy bought while out"),
        Message("Give the days on which the unit was out, the cause, and the energy bought on them."),
        Category.OUT_OF_SERVICE_DAMAGE,
    ),
    outages.MAINTENANCE_NOT_RECORDED: Kind(
        Message("Maintenance not recorded"),
        Message("List the maintenance carried out, with its dates and work orders."),
    ),
    timing.YEAR_END_BUNCHING: Kind(
        Message("Entries bunched at year end"), Message("Show that these goods and services were used within the year.")
    ),
    timing.UNUSUAL_MONTH: Kind(
        Message("Month far from the pattern"), Message("Explain the month's expenses, and send its largest documents.")
    ),
    comparisons.FAR_FROM_HISTORY: Kind(
        Message("Factor far from its history"), Message("Explain what changed since the earlier years.")
    ),
    comparisons.FAR_FROM_PEERS: Kind(Message("Factor far from its peers"), Message("Explain it, with its support.")),
    energy.DIFFERS_FROM_METER: Kind(
        Message("Generation against the meters"), Message("Reconcile your generation with the commercial meters.")
    ),
    "differs_from_quarter": Kind(
        Message("Year against the quarters"), Message("Explain what changed since the quarterly report.")
    ),
    energy.FUEL_OFF_CURVE: Kind(
        Message("Fuel against the curve"),
        Message("Reconcile the fuel issued with the generation and the accepted curves."),
        bears_on_factor=False,
    ),
    energy.PRICE_OFF_INVENTORY: Kind(
        Message("Prices against the inventory"),
        Message("Document the fuel price declared in those weeks."),
        bears_on_factor=False,
    ),
}
"""A finding of any other code moves no cost: its lines are left out already, or it has no amount."""

ON_ONE_LINE = (line_checks.DUPLICATE_DOCUMENT, line_checks.LOOKS_CORRECTIVE, line_checks.LOOKS_START_STOP)


def request_about(code: str) -> Message:
    return KINDS[code].request if code in KINDS else Message("Explain it, with its support.")
