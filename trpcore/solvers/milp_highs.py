"""HiGHS under PuLP 3.3 or 4, with a warm start, progress and cancel.

PuLP passes on none of these, and 3.3 calls a time-out "Optimal", so we talk to HiGHS itself.
"""

import math
from typing import Any

import highspy
import numpy as np
import pulp

from trpcore.solvers.milp_model import StepModel
from trpcore.solvers.run import Run

_TOLERANCE = 1e-6  # Relative. HiGHS computes in floating point, so its proof is this exact.


def optimise(model: StepModel, run: Run) -> bool:
    """Offer what HiGHS finds to the run. True if it proves that there is no plan."""
    driver = _Driver(model, run)
    model.program.solve(driver)
    return driver.infeasible


class _Driver(pulp.HiGHS):  # type: ignore[misc]
    def __init__(self, model: StepModel, run: Run) -> None:
        super().__init__(msg=False, gapRel=0, gapAbs=0, threads=1)
        self._model, self._run = model, run
        self._columns = np.empty((0, 0), dtype=np.int32)
        self.infeasible = False

    def callSolver(self, lp: Any, **_: Any) -> None:  # noqa: N802  (PuLP's name)
        highs, run = lp.solverModel, self._run
        column = {variable.name: i for i, variable in enumerate(lp.variables())}
        rows = [[column[variable.name] for variable in step] for step in self._model.repairs]
        self._columns = np.array(rows, dtype=np.int32)
        if run.best_tour is not None:
            chosen = np.eye(run.problem.size)[run.best_tour]
            highs.setSolution(chosen.size, self._columns.ravel(), chosen.ravel())
        highs.setOptionValue("time_limit", run.seconds_left)
        highs.setOptionValue("random_seed", run.settings.seed % 2**31)
        highs.cbMipImprovingSolution.subscribe(lambda e: self._offer(e.data_out.mip_solution))
        highs.cbMipInterrupt.subscribe(self._check_in)
        highs.run()
        self._conclude(highs)

    def _offer(self, values: Any) -> None:
        self._run.offer(np.asarray(values)[self._columns].argmax(axis=1))

    def _offer_bound(self, objective: float) -> None:
        if math.isfinite(objective):
            self._run.offer_bound(self._model.total(objective) * (1 - _TOLERANCE))

    def _check_in(self, event: Any) -> None:
        self._offer_bound(event.data_out.mip_dual_bound)
        if self._run.should_stop():
            event.interrupt()

    def _conclude(self, highs: Any) -> None:
        status, info, run = highs.getModelStatus(), highs.getInfo(), self._run
        self.infeasible = status == highspy.HighsModelStatus.kInfeasible
        if info.primal_solution_status != highspy.kSolutionStatusFeasible:
            return
        self._offer(highs.getSolution().col_value)
        # The bound must meet the plan's true cost, not only the model's rounded idea of it.
        met = math.isclose(
            self._model.total(info.mip_dual_bound), run.best_total, rel_tol=_TOLERANCE
        )
        if status == highspy.HighsModelStatus.kOptimal and met:
            run.offer_bound(run.best_total)
        else:
            self._offer_bound(info.mip_dual_bound)
