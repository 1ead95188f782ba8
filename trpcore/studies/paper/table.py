"""The runs as a table with a row for each solver, and means with their confidence intervals."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from trpcore.studies.paper.design import Case, PaperStudy
from trpcore.studies.study import RunRecord

_CLOCK_SECONDS = 1e-6  # The shortest time that is counted, as 0 has no logarithm.
_MEASURES = ["total", "dvn", "fvl", "fpl", "makespan_hours", "solve_seconds"]
_COLUMNS = ["run", "seed", "repeat", *Case._fields, "solver", "status", *_MEASURES, "error"]


def runs_csv(study: PaperStudy, records: Iterable[RunRecord]) -> bytes:
    """Return every run as CSV.

    Args:
        study: The study.
        records: Its runs, such as a `RunLog`.

    Returns:
        UTF-8 text with a row for each run and solver. A failed run has one row, with its error.
    """
    return str(_rows(study, records).to_csv(index=False, lineterminator="\n")).encode()


def runs_table(study: PaperStudy, records: Iterable[RunRecord]) -> pd.DataFrame:
    """Return the runs that succeeded as a table.

    Args:
        study: The study.
        records: Its runs, such as a `RunLog`.

    Returns:
        The rows and columns of `runs_csv`, with `dvn_per_vn`, `fvl_per_vn`, and `excess_percent`
            over DP's total. `by_vns` and `by_failures` mark the rows of the paper's two sweeps, and
            `larger` those with more cuts than the paper's.
    """
    rows = _rows(study, (record for record in records if record.error is None))
    least = rows.run.map(rows[rows.solver == "dp"].set_index("run").total)
    larger = rows.failures > study.failure_counts[-1]
    return rows.assign(
        dvn_per_vn=rows.dvn / rows.vns,
        fvl_per_vn=rows.fvl / rows.vns,
        excess_percent=(100 * (rows.total / least - 1)).round(6),
        by_vns=rows.failures == study.failure_counts[-1],
        by_failures=(rows.vns == study.vn_counts[-1]) & ~larger,
        larger=larger,
    )


def curve(rows: pd.DataFrame, x: str, measure: str) -> pd.DataFrame:
    """Return the mean of a measure at each value of `x`, with its 95% interval.

    Solve times get the geometric mean, which one stall of the machine does not throw off.

    Args:
        rows: Rows of a `runs_table`, usually those of one solver.
        x: The column to group by, such as "vns".
        measure: The column to average, such as "dvn".

    Returns:
        The columns `mean`, `low` and `high`, indexed by `x`. One row alone gives NaN at both ends.
    """
    timed = measure == "solve_seconds"
    values = rows[measure].clip(lower=_CLOCK_SECONDS).map(np.log) if timed else rows[measure]
    groups = values.groupby(rows[x])
    mean, half = groups.mean(), margin(groups.sem(), groups.count())
    points = pd.DataFrame({"mean": mean, "low": mean - half, "high": mean + half})
    return points.map(np.exp) if timed else points.clip(lower=0)


def margin(standard_error: Any, samples: Any) -> Any:
    """Return half the width of Student's 95% interval, or NaN for a single sample."""
    return stdtrit(samples - 1, 0.975) * standard_error


def _rows(study: PaperStudy, records: Iterable[RunRecord]) -> pd.DataFrame:
    """Return a table with a row for each run and solver, and one for each failed run."""
    rows = []
    for record in records:
        repeat, case = study.place(record.run)
        head = {"run": record.run, "seed": record.seed, "repeat": repeat, **case._asdict()}
        if record.error is None:
            rows += [head | {"solver": solver} | found for solver, found in record.data.items()]
        else:
            rows.append(head | {"status": "failed", "error": record.error})
    return pd.DataFrame(rows, columns=_COLUMNS).astype(dict.fromkeys(_MEASURES, float))
