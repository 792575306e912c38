from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Sequence
from pathlib import Path

from casework.calculation import CalculationCommand, InputError, Report, aligned
from evaluations.formats.results_json import scenarios_document, standings_document
from evaluations.formats.tender_json import OpenedTender, read_tender
from evaluations.formats.workbook import method_workbook
from evaluations.rules.checks import STYLE, merit_findings
from evaluations.rules.merit import RankedOffer
from evaluations.rules.resolution import fuel_name
from evaluations.rules.sensitivity import Scenario, price_scenarios, prices_to_next_rank
from figures.messages import Message
from sheets import Options, Source, read_json


class Command(CalculationCommand):
    help = "Rank a tender's offers by their benefit/cost ratio (Resolución SEE 287-E/2017)."
    reads_tables = False

    def add_inputs(self, parser: ArgumentParser) -> None:
        parser.add_argument("tender", metavar="TENDER.json", help="terms, fuel prices and offers")
        parser.add_argument("--xlsx", metavar="OUT", type=Path, help="also write the workbook with live formulas")
        parser.add_argument("--sensitivity", action="store_true", help="also rank the offers at other fuel prices")

    def calculate(self, arguments: Namespace, options: Options) -> Report:
        tender = read_tender(read_json(Source.from_path(arguments.tender), options))
        standings = tender.standings()
        data = {"offers": standings_document(standings)}
        scenarios = []
        if arguments.sensitivity:
            scenarios = price_scenarios(tender.terms, tender.prices, tender.offers, tender.replaced)
            data["sensitivity"] = scenarios_document(scenarios)
        if arguments.xlsx:
            _write_workbook(tender, Path(arguments.xlsx), Path(arguments.tender))
        return Report(data, _summary(standings, scenarios), merit_findings(tender.terms, standings))


def _write_workbook(tender: OpenedTender, path: Path, source: Path) -> None:
    try:
        if path.exists() and path.samefile(source):
            raise InputError(Message("{path}: the workbook would overwrite the tender's file.", path=path))
        path.write_bytes(method_workbook(tender))
    except OSError as error:
        raise InputError(Message("{path}: cannot be written: {cause}.", path=path, cause=error.strerror)) from None


def _summary(standings: Sequence[RankedOffer], scenarios: Sequence[Scenario]) -> Iterator[Message | str]:
    prices = prices_to_next_rank(standings)
    headers = (
        Message("Rank"),
        Message("Offer"),
        Message("Transport"),
        Message("Annual benefit"),
        Message("Annual cost"),
        Message("Benefit/cost ratio"),
        Message("Price to move up"),
    )
    rows = [
        (
            standing.rank,
            standing.id,
            standing.transport,
            STYLE.money(standing.benefit),
            STYLE.money(standing.evaluation.cost),
            None if standing.ratio is None else STYLE.number(standing.ratio, 4),
            None if (price := prices[standing.id]) is None else STYLE.money(price),
        )
        for standing in standings
    ]
    yield from aligned([headers, *rows], left=3)
    if scenarios:
        yield ""
    for scenario in scenarios:
        fuel = fuel_name(scenario.fuel) if scenario.fuel else Message("All fuels")
        yield f"{fuel} {scenario.percent:+} %: {', '.join(standing.id for standing in scenario.standings)}"
