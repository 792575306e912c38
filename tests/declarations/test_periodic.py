from datetime import date
from decimal import Decimal

import pytest
from django.utils import timezone

from casework.models import Obligation
from casework.services.acts import perform
from declarations.rules.annual import MaintenanceKind
from declarations.rules.programme import Work, compare
from declarations.selectors.annual import latest_filed
from declarations.selectors.quarterly import differences_from_quarters, filed_statements
from declarations.services.annual import drafts
from declarations.services.obligations import open_periodic_terms
from declarations.services.programme import start_programme
from declarations.services.quarterly import start_quarterly
from portal.errors import RefusedError
from registry.models import EditionPeriod
from tests.annual import at, complete_draft, filed_report
from tests.declarations.costs import codes_of, filled_stock, problems_of, send_file, text_of
from tests.dossiers import verdict_of
from tests.markets import make_unit

FIRST = "fecha,cuenta,monto\n2026-01-15,553.01,1000\n2026-02-15,550.1,500\n2026-03-15,500,70\n"
SECOND = FIRST + "2026-05-15,553.01,4500\n"


@pytest.fixture
def unit(panama):
    return make_unit(panama.agent.organisation)


def prepared(agent, quarter, ledger, mwh=2000):
    report = start_quarterly(agent, 2026, quarter)
    assert send_file(report.case, "upload_tables", agent, ledger).state == "read"
    months = "".join(f"2026-{month:02},{mwh}\n" for month in range(1, 3 * quarter + 1))
    assert send_file(report.case, "upload_tables", agent, f"mes,mwh\n{months}").state == "read"
    return report


def filed(agent, unit, quarter, ledger, fuel=100, mwh=2000):
    report = prepared(agent, quarter, ledger, mwh)
    figures = {f"{unit.plant_id}-{unit.fuel_id}-{name}": Decimal(fuel) for name in ("quantity", "cost", "associated")}
    perform(report.case, "set_figures", agent, {"mwh": {}, "fuel": figures})
    perform(report.case, "file", agent)
    report.refresh_from_db()
    return report


def test_each_quarters_term_opens_once_and_ends_on_the_last_working_day(unit, panama):
    for clock in ("2026-03-31", "2026-04-01", "2026-04-02", "2026-07-01", "2026-10-20", "2026-12-01"):
        with at(f"{clock} 09:00"):
            open_periodic_terms(timezone.now())
    due = [term.due_at.astimezone(panama.agent.market.zone).date() for term in Obligation.objects.all()]
    assert due == [date(2026, 4, 30), date(2026, 7, 31), date(2026, 10, 30)]
    with at("2026-05-01 00:01"):
        assert filed(panama.agent, unit, 1, FIRST).is_late
    assert [term.state for term in Obligation.objects.all()] == ["met", "open", "open"]


def test_only_ended_quarters_of_the_revised_edition(june, unit, panama):
    EditionPeriod.objects.bulk_create(
        [EditionPeriod(first_year=2025, edition="2012"), EditionPeriod(first_year=2026, edition="revised")]
    )
    for year, quarter in ((2026, 2), (2025, 1), (2026, 4)):
        with pytest.raises(RefusedError):
            start_quarterly(panama.agent, year, quarter)


def test_a_report_takes_its_fuel_from_the_inventory(june, unit, panama, api, web):
    filled_stock(panama, unit)
    with at("2026-07-10 09:00"):
        agent = api(panama.agent)
        pk = agent.post("/api/v1/quarterly-reports/", {"period": "2026-2"}).json()["case"]
        assert agent.post(f"/api/v1/cases/{pk}/quarterly/file/", {}).status_code == 409
        report = prepared(panama.agent, 2, SECOND + "2026-07-01,553,999\n")
        assert api(panama.analyst).get(f"/api/v1/quarterly-reports/{pk}/").json()["statement"] is None
        assert "Generación (MWh)" in text_of(web(panama.agent).get(f"/cases/{pk}/acts/set_figures/"))
        assert (
            agent.post(f"/api/v1/cases/{pk}/quarterly/set_figures/", {"mwh": {f"{unit.pk}-6": "0"}}).status_code == 200
        )
        agent.post(f"/api/v1/cases/{pk}/quarterly/file/", {})
    statement = api(panama.analyst).get(f"/api/v1/quarterly-reports/{pk}/").json()["statement"]
    [own], [fuel] = statement["units"].values(), statement["fuels"].values()
    assert (Decimal(own["eligible"]), Decimal(own["factor"])) == (6000, Decimal("0.6"))
    assert {key: Decimal(it) for key, it in fuel["reported"].items()} == {
        "quantity": 3000,
        "cost": 6400,
        "associated": 120,
    }
    assert codes_of(report.case) == ["account_not_eligible", "after_quarter"]
    verdict = verdict_of(report.case, panama.analyst)
    assert (verdict.breaks, len(verdict.comparisons)) == ([], 1)


def test_quarters_are_reconciled_with_each_other_and_with_the_year(unit, panama, web):
    with at("2026-07-10 09:00"):
        first = filed(panama.agent, unit, 1, FIRST)
        second = filed(panama.agent, unit, 2, SECOND.replace("2026-01-15", "2026-02-15"), fuel=99)
    [moved] = second.case.findings.filter(code="differs_from_quarter")
    assert ("January, February" in moved.message.render("en"), moved.amount) == (True, 0)
    assert second.case.findings.filter(code="cumulative_falls").count() == 3
    with at("2027-01-20 09:00"):
        filed_report(panama, [unit], FIRST + "2026-05-15,553.01,4700\n", year=2026)
    annual = latest_filed(panama.agent.organisation, 2026)
    assert [it.amount for it in differences_from_quarters(annual, panama.agent.organisation, 2026)] == [200]
    page = web(panama.analyst).get(f"/pa/quarterly/{first.pk}/reconciliation/")
    assert [[it.change for it in table.rows if it.month] for _, table in page.context["comparisons"]] == [
        [-1000, 1000],
        [],
    ]
    assert "1,500.00" in text_of(web(panama.analyst).get(first.get_absolute_url()))


def test_a_returned_report_gets_a_new_version_and_keeps_the_first(june, unit, panama, web):
    report = filed(panama.agent, unit, 1, FIRST)
    web(panama.analyst).post(f"/cases/{report.pk}/acts/send_back/", {"text": "Falta marzo.", "answer_by": "2026-06-20"})
    filed(panama.agent, unit, 1, FIRST + "2026-03-20,555,250\n")
    assert report.case.obligations.get().state == "met"
    for version, eligible in ((1, "1,500.00"), (2, "1,750.00")):
        assert f"B/. {eligible}" in text_of(web(panama.analyst).get(report.get_absolute_url(), {"version": version}))


def work(month, kind="routine", unit=1, day=1):
    return Work(unit, "M1", date(2026, month, day), date(2026, month, day + 9), MaintenanceKind(kind), "Inspección")


def test_each_work_is_paired_with_the_nearest_of_its_unit_and_kind():
    planned = [work(2), work(6), work(9, "major"), work(11)]
    done = [work(6, day=10), work(7, "corrective"), work(9, "major", unit=2), work(12)]
    outcomes = [row.outcome for row in compare(planned, done)]
    assert outcomes == ["not_done", "as_planned", "unplanned", "not_done", "unplanned", "moved"]


def test_a_programme_is_due_under_the_2012_edition_and_compared_with_the_annual_report(unit, panama, api, web):
    EditionPeriod.objects.create(first_year=2020, edition="2012")
    rows = "unidad,inicio,fin,tipo,componente,alcance\nM1,2026-03-01,2026-03-10,mayor,Motor,Reacondicionamiento\n"
    with at("2025-11-03 09:00"):
        open_periodic_terms(timezone.now())
        programme, agent = start_programme(panama.agent, 2026), web(panama.agent)
        with pytest.raises(RefusedError, match="vacío"):
            perform(programme.case, "file", panama.agent)
        refused = send_file(programme.case, "upload_programme", panama.agent, rows.replace("2026-03-01", "2025-03-01"))
        assert [cell for cell, _ in problems_of(refused)] == ["B2"]
        send_file(programme.case, "upload_programme", panama.agent, rows)
        for month in (8, 10):
            days = {"first_day": f"2026-{month:02}-01", "last_day": f"2026-{month:02}-05"}
            given = {"unit": unit.pk, "kind": "routine", "component": "Turbo", "scope": "Inspección", **days}
            agent.post(f"/cases/{programme.pk}/acts/add_work/", given)
        assert "position=3" in text_of(agent.get(programme.get_absolute_url()))
        agent.post(f"/cases/{programme.pk}/acts/remove_work/", {"position": 3})
        perform(programme.case, "file", panama.agent)
    assert Obligation.objects.get(code="maintenance_programme").state == "met"
    address = f"/api/v1/maintenance-programmes/{programme.pk}/"
    assert api(panama.analyst).get(address).json()["comparison"] is None
    with at("2027-01-20 09:00"):
        report = complete_draft(panama, [unit], year=2026)
        done = {"first_day": date(2026, 3, 5), "last_day": date(2026, 3, 20), "kind": "major", "description": "Hecho"}
        drafts.add_maintenance(report, panama.agent, unit=unit, **done)
        perform(report.case, "certify", panama.agent)
    assert [row["outcome"] for row in api(panama.analyst).get(address).json()["comparison"]] == [
        "as_planned",
        "not_done",
    ]
    assert "No ejecutado" in text_of(web(panama.analyst).get(programme.get_absolute_url()))


def test_shared_lines_are_split_by_the_periods_mwh_and_reconciled_whole(unit, panama):
    make_unit(panama.agent.organisation, "M2")
    ledger = "fecha,unidad,cuenta,monto\n2026-01-15,M1,553,10\n2026-02-15,,553,1000\n"
    for quarter, parts in ((1, (260, 750)), (2, (410, 600))):
        mwh = [
            f"{code},2026-{month:02},{value}"
            for month in range(1, 3 * quarter + 1)
            for code, value in (("M1", 1 if month < 4 else 3), ("M2", 3))
        ]
        with at("2026-07-10 09:00"):
            report = start_quarterly(panama.agent, 2026, quarter)
            for table in (ledger, "\n".join(["unidad,mes,mwh", *mwh])):
                assert send_file(report.case, "upload_tables", panama.agent, table).state == "read"
            fuel = {f"{unit.plant_id}-{unit.fuel_id}-{name}": Decimal(1) for name in ("quantity", "cost", "associated")}
            perform(report.case, "set_figures", panama.agent, {"mwh": {}, "fuel": fuel})
            perform(report.case, "file", panama.agent)
        statement = filed_statements(panama.agent.organisation, 2026)[-1]
        assert tuple(one.calculation.eligible for one in statement.units.values()) == parts
        assert set(report.case.findings.values_list("code", flat=True)) == {"shared_costs", "fuel_unsupported"}
        verdict = verdict_of(report.case, panama.analyst)
        assert (verdict.breaks, [one.recomputed["553"] for _place, one in verdict.comparisons]) == ([], list(parts))
