"""The functions of `trpcore` that build a scenario, keep its plan, and compare its options."""

import logging
import os
from collections.abc import Sequence
from numbers import Integral, Real
from typing import TYPE_CHECKING, Literal

from trpcore import edit
from trpcore.analysis.forecast import Forecast
from trpcore.analysis.record import record_of, with_plan
from trpcore.damage import evaluate
from trpcore.formats import File, Reading, catalogue, read
from trpcore.model import CircleZone, InputError, Network, Plan, Result, Scenario
from trpcore.model.arguments import expect
from trpcore.model.scenario import expect_scenario
from trpcore.text.plans import OUTDATED

if TYPE_CHECKING:
    import networkx as nx

    from trpcore.studies.options import WhatIf

__all__ = [
    "adopt",
    "from_networkx",
    "generate_vns",
    "mark_zone",
    "new_scenario",
    "plan_of_record",
    "read_network",
    "suggest_options",
    "to_networkx",
    "what_if",
]

_NETWORK = "a Network, such as trpcore.read_network(path) or trpcore.from_networkx(graph) returns"


def read_network(*paths: str | os.PathLike[str]) -> Network:
    """Read a network from one or more files of any known format, or from the catalogue.

    What was guessed, merged or dropped is logged as a warning.

    Args:
        *paths: One path, two for a pair, or a backbone's key, such as "sndlib/germany50".

    Returns:
        The nodes and links. `new_scenario` makes a scenario of them.

    Raises:
        InputError: If a file is missing or faulty, or holds no network.
    """
    for path in paths:
        expect("paths", path, str | os.PathLike, 'each by itself: read_network("a.csv", "b.csv")')
    if len(paths) == 1 and (backbone := catalogue.backbone_named(os.fspath(paths[0]))):
        return catalogue.load_backbone(backbone.key)
    return _network_in(read([File.read(path) for path in paths], kind="network"))


def from_networkx(graph: "nx.Graph") -> Network:
    """Make a network of a networkx graph of any kind.

    A node's place is its `pos`, `x` and `y`, or `longitude` and `latitude`; one without is placed
    by its neighbours. It may have `subscribers` and be a `gateway`. An edge may have an `id`, a
    `capacity`, a `duct`, and a `length_km` or `weight` in km.
    What was guessed, merged or dropped is logged as a warning.

    Args:
        graph: The graph. Its nodes become ids as text. With `graph.graph["coordinates"]` set to
            "geographic" or "plane" (km), the kind of coordinates is not guessed.

    Returns:
        The nodes and links. `new_scenario` makes a scenario of them.

    Raises:
        InputError: If an attribute is faulty, or two nodes have the same text.
    """
    import networkx as nx  # Slow to import.

    from trpcore.formats.graphs import read_graph

    expect("graph", graph, nx.Graph, "a networkx graph")
    return _network_in(read_graph(graph))


def to_networkx(network: Network | Scenario) -> "nx.MultiGraph":
    """Make a networkx graph of a network, which `from_networkx` reads back.

    Args:
        network: A network, or a scenario for its network.

    Returns:
        A multigraph, as two fibres may join the same nodes. Nodes have their fields and `pos`.
        Edges have the link's id as their key, its fields, its source in `starts_at`, and in `km`
        its stated or else drawn length.

    Raises:
        TypeError: For anything but a network or a scenario.
    """
    from trpcore.formats.graphs import graph_of

    expect("network", network, Network | Scenario, f"a Scenario, or {_NETWORK}")
    return graph_of(network.network if isinstance(network, Scenario) else network)


def new_scenario(network: Network, name: str = "Scenario", crews: int = 1) -> Scenario:
    """Make an undamaged scenario, with trucks at central, spread-out depots.

    Args:
        network: A network from `read_network` or `from_networkx`.
        name: The scenario's name, which titles show.
        crews: How many crews there are. They drive at 50 km/h, 1.3 times the straight distance.

    Returns:
        A scenario without failures or VNs. See `mark_zone` and `generate_vns`.

    Raises:
        InputError: If `crews` is negative, or the network is too large.
    """
    expect("network", network, Network, _NETWORK)
    expect("crews", crews, Integral, "a whole number")
    return edit.new_scenario(network, name, crews)


def mark_zone(scenario: Scenario | Network, x: float, y: float, radius_km: float) -> Scenario:
    """Add a round disaster zone, which cuts every link that it meets.

    Args:
        scenario: A scenario, or a network for a new one.
        x: The centre's longitude, or km in a plane.
        y: The centre's latitude, or km in a plane.
        radius_km: The radius in km.

    Returns:
        A copy with the zone and its failures. Their repair hours are drawn by `zone_rules`,
        by default from 2 to 24 h. A zone that cuts nothing is logged as a warning.

    Raises:
        InputError: If the centre is off the globe, or the radius is not above 0.
    """
    scenario = _scenario_on(scenario)
    for name, value in (("x", x), ("y", y), ("radius_km", radius_km)):
        expect(name, value, Real, "a number")
    name = next(edit.fresh_ids("Z", {zone.id for zone in scenario.zones}))
    zone = CircleZone(id=name, x=float(x), y=float(y), radius_km=float(radius_km))
    marked, notes = edit.put_zone(scenario, zone)
    if not marked.failures:
        logging.getLogger(__name__).warning(notes[-1])
    return marked


def generate_vns(
    scenario: Scenario | Network,
    count: int = 30,
    *,
    nodes: tuple[int, int] = (3, 3),
    link_probability: float = 0.6,
    priorities: Sequence[float] = (1,),
    hosts: Literal["anywhere", "near_zone"] = "anywhere",
    mapping: Literal["shortest", "disjoint"] = "shortest",
    seed: int = 0,
) -> Scenario:
    """Replace the virtual networks by random ones. The defaults are the paper's.

    Args:
        scenario: A scenario, or a network for a new one.
        count: How many VNs to make.
        nodes: The fewest and the most nodes of a VN.
        link_probability: The chance that two nodes of a VN are linked.
        priorities: The priorities from which each VN draws one.
        hosts: Whether a VN's nodes may lie "anywhere", or "near_zone", close to the disaster.
        mapping: Whether a VN's links take the "shortest" paths, or "disjoint" ones.
        seed: The seed of the random draws.

    Returns:
        A copy with the new VNs.

    Raises:
        InputError: For a value out of range, or a network too small for such VNs.
    """
    if not (isinstance(nodes, Sequence) and len(nodes) == 2):
        raise TypeError("nodes: pass the fewest and the most, such as (3, 5).")
    recipe = edit.VnRecipe(count, *nodes, link_probability, priorities, hosts, mapping, seed)
    return edit.generate_vns(_scenario_on(scenario), recipe).scenario


def plan_of_record(scenario: Scenario) -> Result | None:
    """Return the scenario's current plan, scored afresh.

    While repairs are followed, that is the work done plus the orders in force. If the scenario has
    been edited since the plan was made, the plan is fitted to it, loses its proof and bound, and is
    logged as outdated.

    Args:
        scenario: Any scenario.

    Returns:
        The plan, or None if the scenario has none.

    Raises:
        TypeError: For anything but a scenario.
    """
    expect_scenario(scenario)
    record = record_of(scenario)
    if record is None:
        return None
    if record.outdated:
        logging.getLogger(__name__).warning(OUTDATED)
    return Forecast(scenario, record.result).result


def adopt(scenario: Scenario, plan: Result | Plan) -> Scenario:
    """Make a plan the scenario's current plan, which `save` then keeps in its file.

    Args:
        scenario: The scenario that the plan is for.
        plan: A result, or routes as for `evaluate`. A proof or a bound is kept only if the
            result was solved for these very inputs.

    Returns:
        A copy with the plan. While repairs are followed, the plan becomes the orders in force.

    Raises:
        InputError: If the plan misses a failure, or breaks a rule of the scenario.
    """
    scored = evaluate(scenario, plan.routes if isinstance(plan, Result) else plan)
    if isinstance(plan, Result) and plan.solved_for == scenario.fingerprint:
        return with_plan(scenario, plan)
    return with_plan(scenario, scored)


def what_if(
    scenario: Scenario, budget: float | None = None, *, runs: int | None = None, seed: int = 0
) -> "WhatIf":
    """Plan the scenario's variants, alone and in sets, and find the best set within a budget.

    The work is kept in the data folder, so another price or budget is answered at once. A variant
    that cannot be tried is logged as a warning, and the others are answered.

    Args:
        scenario: A scenario with variants. Those with a `cost` can be in a set.
        budget: The most that a set may cost, or None for no limit.
        runs: How many disasters to draw, the same for every variant. None for the scenario's own.
        seed: The seed of the draws and the search. The same seed gives the same answer.

    Returns:
        The answer. Its `base`, its `best` and each of its `options` have `names`, `cost`, `total`,
        `saved` and `gain()`, which adds the 95% interval. `to_dict()` is `trp whatif --json`.

    Raises:
        InputError: For a negative budget, or fewer than 1 run.
        NoPlanError: If the scenario has no plan even as it is.
    """
    from trpcore.studies.options import OptionStudy, run_options

    expect_scenario(scenario)
    expect("budget", budget, Real | None, "an amount, or None")
    expect("runs", runs, Integral | None, "a whole number, or None")
    expect("seed", seed, Integral, "a whole number")
    answer = run_options(OptionStudy(scenario, budget, runs, seed))
    assert answer is not None  # Nothing cancels it.
    for problem in answer.problems:
        logging.getLogger(__name__).warning(problem)
    return answer


def suggest_options(scenario: Scenario) -> "WhatIf":
    """Propose links to harden, new routes, batteries, crews and depots for this disaster.

    Args:
        scenario: The scenario. Its unit prices give the costs, and its own variants are not
            proposed again.

    Returns:
        An answer like that of `what_if`, whose `options` are the suggestions, the one that saves
        most first. No sets are tried. To choose among them within a budget, add the `variants` of
        each to the scenario's, and call `what_if`.

    Raises:
        NoPlanError: If the scenario has no plan even as it is.
    """
    from trpcore.studies import options

    expect_scenario(scenario)
    answer = options.suggest_options(scenario)
    assert answer is not None  # Nothing cancels it.
    return answer


def _network_in(reading: Reading) -> Network:
    """Return the network that was read, and log the reader's warnings."""
    if reading.network is None:
        raise InputError(f"the file holds {reading.kind}, and no network. Pass a network's file.")
    for warning in reading.warnings:
        logging.getLogger(__name__).warning(warning)
    return reading.network


def _scenario_on(given: Scenario | Network) -> Scenario:
    """Return the given scenario, or a new one on the given network."""
    expect("scenario", given, Scenario | Network, f"a Scenario, or {_NETWORK}")
    return given if isinstance(given, Scenario) else new_scenario(given)
