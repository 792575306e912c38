from casework.calculation import CalculationCommand, Report
from tariffs.rules import tariff_of


class Command(CalculationCommand):
    reads_tables = False

    def add_inputs(self, parser):
        parser.add_argument("price")

    def calculate(self, arguments, options):
        return Report({"tariff": tariff_of(arguments.price)}, [])
