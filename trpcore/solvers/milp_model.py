"""The paper's step-indexed integer program, corrected and made linear, and its solve by HiGHS.

The damage of a step is its hours times the damage rate, a product of variables. Here the rate is a
load that the crew carries along its arcs and sheds at each repair, so the damage is the sum of each
arc's fixed hours times its load.

Step k is the crew's k-th leg and repair, and an *arc* is a leg that a step may take. `reduction`
defines rates, outages, graphs and parts. `down[o]` is a variable that must be 1 while outage o
lasts.
"""

import math
from collections import defaultdict
from collections.abc import Callable
from typing import Any

import numpy as np
import pulp

from trpcore.geo.geometry import Floats
from trpcore.solvers.cost import damage
from trpcore.solvers.highs import Watch, solve_program
from trpcore.solvers.jit import Ints
from trpcore.solvers.problem import Problem
from trpcore.solvers.run import Run
from trpcore.solvers.trace import Bracket

Variable = Any
_OBJECTIVE_SIZE = 1e3  # Keeps the objective well above HiGHS's absolute tolerances.
_TOLERANCE = 1e-6  # Relative. HiGHS computes in floating point, so its proof is this exact.
_ITERATIONS_PER_NODE = 1_000


class StoppedError(Exception):
    """The run ended while its program was being built."""


class StepModel:
    """The integer program of a problem with one crew.

    `repairs[k][j]` is 1 if step k repairs failure j. Damage rates are shares of the rate at hour 0.

    Building it can take seconds of plain Python, which slows a server's other threads. So it raises
    `StoppedError` as soon as `should_stop` returns True.
    """

    def __init__(self, problem: Problem, should_stop: Callable[[], bool]) -> None:
        self._problem = problem
        self._should_stop = should_stop
        self._rate_unit = problem.outages.total_rate() or 1.0
        self._hour_unit = (float(problem.shortest_steps.sum()) or 1.0) / _OBJECTIVE_SIZE
        self._jobs = range(problem.size)
        self._variables = 0
        self.program = pulp.LpProblem("repairs", pulp.LpMinimize)
        self.repairs = [[self._variable(kind="Integer") for _ in self._jobs] for _ in self._jobs]
        self._assign()
        self._carry_load()

    def total(self, objective: float) -> float:
        """Return the damage that a value of the objective stands for."""
        start = float(self._problem.routing.available[0])
        return self._rate_unit * (objective * self._hour_unit + start)

    def _variable(self, most: float = 1, kind: str = "Continuous") -> Variable:
        """Add a variable from 0 to `most` to the program, and return it."""
        self._variables += 1
        return self.program.add_variable(f"v{self._variables}", 0, most, kind)

    def _require(self, constraint: Any) -> None:
        """Add a constraint to the program, or raise `StoppedError` if the run has ended."""
        if self._should_stop():
            raise StoppedError
        self.program += constraint

    def _assign(self) -> None:
        """Require one failure a step, one step a failure, and the crew's first jobs first."""
        for i in self._jobs:
            self._require(pulp.lpSum(self.repairs[i]) == 1)
            self._require(pulp.lpSum(step[i] for step in self.repairs) == 1)
        for step, job in enumerate(self._problem.routing.first):
            self._require(self.repairs[step][job] == 1)

    def _rate(self, repaired: list[int]) -> float:
        """Return the share of the damage rate that is left once these failures are repaired."""
        still_open = np.ones(self._problem.size)
        still_open[repaired] = 0
        return damage(self._problem.outages, still_open) / self._rate_unit

    def _carry_load(self) -> None:
        """Add the arcs between consecutive steps, the load on each, and the objective."""
        routing, size = self._problem.routing, self._problem.size
        hours = (routing.travel[0] + routing.repair) / self._hour_unit
        # The most load that can leave each place, and the least that can arrive at each job.
        most = [*(self._rate([job]) for job in self._jobs), 1.0]
        least = [self._rate([i for i in self._jobs if i != job]) for job in self._jobs]
        shed = [self._shed_range(job) for job in self._jobs]
        costs = []
        # The loads on the previous step's arcs into each job.
        brought: dict[int, list[Variable]] = {}
        for step in self._jobs:
            into, out_of, loads_in, loads_out = (defaultdict(list) for _ in range(4))
            origins = self._jobs if step else [size]  # The first step leaves the depot.
            for i in origins:
                for j in np.flatnonzero(np.isfinite(hours[i])).tolist():
                    arc, load = self._variable(), self._variable()
                    self._require(load <= most[i] * arc)
                    self._require(load >= (least[j] if step else 1) * arc)
                    into[j].append(arc)
                    out_of[i].append(arc)
                    loads_in[j].append(load)
                    loads_out[i].append(load)
                    costs.append(float(hours[i, j]) * load)
            for j in self._jobs:
                self._require(pulp.lpSum(into[j]) == self.repairs[step][j])
                if step:
                    here = self.repairs[step - 1][j]
                    dropped = pulp.lpSum(brought[j]) - pulp.lpSum(loads_out[j])
                    self._require(pulp.lpSum(out_of[j]) == here)
                    self._require(dropped >= shed[j][0] * here)
                    self._require(dropped <= shed[j][1] * here)
            if step:
                carried = pulp.lpSum(load for j in self._jobs for load in loads_in[j])
                self._require(carried >= self._rate_during(step))
            brought = loads_in
        self.program.setObjective(pulp.lpSum(costs))

    def _shed_range(self, job: int) -> tuple[float, float]:
        """Return the least and the most by which repairing `job` can lower the rate."""
        outages = self._problem.outages
        sizes = np.diff(outages.start)
        hit = np.repeat(np.arange(len(sizes)), sizes)[outages.failures == job]
        graphs = [
            g for g in range(len(outages.parts)) if np.isin(outages.edges_of(g)[:, 2], hit).any()
        ]
        least = outages.weight[hit[sizes[hit] == 1]].sum()
        most = outages.weight[hit].sum() + outages.graph_weight[graphs].sum()
        if np.isin(outages.cut_links[:, 2], hit).any():
            most += outages.subscriber_weight * outages.subscribers.sum()
        return float(least / self._rate_unit), float(most / self._rate_unit)

    def _rate_during(self, step: int) -> Any:
        """Return an expression for the damage rate during a step.

        An outage counts while any of its failures is open, and a graph while it is disconnected.
        """
        outages = self._problem.outages
        still_open = [self._variable() for _ in self._jobs]
        for job in self._jobs:
            self._require(still_open[job] == pulp.lpSum(k[job] for k in self.repairs[step:]))
        down = [
            self._any([still_open[job] for job in outages.waits_for(outage)])
            for outage in range(len(outages.weight))
        ]
        apart = [self._apart(graph, down) for graph in range(len(outages.parts))]
        subscribers = outages.subscriber_weight * outages.subscribers[1:]
        shares = np.concatenate([outages.weight, outages.graph_weight, subscribers])
        flags = [*down, *apart, *self._cut_off(down)]
        pairs = zip((shares / self._rate_unit).tolist(), flags, strict=True)
        return pulp.lpSum(share * on for share, on in pairs)

    def _any(self, flags: list[Variable]) -> Variable:
        """Return a variable that is at least as large as each of the flags."""
        if len(flags) == 1:
            return flags[0]
        either = self._variable()
        for flag in flags:
            self._require(either >= flag)
        return either

    def _apart(self, graph: int, down: list[Variable]) -> Variable:
        """Return a variable that can be 0 only if the graph is connected.

        That is so if part 0 can send a unit of flow to every other part over the edges that are up.
        """
        outages = self._problem.outages
        apart = self._variable()
        for inflow in self._inflows(outages.edges_of(graph), int(outages.parts[graph]), down):
            self._require(inflow + apart >= 1)
        return apart

    def _cut_off(self, down: list[Variable]) -> list[Variable]:
        """Return for each part but 0 a variable that can be 0 only if the gateways reach it."""
        outages = self._problem.outages
        flags = []
        for inflow in self._inflows(outages.cut_links, len(outages.subscribers), down):
            flags.append(self._variable())
            self._require(inflow + flags[-1] >= 1)
        return flags

    def _inflows(self, edges: Ints, parts: int, down: list[Variable]) -> list[Any]:
        """Add flows on the edges that are up, and return the net flow into each part but 0."""
        others = parts - 1
        inflow = defaultdict(list)
        for a, b, outage in edges.tolist():
            forth, back = self._variable(others), self._variable(others)
            self._require(forth + back + others * down[outage] <= others)
            inflow[a].append(back - forth)
            inflow[b].append(forth - back)
        return [pulp.lpSum(inflow[part]) for part in range(1, parts)]


def optimise(model: StepModel, run: Run) -> bool:
    """Solve the model, and offer its plans and bounds to the run.

    Returns True if HiGHS proves that there is no plan.
    """
    size = run.problem.size

    def offer(values: Floats) -> None:
        # The values are those of `model.repairs`, so each row marks one step's job.
        run.offer(values.reshape(size, size).argmax(axis=1))
        _trace_bracket(run)

    def offer_bound(objective: float) -> None:
        if math.isfinite(objective):
            run.offer_bound(model.total(objective) * (1 - _TOLERANCE))
            _trace_bracket(run)

    names = [variable.name for step in model.repairs for variable in step]
    start = None if run.best_tour is None else np.eye(size)[run.best_tour].ravel()
    watch = Watch(names, start, lambda: run.seconds_left, run.should_stop, offer, offer_bound)
    _trace_bracket(run)
    options = {"mip_abs_gap": 0.0, "random_seed": run.settings.seed % 2**31}
    if (iterations := run.settings.iterations) is not None:
        options["mip_max_nodes"] = min(1 + iterations // _ITERATIONS_PER_NODE, 2**31 - 1)
    outcome = solve_program(model.program, watch, **options)
    if outcome.values is not None:
        offer(outcome.values)
        # The bound must meet the plan's true cost, not only the model's rounded idea of it.
        met = math.isclose(model.total(outcome.bound), run.best_total, rel_tol=_TOLERANCE)
        if outcome.optimal and met:
            run.offer_bound(run.best_total)
        offer_bound(outcome.bound)
    return outcome.infeasible


def _trace_bracket(run: Run) -> None:
    """Pass the run's present bound and best total to its trace, if it has one."""
    if trace := run.settings.trace:
        trace(Bracket(run.elapsed_seconds, run.lower_bound or 0.0, run.best_total))
