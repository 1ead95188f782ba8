"""From files to a scenario, at one size and at ten times that: time and memory should follow."""

import json
import math
import time
import tracemalloc

from benchmarks import cases, report
from trpcore.edit import new_scenario
from trpcore.formats import File, read
from trpcore.formats.writers import EXPORTS

_NODES = 750


def _contours(corners: int) -> File:
    """Rings of rising intensity around the middle of the generated network."""

    def corner(level: int, turn: float) -> list[float]:
        reach = (10 - level) * (1 + 0.05 * math.sin(40 * turn))
        return [12 + reach * math.cos(turn), 49 + 0.7 * reach * math.sin(turn)]

    turns = [2 * math.pi * i / corners for i in range(corners + 1)]
    features = [
        {
            "type": "Feature",
            "properties": {"value": level, "units": "mmi"},
            "geometry": {
                "type": "LineString",
                "coordinates": [corner(level, turn) for turn in turns],
            },
        }
        for level in range(4, 10)
    ]
    return File(
        "mmi.json", json.dumps({"type": "FeatureCollection", "features": features}).encode()
    )


def _load(network: File, hazard: File) -> int:
    physical, shaking = read([network]).network, read([hazard]).apply
    if physical is None or shaking is None:
        raise ValueError("the generated files were misread")
    return len(shaking(new_scenario(physical, "case")).scenario.failures)


def _measure(scale: int) -> tuple[int, float, float]:
    def files(seed: int) -> tuple[File, File]:  # A new network each time, so that no cache helps.
        scenario = new_scenario(cases.network(_NODES * scale, seed), "case")
        return File("n.graphml", EXPORTS["graphml"].write(scenario)), _contours(1000 * scale)

    timed, traced = files(1), files(2)
    started = time.perf_counter()
    failures = _load(*timed)
    seconds = time.perf_counter() - started
    tracemalloc.start()
    _load(*traced)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return failures, seconds, peak / 1e6


def main() -> None:
    _load(File("n.graphml", EXPORTS["graphml"].write(cases.scenario(5))), _contours(50))  # Imports.
    small, large = _measure(1), _measure(10)
    rows = [
        {
            "Nodes": nodes,
            "Failures": failures,
            "Seconds": f"{seconds:.2f}",
            "Peak MB": f"{peak:.1f}",
        }
        for nodes, (failures, seconds, peak) in {
            f"{_NODES:,}": small,
            f"{10 * _NODES:,}": large,
            "ratio": (round(large[0] / small[0]), large[1] / small[1], large[2] / small[2]),
        }.items()
    ]
    method = (
        "`python -m benchmarks.files` reads a generated GraphML network and a contour map, and "
        "draws the failures. Both files grow tenfold. Memory is what `tracemalloc` sees."
    )
    report.write_section(report.PAGE, "files", "## Reading files", method, report.table(rows))
    print(report.table(rows))


if __name__ == "__main__":
    main()
