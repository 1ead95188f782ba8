"""Summarises the runs of a risk study."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

import numpy as np

from trpcore.geo.geometry import XY
from trpcore.model import Network, Scenario
from trpcore.model.result import Saving
from trpcore.model.words import amount, count
from trpcore.studies.intervals import Interval, mean_interval
from trpcore.studies.risk.study import RiskStudy
from trpcore.studies.study import RunRecord

_WORST_LISTED = 10
_RUNS_FOR_P90 = 10
_RUNS_FOR_P99 = 100


@dataclass(frozen=True)
class Spread:
    """The distribution of one figure over the runs, in that figure's unit.

    Attributes:
        mean: The mean.
        interval: The ends of the mean's 95% confidence interval, or None for a single run.
        p90: The 90th percentile.
        p99: The 99th percentile.
    """

    mean: float
    interval: Interval
    p90: float
    p99: float

    @classmethod
    def of(cls, values: Sequence[float]) -> "Spread":
        """Return the spread of one or more values."""
        mean, (p90, p99) = float(np.mean(values)), np.percentile(values, [90, 99]).tolist()
        least = 0.0 if min(values) >= 0 else -math.inf
        return cls(mean, mean_interval(mean, float(np.var(values)), len(values), least), p90, p99)


class DisasterRun(NamedTuple):
    """The figures of one drawn disaster.

    Attributes:
        run: The number of the run.
        failures: How many failures were drawn.
        damage: The weighted damage of the best plan found.
        greedy_damage: The weighted damage of the greedy plan.
        restoration_hours: The hour at which the best plan's last repair ends.
        optimal: Whether that plan is proven best.
        sites_left_out: How many sites no crew can repair.
        centre: The centre of the disaster if it is a drawn circle, or else None.
        subscriber_hours: The hours for which subscribers are cut off, summed.
    """

    run: int
    failures: int
    damage: float
    greedy_damage: float
    restoration_hours: float
    optimal: bool
    sites_left_out: int
    centre: XY | None
    subscriber_hours: float = 0.0

    @property
    def saving(self) -> float:
        """The weighted damage that the best plan avoids against the greedy one."""
        return self.greedy_damage - self.damage


class VnRisk(NamedTuple):
    """How often and how long a VN is cut off. The mean is over all runs."""

    vn: str
    priority: float
    chance_cut_off: float
    mean_hours_cut_off: float
    runs_never_back: int


class NodeRisk(NamedTuple):
    """How often and how long a node's subscribers are cut off. The mean is over all runs."""

    node: str
    label: str
    subscribers: float
    chance_cut_off: float
    mean_hours_cut_off: float
    runs_never_back: int


class LinkRisk(NamedTuple):
    """How often a link is cut, and what hardening it would avoid on average over all runs."""

    link: str
    label: str
    chance_cut: float
    mean_damage_when_cut: float
    mean_damage_avoided: float
    avoided_interval: Interval
    runs_never_repaired: int
    mean_hours_avoided: float = 0.0
    """Subscriber-hours; without subscribers, VN-hours; without either, hours of links down."""


@dataclass(frozen=True)
class RiskSummary:
    """The results of a risk study. Means are over all runs, those that broke nothing too.

    Attributes:
        study: The study.
        outcomes: The figures of each run that succeeded. There is at least one.
        vns: The VNs that were ever cut off: those never restored first, then by priority × hours.
        links: The links that were ever cut: those with cuts that no crew can repair first, then by
            the damage that hardening avoids.
        rules_of_thumb: The weighted damage in each run, for each rule that every run has tried.
        nodes: The nodes that were ever cut off: those never restored first, then by subscribers ×
            hours.
    """

    study: RiskStudy
    outcomes: list[DisasterRun]
    vns: list[VnRisk]
    links: list[LinkRisk]
    rules_of_thumb: Mapping[str, Sequence[float]] = field(default_factory=dict)
    nodes: Sequence[NodeRisk] = ()

    def spread(self, figure: str) -> Spread:
        """Return the spread of an attribute of `DisasterRun`, such as "restoration_hours"."""
        return Spread.of([getattr(outcome, figure) for outcome in self.outcomes])

    @property
    def saving_share(self) -> float:
        """The share of greedy's damage that planning avoids."""
        return self._saving_against(self.spread("greedy_damage").mean)

    @property
    def best_rule(self) -> tuple[str, float]:
        """The rule of thumb with the least mean damage, and the share that planning avoids."""
        name, totals = self._best_rule_totals()
        return name, self._saving_against(math.fsum(totals) / len(totals))

    def best_rule_spreads(self) -> tuple[Spread, Spread]:
        """Return the spreads of the damage under `best_rule`, and of what planning saves of it."""
        _, totals = self._best_rule_totals()
        saved = [
            total - outcome.damage for total, outcome in zip(totals, self.outcomes, strict=True)
        ]
        return Spread.of(totals), Spread.of(saved)

    def _best_rule_totals(self) -> tuple[str, Sequence[float]]:
        """Return the rule of thumb with the least damage, and its damage in each run."""
        rules = self.rules_of_thumb or {"greedy": [each.greedy_damage for each in self.outcomes]}
        return min(rules.items(), key=lambda rule: math.fsum(rule[1]))

    def _saving_against(self, mean_damage: float) -> float:
        """Return the share of a mean damage that the best plans avoid on average."""
        if not mean_damage:
            return 0.0
        return Saving("total", mean_damage, self.spread("damage").mean).share

    @property
    def harmless(self) -> int:
        """The number of disasters that broke nothing."""
        return sum(not outcome.failures for outcome in self.outcomes)

    def to_harden(self) -> list[LinkRisk]:
        """Return `links`: those never repaired first, then by the unweighted hours avoided."""
        return sorted(self.links, key=lambda x: (-x.runs_never_repaired, -x.mean_hours_avoided))

    def worst(self) -> list[DisasterRun]:
        """Return the ten runs with the most damage, the worst first."""
        return sorted(self.outcomes, key=lambda outcome: -outcome.damage)[:_WORST_LISTED]

    def headline(self) -> str:
        """Return a sentence or two on the mean outage, and on what planning saves."""
        drawn = count(len(self.outcomes), "disaster")
        if self.harmless == len(self.outcomes):
            return f"Nothing broke in {drawn}. Try a larger radius or a higher chance."
        if all(outcome.sites_left_out == outcome.failures for outcome in self.outcomes):
            return f"No crew can repair anything in {drawn}."
        from trpcore.solvers import solver_label  # Slow to import.

        subscribers = ""
        if self.nodes:
            cut_off = sum(node.subscribers * node.chance_cut_off for node in self.nodes)
            subscribers = f"{cut_off:,.0f} subscribers are cut off and "
            if any(node.estimated for node in self.study.scenario.network.nodes):
                subscribers = f"an estimated {subscribers}"
        hours = self.spread("restoration_hours")
        tail = ""
        if len(self.outcomes) >= _RUNS_FOR_P90:
            tail = f"; one disaster in ten takes {amount(hours.p90)} h or more"
        rule, saving = self.best_rule
        label = solver_label(rule).lower().removesuffix(" (greedy)")
        if round(saving, 2):
            gain = f"{abs(saving):.0%} {'less' if saving > 0 else 'more'} weighted damage than"
        else:
            gain = "about the same damage as"
        return (
            f"Over {drawn}, {subscribers}repairs end after {amount(hours.mean)} h on average"
            f"{tail}. Planning gives {gain} the best rule of thumb, “{label}”."
        )

    def method(self) -> str:
        """Return a paragraph on how the disasters were drawn and counted."""
        lines = self.study.disasters.assumptions()
        lines.append(f"A disaster has {amount(self.spread('failures').mean)} failures on average.")
        if self.harmless:
            lines.append(f"Counted as zero: {count(self.harmless, 'disaster')} that broke nothing.")
        if self.study.scenario.objective == "strict":
            lines.append("Plans rank strictly, so a better one may have a higher weighted sum.")
        if len(self.outcomes) < _RUNS_FOR_P99:
            lines.append("With so few runs, the 99th percentile is little more than the worst one.")
        return " ".join(lines)

    def warning(self) -> str | None:
        """Return a warning if some sites could not be repaired, or else None."""
        sites = [outcome.sites_left_out for outcome in self.outcomes if outcome.sites_left_out]
        if not sites:
            return None
        return (
            f"No crew can reach or repair {count(sum(sites), 'site')} in "
            f"{count(len(sites), 'disaster')}. What stays down is not counted, so the true "
            "damage and hours are higher. Add a crew, or a way to get there."
        )

    def to_dict(self) -> dict[str, Any]:
        """Return the summary as `trp study risk --json` prints it."""
        outcomes, disasters = self.outcomes, self.study.disasters
        figures = ("failures", "damage", "greedy_damage", "saving", "restoration_hours")
        return {
            "radius_km": disasters.radius_km,
            "assumptions": disasters.assumptions(),
            "runs_without_failures": self.harmless,
            "runs_proven_optimal": sum(outcome.optimal for outcome in outcomes),
            "runs_with_sites_left_out": sum(outcome.sites_left_out > 0 for outcome in outcomes),
            "sites_left_out": sum(outcome.sites_left_out for outcome in outcomes),
            **{figure: asdict(self.spread(figure)) for figure in figures},
            "saving_against_greedy": self.saving_share,
            "best_rule_of_thumb": self.best_rule[0],
            "saving_against_best_rule": self.best_rule[1],
            "vns_at_risk": [vn._asdict() for vn in self.vns],
            "nodes_at_risk": [node._asdict() for node in self.nodes],
            "links_to_harden": [link._asdict() for link in self.links],
            "worst_runs": [outcome._asdict() for outcome in self.worst()],
        }


@dataclass
class _Tally:
    """Sums over the runs that hit one link, node or VN. In `lost` of them it never came back."""

    runs: int = 0
    lost: int = 0
    sums: defaultdict[str, float] = field(default_factory=lambda: defaultdict(float))

    def add(self, *, lost: bool, **amounts: float) -> None:
        """Count one more run, and add its amounts to the sums of the same names."""
        self.runs += 1
        self.lost += lost
        for name, value in amounts.items():
            self.sums[name] += value


def summarise(study: RiskStudy, records: Iterable[RunRecord]) -> RiskSummary | None:
    """Summarise a risk study, reading its runs once.

    Args:
        study: The study.
        records: Its runs, such as a `RunLog`. Those that failed are skipped.

    Returns:
        The summary, or None if no run succeeded.
    """
    outcomes = []
    rules = defaultdict[str, list[float]](list)
    vns = defaultdict[str, _Tally](_Tally)
    nodes = defaultdict[str, _Tally](_Tally)
    links = defaultdict[str, _Tally](_Tally)
    for record in records:
        if record.error:
            continue
        data = record.data
        outcome = DisasterRun(
            run=record.run,
            failures=data["failures"],
            damage=data["damage"],
            greedy_damage=data["greedy"],
            restoration_hours=data["hours"],
            optimal=data["optimal"],
            sites_left_out=data["left_out"],
            centre=data["centre"],
            subscriber_hours=data.get("subscriber_hours", 0.0),
        )
        outcomes.append(outcome)
        for rule, total in data.get("rules", {}).items():  # Release 0.1 logged only greedy.
            rules[rule].append(total)
        for vn in {*data["vns_left_down"], *data["vn_hours"]}:
            vns[vn].add(hours=data["vn_hours"].get(vn, 0), lost=vn in data["vns_left_down"])
        node_hours = data.get("node_hours", {})
        left_down = data.get("nodes_left_down", ())
        for node in {*left_down, *node_hours}:
            nodes[node].add(hours=node_hours.get(node, 0), lost=node in left_down)
        for link in {*data["cuts_left"], *data["avoided"]}:
            avoided = data["avoided"].get(link, 0)
            links[link].add(
                avoided=avoided,
                square=avoided**2,
                damage=data["damage"],
                hours=data.get("avoided_hours", {}).get(link, 0),
                lost=link in data["cuts_left"],
            )
    if not outcomes:
        return None
    size = len(outcomes)
    scenario = study.scenario
    totals = {rule: each for rule, each in rules.items() if len(each) == size}
    return RiskSummary(
        study,
        outcomes,
        _vn_risks(scenario, vns, size),
        _link_risks(scenario.network, links, size),
        totals,
        _node_risks(scenario.network, nodes, size),
    )


def _vn_risks(scenario: Scenario, tallies: Mapping[str, _Tally], size: int) -> list[VnRisk]:
    """Return the risks of the VNs that were hit in any of `size` runs, the worst first."""
    risks = [
        VnRisk(vn.id, vn.priority, tally.runs / size, tally.sums["hours"] / size, tally.lost)
        for vn in scenario.virtual_networks
        if (tally := tallies.get(vn.id))
    ]
    return sorted(risks, key=lambda vn: (-vn.runs_never_back, -vn.priority * vn.mean_hours_cut_off))


def _node_risks(network: Network, tallies: Mapping[str, _Tally], size: int) -> list[NodeRisk]:
    """Return the risk of each tallied node over `size` runs, the worst first."""
    risks = [
        NodeRisk(
            n.id, n.label, n.subscribers, tally.runs / size, tally.sums["hours"] / size, tally.lost
        )
        for n in network.nodes
        if (tally := tallies.get(n.id))
    ]
    return sorted(risks, key=lambda n: (-n.runs_never_back, -n.subscribers * n.mean_hours_cut_off))


def _link_risks(network: Network, tallies: Mapping[str, _Tally], size: int) -> list[LinkRisk]:
    """Return the risk of each tallied link over `size` runs, the worst first."""
    risks = []
    for link in network.links:
        if tally := tallies.get(link.id):
            avoided = tally.sums["avoided"] / size
            variance = tally.sums["square"] / size - avoided**2
            label = f"duct {link.duct}" if network.duct_mates(link.id) else network.link_label(link)
            risk = LinkRisk(
                link=link.id,
                label=label,
                chance_cut=tally.runs / size,
                mean_damage_when_cut=tally.sums["damage"] / tally.runs,
                mean_damage_avoided=avoided,
                avoided_interval=mean_interval(avoided, variance, size),
                runs_never_repaired=tally.lost,
                mean_hours_avoided=tally.sums["hours"] / size,
            )
            risks.append(risk)
    return sorted(risks, key=lambda link: (-link.runs_never_repaired, -link.mean_damage_avoided))
