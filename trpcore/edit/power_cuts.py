"""A power cut as a failure: it begins when the batteries are flat, and a generator ends it."""

from collections.abc import Container, Iterable

from trpcore.model import Failure, Node, Scenario
from trpcore.model.disaster import GENERATOR

HOOK_UP_HOURS = 1.0
"""The hours that it takes to connect a generator, unless the user says otherwise."""


def power_cuts(failures: Iterable[Failure]) -> dict[str, Failure]:
    """Return the power cuts by node. Of several at a node, it is the last that is listed."""
    return {str(failure.node): failure for failure in failures if failure.is_power_cut}


def new_power_cut(
    scenario: Scenario, node: Node, until_hours: float, *taken: Container[str]
) -> Failure:
    """Return a power cut that begins when the node's batteries are flat.

    Mains goes out at the dispatch's current hour, or at hour 0 if there is no dispatch. It is back
    at `until_hours`, counted from the start. The cut's id is not that of any failure or node of
    the scenario, and is in none of the collections of ids in `taken`.
    """
    now = scenario.dispatch.hour if scenario.dispatch else 0.0
    used = (scenario.failure, scenario.network.node, *taken)
    cut_id, number = f"mains-{node.id}", 1
    while any(cut_id in ids for ids in used):
        number += 1
        cut_id = f"mains-{node.id}-{number}"
    return Failure.from_dict(
        {
            "id": cut_id,
            "node": node.id,
            "repair_hours": HOOK_UP_HOURS,
            "from_hours": now + (node.battery_hours or 0),
            "until_hours": until_hours,
            "uses": {GENERATOR: 1},
        }
    )


def with_batteries(scenario: Scenario, cut: Failure, battery_hours: float | None) -> Failure:
    """Return a power cut with its start moved to when batteries of `battery_hours` run flat.

    Mains goes out at the same hour as before. None means that the node has no batteries.
    """
    before = scenario.network.node[str(cut.node)].battery_hours
    if before is not None:
        went_out = max(0.0, cut.from_hours - before)
    else:
        struck = scenario.dispatch.struck if scenario.dispatch else ()
        went_out = next((event.hour for event in struck if event.id == cut.id), 0.0)
    return cut.replace(from_hours=went_out + (battery_hours or 0))
