"""From a wheel and from a git address, into new environments outside the checkout."""

import csv
import shutil
import sys
from pathlib import Path

import requests

from tests.pdfs import pdf_text
from tests.remote import Filer, token_of
from tests.stack import Stack
from tests.wheels import commit_copy, install, run


def new_filer(site):
    from registry.models import Organisation
    from tests.markets import make_organisation, make_person, make_unit

    organisation = make_organisation("PA", "agent", "Generadora Nueva")
    unit, firm = make_unit(organisation), Organisation.objects.filter(kind="audit_firm").first()
    return Filer(site, token_of(make_person(organisation, "agent")), unit.pk, unit.code, firm.pk)


def files_in(site):
    [record] = site.glob("veedor-*.dist-info/RECORD")
    return {tuple(row) for row in csv.reader(record.read_text().splitlines()) if "/" in row[0] and row[0][0] != "."}


def sign_in(stack, role):
    rows = csv.DictReader((stack.data / "demo-sign-ins.csv").read_text("utf-8").splitlines())
    person = next(row for row in rows if row["role"] == role and row["featured"])
    assert person["password"] in stack.log
    browser, address = requests.Session(), f"{stack.url}/accounts/login/"
    browser.trust_env = False
    browser.get(address)
    form = {"login": person["email"], "password": person["password"]}
    return browser, browser.post(address, form | {"csrfmiddlewaretoken": browser.cookies["csrftoken"]})


def test_the_installed_product_runs_the_demo_and_the_main_job(tmp_path, demo):
    source = commit_copy(tmp_path / "source")
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, folder=source)
    from_wheel = install(next(tmp_path.glob("*.whl")), tmp_path / "wheel")
    from_git = install(f"git+{source.as_uri()}", tmp_path / "git")
    differences = {name for name, *_digest in files_in(from_wheel) ^ files_in(from_git)}
    assert {Path(name).name for name in differences} <= {"direct_url.json"}
    assert (from_wheel / "declarations/guide.md").exists()

    with Stack(tmp_path / "elsewhere", program=[tmp_path / "git/bin/veedor"], PYTHONPATH="") as stack:
        shutil.copytree(demo, stack.data)
        stack.start("--demo")
        filer = stack.call(new_filer, stack.url).prepare()
        filer.certify()
        assert "7.2500" in pdf_text(filer.receipt())
        browser, home = sign_in(stack, "analyst")
        assert "Expedientes que esperan" in home.text
        assert "Generadora Nueva" in browser.get(f"{stack.url}/pa/reports/{filer.case}/").text
        assert browser.get(f"{stack.url}/static/veedor.css").ok
        assert "Traceback" not in stack.log
