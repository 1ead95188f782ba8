"""The paper's worked example in four steps, each with what its exercises need."""

import itertools

import streamlit as st

from trpcore.damage import impact
from trpcore.figures.classroom import (
    Markup,
    auxiliary_picture,
    customer_tiles,
    physical_network,
    rectangles,
    tag,
)
from trpcore.formats.catalogue import load_sample
from trpcore.model import Scenario
from trpcore.model.words import amount, count, listing
from trpcore.teaching.example import PAPERS_LEGS, PAPERS_ORDER, all_plans, travel_limit_hours
from trpcore.teaching.puzzle import DEPOT, attempt, in_turn, order_of, play, step_hours
from trpcore.teaching.walkthroughs.frames import Arc
from trpcore.ui.panels.classroom.shown import exercise, remembered, show_picture
from trpcore.ui.text import say
from trpcore.ui.widgets import chart, is_dark
from trpcore.ui.workspace import Workspace


def worked_example(workspace: Workspace) -> None:
    """Show the chosen step. The choice outlasts a reload and a visit to another tab."""
    """Show a choice of the example's four steps, and the chosen step."""
    steps = {
        "1. Who is cut off": _networks,
        "2. The auxiliary graph": _graph,
        "3. Damage is an area": _area,
        "4. A better order": _better,
    }
    wiring = remembered(workspace, "example step", list(steps))
    step = st.radio("Step", horizontal=True, label_visibility="collapsed", **wiring)
    steps[str(step)](load_sample("worked-example"))


def _networks(scenario: Scenario) -> None:
    """Show step 1: the virtual networks, and the physical network that they share."""
    down = impact(scenario)
    say(
        f"{count(len(scenario.failures), 'cut')} break {len(down.virtual_links)} virtual links, "
        f"and so cut off {listing(down.vns)}.",
        "lead",
    )
    parts = {
        "(a) The customers' virtual networks (VNs)": customer_tiles(scenario),
        "(b) The physical network that they share": physical_network(scenario, zone=True),
    }
    show_picture(_pair(parts), "example networks")
    say(
        "Virtual node b runs on physical node B. A dashed link has failed, and waits for the "
        "repair that it names. A VN is cut off when its other links do not join its nodes. "
        f"The crew starts at its depot, {DEPOT}. After the paper's Fig. 1; the positions are ours."
    )
    exercise(1)


def _graph(scenario: Scenario) -> None:
    """Show step 2: the auxiliary graph, in which a plan is a path through every failure."""
    say(f"A plan is a path from the depot, {DEPOT}, through every failure.", "lead")
    picture, side = st.columns([4, 3])
    with picture:
        show_picture(tag("div", "alone", _all_arcs(scenario)), "example graph")
    with side:
        hours = attempt(scenario, PAPERS_ORDER).hours
        legs = " + ".join(amount(end - start) for start, end in itertools.pairwise(hours))
        repairs = listing(f"{amount(job.repair_hours)} h for {job.id}" for job in scenario.failures)
        say(f"An arc's weight is the travel along it plus the repair at its tip: {repairs}.")
        say(f"The paper's order, {in_turn(PAPERS_ORDER)}, takes {legs} = {amount(hours[-1])} h.")
        say("* The paper gives no travel time for these arcs, so we chose one.")
    exercise(2)


def _area(scenario: Scenario) -> None:
    """Show step 3: the damage of the paper's order as a sum of rectangles."""
    played, result = attempt(scenario, PAPERS_ORDER), play(scenario, PAPERS_ORDER)
    damage, weights = result.damage, scenario.weights
    spans = zip(itertools.pairwise(played.hours), played.cut_off, strict=False)
    areas = " + ".join(amount((end - start) * vns) for (start, end), vns in spans)
    say(f"The paper's order: {areas} = {amount(damage.dvn)} VN-hours (DVN)", "lead")
    picture, side = st.columns([4, 3])
    with picture:
        figure = rectangles(scenario, PAPERS_ORDER, result.makespan_hours, dark=is_dark())
        chart(figure, "The damage as rectangles")
        say(
            "Each step is a rectangle: the VNs that are cut off, times its hours. Failed virtual "
            "links (FVL) and physical links (FPL) add up in the same way. The total damage is "
            f"{weights.dvn:g} × {amount(damage.dvn)} + {weights.fvl:g} × {amount(damage.fvl)} + "
            f"{weights.fpl:g} × {amount(damage.fpl)} = {amount(damage.total)}. The paper only "
            "ranks the three: these weights are ours."
        )
    with side:
        clues = customer_tiles(scenario), _all_arcs(scenario)
        show_picture(tag("div", "clues", *clues), "example clues")
    exercise(3)
    exercise(4)


def _better(scenario: Scenario) -> None:
    """Show step 4: the quickest order beside the least damaging one."""
    plans = all_plans(scenario)
    quickest, best = min(plans, key=lambda plan: plan.makespan_hours), plans[0]
    first = order_of(best)[:1]
    back = [vn for vn in impact(scenario).vns if vn not in attempt(scenario, first).waiting]
    say(
        f"The quickest order is not the least damaging: {first[0]} alone brings back "
        f"{listing(back)}, so it pays to drive there first.",
        "lead",
    )
    shown = {"Quickest": quickest, "Least damage": best}
    for column, (title, plan) in zip(st.columns(2), shown.items(), strict=True):
        order = order_of(plan)
        with column:
            say(f"{title}: {in_turn(order)}", "title")
            rates = ", then ".join(f"{rate:g}" for rate in attempt(scenario, order).rates[:-1])
            say(
                f"Total damage {amount(plan.damage.total)}, done after "
                f"{amount(plan.makespan_hours)} h. An hour costs {rates}."
            )
            figure = rectangles(scenario, order, best.makespan_hours, dark=is_dark())
            chart(figure, f"{title}, as rectangles")
    say(
        f"This order is not in the paper, and rests on our travel times. Ours from {DEPOT} to "
        f"{first[0]} is {amount(best.steps[0].arrive_hours)} h; above "
        f"{amount(_travel_limit_hours())} h, the paper's order would be the best.",
        "small",
    )
    exercise(5)


@st.cache_resource(show_spinner=False)
def _travel_limit_hours() -> float:
    """Return the travel time from the depot to P2 above which the example best starts with P1."""
    return travel_limit_hours(load_sample("worked-example"))


def _all_arcs(scenario: Scenario) -> Markup:
    """Return a picture of the auxiliary graph, with the paper's order highlighted.

    An arc's label has a star if its travel time is not one that the paper gives.
    """
    taken = set(itertools.pairwise([DEPOT, *PAPERS_ORDER]))
    arcs = []
    for (a, b), hours in step_hours(scenario).items():
        label = amount(hours)
        if {a, b} not in PAPERS_LEGS:
            label += "*"
        arcs.append(Arc(a, b, label, "lit" if (a, b) in taken else "plain"))
    return auxiliary_picture(list(scenario.failure), arcs)


def _pair(parts: dict[str, Markup]) -> Markup:
    """Return pictures side by side, each under its title."""
    halves = (tag("div", "", tag("h2", "", title), part) for title, part in parts.items())
    return tag("div", "pair", *halves)
