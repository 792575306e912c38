"""Importing these declares their jobs, importers and sweeps."""

from declarations.services import dispatch, factor_watch, fuel, obligations, post_dispatch, programme, quarterly, weekly
from declarations.services.annual import files, opening
