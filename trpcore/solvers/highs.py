"""Runs HiGHS on a program of PuLP 3.3 or 4, with a warm start, progress reports and cancelling.

PuLP passes on none of these, and 3.3 calls a time-out "Optimal", so we talk to HiGHS itself.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import highspy
import numpy as np
import pulp

from trpcore.geo.geometry import Floats


@dataclass(frozen=True)
class Watch:
    """The start and the callbacks of a solve.

    Attributes:
        names: The variables whose values are passed in and out, in order.
        start: Their values in a known solution, or None.
        seconds_left: Returns the time limit, and is called just before the solve.
        should_stop: Returns True to interrupt the solve.
        on_solution: Is called with the values of each better solution.
        on_bound: Is called now and then with the bound on the objective.
    """

    names: Sequence[str]
    start: Floats | None
    seconds_left: Callable[[], float]
    should_stop: Callable[[], bool]
    on_solution: Callable[[Floats], None] = lambda _: None
    on_bound: Callable[[float], None] = lambda _: None


class HighsResult(NamedTuple):
    """What HiGHS ended with. `values` are those of `Watch.names`, or None without a solution."""

    values: Floats | None
    bound: float
    optimal: bool
    infeasible: bool


def solve_program(program: Any, watch: Watch, **options: float) -> HighsResult:
    """Solve a PuLP program on one thread, with no relative gap. `options` are HiGHS's own."""
    driver = _Driver(watch, options)
    program.solve(driver)
    return driver.outcome


class _Driver(pulp.HiGHS):  # type: ignore[misc]
    """PuLP's interface to HiGHS, with the step that runs the solver replaced."""

    outcome: HighsResult

    def __init__(self, watch: Watch, options: dict[str, float]) -> None:
        super().__init__(msg=False, gapRel=0, threads=1)
        self._watch, self._options = watch, options

    def callSolver(self, lp: Any, **_: Any) -> None:  # noqa: N802  (PuLP's name)
        """Run HiGHS with the warm start and the callbacks, and store the result in `outcome`."""
        highs, watch = lp.solverModel, self._watch
        column = {variable.name: i for i, variable in enumerate(lp.variables())}
        columns = np.array([column[name] for name in watch.names], dtype=np.int32)
        if watch.start is not None:
            highs.setSolution(len(columns), columns, watch.start)
        for name, value in (self._options | {"time_limit": watch.seconds_left()}).items():
            highs.setOptionValue(name, value)
        highs.cbMipImprovingSolution.subscribe(
            lambda event: watch.on_solution(np.asarray(event.data_out.mip_solution)[columns])
        )
        highs.cbMipInterrupt.subscribe(self._check_in)
        highs.run()
        status = highs.getModelStatus()
        info = highs.getInfo()
        found = info.primal_solution_status == highspy.kSolutionStatusFeasible
        self.outcome = HighsResult(
            np.asarray(highs.getSolution().col_value)[columns] if found else None,
            info.mip_dual_bound,
            optimal=status == highspy.HighsModelStatus.kOptimal,
            infeasible=status == highspy.HighsModelStatus.kInfeasible,
        )

    def _check_in(self, event: Any) -> None:
        """Report HiGHS's bound to the watch, and interrupt the solve if it should stop."""
        self._watch.on_bound(event.data_out.mip_dual_bound)
        if self._watch.should_stop():
            event.interrupt()
