"""Imported at start-up, so that a worker knows this app's jobs and sweeps."""

from casework.services import integrity, notices, outbox, reminders, targets, turns, uploads
