"""The full evaluation report, sent to the authority with the workbook."""

from django.db import transaction

from casework.audience import ALL_PARTIES
from casework.pdf import render_pdf
from casework.services.acts import Step
from casework.services.documents import store_document
from casework.services.jobs import Run, job
from casework.services.log import lock
from casework.services.notices import Letter, issue_notice
from evaluations.display.report import report_context
from evaluations.formats.workbook import method_workbook
from evaluations.models import Report
from evaluations.rules import articles
from evaluations.selectors import latest_ranking
from figures.markets import Market
from figures.messages import Message
from registry.selectors import regulator_of


def request_report(step: Step, is_final: bool) -> None:
    ranking = latest_ranking(step.case.tender)
    report = Report.objects.create(ranking=ranking, is_final=is_final, remarks=step.text, requested_by=step.person)
    send_report.enqueue(case=step.case, report_id=report.pk)


@job("evaluations.send_report", Message("Making an evaluation report"), queue="letters", attempts=10)
def send_report(run: Run, report_id: int) -> None:
    report = Report.objects.get(pk=report_id)
    if report.notice_id:
        return
    ranking, case = report.ranking, report.ranking.tender.case
    context = report_context(report)
    run.progress(10, Message("Writing the report"))
    pdf = render_pdf("evaluations/report.html", context)
    run.progress(70, Message("Writing the report"))
    name = f"{case.number}-{ranking.number}{'-final' if report.is_final else ''}"
    files = (
        (f"informe-{name}.pdf", pdf, Message("Evaluation report")),
        (f"planilla-{name}.xlsx", method_workbook(ranking.opened_tender()), Message("Workbook with live formulas")),
    )
    with transaction.atomic():
        lock(case)
        report.refresh_from_db(fields=["notice"])
        if report.notice_id:
            return
        enclosures = [store_document(*file, case.organisation, case=case, audience=ALL_PARTIES) for file in files]
        letter = Letter(
            "evaluations/letters/evaluation_report.html",
            f"Informe {'final ' if report.is_final else ''}de evaluación de ofertas: {ranking.tender.name}",
            [regulator_of(Market.ARGENTINA)],
            context | {"enclosures": enclosures},
            article=f"Resolución SEE 287-E/2017, metodología de evaluación, {articles.MERIT_LIST}",
            enclosures=enclosures,
        )
        report.notice = issue_notice(case, None if report.is_final else report.requested_by, letter)
        report.save(update_fields=["notice"])
