"""How long the ranges of the dates take: python -m benchmarks.dates"""

import argparse
import time
from pathlib import Path

from benchmarks import cases
from benchmarks.report import PAGE, table, write_section
from tests.cases import cyclone
from trpcore import Scenario, solve
from trpcore.analysis.forecast import Forecast
from trpcore.studies.ranges import date_ranges


def measure(label: str, scenario: Scenario) -> dict[str, object]:
    """Time the trials and the search for what could move the dates, without the solve."""
    forecast = Forecast(scenario, solve(scenario, "greedy"))
    started = time.perf_counter()
    ranges = date_ranges(forecast)
    return {
        "scenario": label,
        "jobs": f"{len(scenario.failures):,}",
        "trials": ranges.trials,
        "seconds": f"{time.perf_counter() - started:.1f}",
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--page", type=Path, default=PAGE, help="where the figures are written")
    options = parser.parse_args()
    rows = [
        measure("the cyclone", cyclone()),
        measure("500 cuts", cases.scenario(500, crews=10)),
        measure("500 cuts, with digs and power cuts", cases.storm(500, battery_sizes=8)),
        measure("2,000 cuts", cases.scenario(2000, crews=20, nodes=2000)),
    ]
    method = (
        "`python -m benchmarks.dates` gives every town and customer a range at the usual spreads, "
        "and finds what could move the dates, on one core."
    )
    paragraphs = [method, table(rows)]
    write_section(options.page, "dates", "## Ranges of dates", *paragraphs)
    print(*paragraphs, sep="\n\n")


if __name__ == "__main__":
    main()
