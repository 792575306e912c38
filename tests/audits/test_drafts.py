import io
from datetime import date
from decimal import Decimal

import openpyxl
import pytest
from django.db import IntegrityError, transaction
from django.utils import timezone

from casework.services.acts import perform
from casework.services.uploads import read_again
from declarations.models import AnnualReport, LedgerLine
from declarations.rules.annual import DeclaredFrom
from declarations.selectors.annual_content import fingerprint, form_of, missing_from
from declarations.services.annual import drafts
from declarations.services.annual.files import upload_file
from declarations.services.annual.opening import open_report, open_season
from portal.errors import ForbiddenError, RefusedError
from registry.models import EditionPeriod, Plant
from sheets import Options
from tests.annual import LEDGER, a_file, at, complete_draft, declare, filed_report, plain_ledger, upload
from tests.markets import make_unit


def latest(report):
    return report.case.versions.latest("number")


def eligible(report):
    return {unit.name: unit.calculation.eligible for unit in latest(report).unit_reports.all()}


def codes(report):
    return sorted(latest(report).findings.values_list("code", flat=True))


@pytest.fixture
def two_units(panama):
    units = [make_unit(panama.agent.organisation, code) for code in ("M1", "M2")]
    return open_report(panama.agent.organisation, 2025, panama.agent), units


def test_the_known_ledger_gives_its_answer_in_a_draft(panama):
    report = complete_draft(panama, ledger=LEDGER)
    result = latest(report).unit_reports.get().calculation
    assert (result.eligible, result.excluded, result.factor) == (174_000, 93_000, Decimal("7.25"))
    assert codes(report) == []


def test_a_declared_factor_that_the_ledger_does_not_give_is_a_finding_with_the_money_at_stake(panama):
    finding = latest(complete_draft(panama, ledger=LEDGER, declared="7.50")).findings.get()
    assert (finding.code, finding.subject, finding.amount) == ("factor_differs", "M1", 6000)


def test_the_cnds_form_is_filled_in_and_read_back(panama, two_units):
    report, _units = two_units
    book = openpyxl.load_workbook(io.BytesIO(form_of(report, latest(report))[1]))
    book["Mayor de gastos"].append([date(2025, 3, 1), "M1", "553", None, "Repuestos", "F-1", "Proveedor", 1200])
    book["Mayor de gastos"].append(
        [date(2025, 3, 2), "M2", 550.1, "Arranques y paradas", "Diésel", "F-2", "Proveedor", 5]
    )
    for row in book["Generación"].iter_rows(min_row=4):
        row[2].value = 10 if row[0].value == "M1" else 2000
    book["Mantenimientos ejecutados"].append(
        ["M1", date(2025, 5, 1), date(2025, 5, 9), "Mantenimiento mayor", "Camisas"]
    )
    book["Factores declarados"]["B4"] = 10
    filled = io.BytesIO()
    book.save(filled)
    sent = upload(report, panama.agent, filled.getvalue(), "form.xlsx")
    assert sent.state == "read", sent.problems
    first, second = latest(report).unit_reports.all()
    assert (first.calculation.factor, first.declared, second.calculation.excluded, second.calculation.mwh) == (
        10,
        10,
        5,
        24_000,
    )
    assert second.declared is None
    assert latest(report).maintenance_done.get().kind == "major"


def test_the_form_sent_back_blank_is_refused_and_wipes_nothing(panama, two_units):
    report, units = two_units
    blank = form_of(report, latest(report))[1]
    upload(report, panama.agent, plain_ledger(units, 1))
    assert upload(report, panama.agent, blank, "form.xlsx").state == "refused"
    assert eligible(report) == {"M1": 24_000, "M2": 24_000}


def test_each_unit_may_have_its_own_file_and_a_file_replaces_whole_files(panama, two_units):
    report, (first, second) = two_units
    unnamed = "date,account,amount\n2025-03-01,553,{}"
    upload(report, panama.agent, unnamed.format(10), unit=first)
    upload(report, panama.agent, unnamed.format(20), unit=second)
    assert eligible(report) == {"M1": 10, "M2": 20}
    upload(report, panama.agent, plain_ledger([first, second], 1))
    upload(report, panama.agent, unnamed.format(30), unit=first)
    assert eligible(report) == {"M1": 30, "M2": 0}
    assert LedgerLine.objects.count() == 1


def test_generation_with_no_unit_is_not_guessed_at(panama, two_units):
    sent = upload(two_units[0], panama.agent, "month,unit,mwh\n2025-03,M1,1\n2025-03,,1")
    assert (sent.state, [problem.cell for problem in sent.all_problems()]) == ("refused", ["B3"])


def test_an_unknown_unit_is_asked_about_and_the_answer_is_remembered(panama, two_units, work):
    report, ledger = two_units[0], "date,unit,account,amount\n2025-03-01,Motor dos,553,{}"
    sent = upload(report, panama.agent, ledger.format(5))
    (question,) = sent.questions()
    read_again(sent, panama.agent, Options().answer(question, "M2"))
    work()
    assert eligible(report) == {"M1": 0, "M2": 5}
    upload(report, panama.agent, ledger.format(6))
    assert eligible(report)["M2"] == 6


def test_members_count_for_their_joint_group_and_twin_codes_need_their_plant(panama):
    agent = panama.agent.organisation
    group = make_unit(agent, "GGC", is_group=True)
    make_unit(agent, "A", group=group)
    make_unit(agent, "M1")
    twin = make_unit(agent, "X")
    twin.plant, twin.code = Plant.objects.create(organisation=agent, name="Norte"), "M1"
    twin.save()
    report = open_report(agent, 2025, panama.agent)
    upload(
        report,
        panama.agent,
        "date,unit,account,amount\n2025-03-01,a,553,1\n2025-03-01,GGC,553,2\n2025-03-01,Norte M-1,553,4",
    )
    assert eligible(report) == {"Central Generadora Ejemplo M1": 0, "GGC": 3, "Norte M1": 4}
    assert upload(report, panama.agent, "date,unit,account,amount\n2025-03-01,M1,553,1").state == "refused"


def test_an_amount_too_large_to_store_is_refused_at_its_cell(panama, two_units):
    sent = upload(two_units[0], panama.agent, "date,unit,account,amount\n2025-03-01,M1,553,100000000000.00")
    assert [problem.cell for problem in sent.all_problems()] == ["D2"]


def test_an_incomplete_draft_survives_but_cannot_be_certified(panama, two_units):
    report, units = two_units
    upload(report, panama.agent, plain_ledger(units[:1], 1))
    lacking = [message.render("en") for _part, message in missing_from(latest(report), report.methodology)]
    assert lacking == [
        "The ledger of M2 is missing.",
        "The generation of M1, M2 is missing.",
        "The declared factor of M1, M2 is missing.",
        "A recognised audit firm must back the report.",
        "The audit firm's opinion is missing.",
        "The audit of the fuel formula is missing.",
    ]
    with pytest.raises(RefusedError, match="M2"):
        perform(report.case, "certify", panama.agent)


def test_the_2012_edition_needs_no_audit_firm_and_a_case_keeps_its_edition(panama):
    period = EditionPeriod.objects.create(first_year=2025, edition="2012")
    report = complete_draft(panama, ledger=LEDGER)
    period.delete()
    drafts.set_backing(report, panama.agent, audit_firm=None, opinion="")
    perform(report.case, "certify", panama.agent)
    assert eligible(report) == {"M1": 164_000}


def test_expected_costs_need_support_and_are_not_compared_with_the_ledger(panama):
    unit = make_unit(panama.agent.organisation)
    report = complete_draft(panama, [unit], LEDGER)
    declare(report, panama.agent, [unit], "9", DeclaredFrom.EXPECTED)
    with pytest.raises(RefusedError, match="sustento"):
        perform(report.case, "certify", panama.agent)
    drafts.set_backing(report, panama.agent, support_file=a_file())
    assert codes(report) == ["expected_costs"]


def test_a_missing_month_is_a_finding_and_idle_months_point_to_the_special_case(panama):
    unit = make_unit(panama.agent.organisation)
    report = complete_draft(panama, [unit])
    drafts.set_generation(report, panama.agent, {unit.pk: dict.fromkeys(range(1, 9), Decimal(3000))})
    assert codes(report) == ["generation_incomplete"]
    drafts.set_generation(
        report, panama.agent, {unit.pk: {month: Decimal(3000 * (month < 9)) for month in range(1, 13)}}
    )
    assert codes(report) == ["special_case_required"]


def test_a_unit_whose_technology_changes_needs_its_ledger_again(panama):
    unit = make_unit(panama.agent.organisation)
    report = complete_draft(panama, [unit])
    unit.technology = "steam"
    unit.save()
    with pytest.raises(RefusedError, match="mayor"):
        perform(report.case, "certify", panama.agent)


def test_nobody_certifies_a_draft_that_changed_since_they_saw_it(panama):
    unit = make_unit(panama.agent.organisation)
    report = complete_draft(panama, [unit])
    seen = fingerprint(latest(report))
    declare(report, panama.agent, [unit], "8")
    with pytest.raises(RefusedError, match="cambió"):
        perform(report.case, "certify", panama.agent, {"seen": seen})


def test_a_file_that_is_read_after_the_filing_does_not_enter_it(panama, work):
    report = complete_draft(panama, ledger=LEDGER)
    waiting = upload_file(report, panama.agent, a_file("late.csv", "date,account,amount\n2025-03-01,553,1"))
    with pytest.raises(RefusedError, match="leyendo"):
        perform(report.case, "certify", panama.agent)
    perform(report.case, "certify", panama.agent, {"seen": fingerprint(latest(report))})
    work()
    waiting.refresh_from_db()
    assert (waiting.state, report.case.versions.count(), eligible(report)) == ("refused", 1, {"M1": 174_000})


@pytest.mark.parametrize(
    "tamper",
    [
        lambda version: LedgerLine.objects.update(amount=1),
        lambda version: LedgerLine.objects.all().delete(),
        lambda version: LedgerLine.objects.create(**LedgerLine.objects.values().first() | {"id": None, "row": 999}),
        lambda version: version.unit_reports.update(declared=1),
        lambda version: version.maintenance_done.create(
            unit=version.unit_reports.get().unit, first_day="2025-01-01", last_day="2025-01-01"
        ),
        lambda version: version.backing.save(),
    ],
)
def test_the_database_refuses_changes_to_a_filed_version(panama, tamper):
    version = latest(filed_report(panama))
    with pytest.raises(IntegrityError, match="frozen"), transaction.atomic():
        tamper(version)


def test_a_correction_starts_from_the_filed_version_and_can_be_discarded(panama):
    report = filed_report(panama, ledger=LEDGER)
    drafts.begin_draft(report, panama.agent)
    assert (latest(report).number, eligible(report)) == (2, {"M1": 174_000})
    upload(report, panama.agent, "date,account,amount\n2025-03-01,553,1")
    drafts.discard_draft(report, panama.agent)
    assert (latest(report).number, eligible(report), LedgerLine.objects.count()) == (1, {"M1": 174_000}, 8)


def test_only_the_agent_opens_or_changes_its_report(panama, two_units):
    with pytest.raises(ForbiddenError):
        open_report(panama.agent.organisation, 2024, panama.rival)
    with pytest.raises(ForbiddenError):
        drafts.begin_draft(two_units[0], panama.analyst)


@pytest.mark.parametrize(("year", "cause"), [(2027, "no ha comenzado"), (2009, "no tiene unidades")])
def test_a_report_needs_a_year_with_units(panama, two_units, year, cause):
    with pytest.raises(RefusedError, match=cause):
        open_report(panama.agent.organisation, year, panama.agent)


def test_the_season_opens_once_for_each_agent_with_units_and_not_after_april(panama):
    make_unit(panama.agent.organisation)
    with at("2025-12-31 23:59"):
        open_season(timezone.now())
    assert not AnnualReport.objects.exists()
    with at("2026-01-01 00:00"):
        open_season(timezone.now())
        open_season(timezone.now())
    report = AnnualReport.objects.get()
    assert (report.agent, report.year) == (panama.agent.organisation, 2025)
    assert report.case.obligations.get().due_at.isoformat() == "2026-01-31T04:59:59.999999+00:00"
