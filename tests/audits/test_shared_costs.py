"""Lines that name no unit."""

from decimal import Decimal

import pytest
from django.urls import reverse

from audits.selectors.desk import Desk
from audits.selectors.sample import samples_of
from casework.services.acts import perform
from casework.services.uploads import read_again
from declarations.models import LedgerLine
from declarations.rules.sharing import Key
from declarations.selectors.annual_content import fingerprint, missing_from
from declarations.selectors.unit_reviews import reviewed_lines, unit_reviews
from declarations.services.annual import drafts
from declarations.services.annual.opening import open_report
from registry.models import Plant
from sheets import Options
from tests.annual import ask, upload
from tests.audits.books import certify, eligible, found, generate, latest, lines_at, opened
from tests.dossiers import verdict_of
from tests.markets import make_unit

HEADER = "date,unit,account,description,document,amount\n"
LEDGER = HEADER + "2025-03-01,M1,553,Filtros,F-1,100\n2025-03-02,,553,Taller,F-2,600\n2025-04-02,,555,Energía,F-3,400\n"


@pytest.fixture
def plant(panama):
    """M1 has 10 MW and a quarter of the MWh, and M2 has 15 MW."""
    units = [make_unit(panama.agent.organisation, code, capacity_mw=mw) for code, mw in (("M1", 10), ("M2", 15))]
    report = open_report(panama.agent.organisation, 2025, panama.agent)
    upload(report, panama.agent, LEDGER)
    generate(report, panama, units, 1000, 3000)
    return report, units


@pytest.mark.parametrize(
    ("key", "weights", "parts"),
    [
        ("mwh", (), (250, 750)),
        ("mw", (), (400, 600)),
        ("hours", ("4000", "1000"), (800, 200)),
        ("percentages", ("12.5", "87.5"), (125, 875)),
    ],
)
def test_each_key_splits_them_and_the_dossier_does_it_again(panama, plant, api, key, weights, parts):
    report, units = plant
    body = {"key": key, "weight": {str(unit.pk): weight for unit, weight in zip(units, weights, strict=False)}}
    draft = api(panama.agent).post(f"/api/v1/annual-reports/{report.pk}/draft/sharing/", body).json()
    assert [Decimal(unit["eligible"]) for unit in draft["units"]] == [100 + parts[0], parts[1]]
    assert [(Decimal(one["eligible"]), one["eligible_by_mwh"]) for one in draft["shares"]] == [
        (parts[0], "250.00"),
        (parts[1], "750.00"),
    ]
    certify(report, panama, units)
    verdict = verdict_of(report.case, panama.analyst)
    recomputed = {one.name: one.recomputed for _place, one in verdict.comparisons}
    assert (verdict.breaks, recomputed["M1 eligible"], [*recomputed["M2 shared"].values()]) == (
        [],
        100 + parts[0],
        [parts[1]],
    )


def test_nothing_is_certified_while_the_key_cannot_split(panama):
    report, units = opened(panama, "M1", "M2")
    upload(report, panama.agent, LEDGER)

    def lacking():
        return [
            message.render("en")
            for part, message in missing_from(latest(report), report.methodology)
            if part == "sharing"
        ]

    generate(report, panama, units[:1], 0)
    assert "not known for M2" in lacking()[0]
    generate(report, panama, units, 0, 0)
    assert ("0 for every unit" in lacking()[0], found(report, "shared_not_split")[0].amount) == (True, 1000)
    seen = fingerprint(latest(report))
    drafts.set_sharing(report, panama.agent, Key.MW, {})
    assert (lacking(), eligible(report), fingerprint(latest(report)) != seen) == ([], {"M1": 600, "M2": 500}, True)


@pytest.mark.parametrize(
    ("key", "weights", "fault"),
    [
        ("percentages", (60, 30), "suman 90"),
        ("percentages", (100, ""), "Indique un valor"),
        ("hours", (9000, 1), "8760"),
        ("hours", (0, 0), "Ninguna unidad"),
    ],
)
def test_the_page_refuses_a_key_that_cannot_be(panama, plant, web, key, weights, fault):
    report, units = plant
    typed = {f"weight.{unit.pk}": weight for unit, weight in zip(units, weights, strict=True)}
    assert (
        fault
        in web(panama.agent).post(reverse("declarations:draft_sharing", args=[report.pk]), {"key": key, **typed}).text
    )
    assert latest(report).backing.sharing_key == "mwh"


def test_the_reviewer_sees_the_key_and_the_trace_opens_to_the_shared_lines(panama, plant, web, api):
    report, units = plant
    typed = {f"weight.{units[0].pk}": "70", f"weight.{units[1].pk}": "30"}
    web(panama.agent).post(reverse("declarations:draft_sharing", args=[report.pk]), {"key": "percentages", **typed})
    certify(report, panama, units)
    page = web(panama.analyst).get(reverse("audits:figures", args=[report.pk])).text
    assert all(text in page for text in ("Porcentajes", "700.00", "Por MWh sería", "250.00"))
    own, part = unit_reviews(latest(report))[0].figure.inputs[0].inputs[0].inputs
    assert (own.value, part.value, [one.value for one in part.inputs]) == (100, 420, [600, 70, 100])
    for figure, document in ((own, "F-1"), (part.inputs[0], "F-2")):
        assert [line["document"] for line in lines_at(api(panama.analyst), report, figure.lines)[1]] == [document]
    assert "M1 + M2" in web(panama.analyst).get(reverse("declarations:ledger", args=[report.pk])).text


def test_reclassifying_a_shared_line_lowers_every_unit_by_its_part(panama, plant):
    report, units = plant
    certify(report, panama, units)
    line = LedgerLine.objects.get(document="F-2")
    desk = Desk(latest(report))
    tried = desk.trial(reviewed_lines([*desk.reviews.values()]).filter(pk=line.pk), "", "start_stop")
    assert [one.amount for one in tried] == [150, 450]
    perform(
        report.case,
        "reclassify",
        panama.analyst,
        {"line": line, "account": "553", "category": "start_stop", "reason": "Arranque."},
    )
    assert [review.reviewed.calculation.eligible for review in unit_reviews(latest(report))] == [200, 300]
    assert sorted(one.subject for one in found(report, "factor_differs")) == ["M1", "M2"]


def test_the_checks_and_the_sample_take_each_units_part_and_find_no_false_repeat(panama):
    report, units = opened(panama, "M1", "M2")
    upload(
        report, panama.agent, LEDGER + "2025-05-02,,550.1,Diésel para arranques,F-4,80\n2025-06-02,M2,553,Taller,F2,600"
    )
    certify(report, panama, units)
    [repeat] = found(report, "duplicate_document")
    desk = Desk(latest(report))
    assert ([line.document for line in desk.lines(repeat)], repeat.amount) == (["F-2"], 600)
    assert [one.amount for one in desk.lines_in_doubt] == [340, 340]
    assert [sample.population for sample in samples_of(report.case, 10)] == [640, 1140]


def test_a_correction_of_the_generation_splits_them_anew_and_leaves_the_filed_version(panama, plant, api):
    report, units = plant
    certify(report, panama, units)
    ask(report, "ask_adjustment", panama.analyst)
    generate(report, panama, units, 1000, 1000)
    certify(report, panama, units)
    versions = api(panama.analyst).get(f"/api/v1/annual-reports/{report.pk}/versions/").json()
    assert [[unit["eligible"] for unit in one["units"]] for one in versions] == [
        ["350.00", "750.00"],
        ["600.00", "500.00"],
    ]
    assert api(panama.analyst).get(f"/api/v1/annual-reports/{report.pk}/changes/").json()["lines"] == []
    assert verdict_of(report.case, panama.analyst).breaks == []


def test_a_plants_lines_stay_within_that_plant(panama):
    agent = panama.agent.organisation
    units = [make_unit(agent, code) for code in ("M1", "M2", "N1", "N2")]
    north = Plant.objects.create(organisation=agent, name="Norte")
    for unit in units[2:]:
        unit.plant = north
        unit.save()
    report = open_report(agent, 2025, panama.agent)
    generate(report, panama, units, 1, 1, 1, 1)
    upload(report, panama.agent, LEDGER)
    upload(report, panama.agent, HEADER + "2025-03-01,,553,,,8", plant=north)
    assert eligible(report) == {"M1": 600, "M2": 500, "N1": 4, "N2": 4}
    upload(
        report, panama.agent, HEADER + "2025-03-01,Norte,553,,,10\n2025-03-01,M1,553,,,1\n2025-03-01,Común,553,,,400"
    )
    assert eligible(report) == {"M1": 101, "M2": 100, "N1": 105, "N2": 105}


def test_an_unknown_unit_may_be_answered_as_shared(panama, plant, work):
    report, _units = plant
    sent = upload(report, panama.agent, HEADER + "2025-03-01,Taller central,553,,,8")
    [question] = sent.questions()
    read_again(sent, panama.agent, Options().answer(question, question.choices[-1][0]))
    work()
    assert eligible(report) == {"M1": 2, "M2": 6}


def test_a_part_that_falls_to_another_technology_is_told(panama):
    units = [make_unit(panama.agent.organisation, *unit) for unit in (("M1", "engine"), ("V1", "steam"))]
    report = open_report(panama.agent.organisation, 2025, panama.agent)
    upload(report, panama.agent, HEADER + "2025-03-01,,512,,,100\n2025-03-01,,555,,,10")
    generate(report, panama, units, 1, 1)
    assert (eligible(report), found(report, "shared_left_out")[0].amount) == ({"M1": 5, "V1": 55}, 50)
