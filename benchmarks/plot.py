"""The race as a picture: a panel for each case, a line for each solver."""

import itertools
from collections.abc import Mapping
from pathlib import Path

from matplotlib.figure import Figure

from benchmarks.measure import CP_SAT, Measurement
from trpcore.figures.palette import BROKEN, solver_colour

_FIRST_SECOND = 0.01
_COLUMNS = 3


def plot_races(races: Mapping[str, Mapping[str, Measurement]], path: Path) -> None:
    columns, rows = min(_COLUMNS, len(races)), -(-len(races) // _COLUMNS)
    figure = Figure(figsize=(4.8 * columns, 3.3 * rows), layout="constrained")
    for number, (case, runs) in enumerate(races.items(), 1):
        panel = figure.add_subplot(rows, columns, number, xscale="log", xlabel="Seconds")
        least = min(run.total for run in runs.values()) or 1.0
        for (solver, run), dash in zip(runs.items(), ("-", "--", ":"), strict=False):
            seconds, totals = zip(*run.curve, (run.seconds, run.total), strict=True)
            panel.step(
                [max(_FIRST_SECOND, at) for at in seconds],
                [100 * (total / least - 1) for total in itertools.accumulate(totals, min)],
                dash,
                where="post",
                label=solver,
                color=BROKEN if solver == CP_SAT else solver_colour(solver),
                linewidth=2,
            )
        panel.set_title(case, parse_math=False)
        panel.set_ylabel("Damage above the best plan (%)")
        panel.spines[["top", "right"]].set_visible(False)
        panel.legend(frameon=False)
    figure.savefig(path, dpi=130)
