"""Evaluating a tender, against LibreOffice recalculating its workbook: python -m benchmarks.tenders [OFFERS]"""

import sys
import time
from decimal import Decimal
from io import BytesIO
from statistics import median

from python_calamine import CalamineWorkbook

from benchmarks.libreoffice import SOFFICE, recalculate
from benchmarks.random_tender import random_tender
from evaluations.formats.tender_json import read_tender
from evaluations.formats.workbook import method_workbook
from evaluations.rules.merit import RankedOffer
from figures.messages import follow_language
from sheets import JsonValue

RUNS = 5
TARGET = 5


def largest_difference(workbook: bytes, standings: list[RankedOffer]) -> Decimal:
    """In USD, over the annual benefits and costs. The two merit lists must be in the same order."""
    header, *rows = CalamineWorkbook.from_filelike(BytesIO(workbook)).get_sheet_by_name("Merit list").to_python()
    name, benefit, cost = map(header.index, ("Offer", "Annual benefit (USD)", "Annual cost (USD)"))
    if [row[name] for row in rows] != [standing.id for standing in standings]:
        raise SystemExit("The two merit lists differ.")
    return max(
        abs(Decimal(str(row[column])) - value)
        for row, standing in zip(rows, standings, strict=True)
        for column, value in ((benefit, standing.benefit), (cost, standing.evaluation.cost))
    )


def main(offers: int) -> int:
    if SOFFICE is None:
        raise SystemExit("This needs LibreOffice Calc.")
    follow_language(lambda: "en")
    tender = read_tender(JsonValue("random tender", random_tender(offers, seed=287)))
    ours = []
    for _ in range(RUNS):
        started = time.perf_counter()
        standings = tender.standings()
        ours.append(time.perf_counter() - started)
    workbook = method_workbook(tender)
    started = time.perf_counter()
    recalculated, theirs = recalculate(workbook, RUNS)
    whole = time.perf_counter() - started - sum(theirs) + median(theirs)
    ratio, difference = median(theirs) / median(ours), largest_difference(recalculated, standings)
    print(f"{offers} offers, median of {RUNS} runs")
    print(f"Veedor, evaluating and ranking:           {median(ours):7.3f} s")
    print(f"LibreOffice, recalculating alone:         {median(theirs):7.3f} s  ({ratio:.1f} times as long)")
    print(f"LibreOffice, with start, load and saving: {whole:7.3f} s  (once)")
    print(f"Largest difference:                       {difference:.1e} USD")
    return ratio < TARGET or difference >= Decimal("0.005")


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if len(sys.argv) > 1 else 1000))
