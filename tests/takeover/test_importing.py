"""What a file does, and what it is refused for."""

import json
from datetime import date
from decimal import Decimal
from io import BytesIO, StringIO

import openpyxl
import pytest
from django.core.management import call_command

from benchmarks.invented_market import workbook_of
from casework.models import Case, Document, Import, Mail, Notice, Origin
from efficiency.models import Curve, PerformanceFactor
from efficiency.selectors import performance_factor_in_force
from registry.models import Change, Fuel, Invitation, Organisation, Plant, Unit
from registry.services.plants import keep_unit
from sheets import ReadError
from takeover.display.workbook import blank_workbook
from takeover.services.parts import FORMS
from tests.takeover.books import (
    BUNKER,
    M1,
    R1,
    TESTED,
    attempt,
    bring,
    counted,
    errors,
    found,
    governs,
    market,
    person,
    registry,
    rehearse,
    unit,
)

ALL = {"organisations": 5, "people": 5, "fuels": 1, "units": 2, "factors": 4, "curves": 2, "starts": 4, "cims": 1}
ALL |= {"hours": 1, "maintenance": 1, "fuel_methods": 2, "stocks": 2, "associated_costs": 2, "efficient_costs": 1}
ALL |= {"marginal_costs": 1, "numbering": 1}


def command(tmp_path, sheets, *flags):
    path, output, faults = tmp_path / "mercado.xlsx", StringIO(), StringIO()
    path.write_bytes(workbook_of(sheets))
    try:
        call_command("import_market", str(path), *flags, stdout=output, stderr=faults)
    except SystemExit as stop:
        return stop.code, output.getvalue(), faults.getvalue()
    return 0, output.getvalue(), faults.getvalue()


def test_one_workbook_brings_it_all_with_no_case_letter_or_mail():
    plan = bring(market())
    assert (counted(plan, "created"), counted(plan, "updated"), plan.findings) == (ALL, {}, [])
    assert [model.objects.count() for model in (Case, Notice, Mail, Invitation)] == [0, 0, 0, 0]
    assert Plant.objects.get(name="Central Sur").organisation.short_name == "SUR"


def test_the_command_counts_by_sheet_and_its_dry_run_leaves_nothing(tmp_path):
    code, output, _faults = command(tmp_path, market(), "--dry-run", "--json")
    printed = json.loads(output)
    assert (code, printed["created"], set(printed["updated"].values()), printed["findings"]) == (0, ALL, {0}, [])
    assert [model.objects.count() for model in (Organisation, Import, Origin, Document, Change)] == [0] * 5
    assert json.loads(command(tmp_path, market(), "--json")[1])["created"] == ALL
    assert Import.objects.get().number == "IMP-0001"


def test_the_same_file_again_changes_nothing():
    bring(market())
    before = [model.objects.count() for model in (Origin, Import, Document, Change)]
    plan = bring(market())
    assert (counted(plan, "unchanged"), plan.changes, plan.findings) == (ALL, [], [])
    assert [model.objects.count() for model in (Origin, Import, Document, Change)] == before


def test_every_error_is_at_its_cell_and_nothing_is_imported(tmp_path):
    sheets = market()
    sheets["people"][1]["role"] = "agent"
    sheets["units"].append(sheets["units"][0] | {"code": "M2", "technology": "eólica"})
    sheets["factors"][0] |= {"factor": "seis", "unit": "M9"}
    sheets["factors"][1]["factor"] = -6.9
    sheets["factors"][2]["year"] = 2026
    sheets["factors"] += [
        sheets["factors"][3] | {"factor": 5.5},
        M1 | {"unit": "M2", "year": 2025, "factor": 7, "reference": "X"},
    ]
    sheets["curves"][3:] = [row | {"heat_input": row["heat_input"] / 1000} for row in sheets["curves"][3:]]
    sheets["starts"][0]["kind"] = "cold_start"
    sheets["hours"][0]["hours"] = 60_000
    sheets["stocks"][0]["heat_value"] = 6_300_000
    sheets["associated_costs"][0]["plant"] = "Central Nortte"
    expected = {
        "people!C3": "the role must be: Analyst, Supervisor",
        "units!E4": "“eólica” is not a known value of the column “Technology”. It is one of: ",
        "factors!B2": "Central Norte has no unit “M9”",
        "factors!D2": "seis",
        "factors!D3": "cannot be negative",
        "factors!C4": "the factor that governs today is of 2025",
        "factors!D6": "is also in factors!D5",
        "curves!G6": "under 3,412 is impossible",
        "starts!E2": "it is one of: Unit start, Unit stop",
        "hours!D2": "cannot run 60000 hours",
        "stocks!F2": "No fuel has this heat value in BTU/gal",
        "associated_costs!B2": "Is it “Central Norte”?",
    }
    told = errors(attempt(sheets))
    assert told.keys() == expected.keys()
    assert [cell for cell, words in expected.items() if words not in told[cell]] == []
    assert Organisation.objects.count() == Import.objects.count() == 0
    code, output, faults = command(tmp_path, sheets)
    assert (code, output, len(faults.splitlines())) == (1, "", len(expected))
    code, output, _faults = command(tmp_path, sheets, "--dry-run", "--json")
    assert (code, json.loads(output)["created"]["organisations"]) == (1, 5)


def test_each_implausible_value_is_named_with_its_likely_slip():
    sheets = market()
    sheets["units"][1]["mw"] = 17_000
    sheets["factors"][2]["factor"] = 72.5
    sheets["factors"][0]["mwh"] = 50_000_000
    sheets["stocks"][0]["unit_price"] = 92.4
    sheets["stocks"][0]["quantity"] = 5_000_000_000
    sheets["starts"][0]["auxiliary_mwh"] = 200
    told = dict(found(bring(sheets), "implausible_value"))
    assert "more than the plant could burn" in told["stocks!D2"]
    assert "Is it in kWh? It would then be 0.2 MWh" in told["starts!G2"]
    assert "Is it in kW? It would then be 17 MW" in told["units!F3"]
    assert "It would then be 7.25" in told["factors!D4"]
    assert "Is it in kWh?" in told["factors!F2"]
    assert "Is it by the barrel? It would then be 2.2" in told["stocks!E2"]


def test_a_later_movement_alone_does_not_take_the_opening_stocks_place():
    bring(market())
    opening = market()["stocks"][0]
    receipt = opening | {"kind": "receipt", "date": date(2026, 6, 1), "unit_price": 3.1}
    assert "would replace the opening stock of 1 January 2026" in errors(attempt({"stocks": [receipt]}))["stocks!D2"]
    assert counted(bring({"stocks": [opening, receipt]}), "updated") == {"stocks": 1}


def test_rows_that_are_possible_but_unlikely_are_warned_of():
    sheets = market(configurations=[M1 | {"configuration": "1x1", "mw": 17}])
    member = sheets["units"][0]
    sheets["units"] += [member | {"code": "G", "mw": 50}, *(member | {"code": it, "group": "G"} for it in "AB")]
    sheets["curves"] += [row | {"configuration": "1x1"} for row in sheets["curves"][:3]]
    sheets["stocks"][0]["date"] = date(2016, 1, 1)
    sheets["factors"].append(M1 | {"year": 2015, "factor": 7, "reference": "X", "withdraw": "sí"})
    plan = bring(sheets)
    assert found(plan, "group_unlike_its_members") == [("units!F4", "Its members' rows add up to 34 MW.")]
    codes = ("curve_without_configuration", "stock_is_old", "nothing_to_withdraw")
    assert [[cell for cell, _text in found(plan, code)] for code in codes] == [
        ["curves!B2"],
        ["stocks!C2"],
        ["factors!G6"],
    ]


def test_a_corrected_file_shows_its_differences_and_takes_the_mistake_back_whole():
    bring(market())
    sheets = market()
    sheets["factors"][2]["factor"] = 7.52
    sheets["units"][0]["mw"] = 18
    plan = bring(sheets)
    assert [(it.cell, it.detail.render("en")) for it in plan.changes] == [
        ("units!C2", "Capacity (MW): 17 → 18"),
        ("factors!D4", "O&M factor (B/./MWh): 7.25 → 7.52"),
    ]
    assert [governs("M1", day) for day in (date(2026, 4, 4), None)] == [(7.52, "decided")] * 2
    assert [it.values["factor"] for it in Origin.objects.filter(subject="Central Norte · M1 · 2025")] == [
        "7.25",
        "7.52",
    ]
    assert counted(bring(market()), "updated") == {"units": 1, "factors": 1}
    assert governs("M1") == (7.25, "decided")


def test_a_sheet_without_a_column_keeps_what_that_column_gave():
    bring(market())
    bring({"factors": [M1 | {"year": 2025, "factor": 7.3, "reference": "N-26"}]})
    assert unit("M1").om_factors.get(year=2025, revocation=None).mwh == 70_000


def test_a_row_under_the_wrong_year_is_pointed_out_and_can_be_withdrawn():
    wrong = R1 | {"year": 2024, "factor": 5.4321, "reference": "S-26"}
    assert "Units with no factor of 2025" in found(bring(registry(factors=[wrong])), "no_factor_today")[0][1]
    plan = bring({"factors": [wrong | {"year": 2025}]})
    assert "Central Sur · R1 · 2024" in found(plan, "not_in_this_file")[0][1]
    assert counted(bring({"factors": [wrong | {"withdraw": "Sí"}]}), "updated") == {"factors": 1}
    assert governs("R1", date(2025, 6, 1)) == (None, "none")
    assert counted(bring({"factors": [wrong | {"withdraw": "Sí"}]}), "unchanged") == {"factors": 1}
    assert counted(bring({"factors": [wrong]}), "created") == {"factors": 1}


def test_a_unit_under_the_wrong_agent_is_withdrawn_and_brought_again():
    bring(market())
    wrong = market()["units"][1]
    assert found(rehearse({"units": [wrong | {"agent": "NORTE"}]}), "unit_of_another_agent")
    bring(market("factors", units=[wrong | {"withdraw": "sí"}, wrong | {"agent": "NORTE"}]))
    in_service = Unit.objects.get(code="R1", retired_on=None)
    assert (in_service.plant.organisation.short_name, in_service.om_factors.get().value) == ("NORTE", Decimal("5.4321"))
    assert not Unit.objects.exclude(retired_on=None).get().om_factors.filter(revocation=None).exists()


def test_what_was_changed_in_veedor_stays_when_the_file_comes_again():
    bring(market())
    changed = unit("M1")
    changed.code, changed.capacity_mw = "MG-1", Decimal(19)
    keep_unit(changed, person("analyst"), reason="Repotenciación")
    plan = bring(market())
    assert (plan.changes, [cell for cell, _text in found(plan, "changed_in_veedor")]) == ([], ["units!C2"])
    sheets = market()
    sheets["units"][0]["mw"] = 20
    assert "Records made in Veedor rest on" in errors(attempt(sheets))["units!C2"]
    assert unit("MG-1").capacity_mw == 19


@pytest.mark.parametrize(
    "content",
    [
        "plant,unit,year,factor,reference\nCentral Norte,M1,2025,7.25,N-26\n",
        "Factores aprobados\n\nCentral;Unidad;Año;Factor;Nota\nCENTRAL NORTE;m-1;2025;7,25;N-26\n",
        "Planta\tUnidad\tAño\tFactor (USD/kWh)\tReferencia\nCentral Norte\tM1\t2025\t0.00725\tN-26\n",
    ],
)
def test_one_sheet_alone_is_read_however_it_was_saved(content):
    bring(registry())
    assert counted(bring(content.encode("cp1252"), name="datos.csv"), "created") == {"factors": 1}
    assert governs("M1") == (7.25, "decided")


@pytest.mark.parametrize("sheet", FORMS)
def test_each_sheet_is_known_by_its_headers_alone(sheet):
    headers = [column.key for column in FORMS[sheet].columns if column.required]
    assert rehearse({"Hoja1": [dict.fromkeys(headers)]}).sheets == [sheet]


def test_what_is_not_read_is_said():
    sheets = market("fuels", Notas=[{"pendiente": "llamar"}])
    sheets["fuels"][0]["proveedor"] = "Ficticio"
    plan = bring(sheets)
    assert [it.code for it in plan.findings] == ["columns_not_read", "sheet_not_read"]
    with pytest.raises(ReadError):
        bring({"Notas": sheets["Notas"]})


def test_a_row_that_lacks_its_values_is_no_note():
    sheets = registry()
    sheets["people"].append({"name": "Jefatura de costos variables"})
    assert sorted(errors(attempt(sheets))) == ["people!A7", "people!C7"]


def test_the_blank_workbook_is_in_spanish_and_its_examples_are_not_imported():
    book = openpyxl.load_workbook(BytesIO(blank_workbook()))
    assert [cell.value for cell in book["Factores"][3]][:5] == [
        "Agente",
        "Central",
        "Unidad",
        "Año informado",
        "Factor de O&M (B/./MWh)",
    ]
    assert book["Unidades"]["B4"].value == "Central de Ejemplo"
    offered = [
        [cell.value for [cell] in book["Listas"][rule.formula1.partition("!")[2]]]
        for page in book
        for rule in page.data_validations.dataValidation
    ]
    assert [choices for choices in offered if None in choices] == []
    assert [["Sí", "No"] in offered, any("Turbina de gas" in choices for choices in offered)] == [True, True]
    plan = bring(blank_workbook())
    assert (plan.sheets, plan.changes, plan.findings) == (list(FORMS), [], [])
    book["Combustibles"].append(["Diésel", "Galón"])
    book.save(filled := BytesIO())
    bring(filled.getvalue())
    assert [it.name for it in Fuel.objects.all()] == ["Diésel"]


def test_the_examples_are_a_valid_market():
    book = openpyxl.load_workbook(BytesIO(blank_workbook()))
    for row in (row for page in book.worksheets[1:-1] for row in page.iter_rows(min_row=4)):
        for cell in (cell for cell in row if isinstance(cell.value, str)):
            cell.value = cell.value.replace("EJEMPLO", "OTRO").replace("jemplo", "nsayo")
    book["Organizaciones"].append(["Operador", "CND", "Operador"])
    book.save(filled := BytesIO())
    plan = bring(filled.getvalue())
    assert (list(counted(plan, "created")), plan.implausible) == (list(FORMS), [])


def test_groups_and_configurations_come_in_any_order():
    member = market()["units"][0]
    units = [
        member | {"code": "M2", "group": "G"},
        member | {"code": "M3", "group": "g"},
        member | {"code": "G", "mw": 34},
    ]
    configurations = [M1 | {"unit": "G", "configuration": "1×0", "mw": 17}]
    curve = (
        M1 | BUNKER | {"unit": "G", "configuration": "1x0", "valid_from": TESTED, "reference": "C", "c0": 12, "c1": 7.8}
    )
    bring(registry(units=units, configurations=configurations, curves=[curve | {"mw": 8}, curve | {"mw": 17}]))
    assert (unit("G").is_group, [it.code for it in unit("G").members.all()]) == (True, ["M2", "M3"])
    stored = Curve.objects.get(configuration__name="1×0")
    assert [(it.mw, it.heat_input) for it in stored.load_points] == [(8, Decimal("74.4")), (17, Decimal("144.6"))]
    assert "needs a row of its own" in errors(attempt({"units": [member | {"group": "X"}]}))["units!H2"]


def test_a_curve_is_fitted_as_the_methodology_says_or_refused():
    rows = [M1 | BUNKER | {"valid_from": TESTED, "reference": "C", "mw": mw} for mw in (0, 5, 10, 15)]
    points = [row | {"heat_input": 10 + 7 * row["mw"] + row["mw"] ** 2 / 10} for row in rows]
    assert "Or give the approved coefficients" in errors(attempt(registry(curves=points[:2])))["curves!G2"]
    bring(registry(curves=points))
    assert Curve.objects.get().polynomial.coefficients == (10, 7, Decimal("0.1"))


def test_a_performance_factor_follows_its_curves_correction():
    ageing = M1 | BUNKER | {"valid_from": date(2026, 1, 1), "factor": 1.02, "reference": "FD-1"}
    bring(market(editions=[{"first_year": 2013, "edition": "2012"}], performance_factors=[ageing]))
    corrected = market("curves")
    corrected["curves"][2]["heat_input"] = 138
    assert counted(bring(corrected), "updated") == {"curves": 1, "performance_factors": 1}
    curve = Curve.objects.get(unit=unit("M1"), revocation=None)
    assert performance_factor_in_force(curve, date(2026, 6, 1)).value == Decimal("1.02")
    assert PerformanceFactor.objects.get(revocation=None).approval == "FD-1"


def test_editions_that_come_after_the_factors_move_their_first_days():
    bring(market())
    assert governs("M1", date(2026, 4, 2)) == (6.9, "decided")  # April's first dispatch week starts on the 4th.
    bring({"editions": [{"first_year": 2013, "edition": "2012"}]})
    assert governs("M1", date(2026, 4, 2)) == (7.25, "decided")


def test_two_plants_of_one_name_need_their_agent():
    units = [row | {"plant": "Central", "code": "M1"} for row in market()["units"]]
    factor = {"plant": "Central", "unit": "M1", "year": 2025, "factor": 7, "reference": "N"}
    assert "Several agents have a plant" in errors(attempt(registry(units=units, factors=[factor])))["factors!A2"]
    bring(registry(units=units, factors=[factor | {"agent": "SUR"}]))
    assert Unit.objects.get(om_factors__value=7).plant.organisation.short_name == "SUR"
