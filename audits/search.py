"""Invoices in the search box."""

import re
from collections.abc import Iterator

from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from audits.selectors.unit_records import standing_unit_reports
from casework.search import Hit, matching, searchable
from casework.selectors import filings_for
from declarations.models import LedgerLine
from figures.markets import Market
from figures.text import fold
from portal.display import day, money
from registry.models import User

_SAYS_INVOICE = re.compile(r"\b(factura|invoice|no|nro)\b\.?", re.IGNORECASE)


@searchable("invoice", _("Invoices"), 30)
def invoices(viewer: User, query: str, limit: int) -> Iterator[Hit]:
    """Find invoices by number, with or without the supplier, in each report's last filed version."""
    numbers = re.findall(r"[1-9]\d*", fold(query))
    if not numbers or viewer.market is not Market.PANAMA:
        return
    reports = standing_unit_reports().filter(version__case__in=filings_for(viewer))
    files = reports.exclude(ledger=None).values_list("version__case", "ledger", "later_ledgers")
    cases = {pk: case for case, first, later in files for pk in (first, *later)}
    # The plain comparison rules most lines out before the slower pattern is tried.
    lines = LedgerLine.objects.filter(ledger__in=cases, document__contains=max(numbers, key=len))
    lines = lines.filter(matching(_SAYS_INVOICE.sub(" ", query), "document", "supplier"))
    for line in lines.order_by("-day", "pk").prefetch_related("unit__plant")[:limit]:
        place = urlencode({"file": line.ledger_id, "row": line.row})
        url = f"{reverse('declarations:ledger', args=[cases[line.ledger_id]])}?{place}"
        detail = " · ".join(filter(None, (str(line.unit or ""), day(line.day), money(line.amount), line.description)))
        yield Hit(line.pk, " · ".join(filter(None, (line.document, line.supplier))), detail, url)
