from argparse import ArgumentParser, ArgumentTypeError, Namespace
from datetime import datetime

from casework.calculation import CalculationCommand, Report, aligned
from declarations.management.arguments import YEARS, add_edition, add_year
from declarations.rules import deadlines
from figures.calendars import WorkingDays
from figures.editions import Edition
from figures.markets import Market
from figures.messages import Message, long_date
from sheets import Options


class Command(CalculationCommand):
    help = "Give the legal dates of one year's variable-cost report."
    reads_tables = False

    def add_inputs(self, parser: ArgumentParser) -> None:
        add_year(parser)
        parser.add_argument("--received", type=_timestamp, help="such as 2026-01-30T23:59; Panama time if no offset")
        add_edition(parser)
        usual = deadlines.DispatchWeeks()
        parser.add_argument("--week-start", choices=deadlines.WEEKDAYS, default=deadlines.WEEKDAYS[usual.first_weekday])
        parser.add_argument(
            "--first-week",
            choices=deadlines.FIRST_WEEK_RULES,
            default=usual.first_week_rule,
            help="whether April's first dispatch week starts in April or contains 1 April",
        )

    def calculate(self, arguments: Namespace, options: Options) -> Report:
        year, received, edition = arguments.year, arguments.received, Edition(arguments.edition)
        in_force = deadlines.validity(
            year, edition, deadlines.DispatchWeeks.named(arguments.week_start, arguments.first_week)
        )
        due = deadlines.annual_report_due(year, edition)
        quarters = deadlines.quarterly_due(year, edition, WorkingDays(Market.PANAMA))
        review_due = deadlines.review_due(received, edition) if received else None
        data = {
            "annual_report_due": due,
            "review_due": review_due,
            "quarterly_due": quarters,
            "valid_from": in_force.first_day,
            "valid_to": in_force.last_day,
            "late": deadlines.is_late(year, received, edition) if received else None,
        }
        days = [
            *((Message("Report of quarter {number}", number=number), day) for number, day in enumerate(quarters, 1)),
            (Message("Annual report"), due),
            (Message("End of the review"), review_due),
            (Message("In force from"), in_force.first_day),
            (Message("In force until"), in_force.last_day),
        ]
        summary = [f"{year} · {edition.label}", *aligned((label, long_date(day)) for label, day in days if day)]
        return Report(data, summary, deadlines.late_filing(year, received, edition) if received else [])


def _timestamp(text: str) -> datetime:
    try:
        moment = datetime.fromisoformat(text.strip().upper())
    except ValueError:
        moment = None
    if moment is None or moment.year not in YEARS:
        raise ArgumentTypeError(f"{text!r} is not a timestamp like 2026-01-30T23:59 or 2026-01-31T04:59Z")
    return Market.PANAMA.local(moment)
