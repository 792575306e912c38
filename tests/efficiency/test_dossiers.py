"""A dossier checks a curve and a performance factor. The test's points lie on 10 + 8P + 0.02P²."""

from dataclasses import replace
from decimal import Decimal
from zipfile import ZipFile

import pytest

from casework.evidence.dossier import verify
from casework.evidence.recomputation import Filing
from config.management.commands.verify_dossier import load_recomputations
from efficiency import recomputation
from tests.dossiers import verdict_of
from tests.efficiency.accepted import make_curve
from tests.efficiency.studies import TRIALS, Driver, document, readings
from tests.installations import RELEASES, kept_with
from tests.markets import make_unit

CURVE = (Decimal(10), Decimal(8), Decimal("0.02"))


def figures_of(verdict):
    assert verdict.breaks == []
    return {comparison.name: comparison.recomputed for _version, comparison in verdict.comparisons}


def filings_of(case):
    found = []
    for version in case.versions.exclude(submitted_at=None).order_by("submitted_at", "pk"):
        found.append(
            Filing(
                version.series, version.number, version.content, lambda pk: case.documents.get(pk=pk).read(), found[:]
            )
        )
    return {filing.series: filing for filing in found}


def disagreements(recompute, filing, **changes):
    return [one.name for one in recompute(replace(filing, content={**filing.content, **changes})) if not one.agrees]


@pytest.fixture
def uploaded(scheduled, panama, work):
    """In barrels, with decimal commas."""
    rows = readings()
    lines = ["punto;carga;minuto;fuel_meter (bbl);energy_meter"]
    for row in rows:
        barrels, mwh = f"{Decimal(row['fuel_meter']):.4f}", row["energy_meter"]
        lines.append(f"{row['point']};{row['load']};{row['minute']};{barrels};{mwh}".replace(".", ","))
    workbook = document("lecturas.csv", "\n".join(lines).encode())
    # 42 times the gallons at a fortieth of the heat value is 1.05 times the heat.
    fields = {"workbook": workbook, "heat_value": 4000, "laboratory_report": document()}
    scheduled.do(panama.agent, "upload_readings", **fields)
    work()
    return scheduled.do(panama.agent, "enter_trials", trials=TRIALS).do(panama.agent, "submit_results")


def test_a_curve_is_fitted_again_from_typed_readings_less_those_set_aside(scheduled, panama):
    rows = readings()
    rows[9]["fuel_meter"] = "20999"
    scheduled.enter(rows).do(panama.agent, "set_aside", interval="2-45", text="Fuga")
    scheduled.do(panama.agent, "submit_results").accept()
    for reader in (panama.supervisor, panama.agent):
        verdict = verdict_of(scheduled.case, reader)
        assert (figures_of(verdict)["coefficients"], figures_of(verdict)["standard_error"]) == (CURVE, 0)
        assert len(verdict.not_recomputed) == 3  # The protocol, the schedule and the typed readings.


def test_a_curve_from_documents_is_fitted_at_the_degree_that_was_accepted(start, panama):
    study = start(basis="earlier_test").file_points(tested_on="2025-06-01")
    study.do(panama.analyst, "propose_curve", degree=1, text="El optimizador es lineal")
    # Least squares on 0, 8, 16 and 20 MW: the slope is 1,981.76 ÷ 236.
    assert round(figures_of(verdict_of(study.case, panama.supervisor))["coefficients"][1], 6) == Decimal("8.397288")


def test_a_workbook_is_read_again_in_its_own_unit(uploaded, panama):
    found = figures_of(verdict_of(uploaded.accept().case, panama.supervisor))
    assert (len(found["readings"]), found["readings"][1]) == (20, (1, 15, Decimal("10015.625") * 42, 100))
    assert found["coefficients"] == tuple(coefficient * Decimal("1.05") for coefficient in CURVE)


def test_a_figure_that_does_not_follow_from_its_originals_disagrees(uploaded):
    filed = filings_of(uploaded.accept().case)
    first, *others = filed["results"].content["readings"]
    assert disagreements(recomputation.readings, filed["results"]) == []
    assert disagreements(recomputation.readings, filed["results"], readings=[first | {"fuel_meter": "1"}, *others]) == [
        "readings"
    ]
    assert disagreements(recomputation.curve, filed["proposal"], coefficients=["10.5", "8.5", "0.021"]) == [
        "coefficients"
    ]
    assert disagreements(recomputation.curve, filed["proposal"], results="0" * 64) == ["results"]


def test_a_performance_factor_is_worked_out_again(edition_2012, clock, api, panama):
    curve = make_curve(make_unit(panama.agent.organisation, "V1", "steam"))
    opened = api(panama.agent).post("/api/v1/efficiency/factors/", {"curve": curve.pk})
    filing = Driver(api, panama, opened.json()["case"])
    # On 10 + 8P, 100 hours at 10 MW burn 60,000 gallons.
    runs = [{"hours": 100, "mwh": 1000, "fuel": 61_800, "heat_value": 150_000}]
    filing.do(panama.agent, "file_factor", method="total_fuel", measured_to="2026-02-28", runs=runs)
    assert figures_of(verdict_of(filing.case, panama.supervisor)) == {"factor": Decimal("1.03")}
    assert disagreements(recomputation.factor, filings_of(filing.case)["factor"], coefficients=["11", "8"]) == [
        "factor"
    ]


@pytest.mark.parametrize("procedure", ["efficiency_test", "curve_data"])
def test_the_curves_in_the_first_releases_dossiers_are_checked_too(procedure):
    load_recomputations()
    with ZipFile(kept_with(RELEASES[0]) / f"dossiers/{procedure}.zip") as archive:
        assert set(figures_of(verify(archive))) == {"results", "coefficients", "standard_error"}
