"""A risk study's rate on one core and on two, and its memory: python -m benchmarks.risk"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import psutil

from benchmarks.report import PAGE, table, write_section
from trpcore.edit import VnRecipe, generate_vns, new_scenario
from trpcore.formats import catalogue, save

_RADIUS_KM = 105


class Measured(NamedTuple):
    runs: int
    workers: int
    seconds: float
    peak_mb: float
    answer: Any


def measure(scenario: Path, runs: int, workers: int) -> Measured:
    """The whole command, from its start to its answer, with an empty log."""
    command = [sys.executable, "-m", "trpcore", "study", "risk", str(scenario), "--json"]
    command += [f"--runs={runs}", f"--workers={workers}", f"--radius-km={_RADIUS_KM}"]
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as answer:
        started, peak_bytes = time.perf_counter(), 0
        child = psutil.Popen([*command, f"--log={Path(folder, 'runs.jsonl')}"], stdout=answer)
        while child.poll() is None:
            with suppress(psutil.Error):  # A process may end while it is asked.
                family = [child, *child.children(recursive=True)]
                peak_bytes = max(peak_bytes, sum(each.memory_info().rss for each in family))
            time.sleep(0.1)
        seconds = time.perf_counter() - started
        if child.returncode:
            raise subprocess.CalledProcessError(child.returncode, command)
        answer.seek(0)
        return Measured(runs, workers, seconds, peak_bytes / 1e6, json.load(answer))


def medians(scenario: Path, cases: list[tuple[int, int]], rounds: int) -> list[Measured]:
    """The cases take turns, so that a change in the machine's speed meets them all."""
    turns = [[measure(scenario, *case) for case in cases] for _ in range(rounds)]
    by_case = (sorted(each, key=lambda run: run.seconds) for each in zip(*turns, strict=True))
    return [runs[rounds // 2] for runs in by_case]


def findings(start: Measured, one: Measured, two: Measured, long: Measured | None = None) -> str:
    under_way = (one.seconds - start.seconds) / (two.seconds - start.seconds)
    text = (
        f"A disaster has {two.answer['failures']['mean']:.1f} failures on average, and "
        f"{len(two.answer['failed_runs'])} runs failed. The first row is the start-up. Two workers "
        f"reach {one.seconds / two.seconds:.2f} times the rate of one with it, and {under_way:.2f} "
        f"times without, with {'the same' if one.answer == two.answer else 'different'} numbers."
    )
    if long:
        text += f" Ten times the runs take {long.peak_mb / two.peak_mb:.2f} times the memory."
    return text


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=1_000)
    parser.add_argument("--rounds", type=int, default=5, help="of all but the long study")
    parser.add_argument("--skip-memory", action="store_true", help="leave out the long study")
    parser.add_argument("--page", type=Path, default=PAGE, help="where the figures are written")
    options = parser.parse_args()
    whole = new_scenario(catalogue.load_backbone("sndlib/germany50"), "germany50")
    cases = [(2, 2), (options.runs, 1), (options.runs, 2)]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "germany50.json")
        save(generate_vns(whole, VnRecipe(count=100)).scenario, path)
        measure(path, min(options.runs, 50), 1)  # Compiles the kernels, if they are not on disk.
        results = medians(path, cases, options.rounds)
        results += [] if options.skip_memory else [measure(path, 10 * options.runs, 2)]
    rows = [
        {
            "disasters": f"{each.runs:,}",
            "workers": each.workers,
            "seconds": f"{each.seconds:.1f}",
            "disasters a second": f"{each.runs / each.seconds:.1f}",
            "peak memory of all processes (MB)": f"{each.peak_mb:.0f}",
        }
        for each in results
    ]
    method = (
        f"`python -m benchmarks.risk` times `trp study risk` on germany50 with 100 VNs, one crew "
        f"and circles of radius {_RADIUS_KM} km. The first three rows are medians of "
        f"{options.rounds} runs, taken in turns."
    )
    paragraphs = [method, table(rows), findings(*results)]
    write_section(options.page, "risk", "## Risk studies", *paragraphs)
    print(*paragraphs, sep="\n\n")


if __name__ == "__main__":
    main()
