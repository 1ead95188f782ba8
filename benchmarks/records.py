"""How close `auto` comes to the best known totals, or to published latency records."""

import argparse
import csv
import json
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from scipy.spatial.distance import cdist

from benchmarks.report import PAGE, table, write_section
from trpcore import load, solve
from trpcore.model import Scenario

_ROUNDINGS: dict[str, Callable[[Any], Any]] = {
    "none": np.positive,
    "floor": np.floor,
    "nearest": lambda x: np.floor(x + 0.5),
}
_SAME = 5e-5  # Records are published rounded; this is what a table shows as 0.00%.


def latency_scenario(instance: Mapping[str, Any]) -> Scenario:
    """A star with every spoke cut and nothing to repair: damage is the sum of arrival times."""
    points, circuit = instance["points"], bool(instance.get("circuit"))
    points = [*points, points[0]] if circuit else points
    sites = range(1, len(points))
    hours = _ROUNDINGS[instance["rounding"]](cdist(points, points)).tolist()
    if circuit:  # The return counts as a visit: to a copy of the depot, with no way out.
        hours[-1] = [None] * (len(points) - 1) + [0]
    places = ["n0", *(f"P{i}" for i in sites)]
    return Scenario.from_dict(
        {
            "name": instance["name"],
            "network": {
                "coordinates": "plane",
                "nodes": [{"id": f"n{i}", "x": x, "y": y} for i, (x, y) in enumerate(points)],
                "links": [{"id": f"l{i}", "source": "n0", "target": f"n{i}"} for i in sites],
            },
            "failures": [
                {"id": f"P{i}", "link": f"l{i}", "x": x, "y": y, "repair_hours": 0}
                for i, (x, y) in enumerate(points[1:], 1)
            ],
            "crews": [
                {"id": f"c{i}", "depot": "n0", "mode": "m"} for i in range(instance["crews"])
            ],
            "transport": {"m": {"kind": "matrix", "places": places, "hours": hours}},
            "weights": {"dvn": 0, "fvl": 0, "fpl": 1},
        }
    )


def _cases(folder: Path) -> Iterator[tuple[str, Scenario, float]]:
    listed = folder / "best-known.csv"
    if listed.exists():
        for row in csv.DictReader(listed.read_text(encoding="utf-8").splitlines()):
            yield row["case"], load(folder / f"{row['case']}.json"), float(row["best_total"])
    else:
        for path in sorted(folder.glob("*.json")):
            instance = json.loads(path.read_text(encoding="utf-8"))
            yield path.stem, latency_scenario(instance), instance["best_known"]


def _section(folder: Path, seconds: float, seed: int) -> list[str]:
    rows, excesses = [], []
    for name, scenario, record in _cases(folder):
        result = solve(scenario, time_limit=seconds, seed=seed)
        excesses.append(result.damage.total / record - 1)
        print(f"{name}: {excesses[-1]:+z.2%}", flush=True)
        hurried = solve(scenario, time_limit=seconds / 10, seed=seed).damage.total
        rows.append(
            {
                "Case": name,
                "Failures": len(scenario.failures),
                "Crews": len(scenario.crews),
                "Record": f"{record:,.2f}",
                f"Excess in {seconds / 10:g} s": f"{hurried / record - 1:+z.2%}",
                f"In {seconds:g} s": f"{excesses[-1]:+z.2%}",
                "Unproven": f"{result.gap:.0%}",
            }
        )
    verdict = (
        f"In {seconds:g} s with seed {seed}, `auto` met or beat the record on "
        f"{sum(excess < _SAME for excess in excesses)} of {len(rows)} cases; "
        f"the worst is {max(excesses):+z.2%}."
    )
    print(verdict)
    return [verdict, table(rows)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--seconds", type=float, default=10, help="for each case (10)")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--output", type=Path, default=PAGE, help="the page to write into")
    options = parser.parse_args()
    for folder in options.folders:
        if not any(folder.glob("*.json")):
            parser.error(f"{folder} holds no .json files. Name a folder of cases.")
    for folder in options.folders:
        section = _section(folder, options.seconds, options.seed)
        write_section(options.output, folder.resolve().name, *section)


if __name__ == "__main__":
    main()
