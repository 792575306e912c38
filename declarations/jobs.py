"""Importing these declares their jobs, importers and sweeps."""

from declarations.services import dispatch, fuel, post_dispatch, programme, quarterly, terms, weekly
from declarations.services.annual import files, opening

__all__ = ["dispatch", "files", "fuel", "opening", "post_dispatch", "programme", "quarterly", "terms", "weekly"]
