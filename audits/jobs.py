"""Imported at start-up, so that workers know the review's jobs and sweeps."""

from audits.services import investigation, meters, missing_factors
