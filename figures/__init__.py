"""Exact figures with their traces, findings, messages and calendars. Nothing here needs Django."""

import figures.moved  # noqa: F401
