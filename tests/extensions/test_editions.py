"""An edition is one rulebook, and nothing else knows which there are."""

import re
import shutil
import subprocess
import sys
from dataclasses import MISSING, FrozenInstanceError, fields, replace
from pathlib import Path

import pytest

from figures.editions import Edition, in_every_edition
from figures.editions.rulebook import ABSENT, Provision, Rulebook
from tests.commands import ROOT
from tests.extensions.copies import assert_tests_pass, copy_checkout


def test_a_third_edition_is_one_new_file(tmp_path):
    copy = copy_checkout(tmp_path)
    shutil.copy(Path(__file__).with_name("invented_edition.py"), copy / "figures/editions")
    assert_tests_pass(copy, "with_invented_edition.py")


def test_a_copied_rulebook_that_keeps_its_code_is_refused(tmp_path):
    editions = shutil.copytree(ROOT / "figures", tmp_path / "figures") / "editions"
    shutil.copy(editions / "of_2012.py", editions / "of_2027.py")
    command = [sys.executable, "-c", "import figures.editions"]
    refusal = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False).stderr
    assert "duplicate values found in <enum 'Edition'>: OF_2027 -> OF_2012" in refusal


def test_no_code_asks_which_edition_it_has_or_cites_an_article_by_itself():
    asking = re.compile(r"Edition\.[A-Z]|\.(revised|of_2012)\b|edition (is|==|!=) |[\"']MCV\.\d")
    exempt = re.compile(r"(tests|benchmarks|figures/(editions|moved))/|.*/migrations/")
    sources = (path for package in ROOT.glob("*/__init__.py") for path in package.parent.rglob("*.py"))
    codes = {
        str(path.relative_to(ROOT)): re.sub(r'(?s)""".*?"""|#[^\n]*', "", path.read_text("utf-8")) for path in sources
    }
    assert asking.search(codes["figures/editions/revised.py"])
    assert [name for name, code in codes.items() if asking.search(code) and not exempt.match(name)] == []


@pytest.mark.parametrize("edition", Edition)
def test_a_rulebook_is_frozen_has_no_default_and_gives_each_value_its_article(edition):
    with pytest.raises(FrozenInstanceError):
        edition.rules.tolerance = ABSENT
    assert {(field.default, field.default_factory) for field in fields(Rulebook)} == {(MISSING, MISSING)}
    provisions = {name: entry for name, entry in vars(edition.rules).items() if isinstance(entry, Provision)}
    assert [name for name, entry in provisions.items() if entry is not ABSENT and "MCV." not in entry.article] == []


def test_the_rulebooks_can_be_compared_line_by_line():
    names = [field.name for field in fields(Rulebook)]
    for edition in Edition:
        source = (ROOT / f"figures/editions/{edition.name.lower()}.py").read_text("utf-8")
        assert re.findall(r"(?m)^    (\w+)=", source) == names


def test_a_value_used_with_no_edition_at_hand_must_be_the_same_in_all_that_have_it():
    assert in_every_edition(lambda rules: rules.interval_minutes) == 15
    with pytest.raises(ValueError, match=r"MCV\.4\.2.*MCV\.5\.2.* differ"):
        in_every_edition(lambda rules: rules.counted_categories)


def test_an_edition_needs_one_way_of_following_a_units_ageing():
    with pytest.raises(ValueError, match="either hours between tests or a performance factor"):
        replace(Edition.REVISED.rules, large_unit_hours=ABSENT)


@pytest.mark.filterwarnings("ignore:.* has moved to :DeprecationWarning")
def test_the_released_constants_still_hold_their_values_and_articles():
    from audits.rules.tolerance import TOLERANCE
    from declarations.rules import accounts, start_stop, terms
    from efficiency.rules import articles, loads

    assert (str(TOLERANCE.value), TOLERANCE.article.revised, TOLERANCE.article.of_2012) == (
        "0.05",
        "MCV.7.1",
        "MCV.8.1",
    )
    assert (terms.REVIEW_DAYS.value, terms.REVIEW_DAYS.article.of(Edition.OF_2012)) == (45, "")
    assert terms.YEARLY_AUDIT_ARTICLE.of(Edition.OF_2012) == "MCV.1.4"
    assert accounts.ELIGIBLE_ACCOUNTS["engine"].value == ("550.1", "553", "555")
    assert accounts.COUNTED_CATEGORIES[Edition.OF_2012] == {"variable"}
    assert start_stop.CIM_TECHNOLOGIES.value[Edition.REVISED] == ("engine",)
    assert articles.OTHER_LOADS.of(Edition.REVISED) == loads.OTHER_LOADS.article.revised == "MCV.2.5"
    assert (articles.FIT.revised, articles.FACTOR.revised, articles.FACTOR.of_2012) == ("MCV.2.3", "", "MCV.3.1")
