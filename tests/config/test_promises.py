"""Programs written against a release keep working: nothing in its manifest is gone or newly required."""

import json
import tomllib
from argparse import ArgumentParser

import pytest
from packaging.version import Version

from tests import surface
from tests.commands import ROOT
from tests.installations import RELEASES, kept_with, releases_in


@pytest.mark.filterwarnings("ignore:.* has moved to :DeprecationWarning")
@pytest.mark.parametrize("kind", surface.KINDS)
@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_nothing_released_is_gone_or_newly_required(release, kind):
    released = json.loads((kept_with(release) / "manifest.json").read_text())[kind]
    current = surface.describe_names(released) if kind == "python" else surface.KINDS[kind](ROOT)
    assert released
    assert surface.losses(released, current) == []


def test_releases_are_in_the_order_of_their_versions(tmp_path):
    for version in ("0.10.0", "0.9.1", "0.2.0", "1.0.0"):
        (tmp_path / f"{version}.zip").touch()
    assert [path.stem for path in releases_in(tmp_path)] == ["0.2.0", "0.9.1", "0.10.0", "1.0.0"]


def test_the_version_is_not_before_the_last_release():
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    assert Version(version) >= Version(RELEASES[-1].stem)


def lost(describe, released, current):
    return [loss.removeprefix("it: ") for loss in surface.losses({"it": describe(released)}, {"it": describe(current)})]


@pytest.mark.parametrize(
    ("current", "losses"),
    [
        (lambda year, edition=None, weeks=None, *, strict=False: None, []),
        (lambda year=0, edition=None: None, []),
        (lambda year: None, ["edition is gone", "edition@1 is gone"]),
        (lambda year, edition: None, ["edition is newly required"]),
        (lambda year, *, edition=None: None, ["edition@1 is gone"]),
        (lambda year, weeks=None, edition=None: None, ["edition@1 is gone"]),
        (lambda year, edition=None, *, weeks: None, ["weeks is newly required"]),
        (lambda period, edition=None: None, ["year is gone", "year@0 is gone", "period is newly required"]),
    ],
)
def test_the_guard_tells_a_broken_call_from_an_extended_one(current, losses):
    assert lost(surface.arguments_of, lambda year, edition=None: None, current) == losses


def test_the_guard_sees_a_flag_that_is_gone_narrowed_or_required():
    released, current = ArgumentParser(), ArgumentParser()
    released.add_argument("--unit")
    released.add_argument("--method", choices=["fifo", "average"])
    current.add_argument("--method", choices=["fifo"], required=True)
    current.add_argument("--json")
    assert lost(surface.flags_of, released, current) == [
        "--method=average is gone",
        "--unit is gone",
        "--method is newly required",
    ]


def test_the_guard_sees_a_field_that_is_gone_retyped_or_required():
    def parts(schemas):
        takes, gives = ({"content": {"application/json": {"schema": {"$ref": f"#/{name}"}}}} for name in schemas)
        operation = {"operationId": "open", "requestBody": takes, "responses": {"201": gives}}
        return list(surface.operation_parts(operation, schemas))

    def holding(required=(), **fields):
        return {"type": "object", "properties": fields, "required": required}

    text, number = {"type": "string"}, {"type": "integer"}
    released = {"In": holding(year=number), "Out": holding(id=number, factor=text)}
    extended = {
        "In": holding(year=number, backing=holding(["firm"], firm=number)),
        "Out": holding(["id", "state"], id=number, factor=text, state=text),
    }
    broken = {"In": holding(["year", "unit"], year=number, unit=number), "Out": holding(factor=number)}
    assert lost(parts, released, extended) == []
    assert lost(parts, released, broken) == [
        "201.factor:string is gone",
        "201.id:integer is gone",
        "body.unit:integer is newly required",
        "body.year:integer is newly required",
    ]


def test_the_guard_sees_a_name_that_cannot_be_imported():
    released = {"figures.markets:Market.PANAMA": [], "figures.markets:Market.ATLANTIS": [], "figures.atlantis": []}
    assert surface.losses(released, surface.describe_names(released)) == [
        "figures.markets:Market.ATLANTIS is gone",
        "figures.atlantis is gone",
    ]
