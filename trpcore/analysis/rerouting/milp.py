"""One hour's re-routing as a PuLP model over candidate paths, solved by HiGHS."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pulp

from trpcore.analysis.rerouting.assignment import Assignment, Subproblem, spare_after
from trpcore.analysis.rerouting.budget import Budget
from trpcore.analysis.rerouting.paths import Demand, Path, PathFinder
from trpcore.solvers.highs import Watch, solve_program

Variable = Any
_CANDIDATES = 3  # The most paths that are looked for as candidates for each virtual link.
# How much more a VN may weigh than a virtual link. With more, the links vanish in the tolerances.
_MAX_VN_WEIGHT = 1e6


def improve(
    subproblem: Subproblem, start: Assignment, finder: PathFinder, budget: Budget
) -> Assignment:
    """Return the best assignment that the MILP finds in time, or `start` if none is better."""
    if not any(demand.vn.priority for demand in subproblem.routable if demand not in start):
        return start
    candidates = {}
    for demand in subproblem.routable:
        if not budget.seconds_left():
            return start
        paths = finder.paths(demand, subproblem.free, _CANDIDATES)
        if demand in start and start[demand] not in paths:
            paths.append(start[demand])
        candidates[demand] = paths
    if all(demand in start for demand, paths in candidates.items() if paths):
        return start
    model = _PathModel(subproblem, candidates)
    known = model.values_of(start)
    values = np.array(list(known.values()))
    watch = Watch(list(known), values, budget.seconds_left, lambda: not budget.seconds_left())
    best = solve_program(model.program, watch).values
    if best is None:
        return start
    ones = {name for name, value in zip(known, best, strict=True) if value > 0.5}
    found = {d: path for (d, path), use in model.uses.items() if use.name in ones}
    # HiGHS allows itself a tolerance on each constraint, and a link's capacity has none.
    fits = np.all(spare_after(subproblem.free, found)[subproblem.free >= 0] >= 0)
    return found if fits and subproblem.worth(found) > subproblem.worth(start) else start


class _PathModel:
    """The MILP that chooses among candidate paths.

    `uses[demand, path]` is 1 if the demand takes the path, and `joined[vn]` is 1 if the VN is
    reconnected.
    """

    def __init__(self, subproblem: Subproblem, candidates: Mapping[Demand, Sequence[Path]]) -> None:
        self._subproblem = subproblem
        self._variables = 0
        self.program = pulp.LpProblem("rerouting", pulp.LpMinimize)
        self.uses = {(d, path): self._variable() for d in candidates for path in candidates[d]}
        self.joined = {vn: self._variable() for vn in subproblem.reconnectable}
        self._restored = {
            demand: pulp.lpSum(self.uses[demand, path] for path in paths)
            for demand, paths in candidates.items()
            if paths
        }
        for restored in self._restored.values():
            self.program += restored <= 1
        self._respect_capacity()
        for vn in self.joined:
            self._connect(vn)
        self._set_objective()

    def values_of(self, assignment: Assignment) -> dict[str, float]:
        """Return an assignment as the values of the integer variables, by name."""
        values = {
            use.name: float(assignment.get(d) == path) for (d, path), use in self.uses.items()
        }
        for vn, demands in self._subproblem.reconnectable.items():
            chosen = [demand for demand in demands if demand in assignment]
            values[self.joined[vn].name] = float(self._subproblem.reconnects(vn, chosen))
        return values

    def _variable(self, most: float = 1, kind: str = "Integer") -> Variable:
        """Add a variable from 0 to `most` to the program, and return it."""
        self._variables += 1
        return self.program.add_variable(f"v{self._variables}", 0, most, kind)

    def _respect_capacity(self) -> None:
        """Add the constraints that keep the detours on each link within its free capacity."""
        shares = defaultdict(list)
        for (demand, path), use in self.uses.items():
            if not demand.bandwidth:
                continue
            for link in demand.borrowed(path):
                shares[link].append((demand.bandwidth / float(self._subproblem.free[link]), use))
        for terms in shares.values():
            if sum(share for share, _ in terms) > 1:
                self.program += pulp.lpSum(share * use for share, use in terms) <= 1

    def _connect(self, vn: str) -> None:
        """Add the constraints that let `joined[vn]` be 1 only if the detours reconnect the VN.

        They require a unit of flow from its first connected part to each of the other parts.
        """
        parts, joined = self._subproblem.parts(vn), self.joined[vn]
        demands = self._subproblem.reconnectable[vn]
        names = list(dict.fromkeys(parts.find(node) for node in demands[0].vn.nodes))
        inflow, touching = defaultdict(list), defaultdict(list)
        others = len(names) - 1
        for demand in demands:
            a, b = map(parts.find, demand.ends)
            if a != b and demand in self._restored:
                there, back = (self._variable(others, "Continuous") for _ in range(2))
                self.program += there + back <= others * self._restored[demand]
                for part, flow in ((a, back - there), (b, there - back)):
                    inflow[part].append(flow)
                    touching[part].append(self._restored[demand])
        for part in names[1:]:
            self.program += joined - pulp.lpSum(inflow[part]) == 0
        for part in names:  # The flow implies this, but its relaxation does not.
            self.program += joined - pulp.lpSum(touching[part]) <= 0

    def _set_objective(self) -> None:
        """Maximise the priority of reconnected VNs first, and of restored virtual links second."""
        priorities = [demand.vn.priority for demand in self._subproblem.routable]
        top, least = max(priorities), min(filter(None, priorities))
        vn_weight = min(_MAX_VN_WEIGHT, 1 + sum(priorities) / least)
        vns = self._subproblem.reconnectable
        gains = [vn_weight * vns[vn][0].vn.priority / top * y for vn, y in self.joined.items()]
        gains += [demand.vn.priority / top * x for demand, x in self._restored.items()]
        self.program += -1 * pulp.lpSum(gains)
