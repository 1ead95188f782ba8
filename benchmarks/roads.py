"""Travel times on a large road map, beside NetworkX on the same roads."""

import time

import networkx as nx
import numpy as np

from benchmarks import report
from trpcore.model import RoadMap, Scenario
from trpcore.travel import travel_by

_SIDE = 225  # A grid of this many junctions a side has 100,800 roads.
_FAILURES = 200
_PLAIN_ROWS = 3


def _grid() -> RoadMap:
    random, size = np.random.default_rng(0), _SIDE**2
    points = [[10 + i % _SIDE / 100, 50 + i // _SIDE / 100] for i in range(size)]
    ends = [(i, i + 1) for i in range(size) if (i + 1) % _SIDE]
    ends += [(i, i + _SIDE) for i in range(size - _SIDE)]
    speeds, one_way = random.integers(20, 90, len(ends)), random.random(len(ends)) < 0.1
    roads = [
        [a, b, 1, kmh, flag]
        for (a, b), kmh, flag in zip(ends, speeds.tolist(), one_way.tolist(), strict=True)
    ]
    return RoadMap.from_dict({"points": points, "roads": roads})


def _scenario(grid: RoadMap) -> Scenario:
    random = np.random.default_rng(1)
    sites = (random.random((_FAILURES + 1, 2)) * _SIDE / 100 + (10, 50)).tolist()
    nodes = [{"id": f"N{i}", "x": x, "y": y} for i, (x, y) in enumerate(sites)]
    truck = {"kind": "roads", "speed_kmh": 90, "slowdown": 2}
    return Scenario.from_dict(
        {
            "name": "grid",
            "network": {"coordinates": "geographic", "nodes": nodes, "links": []},
            "zones": [{"id": "Z", "kind": "circle", "x": 11, "y": 51, "radius_km": 40}],
            "failures": [
                {"id": f"P{i}", "node": f"N{i}", "repair_hours": 1} for i in range(1, len(nodes))
            ],
            "crews": [{"id": "crew", "depot": "N0", "mode": "truck"}],
            "transport": {"truck": truck | {"map": grid}},
        }
    )


def _matrix_seconds(scenario: Scenario) -> float:
    started = time.perf_counter()
    travel_by(scenario, "truck").hours(["N0", *scenario.failure], list(scenario.failure))
    return time.perf_counter() - started


def _networkx_seconds(grid: RoadMap) -> float:
    graph = nx.DiGraph()
    for a, b, km, kmh, one_way in grid.roads:
        graph.add_edge(a, b, weight=km / kmh)
        if not one_way:
            graph.add_edge(b, a, weight=km / kmh)
    started = time.perf_counter()
    for source in range(_PLAIN_ROWS):
        nx.single_source_dijkstra_path_length(graph, source)
    return (time.perf_counter() - started) / _PLAIN_ROWS * (_FAILURES + 1)


def main() -> None:
    grid = _grid()
    scenario = _scenario(grid)
    first = _matrix_seconds(scenario)
    seconds = {
        "The first matrix, with the graph built and the sites joined": first,
        "A variant with the same roads": _matrix_seconds(scenario.replace(name="variant")),
        f"NetworkX, searches only, scaled up from {_PLAIN_ROWS} rows": _networkx_seconds(grid),
    }
    table = report.table(
        [
            {"Task": task, "Seconds": f"{took:.2f}", "÷ the first": f"{took / first:.2f}"}
            for task, took in seconds.items()
        ]
    )
    method = (
        f"`python -m benchmarks.roads`: a grid of {len(grid.roads):,} "
        f"roads, a tenth of them one-way, with a slowing zone and {_FAILURES} failures."
    )
    report.write_section(report.PAGE, "roads", "## Travel by road", method, table)
    print(table)


if __name__ == "__main__":
    main()
