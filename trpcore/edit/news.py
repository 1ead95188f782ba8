"""News while a plan is followed: new estimates, new damage, and crews that join or drop out.

Each takes effect at the present hour.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence

from trpcore.damage.repair_state import dispatch_of
from trpcore.damage.state import DispatchState
from trpcore.edit.areas import cuts_in, nodes_in
from trpcore.edit.base import Edit, find, fresh_failure_ids
from trpcore.edit.crews import supplies_words, twin_of
from trpcore.edit.hazards import threshold_summary
from trpcore.edit.interruptions import with_job_changed
from trpcore.edit.revision import revise
from trpcore.edit.sites import Site, link_site, one_a_duct, place_on, rules_sparing
from trpcore.model import CircleZone, Failure, HazardZone, InputError, Scenario
from trpcore.model.dispatch import Event
from trpcore.model.remarks import remarks
from trpcore.model.words import count, listing


def set_estimate(scenario: Scenario, job: str, repair_hours: float) -> Edit:
    """Set the hours of the whole repair, with any that are already worked.

    A job that was ticked off only because the plan had it done by now is timed again.
    """
    find("failure", job, scenario.failure)
    if scenario.dispatch and (work := DispatchState.of(scenario).done.get(job)) and work.reported:
        raise InputError(
            f"{job} was reported done at {scenario.presentation.moment(work.finish_hours or 0)}. "
            "Correct that hour, or mark it as under way first."
        )
    changed, notes = with_job_changed(
        scenario, job, repair_hours=repair_hours, repair_assumed=False
    )
    return Edit(changed, (f"{job} now takes {repair_hours:g} h in all.", *notes))


def cut_links(
    scenario: Scenario,
    link_ids: Iterable[str],
    repair_hours: float,
    requires: Sequence[str] | None = None,
) -> Edit:
    """Add a cut in the middle of each link or duct, even one that is mended or still down.

    Its repair `requires` those skills, and by default the `usual_skills`.
    """
    network = scenario.network
    links = [find("link", link, network.link).id for link in dict.fromkeys(link_ids)]
    if not links:
        raise InputError("no link was chosen. Choose the links that were cut.")
    if unbuilt := [link for link in links if link in _unbuilt_bypasses(scenario)]:
        raise InputError(f"{listing(unbuilt)} is a bypass that is not built. Choose another link.")
    one_each = {link_site(network, link): link for link in links}.values()
    places = [place_on(network, Site("link", link)) for link in one_each]
    return _strike(scenario, _jobs_at(scenario, places, repair_hours, requires))


def cut_links_in(
    scenario: Scenario,
    circle: CircleZone,
    repair_hours: float,
    requires: Sequence[str] | None = None,
) -> Edit:
    """Add a cut on each link in the circle. Nodes fail too if zones are set to fail them."""
    network = scenario.network
    places = one_a_duct(network, cuts_in(circle, network))
    if scenario.zone_rules.fail_nodes:
        places += [{"node": node} for node in nodes_in(circle, network)]
    if not places:
        raise InputError("no link lies in the circle. Move it, or make it larger.")
    return _strike(scenario, _jobs_at(scenario, places, repair_hours, requires))


def usual_skills(scenario: Scenario) -> list[str]:
    """Return the skills that a new cut needs, so that no digger is sent to splice it.

    They are those that the zone rules require. If those require none, and the scenario has digs or
    generators, they are the skills that all its cuts need.
    """
    if scenario.zone_rules.requires:
        return list(scenario.zone_rules.requires)
    other_kinds = scenario.optional.union(*(failure.after for failure in scenario.failures))
    cuts = [job for job in scenario.failures if job.link and job.id not in other_kinds]
    if not (cuts and other_kinds):
        return []
    return [skill for skill in cuts[0].requires if all(skill in cut.requires for cut in cuts)]


def _unbuilt_bypasses(scenario: Scenario) -> set[str]:
    """Return the ids of the temporary links that are not up, which nothing can cut."""
    unbuilt = (job for job in DispatchState.of(scenario).unfinished if job.id in scenario.bypasses)
    return {str(job.link) for job in unbuilt}


def _jobs_at(
    scenario: Scenario,
    places: Iterable[Mapping[str, object]],
    repair_hours: float,
    requires: Sequence[str] | None,
) -> list[dict[str, object]]:
    """Return the fields, all but the id, of a new failure at each of the places."""
    skills = usual_skills(scenario) if requires is None else requires
    return [{**place, "repair_hours": repair_hours, "requires": skills} for place in places]


def strike_hazard(scenario: Scenario, add_hazard: Callable[[Scenario], Edit]) -> Edit:
    """Add all that a second hazard breaks, whatever was broken or mended before it.

    `add_hazard` is an edit that adds the hazard. It is applied to an undamaged copy of the network.
    """
    rules = rules_sparing(scenario.zone_rules, ()).replace(requires=usual_skills(scenario))
    network = scenario.network.without_bypasses()
    undamaged = Scenario(name="", network=network, zone_rules=rules, crews=(), transport={})
    struck, notes = add_hazard(undamaged)
    if not struck.failures:
        raise InputError(notes[-1])
    jobs = [job.model_dump(exclude={"id", "zone"}) for job in struck.failures]
    summaries = [
        threshold_summary(zone, scenario.network)
        for zone in struck.zones
        if isinstance(zone, HazardZone)
    ]
    changed, summary = _strike(scenario, jobs)
    return Edit(changed, (*summary, *summaries, *remarks(struck)))


def gain_crew(scenario: Scenario, depot: str, like: str | None = None) -> Edit:
    """Add a crew that starts at the node `depot` at the present hour.

    It is a copy of the crew with the id `like`, or by default of the first crew.
    """
    dispatch = dispatch_of(scenario)
    node = find("node", depot, scenario.network.node)
    if not scenario.crews:
        raise InputError("there is no crew to model the new one on. Add one to the scenario.")
    original = find("crew", like, scenario.crew) if like else scenario.crews[0]
    known = {event.id for event in dispatch.lost} | {orders.crew for orders in dispatch.plan}
    crew = twin_of(original, scenario.crew, known)
    crew = crew.replace(depot=depot, available_from_hours=dispatch.hour)
    notes = [f"{crew.id} joins at {node.label} at {scenario.presentation.moment(dispatch.hour)}."]
    if supplies := supplies_words(crew.carries):
        notes.append(f"It carries {supplies}.")
    return revise(scenario, notes, crews=[*scenario.crews, crew])


def lose_crew(scenario: Scenario, crew: str) -> Edit:
    """Let a crew drop out now. Any crew may take its unfinished jobs, which start from scratch."""
    state = DispatchState.of(scenario)
    find("crew", crew, scenario.crew)
    if crew not in state.crews:
        raise InputError(f"{crew} is already lost. Choose another crew.")
    old = state.dispatch
    dispatch = old.revised(
        lost=[*old.lost, Event(id=crew, hour=old.hour)],
        work=[work for work in old.work if work.crew != crew or work.finish_hours is not None],
    )
    freed = [job for job, who in state.crew_of.items() if who == crew and job not in state.done]
    notes = [f"{crew} is lost at {scenario.presentation.moment(old.hour)}."]
    if freed:
        notes.append(f"Released: {listing(freed)}.")
    return Edit(scenario.replace(dispatch=dispatch), tuple(notes))


def _strike(scenario: Scenario, failures: Sequence[Mapping[str, object]]) -> Edit:
    """Add failures that happen at the present hour, under ids that the event has not yet used."""
    old = dispatch_of(scenario)
    planned = {job for orders in old.plan for job in orders.jobs}
    known = {work.failure for work in old.work} | {report.failure for report in old.reports}
    names = fresh_failure_ids(scenario, planned, known)
    new = [
        Failure.from_dict({**fields, "id": next(names), "accessible_from_hours": old.hour})
        for fields in failures
    ]
    sites = listing((f"{job.id} ({scenario.site_label(job)})" for job in new), most=4)
    now = scenario.presentation.moment(old.hour)
    summary = f"{count(len(new), 'new failure')} at {now}: {sites}."
    return revise(scenario, [summary], failures=[*scenario.failures, *new])
