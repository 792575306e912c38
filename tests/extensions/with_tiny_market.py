"""Run by `test_markets.py`, in a copy of the product to which `tiny_market/` was added."""

import io
import os
from datetime import date

import pytest
from django.core.management import call_command
from pypdf import PdfReader

from casework.models import Case
from casework.services.dossiers import export_dossier
from config import demo
from config.demo.installation import featured_sign_ins, install_demo
from registry.models import User
from tests.commands import command_json, run_command
from tests.pdfs import pdf_text


@pytest.fixture
def agent(db, monkeypatch):
    assert [part.__name__ for part in demo.PARTS[-2:]] == ["surveillance.demo.days", "tariffs.demo"]
    monkeypatch.setattr(demo, "PARTS", demo.PARTS[-1:])
    install_demo(date(2026, 3, 2))
    assert [(row["market"], row["role"]) for row in featured_sign_ins()] == [
        ("Uruguay", "supervisor"),
        ("Uruguay", "agent"),
    ]
    return User.objects.get(role="agent")


def test_it_needs_no_migration_of_the_cores(db, settings):
    settings.MIGRATION_MODULES = {}
    call_command("makemigrations", "--check", "--dry-run")


def test_its_calculation_needs_no_data_folder(tmp_path):
    finished = run_command("tariff", "2000", "--json", env=os.environ | {"VEEDOR_DATA": str(tmp_path / "data")})
    assert (finished.stdout, (tmp_path / "data").exists()) == ('{"tariff": "2200.0", "findings": []}\n', False)


def test_its_pages_menu_guide_and_endpoints_are_its_own_markets_alone(agent, panama, web, api):
    assert 'href="/uy/tariffs/"' in web(agent).get("/").text
    assert "Tarifa del año" in web(agent).get("/uy/tariffs/").text
    assert api(agent).get("/api/v1/uy/tariffs/").json() == {"count": 1}
    guides = [web(person).get("/guide/").text for person in (agent, panama.agent)]
    assert [("Declare su precio" in guide, "informe anual" in guide) for guide in guides] == [(1, 0), (0, 1)]
    assert 'href="/uy/tariffs/"' not in web(panama.agent).get("/").text
    assert web(panama.agent).get("/uy/tariffs/").status_code == 403


def test_its_case_ends_in_a_letter_and_a_dossier_that_is_recomputed(agent, api, work, tmp_path):
    case = Case.objects.get()
    assert api(agent).post(f"/api/v1/cases/{case.pk}/tariff/file/", {"price": "2000"}).json()["state"] == "filed"
    work(letters=True)
    letter = case.notices.get().document.read()
    assert "Su tarifa es UYU 2.200,00." in pdf_text(letter)
    assert round(PdfReader(io.BytesIO(letter)).pages[0].mediabox.width) == 595  # A4, in points.
    with export_dossier(Case.objects.get(), agent) as dossier:
        (tmp_path / "dossier.zip").write_bytes(dossier.read())
    [figure] = command_json("verify_dossier", tmp_path / "dossier.zip")["figures"]
    assert (figure["recomputed"], figure["agrees"]) == ("2200.0", True)
