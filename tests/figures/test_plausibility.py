import csv
from decimal import Decimal as D  # noqa: N817

import pytest

from figures import plausibility as bands
from figures.messages import Message
from figures.plausibility import OM_FACTOR, the_last
from figures.technology import Technology
from figures.units import FuelUnit as Unit

ENGINE, MONTH = bands.heat_rate(Technology.ENGINE), bands.generation(D(17), 744)


def said(band, value, last=None):
    objection = band.objection(D(value), the_last(last and D(last)))
    return objection and objection.render("en").replace("\N{NO-BREAK SPACE}", " ")


@pytest.mark.parametrize(
    ("band", "value", "last", "slip"),
    [
        (OM_FACTOR, "74.30", None, "Is the decimal mark out of place? It would then be 7.43 B/./MWh."),
        (OM_FACTOR, "0.743", "7.1", "Is the decimal mark out of place? It would then be 7.43 B/./MWh."),
        (OM_FACTOR, "0.00743", None, "Is it by the kWh? It would then be 7.43 B/./MWh."),
        (bands.fuel_price(Unit.GALLON), "92.40", None, "Is it by the barrel? It would then be 2.2 B/./gal."),
        (bands.fuel_price(Unit.GALLON), "22", "2.2", "Is the decimal mark out of place? It would then be 2.2 B/./gal."),
        (bands.fuel_price(Unit.GALLON), "0.6", "2.2", "Is it by the litre? It would then be 2.2712 B/./gal."),
        (bands.fuel_price(Unit.BARREL), "2.2", None, "Is it by the gallon? It would then be 92.4 B/./bbl."),
        (bands.fuel_price(Unit.TONNE), "0.12", None, "Is it by the kilogram? It would then be 120 B/./t."),
        (bands.heat_value(Unit.GALLON), "6300000", None, "Is it by the barrel? It would then be 150,000 BTU/gal."),
        (bands.heat_value(Unit.GALLON), "0.15", None, "Is it in millions of BTU? It would then be 150,000 BTU/gal."),
        (ENGINE, "33309", None, "Were litres and gallons confused? It would then be 8,799 BTU/kWh."),
        (ENGINE, "8800000", None, "Is it in BTU/MWh? It would then be 8,800 BTU/kWh."),
        (MONTH, "2000000", None, "Is it in kWh? It would then be 2,000 MWh."),
        (bands.start_cost(Message("Start"), D(17)), "29400", "700", "It would then be B/. 700."),
    ],
)
def test_the_likely_slip_is_named(band, value, last, slip):
    assert slip in said(band, value, last)


@pytest.mark.parametrize(
    ("technology", "low", "high"),
    [("combined_cycle", 5500, 11000), ("engine", 7000, 13000), ("gas_turbine", 8000, 20000), ("steam", 8000, 18000)],
)
def test_a_heat_rates_band_holds_its_ends(technology, low, high):
    band = bands.heat_rate(Technology(technology))
    assert [said(band, value) is None for value in (low - 1, low, high, high + 1)] == [False, True, True, False]


def test_a_value_is_far_from_twice_or_half_the_last_one():
    assert [said(OM_FACTOR, value, "7") is None for value in ("3.5", "3.51", "13.99", "14")] == [
        False,
        True,
        True,
        False,
    ]
    assert "It would then be" not in said(OM_FACTOR, "14", "7")


def test_the_right_value_is_not_questioned_for_being_far_from_a_slip():
    assert said(OM_FACTOR, "7.43", "74.30") is None


def test_a_cubic_metre_of_gas_is_not_judged_as_one_of_oil():
    assert said(bands.fuel_price(Unit.CUBIC_METRE, D(36_000)), "0.3") is None
    assert said(bands.fuel_price(Unit.CUBIC_METRE, D(39_000_000)), "0.3")


def test_no_start_cost_of_rts_gmlc_is_questioned(outside_data):
    rows = list(csv.DictReader((outside_data / "us/rts_gmlc_published_costs.csv").open(encoding="utf-8")))
    assert len(rows) > 70
    assert not [it for it in rows if said(bands.start_cost(Message("Start"), D(it["mw_3"])), it["cold_start_usd"])]
