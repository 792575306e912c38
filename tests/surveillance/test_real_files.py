"""XM's published files. No real CRO1 is at hand, so one is assumed."""

import csv
from datetime import date
from decimal import Decimal

import pytest

from casework.models import Upload
from figures.numbers import round_half_up
from sheets import Options, Source, read_table
from surveillance import selectors
from surveillance.formats import registers, settlement
from surveillance.formats.folder import open_folder
from surveillance.rules.day import Outcome, assess_day
from surveillance.rules.matching import propose_matches
from surveillance.rules.names import name_key
from surveillance.rules.scenario import Scenario
from tests.surveillance.desk import sent, zip_of
from tests.surveillance.xm import comparison, reasons


@pytest.fixture
def xm(outside_data):
    return outside_data / "xm"


def result_of(xm, day, scenario=None):
    return assess_day(open_folder(xm, day, Options()).inputs(day), scenario)


@pytest.mark.parametrize(
    ("day", "agents", "units", "agent", "hour", "ior"),
    [
        (date(2019, 1, 1), 57, 319, "EMGESA S.A.", 20, "1.4517"),
        (date(2020, 11, 24), 61, 366, "EEPPM", 19, "1.0474"),
        (date(2021, 6, 15), 61, 370, "EEPPM", 20, "1.2414"),
        (date(2021, 8, 12), 61, 370, "EEPPM", 20, "1.1835"),
    ],
)
def test_the_lowest_ior(xm, day, agents, units, agent, hour, ior):
    result = result_of(xm, day)
    lowest = min((value, one.name, at) for one in result.dominance for at, value in enumerate(one.ior, 1))
    assert (round_half_up(lowest[0], 4), *lowest[1:]) == (Decimal(ior), agent, hour)
    assert (len(result.dominance), len(result.inputs.offers.units)) == (agents, units)


def test_ten_percent_more_demand_runs_through_to_conduct(xm):
    result = result_of(xm, date(2020, 11, 24), Scenario(Decimal("1.10"), cro1=Decimal(1500)))
    with (xm / "lists" / "precio_bolsa.csv").open() as file:
        week = [row["Values_Hour19"] for row in csv.DictReader(file) if "2020-11-16" <= row["Date"] <= "2020-11-22"]
    assert comparison(result, "BETANIA").limit == sum(map(Decimal, week)) / 5
    assert {one.price.resource for one in result.conduct.comparisons if one.failed} == {"BETANIA", "ELQUIMBO"}
    assert result.provisional
    assert "TDIAM" in reasons(result)["TERMOSIERRACC"]


def test_the_day_without_prices_says_that_conduct_was_not_tested(xm):
    result = result_of(xm, date(2021, 8, 12))
    assert (result.outcome, [finding.code for finding in result.findings]) == (Outcome.NOT_TESTED, ["no_offer_prices"])


def test_settlement_files(xm):
    prices = settlement.read_spot(Source.from_path(xm / "2023-10" / "trsd1001.tx2"), Options()).values
    assert (prices[0], prices[19]) == (Decimal("1064.937"), Decimal("1066.6"))
    month, charges = settlement.read_charges(Source.from_path(xm / "2023-10" / "trsm10.txf"), Options())
    assert (month, charges.cee, charges.cere) == (date(2023, 10, 1), Decimal("81.896"), Decimal("79.4618418741"))


def test_lists_and_proposed_matches(xm):
    resources = registers.resources_in(
        read_table(Source.from_path(xm / "lists" / "listado_recursos_2024.csv"), registers.RESOURCES)
    )
    assert (len(resources), sum(listed.facts.thermal for listed in resources)) == (685, 71)
    listed = registers.units_in(read_table(Source.from_path(xm / "lists" / "Mapeos.xlsx"), registers.UNITS))
    proposed = list(propose_matches(result_of(xm, date(2021, 6, 15)).inputs.offers))
    both = [(name_key(match.resource), name_key(listed[match.unit])) for match in proposed if match.unit in listed]
    assert len(both) > 150
    # The list is of a later year, when PROELECTRICA offered as two resources.
    assert {ours for ours, theirs in both if ours != theirs} == {"PROELECTRICA"}


def test_the_real_files_go_from_one_zip_to_conduct_results(xm, desk, clock):
    clock.move_to("2024-06-01")
    lists = [xm / "lists" / name for name in ("Mapeos.xlsx", "listado_recursos_2024.csv", "precio_bolsa.csv")]
    outcomes = desk.deliver(zip_of(xm, [*xm.glob("20*/*"), *lists]))
    passed_over = {name: file["status"] for name, file in outcomes.items() if file["status"] != "added"}
    assert passed_over == {"Mapeos.xlsx": "unknown", "listado_recursos_2024.csv": "unknown"}
    for register, name in (("resources", "listado_recursos_2024.csv"), ("units", "Mapeos.xlsx")):
        desk.post("imports", register=register, file=sent(xm / "lists" / name))
    assert set(Upload.objects.values_list("state", flat=True)) == {"read"}
    desk.post("units/confirm", units=[unit.pk for unit in selectors.proposals() if not unit.is_doubtful])

    lowest = desk.test(date(2020, 11, 24)).standings.first()
    assert (lowest.name, lowest.lowest_hour, round_half_up(lowest.lowest_ior, 4)) == ("EEPPM", 19, Decimal("1.0474"))
    assert desk.test(date(2021, 8, 12)).outcome == Outcome.NOT_TESTED
    request = desk.post("what-ifs", day="2020-11-24", demand_scale="1.10", cro1="1500")
    failed = desk.get("conduct", run=desk.get(f"what-ifs/{request['id']}")["runs"][0], verdict="failed")
    assert [(one["name"], one["provisional"]) for one in failed] == [("BETANIA", True), ("ELQUIMBO", True)]
