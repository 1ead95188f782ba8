"""The memory that `trp replan` takes on the largest scenario, beside that of `trp solve`."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks import cases, report
from trpcore import save
from trpcore.model.limits import MAX_FAILURES
from trpcore.solvers import warm_up

_CREWS = 20
_SECONDS = 5
_COMMANDS = (
    "solve big.json -o planned.json",
    "replan planned.json --hour 30 --lose-crew crew-2 -o now.json",
)


def _run(command: str, folder: str) -> tuple[float, float]:
    """The seconds and the peak of resident memory, in MB, of one command."""
    words = [sys.executable, "-m", "trpcore", *command.split(), f"--time-limit={_SECONDS}"]
    started = time.perf_counter()
    with subprocess.Popen(words, cwd=folder, stdout=subprocess.DEVNULL) as child:
        _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise subprocess.CalledProcessError(status, words)
    return time.perf_counter() - started, usage.ru_maxrss * 1024 / 1e6


def main() -> None:
    warm_up()
    with tempfile.TemporaryDirectory() as folder:
        save(cases.scenario(MAX_FAILURES, _CREWS, nodes=MAX_FAILURES), Path(folder, "big.json"))
        runs = [_run(command, folder) for command in _COMMANDS]
    table = report.table(
        [
            {"Command": f"`trp {command}`", "Seconds": f"{seconds:.0f}", "Peak MB": f"{mb:,.0f}"}
            | {"÷ the first": f"{mb / runs[0][1]:.2f}"}
            for command, (seconds, mb) in zip(_COMMANDS, runs, strict=True)
        ]
    )
    method = (
        f"`python -m benchmarks.replan` (Linux): {MAX_FAILURES:,} failures and {_CREWS} crews, "
        f"with a limit of {_SECONDS} s."
    )
    report.write_section(report.PAGE, "replan", "## Re-planning at the limit", method, table)
    print(table)


if __name__ == "__main__":
    main()
