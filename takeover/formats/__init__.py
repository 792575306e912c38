"""The workbook: its sheets, their columns, and the reading of their lines."""
