"""The workbook as it is written, and an import as it is shown."""
