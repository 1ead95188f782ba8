"""Sites that no crew can reach or repair, and the scenario that is left to plan without them."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace

from trpcore.damage.outages import Returns, returns
from trpcore.damage.state import DispatchState, state_of
from trpcore.edit.revision import revise
from trpcore.model import DirectTransport, Failure, Network, NoPlanError, Scenario
from trpcore.model.words import count, listing

_SKILL_THAT_NO_CREW_HAS = "(waits for a site that cannot be repaired)"


@dataclass(frozen=True)
class Plannable:
    """The part of a scenario that can be planned, and what stays down for good.

    The damage of `scenario` does not count what stays down, so show `warning()` beside it.

    Attributes:
        scenario: The scenario without the sites that no crew can repair.
        reasons: For each of those sites, why not, and what would help.
        vns_down: The ids of the VNs that stay cut off.
        links_down: The ids of the physical links that stay down.
        virtual_links_down: How many virtual links stay down.
        nodes_down: The subscribers that stay cut off, by node.
    """

    scenario: Scenario
    reasons: Mapping[str, str]
    vns_down: tuple[str, ...] = ()
    links_down: tuple[str, ...] = ()
    virtual_links_down: int = 0
    nodes_down: Mapping[str, float] = field(default_factory=dict)

    def to_dict(self) -> dict[str, object]:
        """Return the keys to add to a result's JSON. There are none unless a site is left out."""
        if not self.reasons:
            return {}
        keys: dict[str, object] = {
            "left_out": dict(self.reasons),
            "vns_still_down": list(self.vns_down),
        }
        if self.nodes_down:
            keys["subscribers_still_down"] = dict(self.nodes_down)
        return keys

    def warning(self) -> str | None:
        """Return the warning to show beside any figure of `scenario`, or None if it is whole."""
        if not self.reasons:
            return None
        named = f" ({listing(self.vns_down, most=30)})" if self.vns_down else ""
        return " ".join([self._sites_sentence(), *self.causes(), self._staying_down(named)])

    def short_warning(self) -> str | None:
        """Return the warning without its causes and names, for where there is little room."""
        return f"{self._sites_sentence()} {self._staying_down()}" if self.reasons else None

    def causes(self) -> list[str]:
        """Return a line for each reason, with its sites and what would help."""
        by_reason: dict[str, list[str]] = {}
        for site, reason in self.reasons.items():
            by_reason.setdefault(reason, []).append(site)
        return [f"{listing(sites)}: {reason}" for reason, sites in by_reason.items()]

    def for_scenario(self, scenario: Scenario) -> "Plannable":
        """Return this `Plannable` for a copy of its scenario, without working it out again.

        The copy may differ only in its current plan, name, description, start time and prices.
        """
        part = with_labels_of(scenario, self.scenario) if self.reasons else scenario
        return self if part is self.scenario else replace(self, scenario=part)

    def require_all(self, advice: str) -> None:
        """Raise a `NoPlanError` that ends with `advice` if any site was left out."""
        if self.reasons:
            message = f"No plan exists. {self.warning()} {advice}"
            raise NoPlanError(message, self.reasons, proven=True)

    def _sites_sentence(self) -> str:
        """Return a sentence such as "2 sites cannot be repaired"."""
        return f"{count(len(self.reasons), 'site')} cannot be repaired."

    def _staying_down(self, named: str = "") -> str:
        """Return a sentence that counts the subscribers, VNs and links that stay down.

        `named` is text to insert after the number of VNs, such as a list of their names.
        """
        damage = "the damage to come" if self.scenario.dispatch else "the damage of the rest"
        subscribers = ""
        if self.nodes_down:
            subscribers = count(round(sum(self.nodes_down.values())), "subscriber") + ", "
        return (
            f"Staying down, and not counted in {damage}: {subscribers}"
            f"{count(len(self.vns_down), 'customer network')}{named}, "
            f"{count(self.virtual_links_down, 'virtual link')} and "
            f"{count(len(self.links_down), 'physical link')}."
        )


def plannable(scenario: Scenario) -> Plannable:
    """Leave out the sites that no crew can reach or repair, so that the others can be planned.

    An optional job that no crew can do stays in the scenario, as any plan may do without it.

    Args:
        scenario: Any scenario.

    Returns:
        The part that can be planned, with the reasons and what stays down. Its `scenario` is the
            given one if every site can be repaired.
    """
    state = state_of(scenario)
    impossible = _impossible(state)
    required = (job for job in scenario.failures if job.id not in scenario.optional)
    reasons = {
        job.id: _reason_for(state, job, impossible) for job in required if job.id in impossible
    }
    return leaving_out(scenario, reasons, impossible)


def leaving_out(
    scenario: Scenario, reasons: Mapping[str, str], impossible: Collection[str] = ()
) -> Plannable:
    """Return what is left to plan without the sites in `reasons`, which says why for each.

    A bypass that is the only way back for some subscribers becomes a job that must be done, unless
    it is among the `impossible`.
    """
    if not reasons:
        return Plannable(scenario, {})
    needed = _needed_bypasses(scenario, reasons, impossible)
    lost = _lost(scenario, reasons, needed)
    # A VN that can reconnect must do so without the virtual links that never come back.
    vns = [
        vn.replace(
            links=[v for i, v in enumerate(vn.links) if (vn.id, i) not in lost.virtual_links]
        )
        for vn in scenario.virtual_networks
        if vn.id not in lost.vns
    ]
    now = state_of(scenario).hour
    kept = (failure for failure in scenario.failures if failure.id not in reasons)
    failures = [_without_waits_for(failure, reasons, now) for failure in kept]
    network = None
    if scenario.network.subscribers:
        network = _network_without(scenario, reasons, lost, needed)
    reachable = revise(scenario, network=network, virtual_networks=vns, failures=failures).scenario
    return Plannable(
        reachable,
        reasons,
        vns_down=tuple(lost.vns),
        links_down=tuple(lost.links),
        virtual_links_down=len(lost.virtual_links),
        nodes_down={node: scenario.network.subscribers[node] for node in lost.nodes},
    )


def with_labels_of(source: Scenario, scenario: Scenario) -> Scenario:
    """Return `scenario` with the name, description, start time and prices of `source`."""
    labels = {key: getattr(source, key) for key in ("name", "description", "presentation")}
    if all(getattr(scenario, key) == value for key, value in labels.items()):
        return scenario
    return scenario.unchecked(**labels)


def _lost(scenario: Scenario, sites: Iterable[str], built: Collection[str]) -> Returns:
    """Return what stays down if these sites are never repaired, and only these bypasses built."""
    return returns(
        scenario, dict.fromkeys([*sites, *scenario.bypasses.difference(built)], math.inf)
    )


def _needed_bypasses(
    scenario: Scenario, sites: Collection[str], impossible: Collection[str]
) -> set[str]:
    """Return the bypasses needed to serve everyone who can be served without these sites.

    Where there is a choice, those that are built already or are quicker to build are kept.
    """
    done = state_of(scenario).done
    possible = [
        job
        for job in scenario.failures
        if job.id in scenario.bypasses
        and job.id not in impossible
        and scenario.optional.isdisjoint(job.after)
    ]
    needed = {job.id for job in possible}
    fewest = len(_lost(scenario, sites, needed).nodes) if needed else 0
    for job in sorted(possible, key=lambda job: (job.id in done, -job.repair_hours)):
        if len(_lost(scenario, sites, needed - {job.id}).nodes) == fewest:
            needed.remove(job.id)
    return needed


def _network_without(
    scenario: Scenario, sites: Iterable[str], lost: Returns, bypasses: Iterable[str]
) -> Network:
    """Return the network in which nobody is served by way of what is never repaired.

    The links of `bypasses` are no longer temporary in it, so every plan builds them.
    """
    network = scenario.network
    failed = {scenario.failure[site].node for site in sites}
    gone = failed | lost.nodes.keys()
    lasting = {scenario.failure[job].link for job in bypasses}
    nodes, links = [], []
    for node in network.nodes:
        if node.id in gone:
            node = node.replace(subscribers=0, gateway=False)
        elif lasting and node.subscribers and node.id not in network.subscribers:
            node = node.replace(subscribers=0)
        nodes.append(node)
    for link in network.links:
        if link.id in lost.links or (link.temporary and {link.source, link.target} & failed):
            link = link.replace(out_of_service=True)
        elif link.id in lasting:
            link = link.replace(temporary=False)
        links.append(link)
    return network.replace(nodes=nodes, links=links)


def _without_waits_for(failure: Failure, sites: Collection[str], now: float) -> Failure:
    """Return the job, changed so that no crew may do it if it has to wait for one of `sites`.

    `sites` are the ids of the failures that are never repaired, and they are taken out of the job's
    `after`. `now` is the present hour. A job that waits for none of them is returned unchanged.
    """
    if not any(earlier in sites for earlier in failure.after):
        return failure
    after = [earlier for earlier in failure.after if earlier not in sites]
    # The site stays shut, or a crew that is waiting there would count as having begun.
    opens = max(failure.accessible_from_hours, now + 1)
    return failure.replace(
        after=after, requires=[_SKILL_THAT_NO_CREW_HAS], accessible_from_hours=opens
    )


def _impossible(state: DispatchState) -> set[str]:
    """Return the jobs that no crew can do, and those that are after them."""
    scenario = state.scenario
    free = [job for job in state.unfinished if state.is_free(job.id)]
    jobs = {job.id for job in free if not _has_equipped_crew(state, job)}
    modes = (scenario.transport[crew.mode] for crew in state.crews.values())
    if not all(isinstance(mode, DirectTransport) for mode in modes):
        from trpcore.solvers import out_of_reach  # Slow to import, and editing rarely needs it.

        jobs.update(out_of_reach(scenario))
    waiting = [job for job in free if job.after]
    while held_up := {j.id for j in waiting if j.id not in jobs and not jobs.isdisjoint(j.after)}:
        jobs |= held_up
    return jobs


def _has_equipped_crew(state: DispatchState, failure: Failure) -> bool:
    """Return whether any crew may do the job, and carries what it uses."""
    able = (crew for crew in state.crews.values() if state.may_repair(crew, failure))
    return any(not failure.uses or Counter(failure.uses) <= state.stock(crew) for crew in able)


def _reason_for(state: DispatchState, failure: Failure, impossible: Collection[str]) -> str:
    """Return why no crew can do a job, and what would help."""
    if state.crews and (earlier := [job for job in failure.after if job in impossible]):
        return f"it has to wait for {listing(earlier)}."
    if _has_equipped_crew(state, failure):
        return (
            "no crew that may do it has a way there. Open a road, or add a helicopter or a depot."
        )
    if any(state.may_repair(crew, failure) for crew in state.crews.values()):
        return f"no crew that may do it carries enough of {listing(failure.uses)}. Give one more."
    if not state.crews:
        return "there is no crew. Add one."
    if failure.crew and failure.crew in state.crews:
        lacking = [
            each for each in failure.requires if each not in state.crews[failure.crew].skills
        ]
        return f"reserved for {failure.crew}, which lacks {listing(lacking)}. Add to its skills."
    if len(failure.requires) == 1:
        return f"no crew has the skill {failure.requires[0]}. Add it to a crew."
    return f"no crew has all of the skills {listing(failure.requires)}. Add them to one crew."
