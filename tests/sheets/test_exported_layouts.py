"""One ledger gives one result, in whichever layout it is exported."""

import io
import json
from decimal import Decimal

import pytest
from django.core.management import call_command

from tests.sheets.exported_ledger import LAYOUTS, ExportedLedger

SEEDS = range(25)
FLAGS = ("--technology", "engine", "--year", "2025", "--mwh", "1000", "--json")
WARNINGS = {"segmented_codes": {"account_segment"}, "continuing_sheets": {"sheet_added"}}
"""These readings move money on the reader's own judgement, so they are told. No other layout may warn."""


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_ledger_s_own_totals(layout, tmp_path, monkeypatch):
    monkeypatch.setattr("casework.calculation.follow_language", lambda language: None)  # It would outlast the test.
    for seed in SEEDS:
        ledger, path, output = ExportedLedger(seed), tmp_path / f"{layout}-{seed}", io.StringIO()
        path.write_bytes(getattr(ledger, layout)())
        call_command("om_factor", path, *FLAGS, stdout=output)
        result = json.loads(output.getvalue())
        assert (Decimal(result["eligible"]), Decimal(result["excluded"])) == (ledger.eligible, ledger.excluded), path
        warnings = {one["code"] for one in result["findings"] if one["severity"] != "info"}
        assert warnings <= WARNINGS.get(layout, set()), path
