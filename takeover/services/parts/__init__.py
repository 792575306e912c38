"""One part for each sheet: how its rows are understood, what Veedor holds of it, and how it is stored."""

from takeover.services.parts.base import Part
from takeover.services.parts.curves import Curves, PerformanceFactors, Starts
from takeover.services.parts.factors import Factors
from takeover.services.parts.fuel import AssociatedCosts, Methods, Stocks
from takeover.services.parts.office import Editions, Filings, Numbering
from takeover.services.parts.people import Organisations, People
from takeover.services.parts.plants import Configurations, Fuels, Units
from takeover.services.parts.references import Cims, EfficientCosts, MarginalCosts
from takeover.services.parts.use import Hours, Maintenance

PARTS: tuple[type[Part], ...] = (
    Organisations,
    People,
    Editions,
    Fuels,
    Units,
    Configurations,
    Factors,
    Curves,
    PerformanceFactors,
    Starts,
    Cims,
    Hours,
    Maintenance,
    Methods,
    Stocks,
    AssociatedCosts,
    EfficientCosts,
    MarginalCosts,
    Filings,
    Numbering,
)
"""Each after those that it names."""
FORMS = {part.form.key: part.form for part in PARTS}
