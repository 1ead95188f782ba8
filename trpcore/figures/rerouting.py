"""Restoring over spare capacity, in words, tables and pictures."""

import plotly.graph_objects as go

from trpcore.figures import palette
from trpcore.figures.curves import TITLES, damage_curves
from trpcore.figures.ground import Ground
from trpcore.figures.maps import network_map
from trpcore.figures.style import joined
from trpcore.figures.summary import Row, stop_names
from trpcore.model import Scenario
from trpcore.model.words import amount, count
from trpcore.planning.rerouting import Restoration

WITHOUT, WITH = "Repairs only", "With re-routing"


def verdict(scenario: Scenario, found: Restoration) -> str:
    """One or two sentences: what re-routing saves, and who is back at once."""
    if not found.timeline.back.virtual_links:
        return "No virtual link has failed, so there is nothing to re-route."
    if not found.detours:
        if found.cut_short:
            return "The run ended before any virtual link was re-routed."
        return (
            "Re-routing saves nothing here: no path with room for a failed virtual link was found."
        )
    measure, name = (
        ("dvn", "customer downtime") if scenario.objective == "strict" else ("total", "the damage")
    )
    before, after = (getattr(plan.damage, measure) for plan in (found.without, found.plan))
    change = f"leaves {name} at {amount(after)}"
    if after < before:
        change = f"cuts {name} by {amount(100 * (1 - after / before))}%"
    words = f"Re-routing {count(len(found.detours), 'virtual link')} {change}."
    if hours := list(found.timeline.back.vns.values()):
        cut_off = count(len(hours), "customer network")
        words += f" Back at once, before any repair: {hours.count(0):,} of {cut_off} cut off."
    return words


def score_rows(found: Restoration) -> list[Row]:
    return [
        {
            "Plan": label,
            "Total damage": plan.damage.total,
            "DVN (VN·h)": plan.damage.dvn,
            "FVL (link·h)": plan.damage.fvl,
            "FPL (link·h)": plan.damage.fpl,
            "All VNs back (h)": played.hours_until_back(1),
            "Repairs finish (h)": plan.makespan_hours,
        }
        for label, plan, played in (
            (WITHOUT, found.without, found.timeline_without),
            (WITH, found.plan, found.timeline),
        )
    ]


def detour_rows(scenario: Scenario, found: Restoration) -> list[Row]:
    """The new paths, in the order in which they are set up."""
    node = scenario.network.node
    return [
        {
            "Set up (h)": detour.from_hours,
            "Until (h)": detour.until_hours,
            "VN": detour.vn,
            "Virtual link": f"{node[detour.source].label} – {node[detour.target].label}",
            "Bandwidth": detour.bandwidth,
            "New path": " → ".join(stop_names(scenario.network, detour.source, detour.path)),
            "Links": ", ".join(detour.path),
        }
        for detour in found.detours
    ]


def restoration_curves(scenario: Scenario, found: Restoration, *, dark: bool = False) -> go.Figure:
    """What is still down at each hour, with re-routing and without."""
    figure = damage_curves(scenario, {WITHOUT: found.without, WITH: found.plan}, dark=dark)
    for label, played, colour, dash in (
        (WITHOUT, found.timeline_without, palette.theme(dark).muted, "dot"),
        (WITH, found.timeline, palette.MENDED, "solid"),
    ):
        for measure, trace in zip(TITLES, figure.select_traces({"name": label}), strict=True):
            trace.update(
                y=[*played.counts[measure], 0],
                line={"color": colour, "dash": dash},
                fillcolor=palette.translucent(colour, 0.1),
            )
    return figure


def detour_map(scenario: Scenario, found: Restoration, vn: str, *, dark: bool = False) -> go.Figure:
    """One VN's own paths, and all the new ones that it gets at some hour."""
    links = dict.fromkeys(link for each in found.detours if each.vn == vn for link in each.path)
    ground, figure = Ground(scenario), network_map(scenario, vn=vn, dark=dark)
    line = {"color": palette.MENDED, "width": 4, "dash": "9px,4px"}
    course = joined(ground.links[link] for link in links)
    return figure.add_scatter(**course, mode="lines", line=line, name="new path", hoverinfo="skip")
