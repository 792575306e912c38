"""The method as a workbook with live formulas, each stored with the value that the rules give."""

from evaluations.formats.workbook.book import method_workbook, offer_form, terms_workbook
