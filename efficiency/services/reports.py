"""The PDF report of an accepted test."""

from django.db import transaction

from casework.models import Case
from casework.pdf import render_pdf
from casework.services.documents import store_document
from casework.services.jobs import Run, job
from casework.services.log import lock, record
from efficiency.display.report import report_context
from efficiency.models import Study
from efficiency.selectors.contents import StudyFile
from figures.markets import Market
from figures.messages import Message
from portal.locale import localised
from registry.selectors import operator_of


@job("efficiency.render_report", Message("Making a test report"), queue="letters", attempts=10)
def render_report(run: Run, case_id: int) -> None:
    file = StudyFile(Case.objects.get(pk=case_id))
    if file.study.report_id or not file.accepted:
        return
    case, operator = file.case, operator_of(Market.PANAMA)
    with localised(Market.PANAMA):
        pdf = render_pdf("efficiency/report.html", {"sender": operator, **report_context(file)})
    with transaction.atomic():
        lock(case)
        pending = Study.objects.filter(case=case, report=None)
        if pending.exists():
            label = Message("Efficiency test report")
            report = store_document(f"informe-de-prueba-{case.number}.pdf", pdf, label, operator, case=case)
            pending.update(report=report)
            summary = Message("Test report stored as a PDF")
            record(case, None, "report_rendered", summary, data={"documents": [report.reference()]})
