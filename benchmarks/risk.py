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

from benchmarks.report import PAGE, machine, table, write_section
from trpcore.formats import catalogue, save
from trpcore.planning import VnRecipe, generate_vns, new_scenario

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


def findings(one: Measured, two: Measured, *longer: Measured) -> str:
    text = (
        f"A disaster has {two.answer['failures']['mean']:.1f} failures on average, and "
        f"{len(two.answer['failed_runs'])} runs failed. Start-up included, {_gain(one, two)}."
    )
    if longer:
        long = longer[1]
        # The difference of two lengths leaves out the start, which is the same for both.
        start_seconds = two.seconds - (long.seconds - two.seconds) / (long.runs / two.runs - 1)
        text += (
            f" Start-up takes about {start_seconds:.1f} s on any number of cores, so "
            f"{_gain(*longer)}. Ten times the runs take {long.peak_mb / two.peak_mb:.2f} times "
            "the memory."
        )
    return text


def _gain(one: Measured, two: Measured) -> str:
    return (
        f"two workers do {two.runs:,} at {one.seconds / two.seconds:.2f} times the rate of one, "
        f"with {'the same' if one.answer == two.answer else 'different'} numbers"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=1_000)
    parser.add_argument("--skip-memory", action="store_true", help="leave out the long studies")
    parser.add_argument("--page", type=Path, default=PAGE, help="where the figures are written")
    options, hardware = parser.parse_args(), machine()
    whole = new_scenario(catalogue.load_backbone("sndlib/germany50"), "germany50")
    lengths = [options.runs] if options.skip_memory else [options.runs, 10 * options.runs]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "germany50.json")
        save(generate_vns(whole, VnRecipe(count=100)).scenario, path)
        measure(path, min(options.runs, 50), 1)  # Compiles the kernels, if they are not on disk.
        results = [measure(path, runs, workers) for runs in lengths for workers in (1, 2)]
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
        f"and circles of radius {_RADIUS_KM} km."
    )
    paragraphs = [method, table(rows), findings(*results), hardware]
    write_section(options.page, "risk", "## Risk studies", *paragraphs)
    print(*paragraphs, sep="\n\n")


if __name__ == "__main__":
    main()
