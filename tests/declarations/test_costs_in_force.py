import csv
import io
from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.db import IntegrityError, transaction
from django.utils import timezone
from openpyxl import load_workbook

from casework.models import Job
from casework.services.acts import perform
from casework.services.jobs import run_waiting_jobs
from declarations.models import PublishedCost, WeeklyDeclaration
from declarations.selectors.dispatch import costs_as_of_now
from declarations.services.dispatch import publish_week, set_expected_marginal_cost
from declarations.services.factors import record_efficient_cost
from declarations.services.obligations import close_weeks
from portal.errors import RefusedError
from registry.models import EditionPeriod
from tests.annual import at
from tests.declarations.costs import TYPED, WEEK, declare, problems_of, send_file, text_of
from tests.dossiers import verdict_of
from tests.efficiency.accepted import make_curve, make_start_stop
from tests.markets import make_unit
from tests.pdfs import pdf_text

UNTESTED = {"start": {"fuel": 500, "auxiliary_mwh": 0}, "stop": {"fuel": 100}}
PAGE, ENDPOINT = "/pa/costs/2026-06-13/", "/api/v1/costs-in-force/2026-06-13/"


@pytest.fixture
def published(engine, panama):
    """The rival's untested engine comes first. It takes the fallback, not its own 5: 2 × 60 + 7.25 = 127.25."""
    make_unit(panama.rival.organisation, "R1")
    declare(panama.agent)
    declare(panama.rival, line="R1", **TYPED, **UNTESTED)
    return publish_week(panama.analyst, WEEK)


def manoeuvres(line):
    return {kind: (it["cost"] and Decimal(it["cost"]), it["basis"]) for kind, it in line["manoeuvres"].items()}


def test_the_merit_order_with_each_basis(published, panama, api):
    rival, own = api(panama.analyst).get("/api/v1/costs-in-force/2026-06-16/", {"traces": "1"}).json()["lines"]
    assert (rival["basis"], Decimal(rival["points"][0]["total_cost"])) == ("provisional", Decimal("127.25"))
    assert manoeuvres(rival) == {"start": (110, "fallback"), "stop": (Decimal("26.4"), "fallback")}
    assert (own["basis"], manoeuvres(own)["start"]) == ("declared", (110, "declared"))
    # 8,000 BTU/kWh more is 53⅓ gal/MWh, at 2.32; zero load burns 10 MMBtu/h, or 66⅔ gal/h.
    assert round(Decimal(own["points"][0]["incremental_cost"]), 2) == Decimal("130.98")
    assert round(Decimal(own["no_load_cost"]), 2) == Decimal("154.67")
    assert own["traces"]["points"][0]["total_cost"]["article"] == "MCV.8.4"


def test_an_agent_sees_only_its_own_published_costs(published, engine, panama, api, web):
    assert [line["line"]["unit"] for line in api(panama.rival).get(ENDPOINT).json()["lines"]] == ["R1"]
    rival, line = web(panama.rival), f"{PAGE}lines/{engine.pk}-0-{engine.fuel_id}/"
    for query in ({}, {"preview": "1"}, {"export": "csv"}):
        assert "Ejemplo" not in text_of(rival.get(PAGE, query))
    assert rival.get(line).status_code == 404
    assert "no ha publicado" in text_of(rival.get("/pa/costs/2026-06-20/"))
    assert api(panama.rival).get(f"{ENDPOINT}preview/").status_code == 403
    page = text_of(web(panama.agent).get(line))
    assert "8,625,000" in page
    assert engine.stock.get_absolute_url() in page


def test_the_factor_in_force_and_the_tests_govern_whatever_was_declared(engine, panama):
    declare(panama.agent, om_factor="9", marginal_cost="500", **UNTESTED)
    [(_, costs)] = costs_as_of_now(WEEK)
    assert (costs.points[0].total_cost.value, costs.manoeuvres["start"].value) == (Decimal("146.45"), 110)
    assert [finding.code for finding in costs.findings] == ["declaration_has_findings"]


def test_with_no_tested_peer_the_efficient_cost_applies_and_else_nothing_does(june, panama):
    make_unit(panama.agent.organisation)
    declare(panama.agent, **TYPED, **UNTESTED)
    record = {"technology": "engine", "value": Decimal(80), "first_day": date(2026, 1, 1), "source": "Estudio"}
    record_efficient_cost(panama.supervisor, concept="start", **record)
    [(_, costs)] = costs_as_of_now(WEEK)
    assert [(it.value, costs.manoeuvre_bases[kind]) for kind, it in costs.manoeuvres.items()] == [
        (80, "fallback"),
        (None, "missing"),
    ]
    with pytest.raises(RefusedError, match="falta un costo"):
        publish_week(panama.analyst, WEEK)
    assert publish_week(panama.analyst, WEEK, accept_gaps=True).costs.count() == 1


def test_the_2012_edition_takes_untested_starts_as_declared(june, panama):
    EditionPeriod.objects.create(first_year=2026, edition="2012")
    make_unit(panama.agent.organisation, technology="gas_turbine")
    declare(panama.agent, **TYPED, **UNTESTED, cim="30")
    [(_, costs)] = costs_as_of_now(WEEK)
    assert [it.value for it in costs.manoeuvres.values()] == [1030, 200]


def test_a_unit_that_never_declared_is_listed_with_no_cost(june, panama, web, api):
    unit = make_unit(panama.agent.organisation)
    assert "accept_gaps" in web(panama.analyst).get(f"{PAGE}publish/").context["form"].fields
    [line] = api(panama.analyst).post(f"{ENDPOINT}publish/", {"accept_gaps": True}).json()["lines"]
    assert (line["basis"], line["points"], line["no_load_cost"]) == ("missing", [], None)
    for address in (PAGE, f"{PAGE}?export=csv", f"{PAGE}lines/{unit.pk}-0-{unit.fuel_id}/"):
        assert "Sin costo" in text_of(web(panama.analyst).get(address))
    assert not WeeklyDeclaration.objects.exists(), "Its term is still running, so the week is not missed."


def test_a_missed_week_carries_the_last_one_forward(published, panama, web):
    with at("2026-06-19 09:00"):
        later = publish_week(panama.analyst, WEEK + timedelta(7))
        assert "Arrastrada desde 13 jun 2026" in text_of(web(panama.agent).get(later.get_absolute_url()))
    assert [(row.costs.carried_from, row.costs.full_load.total_cost.value) for row in later.costs.all()] == [
        (WEEK, Decimal("127.25")),
        (WEEK, Decimal("140.65")),
    ]
    assert {it.case.state for it in WeeklyDeclaration.objects.exclude(week=WEEK)} == {"missed"}


def test_a_published_week_never_changes(published, engine, panama, api):
    analyst, address = api(panama.analyst), f"/api/v1/cost-publications/{published.pk}/?traces=1"
    before = analyst.get(address).json()
    assert "Nada ha cambiado" in analyst.post(f"{ENDPOINT}publish/", {"reason": "Otra vez."}).json()["detail"]
    set_expected_marginal_cost(panama.analyst, WEEK, Decimal(200), "Revisión")
    engine.plant.name = "Otro nombre"
    engine.plant.save()
    assert analyst.post(f"{ENDPOINT}publish/", {}).status_code == 409
    assert analyst.post(f"{ENDPOINT}publish/", {"reason": "Nuevo costo marginal."}).json()["number"] == 2
    assert manoeuvres(analyst.get(ENDPOINT).json()["lines"][1])["start"][0] == 88 + 40
    assert analyst.get(address).json() == before
    with pytest.raises(IntegrityError), transaction.atomic():
        PublishedCost.objects.update(content={})


def test_the_exports(published, panama, web, api):
    analyst, address = api(panama.analyst), f"/api/v1/cost-publications/{published.pk}/"
    rows = list(csv.DictReader(analyst.get(f"{address}csv/").content.decode("utf-8-sig").splitlines()))
    assert [Decimal(row["Costo variable total (B/./MWh)"]) for row in rows] == [
        Decimal("127.25"),
        Decimal("146.45"),
        Decimal("140.65"),
    ]
    sheet = load_workbook(io.BytesIO(web(panama.agent).get(PAGE, {"export": "xlsx"}).content)).worksheets[0]
    assert [row[8:10] for row in sheet.iter_rows(min_row=5, values_only=True)] == [(10, 146.45), (16, 140.65)]
    assert api(panama.agent).get(f"{address}pdf/").status_code == 202
    Job.objects.filter(kind="casework.render_notice").delete()
    run_waiting_jobs(["letters"])
    text = pdf_text(api(panama.agent).get(f"{address}pdf/").content)
    assert "146.45" in text
    assert "Rival" not in text
    assert "Descargar el PDF" in text_of(web(panama.agent).get(f"{PAGE}pdf/"))


def test_real_events_are_valued_at_the_hourly_marginal_costs(june, panama, api, web):
    curve = make_curve(make_unit(panama.agent.organisation, "V1", "steam"))
    for kind, fuel, minutes in (
        ("hot_start", 100, 60),
        ("cold_start", 300, 60),
        ("banking", 60, 360),
        ("stop", 10, 30),
    ):
        make_start_stop(curve, kind, fuel, "1", minutes)
    declare(panama.agent, line="V1", **TYPED)
    case = publish_week(panama.analyst, WEEK).dispatch_week.case
    events = (
        "unidad,evento,inicio,fin\n"
        "V1,parada,2026-06-13 01:00,2026-06-13 01:30\n"
        "V1,embotellamiento,2026-06-13 02:00,2026-06-13 05:00\n"
        "V1,arranque,2026-06-13 05:00,2026-06-13 06:00\n"
    )
    refused = send_file(case, "upload_events", panama.analyst, events.replace("V1,parada", "V9,parada"))
    assert [cell for cell, _ in problems_of(refused)] == ["A2"]
    send_file(case, "upload_events", panama.analyst, events)
    assert "Falta el costo marginal" in text_of(web(panama.analyst).get(f"{PAGE}post-dispatch/"))
    hours = "".join(f"2026-06-13,{hour},{10 * hour}\n" for hour in range(1, 25))
    send_file(case, "upload_events", panama.analyst, f"fecha,hora,costo marginal\n{hours}")
    # The stop: 10 × 2 + 1 × 20. Half the tested banking: 30 × 2 + 0.5 × 40. The hot start is not paid as well.
    valued = api(panama.agent).get("/api/v1/post-dispatch-events/", {"week": WEEK}).json()["results"]
    assert [(it["manoeuvre"], it["amount"]) for it in valued] == [
        ("stop", "40.00"),
        ("banking", "80.00"),
        ("hot_start", "0.00"),
    ]
    assert "120.00" in text_of(web(panama.agent).get(f"{PAGE}post-dispatch/"))
    assert api(panama.rival).get("/api/v1/post-dispatch-events/").json()["count"] == 0
    verdict = verdict_of(case, panama.analyst)
    assert (verdict.breaks, len(verdict.comparisons)) == ([], 5 + 3 + 3)


@pytest.mark.parametrize("corrected_at", ["2026-06-15 09:00", "2026-06-24 09:00"])
def test_a_new_publication_values_the_events_again_even_in_a_past_week(engine, panama, api, web, corrected_at):
    declaration = declare(panama.agent, fuel_price="20")
    case = publish_week(panama.analyst, WEEK).dispatch_week.case
    send_file(
        case, "upload_events", panama.analyst, "unidad,evento,inicio,fin\nM1,parada,2026-06-13 01:00,2026-06-13 01:30"
    )
    with at(corrected_at):
        perform(declaration.case, "send_back", panama.analyst, {"text": "El precio parece diez veces mayor."})
        close_weeks(timezone.now())
        perform(declaration.case, "file", panama.agent, {"lines": [{"line": "M1", "fuel_price": "2"}]})
        publish_week(panama.analyst, WEEK, "Precio corregido.")
    [stop] = api(panama.agent).get("/api/v1/post-dispatch-events/").json()["results"]
    assert (stop["amount"], stop["earlier_amount"], stop["difference"]) == ("24.00", "240.00", "-216.00")  # 12 gallons.
    assert text_of(web(panama.agent).get(f"{PAGE}post-dispatch/")).count("216.00") == 2
    assert verdict_of(case, panama.analyst).breaks == []
