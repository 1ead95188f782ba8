"""One run of a risk study: draw a disaster, plan it, and try it without each cut link."""

from typing import Any

from trpcore.analysis.reach import plannable
from trpcore.damage.timeline import downtime_of
from trpcore.edit.sites import rules_sparing, site_of
from trpcore.edit.zones import zone_hits
from trpcore.model import CircleZone, InputError, Result, Scenario
from trpcore.model.result import best_of
from trpcore.studies.planning import EFFORT, plan_drawn
from trpcore.studies.risk.draw import Disasters
from trpcore.studies.study import Study


class RiskStudy(Study):
    """A study in which each run draws a disaster, plans it, and scores it without each cut.

    Args:
        scenario: The network, the crews, and any zones or tickets that disasters are drawn from.
        runs: How many disasters to draw.
        seed: The seed of the draws and the searches.
        radius_km: As for `Disasters`.
        probability: As for `Disasters`.
        track_km: As for `Disasters`.

    Raises:
        InputError: For fewer than 1 run, a negative seed, or what `Disasters` refuses.
    """

    def __init__(
        self,
        scenario: Scenario,
        runs: int,
        seed: int = 0,
        *,
        radius_km: float | None = None,
        probability: float | None = None,
        track_km: float | None = None,
    ) -> None:
        if runs < 1 or seed < 0:
            raise InputError("a study needs 1 or more runs, and a seed of 0 or more.")
        self.disasters = Disasters(scenario, radius_km, probability, track_km)
        self.scenario, self.runs, self.seed = self.disasters.scenario, runs, seed

    def inputs(self) -> str:
        return f"{self.disasters.inputs()} {EFFORT}"

    def scenario_of(self, number: int) -> Scenario:
        """Return the disaster of the run with this number, as a scenario of its own.

        Raises:
            InputError: If the number is not from 0 to `runs - 1`.
        """
        if not 0 <= number < self.runs:
            raise InputError(f"there is no run {number}. Give one from 0 to {self.runs - 1}.")
        drawn = self.disasters.draw(self.seed_of(number))
        # Exposed sites that held are marked as spared, or the next edit of a zone would break them.
        exposed = zone_hits(drawn.network, drawn.zones, drawn.zone_rules)
        spared = sorted(exposed.keys() - set(map(site_of, drawn.failures)))
        return drawn.replace(
            zone_rules=rules_sparing(drawn.zone_rules, spared),
            name=f"{self.scenario.name}, run {number}",
            description=f"Run {number} of a risk study with seed {self.seed}.",
            variants=(),
        )

    def run(self, number: int, seed: int) -> dict[str, Any]:
        """Draw and plan one disaster, and return the figures that `summarise` reads."""
        # Imported here because it is slow, and summarising saved runs does not need it.
        from trpcore.studies.risk.sparing import avoided_by_link

        drawn = self.disasters.draw(seed)
        reachable = plannable(drawn)
        rules = _rules_of_thumb(reachable.scenario)
        best = best_of([plan_drawn(reachable.scenario, seed), *rules.values()])
        downtime = downtime_of(reachable.scenario, best)
        zone = drawn.zones[0] if self.disasters.radius_km is not None else None
        left = {site_of(drawn.failure[job]) for job in reachable.reasons}
        avoided = avoided_by_link(reachable.scenario, best.routes, plain_figure(self.scenario))
        return {
            "failures": len(drawn.failures) - len(drawn.bypasses),
            "centre": [zone.x, zone.y] if isinstance(zone, CircleZone) else None,
            "damage": best.damage.total,
            "greedy": rules["greedy"].damage.total,
            "rules": {name: plan.damage.total for name, plan in rules.items()},
            "hours": best.makespan_hours,
            "optimal": best.status == "optimal",
            "left_out": len(reachable.reasons),
            "vns_left_down": sorted(reachable.vns_down),
            "cuts_left": sorted({s.id for s in left if s.kind == "link"}),
            "vn_hours": downtime.vn_waits(),
            "subscriber_hours": best.damage.subscriber_hours,
            "node_hours": downtime.node_waits(),
            "nodes_left_down": sorted(reachable.nodes_down),
            "avoided": {link: saved.total for link, saved in avoided.items()},
            "avoided_hours": {link: saved.plain_hours for link, saved in avoided.items()},
        }


def plain_figure(scenario: Scenario) -> str:
    """Return the name of the unweighted figure of `Damage` that measures gains from hardening."""
    if scenario.network.subscribers:
        return "subscriber_hours"
    return "vn_hours" if scenario.virtual_networks else "fpl"


def _rules_of_thumb(scenario: Scenario) -> dict[str, Result]:
    """Return the plan of each rule of thumb, by its name."""
    # Imported here because it is slow, and summarising saved runs does not need it.
    from trpcore.solvers import RULES_OF_THUMB, solve

    return {name: solve(scenario, name, time_limit=None, threads=1) for name in RULES_OF_THUMB}
