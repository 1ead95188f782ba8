"""Zones, failures picked by hand, and what they take down."""

from collections.abc import Collection
from functools import partial
from typing import Any

import streamlit as st

from trpcore.damage import impact
from trpcore.damage.state import state_of
from trpcore.edit import Edit, find, fresh_ids, put_zone, set_broken_links, set_zones
from trpcore.edit.splitting import DIG, SPLICE
from trpcore.model import CircleZone, Scenario
from trpcore.studies.risk.draw import usual_radius_km
from trpcore.text.findings import situation
from trpcore.text.jobs import failures_words
from trpcore.ui.choices import link_names, node_names
from trpcore.ui.reruns import entered
from trpcore.ui.text import say
from trpcore.ui.widgets import bound, bound_list, command_button
from trpcore.ui.workspace import Workspace


def impact_counts(scenario: Scenario) -> None:
    """Show how much is down at hour 0, and for a storm, what else may fail later."""
    down = impact(scenario, [job.id for job in scenario.failures if not job.from_hours])
    links = [link for link in down.links if not scenario.network.link[link].temporary]
    with st.container(horizontal=True, wrap=False, horizontal_alignment="distribute"):
        st.metric("Links down", f"{len(links):,}", width="content")
        if subscribers := scenario.network.subscribers:
            cut_off = sum(subscribers[node] for node in down.nodes)
            st.metric("Subscribers cut off", f"{cut_off:,.0f}", width="content")
        else:
            st.metric("Virtual links failed", f"{len(down.virtual_links):,}", width="content")
        if scenario.virtual_networks or not subscribers:
            st.metric("VNs cut off", f"{len(down.vns):,}", width="content")
    if scenario.optional:
        say(_storm_words(scenario, down.nodes), "small")
    if state_of(scenario).done:
        say(f"That is the whole event. Now: {situation(scenario)}.", "small")


def _storm_words(scenario: Scenario, dark_at_once: Collection[str]) -> str:
    """Return a summary of a storm's failures, its bypasses and the subscribers on batteries.

    `dark_at_once` has the ids of the nodes that are cut off from the start.
    """
    words = failures_words(scenario, scenario.failure, "cut")
    if bypasses := len(scenario.bypasses):
        words += f"; {bypasses:,} possible bypass{'es' if bypasses > 1 else ''}"
    if later := impact(scenario).nodes.keys() - dark_at_once:
        more = sum(scenario.network.subscribers[node] for node in later)
        words += f". Without generators, up to {more:,.0f} more are cut off"
    return f"{words}."


def zone_form(workspace: Workspace) -> None:
    """Show the form that adds a circular zone by its centre and radius."""
    nodes = node_names(workspace.scenario.network)
    usual_km = min(20_000.0, max(0.1, usual_radius_km(workspace.scenario.network)))
    centre_key, radius_key = f"zone centre {workspace.key}", f"zone radius {usual_km}"

    def add_zone(scenario: Scenario) -> Edit:
        centre = find("node", entered(centre_key), scenario.network.node)
        name = next(fresh_ids("Z", {zone.id for zone in scenario.zones}))
        zone = CircleZone(id=name, x=centre.x, y=centre.y, radius_km=entered(radius_key))
        return put_zone(scenario, zone)

    with st.form("zone", border=False):
        st.selectbox("Centre of a round zone", nodes, format_func=nodes.__getitem__, key=centre_key)
        st.number_input("Radius (km)", 0.1, 20_000.0, usual_km, usual_km / 5, "%g", key=radius_key)
        command_button("Add zone", add_zone, submits_form=True)


def link_choice(scenario: Scenario) -> None:
    """Show the list in which cut links can be picked without the map."""
    links = link_names(scenario.network.without_bypasses())
    st.multiselect(
        "Cut links",
        format_func=links.__getitem__,
        select_all=False,
        **bound_list("cut_links", _cut_links, set_broken_links, links),
    )


def _cut_links(scenario: Scenario) -> list[str]:
    """Return the ids of the links that are cut, without the bypasses that are yet to be built."""
    cuts = (job for job in scenario.failures if job.link and job.id not in scenario.bypasses)
    return list(dict.fromkeys(link for failure in cuts for link in failure.cut_links))


def zone_rules(scenario: Scenario) -> None:
    """Show the fields that say how zones turn into failures."""
    rules = scenario.zone_rules
    st.toggle(
        "Nodes in a zone fail too",
        **bound("fail_nodes", rules.fail_nodes, partial(_with_rule, "fail_nodes")),
    )
    hours = (float(rules.repair.min_hours), float(rules.repair.max_hours))
    st.slider(
        "Repair time (h)",
        0.0,
        max(72.0, hours[1]),
        step=0.5,
        format="%g",
        **bound("repair_range", hours, _with_repair_range),
    )
    st.number_input("Seed", 0, **bound("zone_seed", rules.seed, partial(_with_rule, "seed")))
    skill_rule(scenario)


def skill_rule(scenario: Scenario) -> None:
    """Show the choice of the skills that the failures of zones and clicks need."""
    st.multiselect(
        "Drawn failures need the skill",
        placeholder="None",
        select_all=False,
        accept_new_options=True,
        help="So that a crew that only digs is not sent to splice.",
        **bound_list(
            "drawn skills",
            lambda latest: latest.zone_rules.requires,
            partial(_with_rule, "requires"),
            known_skills(scenario),
        ),
    )


def known_skills(scenario: Scenario) -> list[str]:
    """Return the skills that the scenario names, and those for digging and splicing, sorted."""
    skills = {DIG, SPLICE, *scenario.zone_rules.requires}
    skills.update(*(crew.skills for crew in scenario.crews))
    skills.update(*(job.requires for job in scenario.failures))
    return sorted(skills)


def _with_rule(name: str, scenario: Scenario, value: Any) -> Edit:
    """Set one field of the scenario's zone rules, and apply the zones again."""
    rules = scenario.zone_rules.replace(**{name: value})
    changed, notes = set_zones(scenario, scenario.zones, rules)
    return Edit(changed, ("Changed the zones' rules.", *notes))


def _with_repair_range(scenario: Scenario, hours: tuple[float, float]) -> Edit:
    """Return the edit that sets the least and the most repair hours of the zones' failures."""
    return _with_rule("repair", scenario, {"min_hours": hours[0], "max_hours": hours[1]})
