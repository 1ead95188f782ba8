"""What the runs of a risk study add up to."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

import numpy as np

from trpcore.model.geometry import XY
from trpcore.model.words import amount, count
from trpcore.studies.risk.study import RiskStudy
from trpcore.studies.study import Record

HARDENING = (
    "Each plan is scored again with that link's cuts skipped and the order kept. "
    "A new plan could save more, so these savings are on the safe side. They do not add up."
)
_WORST_LISTED = 10


@dataclass(frozen=True)
class Spread:
    mean: float
    interval: tuple[float, float] | None
    """Of the mean, at 95% by Student's t. One run gives none."""
    p90: float
    p99: float

    @classmethod
    def of(cls, values: Sequence[float]) -> "Spread":
        from scipy.special import stdtrit

        size, mean, interval = len(values), float(np.mean(values)), None
        if size > 1:
            half = float(stdtrit(size - 1, 0.975) * np.std(values, ddof=1) / math.sqrt(size))
            interval = (max(0.0, mean - half), mean + half)
        p90, p99 = np.percentile(values, [90, 99]).tolist()
        return cls(mean, interval, p90, p99)

    @property
    def interval_text(self) -> str:
        return " to ".join(map(amount, self.interval)) if self.interval else "-"


class Outcome(NamedTuple):
    run: int
    failures: int
    damage: float
    greedy_damage: float
    restoration_hours: float
    optimal: bool
    sites_left_out: int
    centre: XY | None


class VnRisk(NamedTuple):
    vn: str
    priority: float
    chance_cut_off: float
    mean_hours_cut_off: float
    runs_never_back: int


class LinkRisk(NamedTuple):
    link: str
    label: str
    chance_cut: float
    mean_damage_when_cut: float
    mean_damage_avoided: float


@dataclass(frozen=True)
class RiskSummary:
    """Of one or more runs. Means are over all of them, the harmless ones too."""

    study: RiskStudy
    outcomes: list[Outcome]
    vns: list[VnRisk]
    """Those never back first, then by priority times hours."""
    links: list[LinkRisk]
    """The best to harden first."""

    def spread(self, figure: str) -> Spread:
        """Of a field of `Outcome`."""
        return Spread.of([getattr(outcome, figure) for outcome in self.outcomes])

    def spreads(self) -> dict[str, Spread]:
        return {
            "Damage (weighted sum)": self.spread("damage"),
            "Damage with greedy": self.spread("greedy_damage"),
            "Last repair ends (h)": self.spread("restoration_hours"),
        }

    @property
    def saving_share(self) -> float:
        """The share of greedy's damage that planning avoids."""
        greedy = self.spread("greedy_damage").mean
        return 1 - self.spread("damage").mean / greedy if greedy else 0.0

    @property
    def harmless(self) -> int:
        return sum(not outcome.failures for outcome in self.outcomes)

    def worst(self) -> list[Outcome]:
        return sorted(self.outcomes, key=lambda outcome: -outcome.damage)[:_WORST_LISTED]

    def headline(self) -> str:
        drawn, hours = count(len(self.outcomes), "disaster"), self.spread("restoration_hours")
        if self.harmless == len(self.outcomes):
            return f"Nothing broke in {drawn}. Try a larger radius or a higher chance."
        if all(outcome.sites_left_out == outcome.failures for outcome in self.outcomes):
            return f"No crew can repair anything in {drawn}."
        saving = self.saving_share
        return (
            f"Over {drawn}, repairs take {amount(hours.mean)} h on average, and one in ten takes "
            f"{amount(hours.p90)} h or more. Planning gives {abs(saving):.0%} "
            f"{'less' if saving >= 0 else 'more'} damage than greedy."
        )

    def method(self) -> str:
        lines = self.study.disasters.assumptions()
        lines.append(f"A disaster has {amount(self.spread('failures').mean)} failures on average.")
        if self.harmless:
            lines.append(f"Counted as zero: {count(self.harmless, 'draw')} that broke nothing.")
        return " ".join(lines)

    def warning(self) -> str | None:
        sites = [outcome.sites_left_out for outcome in self.outcomes if outcome.sites_left_out]
        if not sites:
            return None
        return (
            f"No crew can reach or repair {count(sum(sites), 'site')} in "
            f"{count(len(sites), 'disaster')}. What stays down is not counted, so the true "
            "damage and hours are higher. Add a crew, or a way to get there."
        )

    def to_dict(self) -> dict[str, Any]:
        outcomes, disasters = self.outcomes, self.study.disasters
        figures = ("failures", "damage", "greedy_damage", "restoration_hours")
        return {
            "radius_km": disasters.radius_km,
            "assumptions": disasters.assumptions(),
            "runs_without_failures": self.harmless,
            "runs_proven_optimal": sum(outcome.optimal for outcome in outcomes),
            "runs_with_sites_left_out": sum(outcome.sites_left_out > 0 for outcome in outcomes),
            "sites_left_out": sum(outcome.sites_left_out for outcome in outcomes),
            **{figure: asdict(self.spread(figure)) for figure in figures},
            "saving_against_greedy": self.saving_share,
            "vns_at_risk": [vn._asdict() for vn in self.vns],
            "links_to_harden": [link._asdict() for link in self.links],
            "worst_runs": [outcome._asdict() for outcome in self.worst()],
        }


@dataclass
class _Tally:
    runs: int = 0
    sums: defaultdict[str, float] = field(default_factory=lambda: defaultdict(float))

    def add(self, **amounts: float) -> None:
        self.runs += 1
        for name, value in amounts.items():
            self.sums[name] += value


def summarise(study: RiskStudy, records: Iterable[Record]) -> RiskSummary | None:
    """In one pass, without the runs that failed. None if no run is left."""
    outcomes, never_back = [], Counter[str]()
    vns, links = defaultdict[str, _Tally](_Tally), defaultdict[str, _Tally](_Tally)
    for record in records:
        if record.error:
            continue
        data = record.data
        keys = ("failures", "damage", "greedy", "hours", "optimal", "left_out", "centre")
        outcomes.append(Outcome(record.run, *(data[key] for key in keys)))
        never_back.update(data["vns_left_down"])
        for vn, hours in (dict.fromkeys(data["vns_left_down"], 0) | data["vn_hours"]).items():
            vns[vn].add(hours=hours)
        for link, avoided in data["avoided"].items():
            links[link].add(avoided=avoided, damage=data["damage"])
    if not outcomes:
        return None
    size, network = len(outcomes), study.scenario.network
    vn_risks = [
        VnRisk(vn.id, vn.priority, tally.runs / size, tally.sums["hours"] / size, never_back[vn.id])
        for vn in study.scenario.virtual_networks
        if (tally := vns.get(vn.id))
    ]
    vn_risks.sort(key=lambda vn: (-vn.runs_never_back, -vn.priority * vn.mean_hours_cut_off))
    link_risks = [
        LinkRisk(
            *(link.id, network.link_label(link), tally.runs / size),
            *(tally.sums["damage"] / tally.runs, tally.sums["avoided"] / size),
        )
        for link in network.links
        if (tally := links.get(link.id))
    ]
    link_risks.sort(key=lambda link: -link.mean_damage_avoided)
    return RiskSummary(study, outcomes, vn_risks, link_risks)
