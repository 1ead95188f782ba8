"""Seeded scenarios of any size: a Gabriel graph over a continent, cut around one spot."""

import numpy as np
from scipy.spatial import Delaunay, KDTree

from trpcore.edit import VnRecipe, generate_vns, new_scenario, set_failures
from trpcore.model import Failure, Link, Network, Node, Scenario, Shift

_SOUTH_WEST = np.array([-5.0, 40.0])
_SPAN = np.array([35.0, 18.0])


def network(nodes: int, seed: int = 0) -> Network:
    points = (_SOUTH_WEST + _SPAN * np.random.default_rng(seed).random((nodes, 2))).round(4)
    triangles = np.sort(Delaunay(points).simplices)
    pairs = np.unique(
        np.concatenate([triangles[:, :2], triangles[:, 1:], triangles[:, ::2]]), axis=0
    )
    half = np.linalg.norm(points[pairs[:, 0]] - points[pairs[:, 1]], axis=1) / 2
    nearest, _ = KDTree(points).query(points[pairs].mean(axis=1))
    return Network(
        coordinates="geographic",
        nodes=tuple(Node(id=f"n{i}", x=x, y=y) for i, (x, y) in enumerate(points.tolist())),
        links=tuple(
            Link(id=f"l{i}", source=f"n{a}", target=f"n{b}")
            for i, (a, b) in enumerate(pairs[nearest > half * 0.999])
        ),
    )


def scenario(
    failures: int, crews: int = 1, nodes: int | None = None, vns: int | None = None, seed: int = 0
) -> Scenario:
    """The links nearest to the middle are cut. Network and VNs grow with the failures."""
    net = network(nodes or max(50, 2 * failures), seed)
    whole = new_scenario(net, f"k{failures}-crews{crews}", crews)
    recipe = VnRecipe(
        count=vns or min(500, 30 + 2 * failures), max_nodes=6, priorities=(1, 1, 3, 10), seed=seed
    )
    middles = np.array([np.mean(net.line(link), axis=0) for link in net.links])
    hit = np.argsort(np.linalg.norm(middles - _SOUTH_WEST - _SPAN / 2, axis=1))[:failures]
    hours = np.random.default_rng(seed).uniform(2, 24, failures).round(1)
    cuts = [
        Failure(id=f"P{i}", link=net.links[link].id, x=x, y=y, repair_hours=hours[i])
        for i, (link, (x, y)) in enumerate(zip(hit, middles[hit].round(5).tolist(), strict=True))
    ]
    return set_failures(generate_vns(whole, recipe).scenario, cuts).scenario


def storm(cuts: int, battery_sizes: int, seed: int = 0) -> Scenario:
    """The same with subscribers and shifts, a dig before every fourth splice, and power cuts.

    Half as many sites as there are cuts lose mains. Their batteries come in `battery_sizes`
    different hours, so there are about that many periods. Each crew carries one generator.
    """
    random, plain = (
        np.random.default_rng(seed),
        scenario(cuts, max(2, cuts // 8), vns=30, seed=seed),
    )
    people = random.lognormal(5, 1.2, len(plain.network.nodes)).astype(int).tolist()
    nodes = [
        node.replace(subscribers=people[i], gateway=i < 3)
        for i, node in enumerate(plain.network.nodes)
    ]
    digs = [cut.replace(id=f"{cut.id}-dig", repair_hours=4) for cut in plain.failures[::4]]
    splices = [
        cut if i % 4 else cut.replace(after=(f"{cut.id}-dig",))
        for i, cut in enumerate(plain.failures)
    ]
    ends = dict.fromkeys(plain.network.link[cut.cut_links[0]].source for cut in plain.failures)
    batteries = np.linspace(4, 30, battery_sizes).round(3).tolist()
    power_cuts = [
        Failure(
            id=f"mains-{node}",
            node=node,
            repair_hours=1,
            from_hours=batteries[i % battery_sizes],
            until_hours=240,
            uses={"generator": 1},
        )
        for i, node in enumerate(list(ends)[: cuts // 2])
    ]
    shift = Shift(work_hours=14, rest_hours=10, overtime_hours=2)
    return plain.replace(
        name=f"storm-{cuts}",
        network=plain.network.replace(nodes=tuple(nodes)),
        failures=(*splices, *digs, *power_cuts),
        crews=tuple(crew.replace(shift=shift, carries={"generator": 1}) for crew in plain.crews),
    )
