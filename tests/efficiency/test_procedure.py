from datetime import date
from decimal import Decimal

import pytest

from casework.models import Document
from efficiency.models import Study
from efficiency.selectors import curve_in_force, start_stop_in_force
from registry.models import Configuration, Fuel
from tests.efficiency.studies import CONSIDERATIONS, POINTS, TRIALS, document, documented, on, readings
from tests.markets import make_unit
from tests.pdfs import pdf_text


def test_a_test_ends_in_a_curve_its_start_figures_and_a_report(scheduled, engine, panama, api, work):
    scheduled.send()
    fit = scheduled.get(panama.analyst, "fit")
    assert [each["admissible"] for each in fit["candidates"]] == [True, True, False]
    # At 16 MW: 10 + 128 + 5.12 = 143.12 MMBtu/h, and a slope of 8 + 0.04 × 16.
    base = {
        name: Decimal(fit["points"][2][name]["value"]) for name in ("heat_rate", "specific_consumption", "incremental")
    }
    assert base == {"heat_rate": 8945, "specific_consumption": Decimal("55.90625"), "incremental": 8640}

    scheduled.do(panama.analyst, "propose_curve", valid_from="2026-03-07")
    assert curve_in_force(engine, engine.fuel, date.max) is None
    scheduled.do(panama.agent, "accept_curve")
    assert curve_in_force(engine, engine.fuel, date(2026, 3, 6)) is None
    [curve] = api(panama.agent).get("/api/v1/efficiency/curves/?in_force_on=2026-03-07").json()["results"]
    assert (curve["coefficients"], curve["tested_on"]) == (["10", "8", "0.02"], "2026-03-02")
    start = start_stop_in_force(engine, engine.fuel, date(2026, 3, 7))["start"]
    assert (start.fuel_quantity, start.auxiliary_mwh, start.minutes) == (Decimal("42.5"), Decimal("0.15"), 15)

    kinds = list(scheduled.case.notices.order_by("pk").values_list("kind", flat=True))
    assert kinds == ["protocol_validated", "test_scheduled", "curve_proposed", "curve_accepted"]
    work(letters=True)
    report = api(panama.agent).get(f"/api/v1/documents/{scheduled.get(panama.agent)['report']}/content/")
    text = pdf_text(report.content)
    for expected in ("10 + 8 P + 0.02 P²", "8,945", "42.500", "Consumo incremental", "Texto security", "30,894.500"):
        assert expected in text
    assert "7 de marzo de 2026" in pdf_text(scheduled.letter("curve_accepted").document.read())


def test_an_incomplete_protocol_lists_what_it_lacks_and_cannot_be_filed(start, panama):
    test = start().do(panama.agent, "edit_protocol", scope="Alcance", schematics=document())
    test.do(panama.agent, "edit_protocol", description="Descripción").certify("fuel_meter")
    missing = {finding["subject"] for finding in test.get(panama.agent, "filings")["missing"]}
    assert missing == {
        *("periods", "recording_form", "standards", "standards_copy", "laboratory", "start_test", "stop_test"),
        *("energy_meter", "laboratory_credentials"),
    }
    assert "pendientes: 9" in test.refusal(panama.agent, "file_protocol")


def test_a_draft_is_the_agents_alone_and_a_correction_is_a_new_version(start, panama, api, web):
    test = start().write_protocol()
    assert test.get(panama.analyst, "filings")["protocol"] == {}
    assert api(panama.analyst).get("/api/v1/documents/").json()["count"] == 0
    test.do(panama.agent, "file_protocol").do(panama.analyst, "return_protocol", text="Falta <b>detalle</b>")
    assert api(panama.analyst).get("/api/v1/documents/").json()["count"] == 6
    assert "Falta &lt;b&gt;detalle" in test.letter("protocol_returned").body
    test.do(panama.agent, "edit_protocol", scope="Corregido")
    assert test.get(panama.analyst, "filings")["protocol"]["texts"]["scope"] == "Texto scope"
    test.do(panama.agent, "file_protocol")
    address = f"/pa/efficiency/{test.pk}/protocol/"
    assert "Corregido" in web(panama.analyst).get(address).text
    assert "Texto scope" in web(panama.analyst).get(f"{address}?version=1").text


def test_a_removed_certificate_is_missing_again(start, panama):
    test = start().write_protocol()
    first = test.get(panama.agent, "filings")["protocol"]["certificates"][0]["file"]["id"]
    test.do(panama.agent, "remove_certificate", certificate=first)
    assert [each["subject"] for each in test.get(panama.agent, "filings")["missing"]] == ["energy_meter"]


def test_scheduling_needs_the_considerations(start, panama):
    errors = start().validated().attempt(panama.analyst, "schedule", first_day="2026-03-01").json()
    assert set(errors) == {"first_day", *CONSIDERATIONS}


def test_scheduling_warns_of_clashes_and_lapsing_certificates(start, panama, api):
    other = make_unit(panama.rival.organisation, "R1")
    start(other, agent=panama.rival).validated().schedule("2026-03-09", last_day="2026-03-10")
    test = start().validated(fuel_meter_to="2026-03-09")
    warned = test.refusal(panama.analyst, "schedule", 400, first_day="2026-03-10", **CONSIDERATIONS)
    assert "R1" in warned
    assert "9 de marzo de 2026" in warned
    test.schedule("2026-03-10", despite_warnings=True)

    def seen_by(person):
        return {each["code"] for each in api(person).get(f"/api/v1/findings/?case={test.pk}").json()["results"]}

    assert seen_by(panama.analyst) == {"schedule_clash", "certificate_not_valid"}
    assert seen_by(panama.agent) == {"certificate_not_valid"}
    assert "R1" not in test.letter("test_scheduled").body

    with on("2026-03-10"):
        test.enter()
        assert "N-1" in test.refusal(panama.agent, "submit_results")
        test.certify("fuel_meter", "renew_certificate", valid_from="2026-03-10").do(panama.agent, "submit_results")


def test_a_faulty_interval_blocks_the_results_until_it_is_set_aside(scheduled, panama):
    rows = readings()
    rows[9]["fuel_meter"] = "20000"
    scheduled.enter(rows).do(panama.agent, "enter_trials", trials=TRIALS)
    assert "meter_backwards" in scheduled.codes()
    assert "Punto 2, minutos 45 a 60" in scheduled.refusal(panama.agent, "submit_results")
    scheduled.refusal(panama.agent, "set_aside", 400, interval="2-45")
    scheduled.do(panama.agent, "set_aside", interval="2-45", text="Lectura mal anotada")
    assert scheduled.codes() == ["interval_set_aside"]
    assert scheduled.get(panama.agent, "fit")["coefficients"] == ["10", "8", "0.02"]

    scheduled.do(panama.agent, "submit_results").do(panama.analyst, "restore_in_review", interval="2-45", text="No")
    assert "Punto 2" in scheduled.refusal(panama.analyst, "propose_curve")
    agents, analysts = scheduled.case.versions.filter(series="results")
    assert (len(agents.content["set_aside"]), analysts.content["set_aside"]) == (1, [])


def test_a_corrected_reading_counts_again(scheduled, panama):
    scheduled.enter().do(panama.agent, "set_aside", interval="2-45", text="Dudosa")
    scheduled.do(panama.agent, "set_aside", interval="3-0", text="Dudosa")
    rows = readings()
    rows[9]["fuel_meter"] = "20471"
    kept = scheduled.enter(rows).get(panama.agent, "filings")["results"]["set_aside"]
    assert [(each["point"], each["minute"]) for each in kept] == [(3, 0)]


def test_results_need_every_load_and_the_laboratory(scheduled, panama):
    scheduled.refusal(panama.agent, "submit_results")
    scheduled.do(panama.agent, "enter_readings", readings=readings(POINTS[1:]))
    assert {"heat_value_missing", "laboratory_report_missing"} <= set(scheduled.codes())
    scheduled.enter(readings(POINTS[1:]))
    assert "Carga cero" in scheduled.refusal(panama.agent, "submit_results")


@pytest.mark.parametrize(
    ("body", "named"),
    [
        ({"readings": [{**readings()[0], "fuel_meter": "diez"}]}, "Punto 1, Minuto 0, Medidor de combustible (gal)"),
        ({"readings": [{**readings()[0], "fuel_meter": "1e-999999"}]}, "Medidor de combustible"),
        ({"readings": [{**readings()[0], "energy_meter": None}]}, "Medidor de energía"),
        ({"readings": [{**readings()[0], "minute": 20}]}, "0, 15, 30, 45, 60"),
        ({"readings": [{"fuel": 1}]}, "fuel_meter"),
        ({"readings": {"point": 1}}, "fuel_meter"),
        ({"tested_on": "2026-03-03"}, "aún no ha llegado"),
        ({"tested_on": "2026-03-01"}, "anterior al 2 de marzo"),
        ({"heat_value": 0}, "mayor que cero"),
    ],
)
def test_bad_readings_are_refused_with_their_place(scheduled, panama, body, named):
    assert named in scheduled.refusal(panama.agent, "enter_readings", 400, **body)


def test_a_workbook_fills_the_draft_and_its_findings_name_cells(scheduled, panama, api, work):
    lines = ["punto;carga;minuto;fuel_meter;energy_meter", *(";".join(map(str, row.values())) for row in readings())]
    lines[10] = "2;minimum;60;20000.5;208"
    sent = scheduled.attempt(
        panama.agent, "upload_readings", workbook=document("l.csv", "\n".join(lines).encode()), heat_value=160000
    )
    assert "leyendo" in scheduled.refusal(panama.agent, "submit_results")
    work()
    assert api(panama.agent).get(sent["Location"]).json()["state"] == "read"
    cells = {each["code"]: each["cell"] for each in scheduled.get(panama.agent, "fit")["findings"]}
    assert cells["meter_backwards"] == "D11"


def test_an_unreadable_workbook_leaves_the_draft_as_it_was(scheduled, panama, web, work):
    scheduled.enter().do(panama.agent, "upload_readings", workbook=document("l.csv", b"a,b\n1,2\n"))
    work()
    assert len(scheduled.get(panama.agent, "filings")["results"]["readings"]) == 20
    assert "No se tomó ninguna lectura de l.csv" in web(panama.agent).get(f"/pa/efficiency/{scheduled.pk}/").text
    assert Document.objects.filter(name="l.csv").exists()


def test_another_degree_needs_a_reason_and_the_agent_may_object(scheduled, panama, engine):
    scheduled.send()
    scheduled.refusal(panama.analyst, "propose_curve", 400, degree=3, text="Cúbica")
    scheduled.refusal(panama.analyst, "propose_curve", degree=1)
    scheduled.do(panama.analyst, "propose_curve", degree=1, text="El optimizador es lineal")
    assert scheduled.get(panama.agent, "fit")["degree"] == 1
    scheduled.refusal(panama.analyst, "accept_curve", 403)
    scheduled.do(panama.agent, "object_to_curve", text="Se aleja en carga cero").do(panama.analyst, "propose_curve")
    with on("2026-03-20"):
        scheduled.do(panama.agent, "accept_curve")
    curve = curve_in_force(engine, engine.fuel, date(2026, 3, 20))
    assert (curve.polynomial.degree, curve.valid_from) == (2, date(2026, 3, 20))


def test_a_trial_must_suit_the_unit(start, panama):
    test = start(make_unit(panama.agent.organisation, "V1", "steam")).validated().schedule()
    late = {"kind": "hot_start", "minutes": 90, "fuel": 900, "auxiliary_mwh": 2, "hours_off": 12}
    assert "Fila 1" in test.refusal(panama.agent, "enter_trials", 400, trials=[late])
    test.do(panama.agent, "enter_trials", trials=[late | {"hours_off": "11.9"}])


def test_curves_are_kept_apart_by_configuration_and_fuel(start, engine, panama, api):
    half = Configuration.objects.create(unit=engine, name="Medio", capacity_mw=20)
    diesel = Fuel.objects.create(name="Diésel", measure="gallon")
    body = {"unit": engine.pk, "configuration": half.pk, "fuel": diesel.pk, "basis": "earlier_test"}
    assert list(api(panama.agent).post("/api/v1/efficiency/studies/", body).json()) == ["fuel"]
    engine.other_fuels.add(diesel)
    case = start(configuration=half.pk, fuel=diesel.pk, basis="earlier_test")
    assert api(panama.agent).post("/api/v1/efficiency/studies/", body).status_code == 409
    case.file_points(tested_on="2025-05-05").accept()
    assert curve_in_force(engine, diesel, date.max, half).case == case.case
    assert curve_in_force(engine, diesel, date.max) is curve_in_force(engine, engine.fuel, date.max, half) is None


def test_an_older_test_does_not_replace_a_newer_one(start, panama):
    older = start(basis="earlier_test").file_points(tested_on="2025-05-05")
    start().validated().schedule().send().accept()
    assert "prueba posterior" in older.refusal(panama.analyst, "propose_curve")


def test_a_change_from_the_previous_curve_is_a_finding(start, panama):
    thirsty = [(load, mw, Decimal(gallons) * Decimal("1.1")) for load, mw, gallons in POINTS]
    start(basis="earlier_test").file_points(documented(thirsty), tested_on="2025-05-05").accept()
    assert start().validated().schedule().send().codes() == ["differs_from_previous"]


def test_2012_asks_for_less(edition_2012, start, panama):
    test = start().do(panama.agent, "edit_protocol", laboratory="Laboratorio").certify("laboratory_credentials")
    test.do(panama.agent, "file_protocol").do(panama.analyst, "validate_protocol")
    test.do(panama.analyst, "schedule", first_day="2026-03-02").refusal(panama.analyst, "invalidate", text="No")
    test.send([row | {"point": row["point"] - 1} for row in readings()[5:]]).accept()
    assert Study.objects.get().edition == "2012"
    assert test.case.curve.polynomial.degree == 1
