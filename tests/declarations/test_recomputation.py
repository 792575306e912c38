"""A dossier's ledger is read as it was when it was filed."""

import pytest

from casework.evidence.recomputation import Filing
from declarations.recomputation import annual_report

LEDGER = b"date,account,status,amount\n2025-01-10,553,Posted,100\n2025-01-11,553,Posted,30\n2025-02-10,553,Draft,7\n"
UNIT = {"unit_id": 1, "name": "M1", "year": 2025, "edition": "revised", "technology": "engine", "generation": {}}
FIGURES = dict.fromkeys(("eligible", "excluded", "by_account", "mwh", "factor"))


@pytest.mark.parametrize(
    ("reading", "eligible"),
    [
        ({"options": {}}, 137),
        ({"reader": 2, "options": {"answers": {"status:Draft": "leave_out"}}}, 130),
        ({"reader": 2, "options": {"answers": {"status:Draft": "count"}}}, 137),
    ],
    ids=["by the first release", "drafts left out", "drafts counted"],
)
def test_a_ledger_is_read_as_it_then_was(reading, eligible):
    ledger = {"id": 1, "document": {"id": 1, "name": "ledger.csv"}, "units": {"": "M1"}, **reading}
    filing = Filing("", 1, {"units": [UNIT | FIGURES], "ledgers": [ledger]}, lambda _pk: LEDGER, [])
    assert next(annual_report(filing)).recomputed == eligible
