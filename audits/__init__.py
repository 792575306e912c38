"""Panama: review of the annual report, audit, the 5% test, dispute and escalation to ASEP."""

import figures.moved  # noqa: F401
