"""Saying that mains is out at some nodes, and taking that back."""

from collections.abc import Iterable, Mapping

from trpcore.edit.areas import nodes_in
from trpcore.edit.base import Edit, find
from trpcore.edit.failures import set_failures
from trpcore.edit.power_cuts import new_power_cut, power_cuts
from trpcore.edit.revision import revise
from trpcore.edit.zones import set_zones
from trpcore.model import Failure, InputError, Scenario
from trpcore.model.words import count, listing


def cut_mains(
    scenario: Scenario,
    node_ids: Iterable[str],
    until_hours: float,
    battery_hours: float | None = None,
) -> Edit:
    """Say that mains is out at these nodes until an hour. Saying it again changes that hour.

    With `battery_hours`, the nodes are first given batteries that last so long.
    """
    back_hours, network = dict.fromkeys(node_ids, until_hours), scenario.network
    if battery_hours is not None:
        nodes = [
            node.replace(battery_hours=battery_hours) if node.id in back_hours else node
            for node in network.nodes
        ]
        scenario = revise(scenario, network=network.replace(nodes=nodes)).scenario
    return set_mains(scenario, back_hours)


def cut_mains_in(scenario: Scenario, zone_id: str, until_hours: float | None) -> Edit:
    """Let a zone take mains out at the nodes in it until an hour.

    If `until_hours` is None, the zone no longer takes mains out.
    """
    zone = find("zone", zone_id, {each.id: each for each in scenario.zones})
    if until_hours is not None and until_hours < 0:
        raise InputError("mains is back before the start. Give a later time.")
    dark = zone.replace(mains_out_until_hours=until_hours)
    changed, notes = set_zones(scenario, (dark if z is zone else z for z in scenario.zones))
    if until_hours is None:
        return Edit(changed, (f'Zone "{zone_id}" leaves mains on.', *notes))
    sites = count(len(nodes_in(zone, scenario.network)), "site")
    until = scenario.presentation.moment(until_hours)
    summary = f'Zone "{zone_id}" takes mains out at {sites} until {until}.'
    return Edit(changed, (summary, *notes))


def remove_power_cuts(scenario: Scenario, node_ids: Iterable[str]) -> Edit:
    """Say that mains never went out at these nodes, whatever the zones say."""
    return set_mains(scenario, dict.fromkeys(node_ids))


def set_mains(scenario: Scenario, back_hours: Mapping[str, float | None]) -> Edit:
    """Set the hour at which mains is back at each node in `back_hours`.

    None in place of an hour removes the node's power cut. A new power cut begins when the node's
    batteries are flat, and takes one generator.
    """
    network, known = scenario.network, power_cuts(scenario.failures)
    failures, cuts = dict(scenario.failure), []
    for node_id, hour in back_hours.items():
        node = find("node", node_id, network.node)
        if hour is not None and hour < 0:
            raise InputError(f"mains is back at {node.label} before the start. Give a later time.")
        if hour is None:
            if node_id in known:
                del failures[known[node_id].id]
            continue
        if node_id in known:
            cut = known[node_id].replace(until_hours=hour)
        else:
            cut = new_power_cut(scenario, node, hour, failures)
        failures[cut.id] = cut
        cuts.append(cut)
    summary = _outage_notes(scenario, cuts)
    if powered := [network.node[n].label for n, hour in back_hours.items() if hour is None]:
        summary.append(f"Mains is not out at {listing(powered, most=4)}.")
    changed, (_, *notes) = set_failures(scenario, failures.values())
    return Edit(changed, (*summary, *notes))


def add_batteries(scenario: Scenario, node_ids: Iterable[str], hours: float) -> Edit:
    """Let these nodes run that many more hours without mains, also in the power cuts they have."""
    network = scenario.network
    chosen = {each: find("node", each, network.node) for each in node_ids}
    if not chosen:
        raise InputError("no site is chosen for the batteries. Choose at least one.")
    nodes = [
        node.replace(battery_hours=(node.battery_hours or 0) + hours) if node.id in chosen else node
        for node in network.nodes
    ]
    cuts = {f.id for f in scenario.failures if f.is_power_cut and f.node in chosen}
    failures = [
        f.replace(from_hours=f.from_hours + hours) if f.id in cuts else f for f in scenario.failures
    ]
    sites = listing([node.label for node in chosen.values()], most=3)
    notes = [f"The batteries last {hours:g} h longer at {sites}."]
    if not cuts:
        notes.append("Mains does not fail there in this disaster.")
    if not hours:
        return Edit(scenario, tuple(notes))
    return revise(scenario, notes, network=network.replace(nodes=nodes), failures=failures)


def _outage_notes(scenario: Scenario, cuts: list[Failure]) -> list[str]:
    """Return notes on where mains is out and, for one site, on how long its batteries last."""
    if not cuts:
        return []
    when = scenario.presentation.moment
    labels = [scenario.network.node[str(cut.node)].label for cut in cuts]
    ends = {cut.until_hours or 0.0 for cut in cuts}
    where = listing(labels) if len(cuts) <= 3 else count(len(cuts), "site")
    until = f" until {when(max(ends))}" if len(ends) == 1 else ""
    notes = [f"Mains is out at {where}{until}."]
    if len(cuts) == 1:
        if cuts[0].from_hours >= max(ends):
            notes.append("Its batteries outlast that.")
        elif scenario.network.node[str(cuts[0].node)].battery_hours:
            notes.append(f"Its batteries last until {when(cuts[0].from_hours)}.")
        else:
            notes.append("It has no batteries, so it goes dark at once.")
    return notes
