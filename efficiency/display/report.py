"""What the PDF report of an accepted test shows."""

from typing import Any

from efficiency.display import tables
from efficiency.display.charts import curve_charts
from efficiency.display.curves import curve_context, lines_of
from efficiency.selectors.contents import StudyFile


def report_context(file: StudyFile) -> dict[str, Any]:
    case, fuel_unit = file.case, file.study.measure.symbol
    return curve_context(file, with_charts=False) | {
        "case": case,
        "study": file.study,
        "charts": curve_charts(*lines_of(file), size=(8, 2.75)),
        "standards": file.protocol["texts"].get("standards"),
        "laboratory": file.protocol["texts"].get("laboratory"),
        "certificates": tables.certificates_table(file, case.workflow.market.day_of(case.opened_at)),
        "considerations": tables.considerations_of(file.schedule),
        "runs": [(run, tables.readings_table(run, fuel_unit)) for run in file.assessment.runs],
        "trials": tables.trials_table(file),
        "findings": tables.gravest_first(file.assessment.findings),
        "acceptances": [case.events.filter(kind=kind).last() for kind in ("propose_curve", "accept_curve")],
    }
