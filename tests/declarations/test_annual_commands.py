import os
from decimal import Decimal

import pytest

from tests.commands import command_json, run_command

ENGINE = ("--technology", "engine", "--year", "2025")


@pytest.mark.parametrize("name", ["ledger.csv", "ledger-as-saved.csv"])
def test_the_known_ledger_gives_its_answer(cases, name):
    result = command_json("om_factor", cases / name, *ENGINE, "--mwh", "24000")
    assert (result["eligible"], result["excluded"], result["mwh"], result["factor"]) == (
        "174000.00",
        "93000.00",
        "24000",
        "7.25",
    )
    assert result["by_account"] == {"550.1": "12500.50", "553": "155000.00", "555": "6499.50"}
    assert result["findings"] == []


def test_a_terminal_without_accents_still_gets_the_answer(cases):
    ascii_only = os.environ | {"PYTHONIOENCODING": "ascii"}
    finished = run_command("om_factor", cases / "ledger.csv", *ENGINE, "--mwh", "24000", env=ascii_only)
    assert (finished.returncode, "7.2500" in finished.stdout) == (0, True)


def test_the_2012_edition_leaves_more_out(cases):
    result = command_json("om_factor", cases / "ledger.csv", *ENGINE, "--mwh", "24000", "--edition", "2012")
    assert (result["eligible"], result["excluded"]) == ("164000.00", "103000.00")


def test_amounts_are_rounded_half_up_one_by_one_and_findings_carry_their_cells(tmp_path):
    ledger = tmp_path / "ledger.csv"
    ledger.write_text(
        "fecha,cuenta,monto\n2025-01-15,553,0.0050\n2025-01-16,553,1.0050\n2024-12-31,553,7\n2025-02-01,550.2,11\n2025-02-01,6105,13\n"
    )
    result = command_json("om_factor", ledger, *ENGINE, "--mwh", "0")
    assert (result["eligible"], result["excluded"], result["factor"]) == ("1.02", "31.00", None)
    assert {one["code"]: one["cell"] for one in result["findings"]} == {
        "no_generation": None,
        "outside_year": "A4",
        "account_not_eligible": "B5",
        "account_unknown": "B6",
    }


def test_generation_comes_from_a_file_and_one_unit_can_be_taken_alone(tmp_path):
    ledger, generation = tmp_path / "ledger.csv", tmp_path / "generation.csv"
    ledger.write_text("date,unit,account,amount\n2025-03-01,M1,553,1200\n2025-03-01,M2,553,6000\n")
    rows = [f"{unit},2025-{month:02},{mwh}" for unit, mwh in (("M1", 10), ("M2", 20)) for month in range(1, 13)]
    generation.write_text("\n".join(["unidad,mes,MWh", *rows]))
    together = command_json("om_factor", ledger, *ENGINE, "--generation", generation)
    assert (Decimal(together["factor"]), [one["code"] for one in together["findings"]]) == (20, ["several_units"])
    assert (
        Decimal(command_json("om_factor", ledger, *ENGINE, "--generation", generation, "--unit", "m2")["factor"]) == 25
    )


def test_unreadable_input_names_the_file_and_the_cell(tmp_path):
    ledger = tmp_path / "bad.csv"
    ledger.write_text("date,account,amount\n2025-03-01,553,much\n")
    finished = run_command("om_factor", ledger, *ENGINE, "--mwh", "1")
    assert finished.returncode == 1
    assert "bad.csv: C2" in finished.stderr
    assert "Traceback" not in finished.stderr


def test_deadlines_of_a_report_received_a_minute_before_midnight():
    assert command_json("deadlines", "--year", "2025", "--received", "2026-01-30T23:59") == {
        "annual_report_due": "2026-01-30",
        "review_due": "2026-03-16",
        "quarterly_due": ["2025-04-30", "2025-07-31", "2025-10-31"],
        "valid_from": "2026-04-04",
        "valid_to": "2027-04-02",
        "late": False,
        "findings": [],
    }


def test_deadlines_of_a_late_report_under_the_2012_edition():
    result = command_json("deadlines", "--year", "2025", "--received", "2026-01-31T05:00Z", "--edition", "2012")
    assert (result["review_due"], result["quarterly_due"], result["valid_from"]) == (None, [], "2026-04-01")
    assert [(one["code"], one["article"]) for one in result["findings"]] == [("late_filing", "MCV.8.1")]


PLANT = "date,unit,account,amount\n2025-01-15,M1,553,100\n2025-01-16,M2,553,200\n2025-02-01,,555,1000\n"


@pytest.fixture
def written(tmp_path):
    def write(name, text):
        (tmp_path / name).write_text(text, "utf-8")
        return tmp_path / name

    return write


def test_each_eligible_account_is_tied_to_the_trial_balance(written):
    books = written("books.csv", "cuenta,debe,haber\n553.01,350,0\n553.02,0,40\n555,1000,0\n550.1,7,0\n547,9,0\n")
    arguments = (written("ledger.csv", PLANT), *ENGINE, "--mwh", "10", "--trial-balance", books)
    result = command_json("om_factor", *arguments)
    differing = [one for one in result["findings"] if one["code"] == "differs_from_trial_balance"]
    assert [(one["cell"], one["amount"]) for one in differing] == [("B5", "-7.00"), ("B2", "-10.00")]
    assert all(text in differing[1]["message"] for text in ("553", "300.00", "310.00"))
    assert (result["eligible"], "310.00" in run_command("om_factor", *arguments).stdout) == ("1300.00", True)


@pytest.mark.parametrize(
    "books",
    ["account,amount\n553,300\n555,1000", "account,amount\n553,100", "unit,account,amount\nM1,553,100\nM2,553,5"],
    ids=["the plant's", "the unit's", "by unit"],
)
def test_one_unit_is_tied_to_whichever_trial_balance_there_is(written, books):
    files = (written("ledger.csv", PLANT), "--trial-balance", written("books.csv", books))
    result = command_json(
        "om_factor", *files, *ENGINE, "--mwh", "10", "--unit", "M1", "--share", "M1=50", "--share", "M2=50"
    )
    assert (result["eligible"], [one["code"] for one in result["findings"]]) == ("600.00", ["shared_costs"])


def test_the_ledgers_own_codes_are_mapped_in_the_trial_balance_too(written):
    files = (
        written("l.csv", "date,account,amount\n2025-01-15,6101,5"),
        "--trial-balance",
        written("b.csv", "account,amount\n6101,5"),
    )
    result = command_json("om_factor", *files, *ENGINE, "--mwh", "1", "--value", "account:6101=553")
    assert ([one["code"] for one in result["findings"]], result["trial_balance"][0]["in_books"]) == (
        ["code_mapped"],
        "5.00",
    )


def test_one_unit_takes_its_part_of_the_shared_lines_or_is_told_that_it_cannot(written):
    ledger, mwh = written("ledger.csv", PLANT), written("mwh.csv", "unit,month,mwh\nM1,2025-01,10\nM2,2025-01,30")
    assert command_json("om_factor", ledger, *ENGINE, "--generation", mwh, "--unit", "m1")["eligible"] == "350.00"
    alone = command_json("om_factor", ledger, *ENGINE, "--mwh", "10", "--unit", "M1")
    assert (alone["eligible"], [(one["code"], one["amount"]) for one in alone["findings"]]) == (
        "100.00",
        [("shared_not_split", "1000.00")],
    )
