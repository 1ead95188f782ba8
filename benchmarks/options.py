"""How soon What if answers, and how a risk run grows: python -m benchmarks.options"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import fmean

from benchmarks import cases
from benchmarks.report import PAGE, table, write_section
from tests.cases import cyclone_with_options
from trpcore.formats import save
from trpcore.studies.risk import RiskStudy

_BUDGET = 500_000
_SMALLER_BUDGET = 300_000
_RADIUS_KM = 330

_ASK = """
import json, sys, time
from trpcore import load
from trpcore.studies.options import OptionStudy, run_options
told = []
study = OptionStudy(load(sys.argv[1]), float(sys.argv[2]), int(sys.argv[3]) or None)
answer = run_options(study, workers=2, partial=lambda a: told.append((time.time(), a.runs_done)))
print(json.dumps([told[0], len(answer.sets) - 1]))
"""


def ask(label: str, scenario: Path, budget: float, runs: int) -> dict[str, object]:
    """Time a new process, with its imports and the start of its workers."""
    command = [sys.executable, "-c", _ASK, str(scenario), str(budget), str(runs)]
    environment = os.environ | {"TRP_DATA_DIR": str(scenario.parent)}
    started = time.time()
    printed = subprocess.run(command, env=environment, check=True, stdout=subprocess.PIPE).stdout
    (first, first_runs), sets = json.loads(printed)
    return {
        "question": label,
        "sets": sets,
        "first ranking (s)": f"{first - started:.1f}",
        "on disasters": first_runs,
        "answer (s)": f"{time.time() - started:.1f}",
    }


def risk_run(nodes: int, runs: int) -> tuple[float, float]:
    """Return a run's mean failures and CPU seconds. The circles are the same at every size."""
    scenario = cases.scenario(1, crews=nodes // 200, nodes=nodes, vns=nodes // 4)
    study = RiskStudy(scenario, runs, radius_km=_RADIUS_KM)
    study.run(0, study.seed_of(0))  # Loads the kernels.
    started = time.process_time()
    failures = fmean(study.run(run, study.seed_of(run))["failures"] for run in range(runs))
    return failures, (time.process_time() - started) / runs


def growth(runs: int) -> list[str]:
    sizes = {nodes: risk_run(nodes, runs) for nodes in (200, 2000)}
    rows = [
        {"nodes": f"{nodes:,}", "failures": f"{failures:.0f}", "CPU seconds a run": f"{cpu:.3f}"}
        for nodes, (failures, cpu) in sizes.items()
    ]
    ratio = sizes[2000][1] / sizes[200][1]
    return [
        table(rows),
        f"With ten times the nodes, VNs and crews, a risk run costs {ratio:.1f} times as much.",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=100, help="drawn disasters on the cyclone")
    parser.add_argument("--risk-runs", type=int, default=10, help="at each size of network")
    parser.add_argument("--page", type=Path, default=PAGE, help="where the figures are written")
    options = parser.parse_args()
    grown = growth(options.risk_runs)
    with tempfile.TemporaryDirectory() as folder:
        path, runs = Path(folder, "cyclone.json"), options.runs
        save(cyclone_with_options(), path)
        rows = [
            ask("its own storm", path, _BUDGET, 0),
            ask(f"{runs} storms", path, _BUDGET, runs),
            ask(f"the same again, with {_SMALLER_BUDGET:,}", path, _SMALLER_BUDGET, runs),
        ]
    method = (
        "`python -m benchmarks.options` asks which of the cyclone case's six options "
        f"{_BUDGET:,} should buy. Each row is one new process, with two workers for drawn storms."
    )
    paragraphs = [method, table(rows), *grown]
    write_section(options.page, "options", "## Options and budgets", *paragraphs)
    print(*paragraphs, sep="\n\n")


if __name__ == "__main__":
    main()
