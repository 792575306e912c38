from decimal import Decimal

from casework.services.uploads import read_again
from declarations.selectors.reconciliation import reconciliation_of
from declarations.services.annual.opening import open_report
from sheets import Options
from tests.annual import upload
from tests.markets import make_unit

LEDGER = """date,account,category,amount
2025-01-10,553,,1000.10
2025-01-11,555,,-0.10
2024-12-31,553,,2
2025-02-01,7100,,4
2025-02-01,6100,,8
2025-02-02,6100,,16
2025-02-01,547,,32
2025-02-01,553,start_stop,64
"""


def test_a_files_total_is_reconciled_to_its_eligible_expenses(panama, work, api):
    make_unit(panama.agent.organisation)
    report = open_report(panama.agent.organisation, 2025, panama.agent)
    first = upload(report, panama.agent, LEDGER)
    mapped = read_again(first, panama.agent, Options(values={"account": {"7100": "none"}}))
    work()
    found = reconciliation_of(mapped)
    steps = [found.read, *found.left_out, found.eligible]
    assert [(step.reason.render("en"), step.lines, step.amount) for step in steps] == [
        ("Lines read", 8, 1126),
        ("Dated outside the year", 1, 2),
        ("Not an O&M expense", 1, 4),
        ("Outside the uniform system", 2, 24),
        ("Account that does not count", 1, 32),
        ("Starts and stops", 1, 64),
        ("Eligible expenses", 2, 1000),
    ]
    for step in steps:
        lines = api(panama.agent).get(f"/api/v1/annual-reports/{report.pk}/lines/", step.selection).json()["results"]
        assert sum(Decimal(line["amount"]) for line in lines) == step.amount
    assert reconciliation_of(first) is None
