from datetime import date
from decimal import Decimal

import pytest

from casework.services.acts import perform
from declarations.models import SpecialCaseClaim
from declarations.selectors.special_cases import granted_factor
from declarations.services.annual import drafts
from declarations.services.special_cases import claim_special_case
from portal.errors import RefusedError
from registry.models import Unit
from tests.annual import a_file, approve, at, complete_draft, filed_report, plain_ledger, upload
from tests.declarations.costs import text_of
from tests.markets import make_unit


@pytest.fixture
def idle(june, panama):
    """Its 2024 factor was 7.25, and its draft on 2025 has four idle months. The rival's diesel engine is no peer."""
    unit = make_unit(panama.agent.organisation)
    bunker, diesel = (
        make_unit(panama.rival.organisation, "R1"),
        make_unit(panama.rival.organisation, "R2", fuel="Diésel"),
    )
    with at("2025-01-20 09:00"):
        approve(filed_report(panama, [unit], year=2024), panama)
        report = complete_draft(panama, [bunker, diesel], declared="6.5", year=2024, agent=panama.rival)
        upload(report, panama.rival, plain_ledger([bunker], "6.5", 2024) + "\n2024-06-30,R2,555,Energía,72000")
        drafts.set_factors(report, panama.rival, {diesel.pk: (Decimal(3), "incurred")})
        perform(report.case, "certify", panama.rival)
        approve(report, panama)
    unit.report = complete_draft(panama, [unit])
    drafts.set_generation(
        unit.report, panama.agent, {unit.pk: {m: Decimal(0 if m < 5 else 2000) for m in range(1, 13)}}
    )
    return unit


def test_detection_and_each_permitted_basis_side_by_side(idle, panama, api, web):
    address = f"/api/v1/special-cases/2025/{idle.pk}/"
    not_dispatched, low = api(panama.agent).get(address).json()
    assert (not_dispatched["is_mandatory"], low["detected"]) == (True, None)
    assert "de enero a abril" in not_dispatched["detected"]
    values = {ground: it["value"] and Decimal(it["value"]) for ground, it in not_dispatched["factors"].items()}
    assert values == {"last_year": Decimal("7.25"), "lowest_peer": None, "expected": None}
    page = f"/pa/special-cases/2025/{idle.pk}/"
    assert not [text for text in ("Rival", "6.5000") if text in text_of(web(panama.agent).get(page))]
    assert "Central Generadora Rival R1" in text_of(web(panama.analyst).get(page))
    assert api(panama.analyst).get(address).json()[0]["detected"] is None, "The draft is the agent's alone."
    assert api(panama.rival).get(address).status_code == 404
    assert "despach" in text_of(web(panama.agent).get("/pa/special-cases/")).partition("<tbody")[2]


def test_a_claim_and_its_decision_are_recorded(idle, panama, web):
    address = f"/pa/special-cases/2025/{idle.pk}/not_dispatched/"
    web(panama.agent).post(address, {"ground": "lowest_peer", "grounds": "Sin despacho.", "evidence": a_file()})
    claim = SpecialCaseClaim.objects.get()
    assert granted_factor(idle, 2025) is None
    staff, agent = (text_of(web(it).get(f"/pa/requests/{claim.pk}/")) for it in (panama.analyst, panama.agent))
    assert ("7.2500" in staff, "6.5000" in staff, "6.5000" in agent) == (True, True, False)
    with pytest.raises(RefusedError, match="sigue pendiente"):
        claim_special_case(panama.agent, idle, 2025, "not_dispatched", "last_year", "Otra.", a_file())
    perform(claim.case, "grant", panama.analyst)
    assert granted_factor(idle, 2025) == Decimal("6.5")
    assert "6.5000" in claim.case.notices.get().body


@pytest.mark.parametrize(
    ("since", "case", "ground", "cause"),
    [
        (date(2025, 9, 30), "late_entry", "design", "descartan"),
        (date(2025, 10, 1), "late_entry", "last_year", "solo permite"),
        (date(2025, 10, 1), "late_entry", "expected", "Indique el factor"),
        (date(2010, 1, 1), "low_generation", "design", "solo permite"),
        (date(2010, 1, 1), "low_generation", "three_year_mean", "2022, 2023, 2024"),
        (date(2026, 1, 1), "late_entry", "design", "no tiene informe"),
    ],
)
def test_claims_that_the_article_does_not_allow(june, panama, api, since, case, ground, cause):
    unit = make_unit(panama.agent.organisation, in_service_on=since)
    claim = {"unit": unit.pk, "year": 2025, "special_case": case, "ground": ground, "design": "5", "grounds": "Motivo."}
    response = api(panama.agent).post(
        "/api/v1/special-case-claims/", claim | {"evidence": a_file()}, format="multipart"
    )
    assert response.status_code == 409
    assert cause in response.json()["detail"]


def test_a_granted_case_supports_the_factor_of_the_annual_report(idle, panama):
    def errors_when_declaring(factor):
        drafts.set_factors(idle.report, panama.agent, {idle.pk: (Decimal(factor), "special_case")})
        return list(idle.report.case.findings.filter(severity="error").values_list("code", flat=True))

    assert errors_when_declaring("6.5") == ["special_case_not_granted"]
    claim = claim_special_case(panama.agent, idle, 2025, "not_dispatched", "lowest_peer", "Sin despacho.", a_file())
    perform(claim.case, "grant", panama.analyst)
    assert errors_when_declaring("7") == ["factor_differs"]
    assert errors_when_declaring("6.5") == []


def test_a_filed_report_gets_a_finding_when_its_special_case_is_revoked(idle, panama):
    claim = claim_special_case(panama.agent, idle, 2025, "not_dispatched", "lowest_peer", "Sin despacho.", a_file())
    perform(claim.case, "grant", panama.analyst)
    drafts.set_factors(idle.report, panama.agent, {idle.pk: (Decimal("6.5"), "special_case")})
    perform(idle.report.case, "certify", panama.agent)
    perform(claim.case, "revoke", panama.supervisor, {"text": "Hubo despacho."})
    assert granted_factor(idle, 2025) is None
    assert [it.code for it in idle.report.case.findings.filter(severity="error")] == ["special_case_not_granted"]
    with pytest.raises(RefusedError):
        perform(idle.report.case, "propose_approval", panama.analyst)


def test_a_retired_unit_is_no_existing_peer(idle, panama):
    Unit.objects.filter(code="R1").update(retired_on=date(2026, 3, 31))
    claim = claim_special_case(panama.agent, idle, 2025, "not_dispatched", "lowest_peer", "Sin despacho.", a_file())
    with pytest.raises(RefusedError, match="Ninguna otra central"):
        perform(claim.case, "grant", panama.analyst)
