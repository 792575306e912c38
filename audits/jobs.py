"""Imported at start-up, so that workers know the review's jobs and sweeps."""

from audits.services import april, investigation, meters

__all__ = ["april", "investigation", "meters"]
