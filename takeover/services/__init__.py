"""Bringing a workbook in."""
