from argparse import ArgumentParser, Namespace

from casework.calculation import CalculationCommand, Report, aligned
from declarations.formats.fuel import MOVEMENTS, read_movements
from declarations.management.arguments import add_edition
from declarations.rules.fuel import Method, NegativeStockError, value_movements
from declarations.rules.fuel_price import inventory_findings, summarise
from declarations.rules.weekly import STYLE
from figures.editions import Edition
from figures.messages import Message
from figures.units import FuelUnit
from sheets import Options, Source, read_table

# Each key of the result, with its label and the decimals that the summary shows.
FIGURES = {
    "issued_quantity": (Message("Quantity issued"), 2),
    "issued_cost": (Message("Cost of the fuel issued"), 2),
    "unit_price": (Message("Fuel price"), 4),
    "start_quantity": (Message("Start-up fuel"), 2),
    "start_cost": (Message("Cost of the start-up fuel"), 2),
    "closing_quantity": (Message("Closing stock"), 2),
    "closing_value": (Message("Value of the closing stock"), 2),
    "heat_value": (Message("Heat value"), 0),
}


class Command(CalculationCommand):
    help = "Value a file of fuel movements, taken as one period."

    def add_inputs(self, parser: ArgumentParser) -> None:
        parser.add_argument("movements", help="a CSV file or workbook")
        parser.add_argument("--method", required=True, choices=[method.value for method in Method])
        parser.add_argument("--unit", choices=[unit.value for unit in FuelUnit], help="of the result")
        add_edition(parser)

    def calculate(self, arguments: Namespace, options: Options) -> Report:
        source, method = Source.from_path(arguments.movements), Method(arguments.method)
        file = read_movements(
            read_table(source, MOVEMENTS, options), FuelUnit(arguments.unit) if arguments.unit else None
        )
        try:
            valuation = value_movements(file.movements, method, file.unit)
        except NegativeStockError as error:
            raise source.error(error.message, error.movement.cell) from None
        summary = summarise(valuation)
        values = {key: getattr(summary, key) for key in FIGURES}
        rows = [
            (label, None if values[key] is None else STYLE.number(values[key], places))
            for key, (label, places) in FIGURES.items()
        ]
        heading = f"{method.label} · {file.unit.label}" if file.unit else method.label
        return Report(
            {"method": method, "unit": file.unit, **values},
            [heading, *aligned(rows)],
            [*file.findings, *inventory_findings(valuation, Edition(arguments.edition))],
        )
