"""Imported at start-up, so that every process knows the jobs, importers and sweeps."""

from surveillance.services import deliveries, imports, runs, schedule, watching
