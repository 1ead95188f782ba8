"""What a move of the general search costs, as storms grow in jobs and in periods."""

import argparse
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks import cases
from benchmarks.measure import measure
from benchmarks.report import PAGE, table, write_section
from trpcore import load, save, solve

_CUTS = (60, 240)
_FEW_BATTERY_SIZES = 4
_MOVES = 200_000


def _row(path: Path, seconds: float) -> dict[str, object]:
    scenario = load(path)
    solve(scenario, "search", iterations=1)
    took = []
    for moves in (_MOVES, 2 * _MOVES):  # The difference leaves out preparing and scoring.
        began = time.process_time()
        solve(scenario, "search", iterations=moves, threads=1, time_limit=None)
        took.append(time.process_time() - began)
    row: dict[str, object] = {
        "Case": path.stem,
        "Jobs": len(scenario.failures),
        "Crews": len(scenario.crews),
        "Periods": len({job.from_hours for job in scenario.failures}),
        "µs a move": f"{(took[1] - took[0]) / _MOVES * 1e6:.1f}",
    }
    if run := measure(path, "auto", seconds):
        row[f"Against its first plan, in {seconds:g} s"] = f"{run.total / run.curve[0][1] - 1:+.0%}"
        row["Peak MB"] = f"{run.peak_mb:,.0f}"
    return row


def _seeded(scratch: Path) -> Iterator[Path]:
    for cuts in _CUTS:
        for name, sizes in (("few batteries", _FEW_BATTERY_SIZES), ("own batteries", cuts // 2)):
            path = scratch / f"{cuts} cuts, {name}.json"
            save(cases.storm(cuts, sizes), path)
            yield path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="scenarios, instead of seeded cases")
    parser.add_argument("--seconds", type=float, default=2, help="for each case (2)")
    parser.add_argument("--output", type=Path, default=PAGE, help="the page to write into")
    options = parser.parse_args()
    if options.folder and not any(options.folder.glob("*.json")):
        parser.error(f"{options.folder} holds no .json files. Name a folder of cases.")
    with tempfile.TemporaryDirectory() as scratch:
        paths = sorted(options.folder.glob("*.json")) if options.folder else _seeded(Path(scratch))
        section = table([_row(path, options.seconds) for path in paths])
    write_section(options.output, "periods", section)
    print(section)


if __name__ == "__main__":
    main()
