"""Each party reads every page, export, dossier and endpoint of cases and tenders that admits its role."""

import io
import logging
import re
import zipfile
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import URLResolver, get_resolver

from casework.models import Case, Document, Event, Job, Mail, Notice, Upload
from casework.services.acts import perform
from evaluations.models import Bid, Tender
from evaluations.services.bids import start_bid
from tests.evaluations.tenders import act, as_typed, close, sealed

# Each as it is stored, and as a page writes it.
OFFER = ("Reservada", "19873.41", "19.873,41", "anexo-reservado")
PRICES = ("6.48291", "6,48291")
NEVER_OPENED = ("Retirada7", "Borrador7", "Reemplazada7", "planilla-reservada")
SECRETS = (*OFFER, *PRICES, *NEVER_OPENED)
GAP = re.compile(r"<int:\w+>|\(\?P<pk>[^)]*\)")


def routes(patterns, prefix=""):
    for pattern in patterns:
        route = prefix + str(pattern.pattern).strip("^$")
        if isinstance(pattern, URLResolver):
            yield from routes(pattern.url_patterns, route)
        else:
            yield route, pattern.callback


def ids_for(route):
    models = {"tenders/offers": Bid, "tender-offers": Bid, "tenders": Tender, "documents": Document}
    models |= {"notices": Notice, "uploads": Upload, "jobs": Job}
    model = next((model for part, model in models.items() if re.search(f"{part}/({GAP.pattern})", route)), Case)
    return model.objects.values_list("pk", flat=True)


def addresses_open_to(person):
    for route, view in routes(get_resolver().url_patterns):
        door = getattr(view, "view_class", None) or getattr(view, "cls", None)
        is_read = "get" in view.actions if hasattr(view, "actions") else hasattr(door, "get")
        if (
            is_read
            and door.__module__.startswith(("casework", "evaluations"))
            and person.role in getattr(door, "roles", ())
        ):
            for pk in ids_for(route):
                address = "/" + re.sub(r"<slug:\w+>", "seal", GAP.sub(str(pk), route))
                yield f"{address}?q=R" if route.endswith("search/") else address
                if hasattr(door, "get_columns") and not GAP.search(route):
                    yield f"{address}?export=csv"


def text_of(content):
    if not content.startswith(b"PK"):
        return content.decode(errors="replace")
    archive = zipfile.ZipFile(io.BytesIO(content))
    return " ".join(name + text_of(archive.read(name)) for name in archive.namelist())


def secrets_seen_by(person, web):
    client = web(person)
    text = " ".join(text_of(client.get(address).getvalue()) for address in dict.fromkeys(addresses_open_to(person)))
    return {secret for secret in SECRETS if secret in text}


@pytest.fixture
def secrets(argentina, web, work, tender, document, caplog, settings):
    """An offer that replaced another, a withdrawn one, a draft from a file, and the prices."""
    settings.VEEDOR_REQUESTS_PER_MINUTE = 10**6
    caplog.set_level(logging.INFO)
    client, example = web(argentina.agent), document["offers"][0]
    bid = sealed(tender, argentina.agent, example | {"id": "Reemplazada7"})
    typed = as_typed(document, "combined-cycle") | {"id": "Reservada", "price": "19873.41"}
    client.post(f"/ar/tenders/offers/{bid.pk}/edit/", typed, headers={"HX-Request": "true"})
    client.post(f"/ar/tenders/offers/{bid.pk}/edit/", typed)
    act(client, bid.case, "seal", attachment=SimpleUploadedFile("anexo-reservado.txt", b"Reservada"))
    other = sealed(tender, argentina.agent, example | {"id": "Retirada7"})
    file = SimpleUploadedFile("planilla-reservada.csv", b"id,price\nBorrador7,x\n")
    client.post(f"/ar/tenders/offers/{other.pk}/upload/", {"file": file})
    work()
    perform(other.case, "withdraw", argentina.agent)
    start_bid(tender, argentina.agent, example | {"id": "Borrador7"})
    prices = {"gas": Decimal("6.48291"), "gas_oil": Decimal(400)}
    perform(tender.case, "seal_prices", argentina.regulator, {"prices": prices})


@pytest.mark.slow
@pytest.mark.once
def test_before_the_opening_each_secret_is_its_owner_s_alone(argentina, administrator, web, secrets, caplog):
    for person in (argentina.supervisor, argentina.rival, administrator):
        assert secrets_seen_by(person, web) == set(), person
    assert secrets_seen_by(argentina.regulator, web) == set(PRICES)
    assert secrets_seen_by(argentina.agent, web) == {*OFFER, *NEVER_OPENED}

    record = [list(model.objects.values()) for model in (Case, Event, Notice, Job, Mail)]
    assert [secret for secret in SECRETS if secret in repr(record) + caplog.text] == []


@pytest.mark.slow
@pytest.mark.once
def test_the_opening_reveals_only_the_envelopes_in_force_and_not_to_rivals(argentina, web, work, tender, secrets):
    close(tender)
    perform(tender.case, "open", argentina.supervisor)
    work()
    assert secrets_seen_by(argentina.supervisor, web) == {*OFFER, *PRICES}
    assert secrets_seen_by(argentina.rival, web) == set(PRICES)


def test_a_dry_run_of_the_opening_is_no_way_to_look_inside(argentina, api, tender, secrets):
    close(tender)
    dry = api(argentina.supervisor).post(f"/api/v1/cases/{tender.pk}/tender/open/?dry_run=true")
    assert dry.status_code == 200
    assert [secret for secret in SECRETS if secret in dry.text] == []
    assert Tender.objects.get().opened_at is None
