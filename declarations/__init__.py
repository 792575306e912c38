"""Panama: annual, quarterly and weekly filings, fuel, start and stop costs, and the costs in force."""

import figures.moved  # noqa: F401
