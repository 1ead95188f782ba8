"""The paper's main claim: what its solvers save in time, they lose in damage.

These findings read the clock, so unlike the others they differ a little from run to run.
"""

import pandas as pd

from trpcore.studies.paper.comparisons import Check, slower
from trpcore.studies.paper.design import SOLVERS
from trpcore.studies.paper.findings import ANNEALERS, Finding, exceeds, finding_of, paired
from trpcore.studies.paper.table import curve


def tradeoff_points(table: pd.DataFrame) -> pd.DataFrame:
    """Return each solver's solve time and excess damage at the paper's largest number of cuts.

    Args:
        table: A table from `runs_table`.

    Returns:
        A row for each solver. `seconds` is its solve time. `excess` is its mean difference from the
            optimum, in per cent of the mean optimum. The ends of their 95% intervals are in columns
            such as `seconds_low` and `seconds_high`.
    """
    rows = table[table.by_vns]  # The sweep over VN counts, which has the paper's most cuts.
    least = rows.run.map(rows[rows.solver == "dp"].set_index("run").total)
    rows = rows.assign(least=least, gap=(rows.total - least).round(6))
    repeats = rows.groupby(["solver", "repeat"])[["solve_seconds", "least", "gap"]].mean()
    repeats["excess"] = 100 * repeats.gap / repeats.least.groupby("solver").transform("mean")
    parts = {"seconds": "solve_seconds", "excess": "excess"}
    points = (
        curve(repeats.reset_index(), "solver", measure)
        .add_prefix(f"{name}_")
        .rename(columns={f"{name}_mean": name})
        for name, measure in parts.items()
    )
    return pd.concat(points, axis=1)


def tradeoff_findings(table: pd.DataFrame) -> list[Finding]:
    """Check the paper's claims about solve time, at its largest number of cuts.

    Args:
        table: A table from `runs_table`.

    Returns:
        A finding for each claim.
    """
    rows = table[table.by_vns]

    def takes_longer(solver: str, base: str) -> Check:
        times = paired(rows, "solve_seconds", "solver", solver, base)
        return slower(SOLVERS[solver], SOLVERS[base], *times)

    others = [solver for solver in SOLVERS if solver != "greedy"]
    claims = {
        "Greedy is the quickest to solve, and does the most damage": [
            check
            for other in others
            for check in (takes_longer(other, "greedy"), exceeds(rows, "total", "greedy", other))
        ],
        "Annealing is quicker than the MILP": [takes_longer("milp", each) for each in ANNEALERS],
        "Annealing is quicker than DP, and so strikes a balance": [
            takes_longer("dp", each) for each in ANNEALERS
        ],
    }
    return [finding_of(claim, checks) for claim, checks in claims.items()]


def tradeoff_sentence(table: pd.DataFrame) -> str:
    """Return a few sentences on the solvers' times and greedy's excess in a `runs_table`."""
    points = tradeoff_points(table)
    if points.empty:
        return "The paper says that its solvers trade damage against solve time."
    dp, annealing = points.seconds["dp"], points.seconds[list(ANNEALERS)].min()
    exact = f"Our DP proves the optimum in {_time(dp)}"
    if dp < annealing:
        exact += f", quicker than annealing's {_time(annealing)}"
        exact += ", so at this size annealing gains nothing"
    else:
        exact += f", and annealing takes {_time(annealing)}"
    return (
        f"With the paper's {table[table.by_vns].failures.max()} cuts, greedy takes "
        f"{_time(points.seconds['greedy'])} and does {points.excess['greedy']:.1f}% more damage "
        f"than the optimum. {exact}. The MILP takes {_time(points.seconds['milp'])}."
    )


def _time(seconds: float) -> str:
    """Return a duration as text, in milliseconds if it is under a tenth of a second."""
    return f"{seconds:.1f} s" if seconds >= 0.1 else f"{1000 * seconds:.1f} ms"
