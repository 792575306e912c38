"""Imports the modules that declare jobs, importers and sweeps."""

from efficiency.services import duties, reports, results, scheduling
