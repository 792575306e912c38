"""By difference: two markets in which only the rivals' figures differ look the same to an agent."""

import io
import re
from datetime import date, datetime
from decimal import Decimal
from itertools import product
from zipfile import ZipFile

import pytest
import time_machine
from django.apps import apps
from django.db import connection
from django.test import Client
from django.urls import reverse
from matplotlib.figure import Figure

from casework.models import Case, Finding, Mail
from casework.selectors import events_for
from casework.services.acts import perform
from casework.services.dossiers import export_dossier
from casework.services.jobs import run_waiting_jobs
from casework.services.sweeps import run_sweeps
from declarations.models import PublishedCost
from declarations.rules.costs_in_force import as_told
from declarations.services.annual import drafts
from declarations.services.dispatch import publish_week
from declarations.services.special_cases import claim_special_case
from declarations.services.weekly import start_declaration
from figures import trace
from figures.markets import Market
from figures.messages import Message
from portal.lists import ListPage
from registry.models import Unit
from tests.access.expectations import declared, routes
from tests.access.walk import undone
from tests.annual import a_file, approve, complete_draft, escalate, filed_report
from tests.declarations.costs import TYPED, WEEK, send_file
from tests.efficiency.accepted import make_curve, make_start_stop
from tests.markets import make_market, make_organisation, make_person, make_unit

# For each rival: its engines' factor, its steam unit's and its gas turbine's, and the gallons of an engine's start.
# What the CND applies to the agent is the same in both: the engines' lowest factor, 3, and the lowest start, 40.
ONE = [("3", "4.1", "5.2", "40"), ("3.1", "4.6", "5.9", "55"), ("3.2", "4.9", "6.3", "70")]
OTHER = [("7.3", "9.4", "8.8", "90"), ("7.2", "2.2", "1.7", None), ("3", "6.6", "7.7", "40")]
# Each comes from a secret, a salted hash or the process's count of popovers.
RANDOM = re.compile(
    r'(csrfmiddlewaretoken" value=|CSRFToken": |request_key" value=)"[\w-]+|\b[0-9A-Z]{5}(-[0-9A-Z]{5})+'
    r'|trace-\d+|(?<!"digest":")\b(?=\d*[a-f])[0-9a-f]{12,64}\b'
)


def build(figures, move_to):
    people = make_market(Market.PANAMA)
    others = [make_person(make_organisation("PA", "agent", f"Generadora {name}"), "agent") for name in ("Dos", "Tres")]
    rivals, agent = [people.rival, *others], people.agent
    for rival, (engine, steam, turbine, start) in zip(rivals, figures, strict=True):
        kinds = {"R1": "engine", "R2": "engine", "V1": "steam", "T1": "gas_turbine"}
        units = [make_unit(rival.organisation, code, technology) for code, technology in kinds.items()]
        curve = make_curve(units[0], loads=(0, 10, 16))
        if start:
            make_start_stop(curve, "start", start, "0")
        report = rival_report(people, rival, dict(zip(units, (engine, engine, steam, turbine), strict=True)))
        approve(report, people)
    round_the_ids()
    report = filed_report(people, [make_unit(agent.organisation)])
    run_waiting_jobs(["default", "bulk"])
    escalate(report, people, "6")
    perform(report.case, "no_objection", people.regulator)
    move_to("2026-06-10 09:00")
    for person in (*rivals, agent):
        round_the_ids()
        declaration = start_declaration(person, WEEK)
        codes = person.organisation.plants.get().units.values_list("code", flat=True)
        own = {} if person == agent else {"heat_value": str(150_000 + int(Decimal(figures[0][1]) * 100))}
        perform(declaration.case, "file", person, {"lines": [TYPED | own | {"line": code} for code in codes]})
    case = publish_week(people.analyst, WEEK, accept_gaps=True).dispatch_week.case
    send_file(
        case, "upload_events", people.analyst, "unidad,evento,inicio,fin\nM1,arranque,2026-06-13 01:00,2026-06-13 02:00"
    )
    dummies = [
        make_unit(agent.organisation, f"D{number}", kind) for number, kind in enumerate(("steam", "gas_turbine"))
    ]
    claim_special_case(agent, dummies[0], 2025, "not_dispatched", "lowest_peer", "Sin despacho.", a_file())
    move_to("2026-06-17 09:00")
    round_the_ids()
    start_declaration(agent, date(2026, 6, 20))
    run_sweeps()
    return agent


def rival_report(people, rival, factors):
    ledger = "".join(f"2025-06-30,{unit.code},555,{Decimal(factor) * 24000}\n" for unit, factor in factors.items())
    report = complete_draft(people, list(factors), f"date,unit,account,amount\n{ledger}", agent=rival)
    drafts.set_factors(report, rival, {unit.pk: (Decimal(factor), "incurred") for unit, factor in factors.items()})
    round_the_ids()
    perform(report.case, "certify", rival)
    return report


def round_the_ids():
    """The rivals have more findings in one market than in the other, and all findings share one series of ids."""
    with connection.cursor() as cursor:
        cursor.execute("UPDATE sqlite_sequence SET seq = (seq / 1000 + 1) * 1000 WHERE name = 'casework_finding'")


def rows_of(subject, agent):
    """All the agent's rows of a kind, and one of a rival's."""
    if "." in subject:
        rows = list(apps.get_model(subject).objects.order_by("-pk").values_list("pk", flat=True))
        return rows[:8] + rows[-1:]
    cases = Case.objects.all() if subject == "case" else Case.objects.filter(procedure__in=subject.split("+"))
    return [*cases.filter(organisation=agent).values_list("pk", flat=True), *cases.values_list("pk", flat=True)[:1]]


def addresses(agent):
    values = {
        "unit": Unit.objects.filter(plant__organisation=agent).values_list("pk", flat=True),
        "line": [row.costs.line.key for row in PublishedCost.objects.filter(organisation=agent)],
        "week": [WEEK, date(2026, 6, 20)],
        "year": [2025],
        "case": ["not_dispatched"],
    }
    for name, route in routes().items():
        expected = declared()[name]
        is_ours = expected.app in ("audits", "casework", "declarations", "efficiency", "registry")
        if is_ours and "get" in route.methods and "agent" in expected.roles_for("get") - {"visitor"} and ":" in name:
            own = values | ({"pk": rows_of(expected.subject, agent)} if "pk" in route.arguments else {})
            for chosen in product(*(own.get(argument, ()) for argument in route.arguments)):
                address = reverse(name, kwargs=dict(zip(route.arguments, chosen, strict=True)))
                yield f"{address}?traces=1"
                if name == "declarations:week" or (isinstance(route.view, type) and issubclass(route.view, ListPage)):
                    yield f"{address}?export=csv"


def readable(content):
    if not content.startswith(b"PK"):
        return content.decode(errors="replace")
    with ZipFile(io.BytesIO(content)) as archive:
        names = [name for name in archive.namelist() if name.endswith((".json", ".xml", ".txt", ".csv", ".html"))]
        return "\n".join(archive.read(name).decode() for name in names)


def all_that_it_can_fetch(figures):
    with undone(), time_machine.travel(0, tick=False) as clock:

        def move_to(moment):
            clock.move_to(Market.PANAMA.local(datetime.fromisoformat(moment)).timestamp())

        move_to("2026-01-20 09:00")
        agent = build(figures, move_to)
        (client := Client()).force_login(agent)
        fetched = {}
        for address in list(addresses(agent.organisation)):
            answer = client.get(address)
            fetched[address] = f"{answer.status_code} {readable(answer.getvalue())}"
        for case in agent.organisation.cases.all():
            with export_dossier(case, agent) as file:
                fetched[f"dossier {case.number}"] = readable(file.read())
        mail = [it for it in Mail.objects.order_by("pk") if agent.email in it.addresses]
        fetched["mail"] = "\n".join(f"{it.subject} {it.body}" for it in mail)
        peer_findings = Finding.objects.filter(code="far_from_peers", case__organisation=agent.organisation).count()
        return {address: RANDOM.sub("·", text) for address, text in fetched.items()}, peer_findings


@pytest.mark.slow
@pytest.mark.once
def test_nothing_that_an_agent_can_fetch_depends_on_a_rivals_figures(db, monkeypatch, settings):
    if connection.vendor != "sqlite":
        pytest.skip("only SQLite gives the same ids again after a rollback")
    settings.VEEDOR_REQUESTS_PER_MINUTE = 10**9
    monkeypatch.setattr(Figure, "savefig", lambda *_arguments, **_options: None)
    (one, flagged), (other, flagged_too) = map(all_that_it_can_fetch, (ONE, OTHER))
    assert (flagged, flagged_too) == (1, 0)
    assert {(one | other)[address][:3] for address in one.keys() ^ other.keys()} <= {"404"}
    assert sum(text.startswith("200") for text in one.values()) > 250
    assert "80.00" in one["/pa/costs/2026-06-13/post-dispatch/?traces=1"]  # A rival's 40 gallons at 2.00.
    differences = {it: first_difference(one[it], other[it]) for it in one.keys() & other.keys() if one[it] != other[it]}
    assert not list(differences), "\n".join(map(str, list(differences.items())[:10]))


def first_difference(one, other):
    at = next((at for at, pair in enumerate(zip(one, other, strict=False)) if len(set(pair)) > 1), len(one))
    return one[max(0, at - 80) : at + 40], other[max(0, at - 80) : at + 40]


def test_a_start_cost_stored_by_the_first_release_no_longer_names_the_rival():
    formula = Message.from_json({"en": "No test supports it: the lowest of 3 costs of other agents", "es": "… 3 …"})
    told = as_told(trace.Figure(Message("Start"), Decimal(80), formula=formula, source="PA-2026-0007"))
    assert (told.value, told.source, "3" in str(told.formula)) == (80, "", False)


def test_the_agents_timeline_does_not_show_that_an_internal_finding_was_decided(unit, panama):
    case = filed_report(panama, [unit]).case
    secret, shown = (
        Finding.objects.create(case=case, code="far", severity="warning", message=Message("Findings"), is_internal=it)
        for it in (True, False)
    )
    for findings in ([secret], [secret, shown]):
        perform(case, "decide_findings", panama.analyst, {"findings": findings, "decision": "confirmed"})
    assert [it.data["findings"] for it in events_for(panama.agent).filter(kind="decide_findings")] == [[shown.pk]]
