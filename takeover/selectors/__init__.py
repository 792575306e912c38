"""Reads of what was imported, and of what is still lacking."""
