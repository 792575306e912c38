"""Importing this declares its importer and its job."""

from takeover.services import files
