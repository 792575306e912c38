"""What the tests of a report's ledger share."""

from decimal import Decimal

from casework.services.acts import perform
from casework.services.jobs import QUEUES, run_waiting_jobs
from declarations.services.annual import drafts
from declarations.services.annual.opening import open_report
from tests.annual import a_file, declare
from tests.markets import make_unit


def opened(people, *codes):
    units = [make_unit(people.agent.organisation, code) for code in codes or ["M1"]]
    return open_report(people.agent.organisation, 2025, people.agent), units


def latest(report):
    return report.case.versions.latest("number")


def eligible(report):
    return {unit.name: unit.calculation.eligible for unit in latest(report).unit_reports.all()}


def found(report, *codes):
    """The latest version's findings of these codes, or of any."""
    findings = latest(report).findings.order_by("pk")
    return list(findings.filter(code__in=codes) if codes else findings)


def on_files(report):
    """The findings, but for those of a draft that has no generation yet."""
    return [finding for finding in found(report) if finding.code != "generation_incomplete"]


def generate(report, people, units, *monthly_mwh):
    monthly = {unit.pk: dict.fromkeys(range(1, 13), Decimal(mwh)) for unit, mwh in zip(units, monthly_mwh, strict=True)}
    drafts.set_generation(report, people.agent, monthly)


def certify(report, people, units):
    """Fills in whatever is missing, with factors that agree, and files it."""
    for unit, row in ((unit, latest(report).unit_reports.get(unit=unit)) for unit in units):
        if not row.generation:
            generate(report, people, [unit], 2000)
    for unit in units:
        declare(report, people.agent, [unit], round(latest(report).unit_reports.get(unit=unit).calculation.factor, 6))
    files = {"opinion_file": a_file("opinion.pdf"), "fuel_audit_file": a_file("fuel-formula.pdf")}
    drafts.set_backing(report, people.agent, audit_firm=people.auditor.organisation, opinion="unqualified", **files)
    perform(report.case, "certify", people.agent)
    run_waiting_jobs([queue for queue in QUEUES if queue not in ("letters", "mail")])
    report.refresh_from_db()


def lines_at(client, report, query):
    """The count and the first page of the lines that a finding's `lines` open through the API."""
    page = client.get(f"/api/v1/annual-reports/{report.pk}/lines/", query).json()
    return page["count"], page["results"]
