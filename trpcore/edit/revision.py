"""The one way to change a scenario: whatever depended on the changed parts follows them.

Only references that the edit itself made stale are mended. One to something that never existed
is a slip, and is left for the scenario's checks to refuse.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from trpcore.edit.base import Edit, fresh_ids
from trpcore.edit.matrices import refit
from trpcore.edit.plan_upkeep import kept_in_step
from trpcore.edit.power_cuts import power_cuts, with_batteries
from trpcore.geo.geometry import XY
from trpcore.model import (
    Crew,
    Failure,
    Link,
    MatrixTransport,
    Network,
    RoadTransport,
    Scenario,
    Transport,
    VirtualNetwork,
    Zone,
    ZoneRules,
)
from trpcore.model.limits import check_size
from trpcore.model.remarks import remarks
from trpcore.model.words import listing

USUAL_BYPASS_HOURS = 12.0
"""The hours that it takes to put up a bypass, unless the user says otherwise."""


def revise(
    scenario: Scenario,
    notes: Iterable[str] = (),
    *,
    network: Network | None = None,
    virtual_networks: Sequence[VirtualNetwork] | None = None,
    zones: Sequence[Zone] | None = None,
    zone_rules: ZoneRules | None = None,
    failures: Sequence[Failure] | None = None,
    crews: Sequence[Crew] | None = None,
    transport: Mapping[str, Transport] | None = None,
) -> Edit:
    """Replace some parts of a scenario, and update whatever referred to what they held.

    A part that is not given stays as it is. This neither applies the zones nor reroutes the VNs:
    `set_zones` and `set_network` do.

    Args:
        scenario: The scenario to change.
        notes: The first notes of the result.
        network: The new physical network.
        virtual_networks: The new virtual networks.
        zones: The new zones.
        zone_rules: The new rules by which zones become failures.
        failures: The new failures.
        crews: The new crews.
        transport: The new ways of travelling, by mode.

    Returns:
        The changed scenario, and `notes` followed by notes on what else had to change.

    Raises:
        InputError: If the changed scenario is invalid or too large.
    """
    changes = {
        "network": network,
        "virtual_networks": virtual_networks,
        "zones": zones,
        "zone_rules": zone_rules,
        "failures": failures,
        "crews": crews,
        "transport": transport,
    }
    check_size(failures=len(failures or ()))
    if network is not None:
        check_size(nodes=len(network.nodes), links=len(network.links))
    draft = _Draft(scenario, {key: part for key, part in changes.items() if part is not None})
    draft.drop_failures_without_a_site()
    draft.pair_bypasses_with_jobs()
    draft.mend_order_of_jobs()
    draft.follow_batteries()
    draft.release_failures()
    draft.trim_first_lists()
    draft.trim_spared()
    draft.trim_edited()
    draft.refit_matrices()
    draft.trim_closures()
    changed, upkeep = kept_in_step(scenario, scenario.replace(**draft.changes))
    known = remarks(scenario)
    new_remarks = [remark for remark in remarks(changed) if remark not in known]
    return Edit(changed, (*notes, *new_remarks, *draft.notes, *upkeep))


def building_job(network: Network, bypass: Link, name: str) -> Failure:
    """Return the job, with the id `name`, that builds the temporary link `bypass`.

    It is at the link's source: a crew can get to a node, but perhaps not to the land between two.
    """
    x, y = network.node[bypass.source].xy
    return Failure(id=name, link=bypass.id, x=x, y=y, repair_hours=USUAL_BYPASS_HOURS)


class _Draft:
    """A scenario in the middle of an edit: `new` is not validated until the end."""

    def __init__(self, old: Scenario, changes: dict[str, object]) -> None:
        self.old = old
        self.changes: dict[str, Any] = {}
        self.notes: list[str] = []
        self._set(**changes)

    def _set(self, **changes: object) -> None:
        """Record further changes of the scenario's fields, and rebuild `new` with them."""
        self.changes |= changes
        self.new = self.old.unchecked(**self.changes)

    def drop_failures_without_a_site(self) -> None:
        """Remove the failures on deleted links and nodes, and deleted links from `also_cuts`."""
        links = self.old.network.link.keys() - self.new.network.link.keys()
        nodes = self.old.network.node.keys() - self.new.network.node.keys()
        if lost := [f.id for f in self.new.failures if f.link in links or f.node in nodes]:
            self._set(failures=[f for f in self.new.failures if f.id not in lost])
            self.notes.append(f"Removed {listing(lost)}: the link or node is gone.")
        if any(links.intersection(f.also_cuts) for f in self.new.failures):
            self._set(
                failures=[
                    f.replace(also_cuts=[link for link in f.also_cuts if link not in links])
                    for f in self.new.failures
                ]
            )

    def pair_bypasses_with_jobs(self) -> None:
        """Remove a temporary link whose job is gone, and give a new one a job."""
        network, failures = self.new.network, list(self.new.failures)
        with_jobs = {failure.link for failure in failures}
        lone = [link for link in network.links if link.temporary and link.id not in with_jobs]
        if not lone:
            return
        before = {self.old.failure[job].link for job in self.old.bypasses}
        names = fresh_ids("bypass-", self.old.failure, self.new.failure, network.node)
        for link in lone:
            label = network.link_label(link)
            if link.id in before:
                network = network.replace(links=[e for e in network.links if e.id != link.id])
                self.notes.append(f"Removed the bypass {label}.")
            else:
                failures.append(building_job(network, link, next(names)))
                hours = f"{USUAL_BYPASS_HOURS:g} h"
                self.notes.append(f"{failures[-1].id} builds the bypass {label} in {hours}.")
        self._set(network=network, failures=failures)

    def mend_order_of_jobs(self) -> None:
        """Let a job that was after a removed one wait for whatever that one waited for."""
        gone = self.old.failure.keys() - self.new.failure.keys()

        def standing(jobs: Iterable[str]) -> list[str]:
            left, seen = list(jobs), set(jobs)
            for job in left:  # The list grows on the way.
                if job in gone:
                    left += [each for each in self.old.failure[job].after if each not in seen]
                    seen.update(self.old.failure[job].after)
            return [job for job in left if job not in gone]

        failures = []
        for failure in self.new.failures:
            if lost := [job for job in failure.after if job in gone]:
                failure = failure.replace(after=standing(failure.after))
                self.notes.append(f"{failure.id} no longer waits for {listing(lost)}.")
            failures.append(failure)
        if failures != list(self.new.failures):
            self._set(failures=failures)

    def follow_batteries(self) -> None:
        """Move the start of a power cut whose node has other batteries, unless the edit set it."""
        old, new = self.old, self.new
        moved = {}
        for cut in new.failures:
            was = old.failure.get(cut.id)
            if not (cut.is_power_cut and was and cut.node in new.network.node):
                continue
            hours = new.network.node[str(cut.node)].battery_hours
            untouched = (was.node, was.from_hours) == (cut.node, cut.from_hours)
            if untouched and hours != old.network.node[str(cut.node)].battery_hours:
                moved[cut.id] = with_batteries(old, cut, hours)
        if moved:
            self._set(failures=[moved.get(f.id, f) for f in new.failures])
            sites = listing((new.network.node[str(f.node)].label for f in moved.values()), most=4)
            self.notes.append(f"The batteries change when the power fails at {sites}.")

    def release_failures(self) -> None:
        """Clear each failure's reference to a crew or a zone that is gone."""
        crews = self.old.crew.keys() - self.new.crew.keys()
        if freed := [f.id for f in self.new.failures if f.crew in crews]:
            jobs = [f.replace(crew=None) if f.crew in crews else f for f in self.new.failures]
            self._set(failures=jobs)
            self.notes.append(f"Any crew may now repair {listing(freed)}: the one chosen is gone.")
        zones = {zone.id for zone in self.old.zones} - {zone.id for zone in self.new.zones}
        if any(f.zone in zones for f in self.new.failures):
            jobs = [f.replace(zone=None) if f.zone in zones else f for f in self.new.failures]
            self._set(failures=jobs)

    def trim_first_lists(self) -> None:
        """Take the jobs that are gone, or that a crew may no longer do, off its `first` list."""
        crews = []
        for crew in self.new.crews:
            if stale := [job for job in crew.first if self._is_stale(crew, job)]:
                crew = crew.replace(first=[job for job in crew.first if job not in stale])
                self.notes.append(f"{crew.id} no longer starts with {listing(stale)}.")
            crews.append(crew)
        self._set(crews=crews)

    def _is_stale(self, crew: Crew, job: str) -> bool:
        """Return whether this edit means that a job must come off the crew's `first` list.

        That is so if the edit removed the job, or if the job was on the list before and the crew
        may no longer do it.
        """
        if job not in self.new.failure:
            return job in self.old.failure
        was_first = crew.id in self.old.crew and job in self.old.crew[crew.id].first
        return was_first and not crew.may_repair(self.new.failure[job])

    def trim_spared(self) -> None:
        """Take the sites that are gone, or are broken after all, off the lists of spared ones."""
        rules, network = self.new.zone_rules, self.new.network
        cut = {link for f in self.new.failures for link in f.cut_links}
        failed = {f.node for f in self.new.failures if not f.is_power_cut}
        dark = power_cuts(self.new.failures)
        links = [each for each in rules.spared_links if each in network.link and each not in cut]
        nodes = [each for each in rules.spared_nodes if each in network.node and each not in failed]
        mains = [each for each in rules.spared_mains if each in network.node and each not in dark]
        self._set(
            zone_rules=rules.replace(spared_links=links, spared_nodes=nodes, spared_mains=mains)
        )

    def trim_edited(self) -> None:
        """Keep in `edited_failures` only the failures that still belong to a zone."""
        rules, of_zones = self.new.zone_rules, {f.id for f in self.new.failures if f.zone}
        edited = [job for job in rules.edited_failures if job in of_zones]
        self._set(zone_rules=rules.replace(edited_failures=edited))

    def refit_matrices(self) -> None:
        """Add to each travel table the places that its crews need, and drop deleted ones."""
        new, modes = self.new, dict(self.new.transport)
        gone = {*self.old.failure, *self.old.network.node} - {*new.failure, *new.network.node}
        # A generator or a bypass goes to a node, and a dig to where its splice is.
        sharing = new.optional.union(*((f.id, *f.after) for f in new.failures if f.after))
        for mode, matrix in new.transport.items():
            if isinstance(matrix, MatrixTransport):
                crews = [crew for crew in new.crews if crew.mode == mode]
                needed = [crew.depot for crew in crews if crew.depot in new.network.node]
                needed += [f.id for f in new.failures if any(c.may_repair(f) for c in crews)]
                modes[mode], added = refit(
                    matrix, gone, needed, self._position, new.network.coordinates, sharing
                )
                if added:
                    self.notes.append(f'In the travel table "{mode}", {added}.')
        self._set(transport=modes)

    def trim_closures(self) -> None:
        """Drop the closures of deleted links and zones, and any road map on a plane network."""
        old, new, modes = self.old, self.new, dict(self.new.transport)
        links = {link.id for link in old.network.fibres} - {link.id for link in new.network.fibres}
        zones = {zone.id for zone in old.zones} - {zone.id for zone in new.zones}
        gone = {("links", link) for link in links} | {("zones", zone) for zone in zones}
        flattened = old.network.coordinates == "geographic" and new.network.coordinates == "plane"
        for mode, roads in new.transport.items():
            if not isinstance(roads, RoadTransport):
                continue
            if roads.map and flattened:
                modes[mode] = roads = roads.on_map(None)
                self.notes.append(f'"{mode}" now follows the fibre: its map does not fit a plane.')
            if gone and not gone.isdisjoint(ends := roads.closed_until()):
                modes[mode] = roads.with_closures({at: ends[at] for at in ends if at not in gone})
        self._set(transport=modes)

    def _position(self, place: str) -> XY | None:
        """Return where a place was before the edit, or where it is now if it is new."""
        for scenario in (self.old, self.new):
            try:
                return scenario.position(place)
            except KeyError:
                continue
        return None
