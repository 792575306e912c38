"""The performance factor of the 2012 edition. On a curve of 10 + 8P, 100 hours at 10 MW burn 60,000 gallons."""

from datetime import date
from decimal import Decimal

import pytest

from casework.models import Obligation
from efficiency.selectors import performance_factor_in_force
from figures.markets import Market
from tests.efficiency.accepted import make_curve
from tests.efficiency.studies import Driver, on
from tests.markets import make_unit

pytestmark = pytest.mark.usefixtures("clock")
RUNS = [{"hours": 100, "mwh": 1000, "fuel": 61_800, "heat_value": 150_000}]
FILING = {"method": "total_fuel", "measured_to": "2026-02-28", "runs": RUNS}


@pytest.fixture
def curve(panama):
    return make_curve(make_unit(panama.agent.organisation, "V1", "steam"), valid_from=date(2025, 3, 10))


@pytest.fixture
def filing(edition_2012, api, panama, curve):
    return Driver(
        api, panama, api(panama.agent).post("/api/v1/efficiency/factors/", {"curve": curve.pk}).json()["case"]
    )


def test_an_approved_factor_applies_and_meets_its_renewal(filing, curve, panama, api, web):
    hours = {"unit": curve.unit_id, "first_day": "2026-01-01", "last_day": "2026-01-31", "hours": 100}
    api(panama.agent).post("/api/v1/efficiency/hours/", hours)
    filing.do(panama.agent, "file_factor", **FILING).do(panama.analyst, "return_factor", text="Falta sustento")
    filing.do(panama.agent, "file_factor").do(panama.analyst, "approve_factor", valid_from="2026-03-07")
    assert performance_factor_in_force(curve, date(2026, 3, 6)) is None
    assert performance_factor_in_force(curve, date(2026, 3, 7)).value == Decimal("1.03")
    assert "1.0300" in filing.letter("factor_approved").body
    terms = [(term.state, Market.PANAMA.day_of(term.due_at)) for term in Obligation.objects.exclude(code="own_target")]
    assert terms == [("met", date(2026, 3, 10)), ("open", date(2027, 2, 28))]
    assert api(panama.analyst).get(f"/api/v1/efficiency/factors/{filing.pk}/").json()["approved"]["value"] == "1.03"
    for address in (f"factors/{filing.pk}/", "factors/", f"units/{curve.unit_id}/"):
        assert "1.0300" in web(panama.analyst).get(f"/pa/efficiency/{address}").text


def test_a_declared_change_must_be_borne_out(filing, panama):
    assert "3.00" in filing.refusal(panama.agent, "file_factor", declared_change=5, **FILING)
    filing.do(panama.agent, "file_factor", declared_change=3, **FILING).do(panama.analyst, "approve_factor")
    assert "cambio declarado de 3.00" in filing.letter("factor_approved").body


def test_a_factor_ends_with_its_curve(filing, curve, panama):
    filing.do(panama.agent, "file_factor", **FILING)
    make_curve(curve.unit, valid_from=date(2026, 3, 1))
    assert "más reciente" in filing.refusal(panama.analyst, "approve_factor")


def test_the_revised_edition_has_no_factor(api, panama, curve):
    assert api(panama.agent).post("/api/v1/efficiency/factors/", {"curve": curve.pk}).status_code == 409


def test_a_revoked_factor_keeps_its_past_days_and_is_approved_again(filing, curve, panama):
    filing.do(panama.agent, "file_factor", **FILING).do(panama.analyst, "approve_factor", valid_from="2026-03-07")
    with on("2026-03-10"):
        filing.do(panama.supervisor, "revoke", text="Horas de otra unidad.")
        assert "Horas de otra unidad." in filing.letter("revocation").body
    with on("2026-03-20"):
        filing.do(panama.analyst, "approve_factor", valid_from="2026-03-20")
    days = [date(2026, 3, day) for day in (9, 10, 19, 20)]
    assert [bool(performance_factor_in_force(curve, day)) for day in days] == [True, False, False, True]
