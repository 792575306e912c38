"""Run by `test_editions.py`, in a copy of the product that has `invented_edition.py` among its editions."""

from datetime import date
from decimal import Decimal

import pytest
from django.core.management import call_command

from casework.models import Finding, Notice, Obligation
from casework.services.acts import perform
from casework.services.sweeps import run_sweeps
from declarations.rules.start_stop import allows_cim
from declarations.selectors.factors import factor_in_force
from declarations.services.quarterly import start_quarterly
from efficiency.rules.manoeuvres import Manoeuvre, steam_start_after
from figures.editions import Edition
from figures.markets import Market
from figures.technology import Technology
from registry.selectors import edition_for
from tests.annual import approve, at, audit, filed_report
from tests.commands import command_json
from tests.declarations.costs import TYPED, declare, send_file
from tests.dossiers import verdict_of
from tests.efficiency.accepted import make_curve
from tests.efficiency.studies import Driver
from tests.markets import make_unit

# 553 and 555 count, starts too, but not 550.1: 120,000 + 24,000 + 48,000 on 24,000 MWh is 8.
LEDGER = """date,account,category,amount
2025-03-01,550.1,variable,30000
2025-03-02,553,variable,120000
2025-03-03,553,start_stop,24000
2025-03-04,553,unplanned,7000
2025-03-05,555,variable,48000"""


@pytest.fixture
def unit(panama, api, administrator):
    assert api(administrator).post("/api/v1/editions/", {"first_year": 2024, "edition": "invented"}).status_code == 201
    yield make_unit(panama.agent.organisation)
    cited = [*Finding.objects.values_list("article", flat=True), *Obligation.objects.values_list("article", flat=True)]
    cited += [f"{notice.article} {notice.body}" for notice in Notice.objects.all()]
    assert [text for text in cited if "MCV" in text] == []
    assert any("INV." in text for text in cited)


def days_due(code):
    return [Market.PANAMA.day_of(term.due_at) for term in Obligation.objects.filter(code=code)]


@pytest.mark.django_db
def test_it_needs_no_migration_and_leaves_the_default(settings):
    settings.MIGRATION_MODULES = {}
    call_command("makemigrations", "--check", "--dry-run")
    assert (list(Edition)[-1], edition_for(2025)) == ("invented", "revised")


def test_the_commands_offer_it():
    found = command_json("deadlines", "--year", 2025, "--received", "2026-02-10T09:00", "--edition", "invented")
    expected = {"annual_report_due": "2026-02-15", "late": False, "review_due": "2026-03-12"}
    expected |= {"valid_from": "2026-05-01", "valid_to": "2027-04-30"}
    assert {key: found[key] for key in expected} == expected


def test_a_report_follows_its_terms_and_its_accounts(panama, unit, web):
    with at("2026-02-10 09:00"):
        report = filed_report(panama, [unit], LEDGER, declared="8")
        approve(report, panama)
    assert not report.is_late
    assert (days_due("file_annual_report"), days_due("review_annual_report")) == (
        [date(2026, 2, 15)],
        [date(2026, 3, 12)],
    )
    assert report.case.versions.get().unit_reports.get().calculation.factor == 8
    assert (factor_in_force(unit, date(2026, 4, 30)), factor_in_force(unit, date(2026, 5, 1)).value) == (None, 8)
    assert "de la Metodología inventada" in report.case.notices.get(kind="approval").article
    assert "Edición inventada" in web(panama.analyst).get(f"/pa/reports/{report.pk}/").text
    assert verdict_of(report.case, panama.supervisor).breaks == []


@pytest.mark.parametrize(("audited", "state"), [("8.16", "accepted"), ("8.17", "discrepancy")])
def test_an_audit_is_held_to_its_two_per_cent(panama, unit, audited, state):
    report = filed_report(panama, [unit], declared="8")
    audit(report, panama, audited)
    report.case.refresh_from_db()
    assert report.case.state == state


def test_a_quarter_and_a_week_follow_it(panama, unit):
    with at("2026-04-08 09:00"):
        run_sweeps()
        declare(panama.agent, date(2026, 4, 11), **TYPED)
        case = start_quarterly(panama.agent, 2026, 1).case
        send_file(case, "upload_tables", panama.agent, LEDGER.replace("2025", "2026"))
        mwh = {f"{unit.pk}-{month}": Decimal(2000) for month in (1, 2, 3)}
        fuel = {f"{unit.plant_id}-{unit.fuel_id}-{name}": Decimal(1) for name in ("quantity", "cost", "associated")}
        perform(case, "set_figures", panama.agent, {"mwh": mwh, "fuel": fuel})
        perform(case, "file", panama.agent)
    assert days_due("quarterly_report") == [date(2026, 5, 29)]
    [(_version, figure)] = verdict_of(case, panama.supervisor).comparisons
    assert (figure.agrees, figure.recomputed) == (True, {"553": 144_000, "555": 48_000})
    edition = Edition("invented")
    assert [technology for technology in Technology if allows_cim(technology, edition)] == ["gas_turbine"]
    assert steam_start_after(Decimal(9), edition) is Manoeuvre.COLD_START


def test_an_efficiency_test_follows_it(panama, unit, api):
    make_curve(unit)
    with at("2026-03-10 09:00"):
        assert api(panama.agent).get(f"/api/v1/efficiency/units/{unit.pk}/").json()["standing"]["hours_limit"] == "8000"
        test = Driver.opening(api, panama, unit)
        assert [one["load"] for one in test.case.versions.get().content["loads"]] == ["minimum", "base", "emergency"]
        test.validated()
        test.schedule()
        test.do(panama.supervisor, "invalidate", text="Operación riesgosa.")
    assert days_due("efficiency.repeat") == [date(2026, 6, 10)]
