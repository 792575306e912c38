"""Importing a market with ten years of history, and one ten times its size: python -m benchmarks.import_market"""

import argparse
import json
import sys
import time
from datetime import datetime
from statistics import median

from benchmarks.invented_market import invented_market, workbook_of
from benchmarks.running.bench import installation, judge
from figures.markets import Market

UNITS, MOST_SECONDS, MOST_RATIO = 100, 60, 11


def timed(units: int, postgresql: bool) -> tuple[float, float]:
    """Give the seconds of the whole command in a new installation, and those of the same command with one row."""
    sheets = invented_market(units, datetime.now(Market.PANAMA.zone).date())
    with installation(postgresql) as stack:
        seconds = []
        for name, content in (("least", {"fuels": sheets["fuels"][:1]}), ("market", sheets)):
            (stack.folder / f"{name}.xlsx").write_bytes(workbook_of(content))
            started = time.perf_counter()
            printed = stack.run("import_market", f"{name}.xlsx", "--json")
            seconds.append(time.perf_counter() - started)
    if json.loads(printed)["created"]["factors"] != 10 * units:
        raise SystemExit("Not every factor was imported.")
    return seconds[1], seconds[0]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--postgresql", action="store_true")
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()
    runs = [[timed(units, arguments.postgresql) for units in (UNITS, 10 * UNITS)] for _run in range(arguments.runs)]
    small, large = (median(run[size][0] for run in runs) for size in (0, 1))
    start = median(it[1] for run in runs for it in run)
    print(f"Median of {arguments.runs}: {small:.1f} s for {UNITS} units, and {large:.1f} s for {10 * UNITS}.")
    print(f"Less the {start:.1f} s that one row takes, the ratio is {(large - start) / (small - start):.1f}.")
    return not all(
        [judge(f"Seconds for {UNITS} units", small, MOST_SECONDS), judge("Ratio", large / small, MOST_RATIO)]
    )


if __name__ == "__main__":
    sys.exit(main())
