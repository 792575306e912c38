"""ASEP hears both sides."""

import re
from decimal import Decimal

import pytest

from casework.services.acts import perform
from casework.services.notices import acknowledge
from tests.annual import a_file, approve, ask, at, audit, filed_report
from tests.governing.steps import efficient_cost
from tests.markets import make_unit
from tests.office.steps import letter, open_terms, page_of, recipients, words
from tests.pdfs import pdf_text

REWARD = "Premia al agente: sobre la energía del año informado le da B/. 42,000.00 más"  # (9 − 7.25) × 24,000


@pytest.fixture
def in_dispute(panama, unit):
    """M1 is audited at 6.00 against 7.25, M2 passes, and the only peer has 9.00."""
    peer = make_unit(panama.rival.organisation, "R1", capacity_mw="40", fuel="Diésel")
    approve(filed_report(panama, [peer], declared="9", agent=panama.rival), panama)
    other = make_unit(panama.agent.organisation, "M2")
    report = filed_report(panama, [unit, other])
    ask(report, "order_audit", panama.analyst, firm=panama.auditor.organisation)
    results = {
        "audited": {str(unit.pk): Decimal(6), str(other.pk): Decimal("7.2")},
        "report_file": a_file("auditoria.pdf"),
    }
    perform(report.case, "file_results", panama.auditor, results | {"accounts": {f"{unit.pk}:555": Decimal(144000)}})
    ask(report, "request_information", panama.analyst)
    with at("2026-01-22 10:00"):
        acknowledge(letter(report.case, "information_request"), panama.agent)
        position = {"text": "La energía se compró <con> la unidad en servicio.", "evidence": a_file("bitacora.pdf")}
        perform(report.case, "give_information", panama.agent, position)
    with at("2026-01-26 10:00"):
        yield report.case


@pytest.fixture
def escalated(in_dispute, panama):
    perform(in_dispute, "escalate", panama.supervisor, {"text": "La bitácora no lo prueba."})
    return in_dispute


def test_the_letter_has_what_a_lawyer_needs(escalated, panama, api, work):
    sent = letter(escalated, "escalation")
    for text in (
        "La energía se compró <con> la unidad en servicio.",
        f"Nota {letter(escalated, 'information_request').number}: Requerimiento de información adicional",
        "acuse de recibo el 22 ene 2026",
        "174,000.00 144,000.00 -30,000.00",
        "Del 4 de abril de 2026 al 2 de abril de 2027 42,000.00 72,000.00",
        "Por qué el valor supletorio y no el auditado.",
        "Queman distinto combustible.",
        "Una tiene más del doble de capacidad",
        "conservan su valor declarado: Central Generadora Ejemplo M2, 7.2500",
        "no fue posible consensuar",
        REWARD,
    ):
        assert text in words(sent)
    assert re.search(r"555 \D+ 174,000.00", words(sent))
    assert sorted(it.name for it in sent.enclosures.all()) == ["auditoria.pdf", "bitacora.pdf"]
    assert api(panama.regulator).get(f"/api/v1/documents/{sent.enclosures.first().pk}/content/").status_code == 200
    work(letters=True)
    sent.refresh_from_db()
    assert "Cronología" in pdf_text(sent.document.read())
    assert "Rival" not in letter(escalated, "escalation_advice").body


def test_a_silent_agent_is_not_said_to_have_disagreed(panama, unit):
    efficient_cost(panama, "5")
    report = filed_report(panama, [unit])
    audit(report, panama, "6")
    ask(report, "request_information", panama.analyst)
    with at("2026-02-02 10:00"):
        perform(report.case, "escalate", panama.supervisor, {"text": "Venció el plazo."})
    for kind in ("escalation", "escalation_advice"):
        said = words(letter(report.case, kind))
        asked = letter(report.case, "information_request").number
        assert f"no respondió a la nota {asked}, cuyo plazo venció el 30 de enero" in said
        assert not any(text in said for text in ("consensuar", "alcanzado un acuerdo", "Premia"))


def test_the_act_and_aseps_pages_say_that_the_fallback_rewards_the_agent(in_dispute, panama, web, api):
    supervisor = web(panama.supervisor, confirms=False)
    assert REWARD in words(supervisor.get(page_of(in_dispute, "escalate")))
    assert "Premia" in str(
        supervisor.post(page_of(in_dispute, "escalate"), {"text": "X"}).context["rehearsal"].warnings[0]
    )
    perform(in_dispute, "escalate", panama.supervisor, {"text": "X"})
    for address in (f"/cases/{in_dispute.pk}/", page_of(in_dispute, "no_objection"), page_of(in_dispute, "object")):
        assert REWARD in words(web(panama.regulator).get(address, follow=True))
    found = api(panama.regulator).get(f"/api/v1/annual-reports/{in_dispute.pk}/escalation/").json()
    assert "Premia" in found["proposals"][0]["reward"]


def test_asep_asks_each_side_and_the_agent_reads_nothing_of_its_peer(escalated, panama, call, web, api):
    call(panama.regulator, escalated, "ask_more", text="¿Es comparable Generadora Rival?")
    call(panama.regulator, escalated, "ask_more", text="Aporten las facturas.", of="agent", answer_by="2026-02-20")
    assert [it for it in open_terms(escalated) if it[0] != "own_target"] == [
        ("inform_regulator", "2026-02-05"),
        ("inform_regulator", "2026-02-20"),
    ]
    call(
        panama.analyst,
        escalated,
        "inform_regulator",
        text="Generadora Rival es mayor.",
        attachments=[a_file("rival.pdf")],
    )
    call(
        panama.agent,
        escalated,
        "add_position",
        text="Van las facturas.",
        attachments=[a_file("a.pdf"), a_file("b.pdf")],
    )
    assert recipients(letter(escalated, "position")) == [("ASEP", False), ("CND", True)]
    assert not escalated.obligations.filter(code="inform_regulator", state="open").exists()
    seen = words(web(panama.regulator).get(page_of(escalated, "no_objection")))
    assert all(text in seen for text in ("Van las facturas.", "b.pdf", "Generadora Rival es mayor."))
    call(
        panama.regulator,
        escalated,
        "no_objection",
        resolution=a_file("rival-resolucion.pdf"),
        outside_reference="AN 123-Elec",
    )
    decision = letter(escalated, "no_objection")
    assert ([it.name for it in decision.enclosures.all()], decision.outside_reference) == (
        ["rival-resolucion.pdf"],
        "AN 123-Elec",
    )
    for kind in ("events", "documents", "notices"):
        assert "rival" not in api(panama.agent).get(f"/api/v1/{kind}/").content.decode().lower()
    call(panama.agent, escalated, "add_position", 409, text="Tarde.")


def test_the_check_gives_each_factor_under_its_own_heading(in_dispute, panama, web):
    page = words(web(panama.supervisor, confirms=False).post(page_of(in_dispute, "escalate"), {"text": "X"}))
    assert "Con este acto Declarado Auditado Recalculado Días en que regirá M1 9.0000 7.2500 6.0000 7.2500" in page


def test_a_position_on_paper_keeps_its_day_though_the_case_was_escalated_since(escalated, panama, call, web):
    paper = {"scan": a_file("escrito.pdf"), "received_on": "2026-01-23", "text": "Insistimos en ello."}
    call(panama.analyst, escalated, "record_add_position", **paper)
    page = words(web(panama.regulator).get(f"/pa/reports/{escalated.pk}/escalation/"))
    assert all(text in page for text in ("Insistimos en ello.", "23 de enero de 2026"))


@pytest.mark.parametrize(
    ("text", "count"), [("Central Generadora Rival R1 no es comparable.", 1), ("Falta un dato.", 0)]
)
def test_whoever_names_the_peer_in_a_letter_to_the_agent_is_warned(escalated, panama, call, text, count):
    shown = call(panama.supervisor, escalated, "withdraw", query="?dry_run=1", text=text)
    assert sum("nombra a otro agente" in warning for warning in shown["warnings"]) == count
