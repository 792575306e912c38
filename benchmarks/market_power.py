"""A year of Colombia's tests, from files to results, against a pandas script that computes only the IOR.

python benchmarks/market_power.py [--days 365] [--repeats 3]

Each measurement is a process of its own, timed in CPU seconds after its imports.
"""

import argparse
import json
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from datetime import date, timedelta
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from surveillance.demo.invented_market import InventedMarket, Plant

FIRST_DAY = date(2024, 1, 1)
LONGER = 10


def real_sized_market() -> InventedMarket:
    """60 agents and 370 units; the three large agents are pivotal at the peak of most days."""
    plants = []
    for agent in range(60):
        name = f"AGENTE {agent:02}"
        if agent < 3:
            plants += [
                Plant(name, f"HIDRO{agent}{letter}", 4, 105, 150 + 30 * at) for at, letter in enumerate("ABCDEFG")
            ]
            plants.append(Plant(name, f"CICLO{agent}CC", 3, 150, 420, "GAS", 250, configurations=3))
        if agent < 16:
            plants.append(Plant(name, f"CARBON{agent}", 1, 170, 260, "CARBON", 120, runs_every=1 + agent % 5))
            plants.append(Plant(name, f"GAS{agent}", 1, 130, 480, "GAS", 280 if agent % 2 else None, runs_every=9))
        plants += [Plant(name, f"MENOR{agent}X{at}", 1, 8, varies=at < 2) for at in range(5 if agent < 5 else 4)]
    return InventedMarket(plants, peak_mw=13_600)


def write_files(folder: Path, days: int) -> None:
    market = real_sized_market()
    every_day = (FIRST_DAY + timedelta(offset) for offset in range(-8, days))
    for name, content in (market.units(), ("cro1.csv", b"month,value\n2023-12,1700\n")):
        (folder / name).write_bytes(content)
    for name, content in market.files(every_day):
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(content)


def with_veedor() -> Callable[[Path, list[date]], dict[str, int]]:
    from sheets import Options
    from surveillance.formats.folder import open_folder
    from surveillance.rules.day import assess_day

    def run(folder: Path, days: list[date]) -> dict[str, int]:
        archive = open_folder(folder, days[0], Options())
        counts = dict.fromkeys(("pivotal", "compared", "failed", "not_tested"), 0)
        for day in days:
            result = assess_day(archive.inputs(day))
            counts["pivotal"] += sum(len(company.pivotal_hours) for company in result.dominance)
            counts["compared"] += len(result.conduct.comparisons)
            counts["failed"] += sum(comparison.failed for comparison in result.conduct.comparisons)
            counts["not_tested"] += len(result.conduct.not_tested)
        return counts

    return run


def with_pandas() -> Callable[[Path, list[date]], dict[str, int]]:
    import pandas as pd

    def run(folder: Path, days: list[date]) -> dict[str, int]:
        pivotal = 0
        for day in days:
            agents, rows, agent = [], [], ""
            for line in (folder / f"{day:%Y-%m}/OFEI{day:%m%d}.txt").read_text().splitlines():
                cells = line.split(",")
                if line.startswith("AGENTE:"):
                    agent = line[7:].strip()
                elif len(cells) > 2 and cells[1].strip() == "D":
                    agents.append(agent)
                    rows.append(cells[2:])
            by_agent = pd.DataFrame(rows, index=agents).astype(float).groupby(level=0).sum()
            monday = day - timedelta(day.weekday())
            week = pd.read_csv(folder / f"{monday:%Y-%m}/PRON_SIN{monday:%m%d}.txt", header=None)
            ior = (by_agent.sum() - by_agent) / week[2 + day.weekday()]
            pivotal += int((ior < 1).sum().sum())
        return {"pivotal": pivotal}

    return run


CONTENDERS = {"veedor": with_veedor, "pandas": with_pandas}


def measure_here(contender: str, folder: Path, days: int) -> None:
    run = CONTENDERS[contender]()
    started = time.process_time()
    counts = run(folder, [FIRST_DAY + timedelta(offset) for offset in range(days)])
    seconds = time.process_time() - started
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(json.dumps({"seconds": seconds, "megabytes": megabytes, **counts}))


def measure(contender: str, folder: Path, days: int) -> dict[str, Any]:
    command = [sys.executable, __file__, "--days", str(days), "--measure", contender, str(folder)]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


def compare(days: int, repeats: int) -> bool:
    with tempfile.TemporaryDirectory() as short, tempfile.TemporaryDirectory() as long:
        write_files(Path(short), days)
        write_files(Path(long), days * LONGER)
        plan = [("pandas", Path(short), days), ("veedor", Path(short), days), ("veedor", Path(long), days * LONGER)]
        rounds = [[measure(*step) for step in plan] for _ in range(repeats)]
    pandas, year, decade = (
        sorted(runs, key=lambda run: run["seconds"])[len(runs) // 2] for runs in zip(*rounds, strict=True)
    )
    for (contender, _, count), run in zip(plan, (pandas, year, decade), strict=True):
        print(f"{contender:7}{count:6} days {run['seconds']:7.2f} s {run['megabytes']:6.1f} MB")
    print(f"pivotal agent-hours: {year['pivotal']} (pandas: {pandas['pivotal']})")
    print(f"offers compared: {year['compared']}, failed: {year['failed']}, not tested: {year['not_tested']}")
    ratios = (
        ("time against pandas", year["seconds"] / pandas["seconds"], 1),
        ("time of ten times the days", decade["seconds"] / year["seconds"], 11),
        ("memory of ten times the days", decade["megabytes"] / year["megabytes"], 1.1),
    )
    for label, ratio, limit in ratios:
        print(f"{label}: {ratio:.2f} (at most {limit})")
    return year["pivotal"] == pandas["pivotal"] and all(ratio <= limit for _, ratio, limit in ratios)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=int, default=365)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--measure", nargs=2, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.measure:
        measure_here(arguments.measure[0], Path(arguments.measure[1]), arguments.days)
    else:
        sys.exit(not compare(arguments.days, arguments.repeats))
