"""Each release's database, backup and dossiers open whole, and a backup carries it from SQLite to PostgreSQL."""

import hashlib
import io
import json
from datetime import timedelta
from decimal import Decimal
from zipfile import ZipFile

import pytest
from django.apps import apps
from django.core import serializers
from django.core.management import call_command
from django.db import DatabaseError, connection

from casework.models import Event, Job, Notice
from casework.services.cases import add_note
from casework.services.jobs import JOB_KINDS, run_next_job
from config.management.commands.verify_dossier import Command as VerifyDossier
from declarations.models import FirstWeeklyFactor, OmFactor, UnitReport
from declarations.selectors.governing import FactorRecord
from registry.models import User
from tests.installations import RELEASES, kept_with
from tests.servers import PostgreSQL
from tests.stack import Stack


def hash_of(rows):
    text = json.dumps(rows, default=lambda it: it.to_json() if hasattr(it, "to_json") else str(it), sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()


def read_everything():
    """The digest of every row of the product's own, as its model reads it."""
    digests = {}
    for model in apps.get_models():
        if model._meta.app_label not in ("auth", "contenttypes", "sessions"):
            rows = serializers.serialize("python", model._base_manager.order_by("pk"))
            digests[model._meta.label] = hash_of(rows)
    return digests


def go_on_working():
    assert set(Job.objects.values_list("kind", flat=True)) <= set(JOB_KINDS)
    factor = OmFactor.objects.filter(basis="declared").first()
    unit = UnitReport.objects.filter(version__case=factor.case, unit=factor.unit).last()
    assert abs(unit.calculation.factor - factor.value) < Decimal("0.0001")
    signed = Notice.objects.exclude(document=None).count()
    run_next_job("letters")
    assert Notice.objects.exclude(document=None).count() == signed + 1
    add_note(factor.case, User.objects.filter(role="analyst", organisation__market="PA")[0], "Sigue abierto.")
    with pytest.raises(DatabaseError, match="frozen"), connection.cursor() as cursor:
        cursor.execute(f"DELETE FROM {Event._meta.db_table}")


def days_on_which_another_factor_now_governs():
    """In 0.1.0 the last row whose dates held a day governed it. Also counts the rows that the upgrade filled in."""
    record, rows = FactorRecord(), list(OmFactor.objects.exclude(first_day=None).order_by("year", "pk"))
    then = {(row.unit_id, day): row for row in rows for day in _days_of(row)}
    changed = [(unit, day) for (unit, day), row in then.items() if record.on(unit, day).decision.id != row.pk]
    kinds = {(row.basis, row.reason, row.mwh is not None) for row in rows}
    return changed, len(then), kinds, FirstWeeklyFactor.objects.count()


def _days_of(row):
    return (row.first_day + timedelta(days) for days in range((row.last_day - row.first_day).days + 1))


def rows_in(tables):
    with connection.cursor() as cursor:
        return {table: cursor.execute(f"SELECT COUNT(*) FROM {table}").fetchone()[0] for table in tables}


@pytest.mark.slow
@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_a_releases_backup_restores_whole(release, upgraded, tmp_path):
    backup = kept_with(release) / "backup.zip"
    with ZipFile(backup) as archive:
        saved, key = json.loads(archive.read("manifest.json")), archive.read("keys/secret-key")
    with Stack(tmp_path / "restored") as restored, upgraded(release, tmp_path / "upgraded") as old:
        assert "El registro está íntegro" in restored.run("restore", backup, "--skip-checks")
        assert restored.call(read_everything) == old.call(read_everything)
        rows = restored.call(rows_in, list(saved["rows"]))
        assert [table for table, count in saved["rows"].items() if rows[table] < count] == []
        assert (restored.data / "secret-key").read_bytes() == key
        restored.call(go_on_working)


@pytest.mark.parametrize(
    "dossier",
    [path for release in RELEASES for path in sorted(kept_with(release).glob("dossiers/*.zip"))],
    ids=lambda path: f"{path.parts[-3]}-{path.stem}",
)
def test_a_releases_dossier_verifies_and_gives_every_figure_that_it_gave(dossier, monkeypatch):
    monkeypatch.setattr("config.management.commands.verify_dossier.follow_language", lambda _source: None)
    call_command(VerifyDossier(), dossier, "--json", stdout=(printed := io.StringIO()))
    then, now = json.loads(dossier.with_suffix(".json").read_text()), json.loads(printed.getvalue())
    assert [figure for figure in then["figures"] if figure not in now["figures"]] == []
    facts = then.keys() - {"figures", "not_recomputed"}
    assert now["intact"]
    assert {key: now[key] for key in facts} == {key: then[key] for key in facts}


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_a_releases_data_migrates_verifies_and_goes_on_working(release, upgraded, tmp_path):
    with upgraded(release, tmp_path) as stack:
        stack.call(go_on_working)
        verdict = json.loads(stack.run("verify_record", "--json", "--skip-checks"))
    assert verdict["intact"]
    assert verdict["cases"] > 100


def test_every_factor_stored_by_the_first_release_governs_the_days_that_it_did(upgraded, tmp_path):
    with upgraded(RELEASES[0], tmp_path) as stack:
        changed, unit_days, kinds, first_values = stack.call(days_on_which_another_factor_now_governs)
    assert (changed, unit_days > 10_000, first_values) == ([], True, 10)
    outcomes = {(basis, "decided", True) for basis in ("declared", "agreed", "fallback")}
    assert kinds == outcomes | {("provisional", "standing", False), ("fallback", "standing", False)}


@pytest.mark.slow
def test_a_backup_moves_everything_from_sqlite_to_postgresql(upgraded, tmp_path):
    backup, damaged = tmp_path / "backup.zip", tmp_path / "damaged.zip"
    with upgraded(RELEASES[-1], tmp_path / "old") as old, PostgreSQL(durable=False) as server:
        old.run("backup", backup, "--skip-checks")
        with ZipFile(backup) as whole, ZipFile(damaged, "w") as copy:
            for name in whole.namelist():
                copy.writestr(name, whole.read(name) + (b"\n" if name == "tables/casework_event" else b""))
        with Stack(tmp_path / "new", DATABASE_URL=server.url) as new:
            assert "damaged at tables/casework_event" in new.command("restore", damaged, "--skip-checks").stderr
            assert "El registro está íntegro" in new.run("restore", backup, "--skip-checks")
            assert new.call(read_everything) == old.call(read_everything)
            for key in ("secret-key", "keys/generated-signer.pem"):
                assert (new.data / key).read_bytes() == (old.data / key).read_bytes()
            new.call(go_on_working)
        assert "This installation has data" in old.command("restore", backup, "--skip-checks").stderr
