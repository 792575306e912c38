"""Organisations, people, roles, plants, units, fuels and holidays."""

import figures.moved  # noqa: F401
