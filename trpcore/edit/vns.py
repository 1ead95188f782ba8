"""Generating random virtual networks, and mapping them onto the physical one."""

import itertools
import random
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from math import inf
from numbers import Integral, Real
from typing import Literal

from trpcore.edit.base import Edit
from trpcore.edit.hosts import connected_parts, nodes_around, struck_nodes
from trpcore.edit.revision import revise
from trpcore.edit.routing import Router
from trpcore.model import InputError, Scenario, VirtualLink, VirtualNetwork
from trpcore.model.arguments import expect
from trpcore.model.limits import MAX_GENERATED_VIRTUAL_LINKS
from trpcore.model.union_find import UnionFind
from trpcore.model.words import count, listing

_MAX_DRAWS = 100
_MAX_ORDERS = 3  # In how many orders `_map_apart` tries to route a VN's links.

Pair = tuple[str, str]


@dataclass(frozen=True)
class VnRecipe:
    """The settings for random virtual networks (VNs). The defaults are the paper's.

    Attributes:
        count: The number of VNs.
        min_nodes: The fewest nodes that a VN has, at least 2.
        max_nodes: The most nodes that a VN has.
        link_probability: The probability of a virtual link between any two nodes of a VN.
        priorities: The priorities from which each VN draws one. Repeat one to make it likelier.
        hosts: "anywhere", or "near_zone" for the nodes at and next to the damage.
        mapping: "shortest" for shortest paths, or "disjoint" to keep a VN's paths apart where
            possible.
        seed: The random seed.

    Raises:
        InputError: If a value is out of range.
        TypeError: If a value has the wrong type.
    """

    count: int = 30
    min_nodes: int = 3
    max_nodes: int = 3
    link_probability: float = 0.6
    priorities: Sequence[float] = (1,)
    hosts: Literal["anywhere", "near_zone"] = "anywhere"
    mapping: Literal["shortest", "disjoint"] = "shortest"
    seed: int = 0

    def __post_init__(self) -> None:
        for name in ("count", "min_nodes", "max_nodes", "seed"):
            expect(name, getattr(self, name), Integral, "a whole number")
        expect("link_probability", self.link_probability, Real, "a number from 0 to 1")
        expect("priorities", self.priorities, Collection, "a list of numbers, such as [1, 5]")
        for each in self.priorities:
            expect("priorities", each, Real, "a list of numbers, such as [1, 5]")
        rules = {
            "count": (self.count >= 0, "0 or more"),
            "min_nodes": (self.min_nodes >= 2, "2 or more"),
            "max_nodes": (self.max_nodes >= self.min_nodes, f"{self.min_nodes} or more"),
            "link_probability": (0 <= self.link_probability <= 1, "between 0 and 1"),
            "priorities": (
                len(self.priorities) > 0 and all(0 <= each < inf for each in self.priorities),
                "at least one number, each 0 or more",
            ),
            "hosts": (self.hosts in ("anywhere", "near_zone"), '"anywhere" or "near_zone"'),
            "mapping": (self.mapping in ("shortest", "disjoint"), '"shortest" or "disjoint"'),
            "seed": (self.seed >= 0, "0 or more"),
        }
        problems = [
            f"{key}: found {getattr(self, key)}, but it must be {expected}."
            for key, (holds, expected) in rules.items()
            if not holds
        ]
        if problems:
            raise InputError(problems)


def generate_vns(scenario: Scenario, recipe: VnRecipe) -> Edit:
    """Replace the virtual networks by random ones.

    Args:
        scenario: The scenario to change.
        recipe: What to generate. With the same seed, a larger `count` adds to the same first VNs.

    Returns:
        The changed scenario, and notes on what was done.

    Raises:
        InputError: If too few nodes are connected, or there would be too many virtual links.
    """
    if recipe.count == 0:
        return revise(scenario, ["There are now no virtual networks."], virtual_networks=[])
    pools, remarks = _host_pools(scenario, recipe)
    _check_size(recipe, max(map(len, pools)))
    router = Router(scenario.network)
    rng = random.Random(int(recipe.seed))
    vns = []
    with_added_links = []
    with_shared_links = []
    for name in (f"VN{number + 1}" for number in range(recipe.count)):
        pool = rng.choices(pools, weights=[len(pool) for pool in pools])[0]
        hosts = rng.sample(pool, rng.randint(recipe.min_nodes, min(recipe.max_nodes, len(pool))))
        pairs, by_chance = _draw_pairs(rng, hosts, recipe.link_probability)
        if not by_chance:
            with_added_links.append(name)
        if recipe.mapping == "disjoint":
            links = _map_apart(router, pairs)
            if _overlap(links):
                with_shared_links.append(name)
        else:
            links = [_map_link(router, pair, set()) for pair in pairs]
        priority = float(rng.choices(recipe.priorities)[0])
        vns.append(
            VirtualNetwork(id=name, priority=priority, nodes=tuple(hosts), links=tuple(links))
        )

    total = count(sum(len(vn.links) for vn in vns), "virtual link")
    notes = [f"Generated {count(len(vns), 'virtual network')} with {total}.", *remarks]
    if with_added_links:
        notes.append(
            f"Links were added to connect {listing(with_added_links)}: the probability is too low."
        )
    if with_shared_links:
        notes.append(
            "No link-disjoint mapping was found for "
            f"{count(len(with_shared_links), 'virtual network')} ({listing(with_shared_links)}): "
            "some of their virtual links share a physical link."
        )
    return revise(scenario, notes, virtual_networks=vns)


def _host_pools(scenario: Scenario, recipe: VnRecipe) -> tuple[list[list[str]], list[str]]:
    """Return the groups of nodes from one of which each VN takes its hosts, and notes on them."""
    parts = connected_parts(scenario.network)
    notes = []
    pools = [part for part in parts if len(part) >= recipe.min_nodes]
    if not pools:
        raise InputError(
            f"A virtual network of {recipe.min_nodes} nodes needs as many connected physical "
            f"nodes, but the network has at most {max(map(len, parts), default=0)}. "
            "Add nodes and links, or ask for smaller ones."
        )
    if len(parts) > 1:
        notes.append(f"The network is in {len(parts):,} parts. Each VN lies within one.")
    if recipe.hosts == "near_zone":
        struck = struck_nodes(scenario)
        near = [nodes_around(scenario.network, pool, struck, recipe.max_nodes) for pool in pools]
        if any(near):
            pools = [pool for pool in near if pool]
        else:
            notes.append("There is no zone or failure to be near, so the hosts are anywhere.")
    if (largest := max(map(len, pools))) < recipe.max_nodes:
        notes.append(f"No VN has more than {largest:,} nodes, as no more are connected.")
    return pools, notes


def _check_size(recipe: VnRecipe, max_hosts: int) -> None:
    """Raise `InputError` if the recipe could make too many virtual links."""
    size = min(recipe.max_nodes, max_hosts)
    links_per_vn = max(size - 1, round(recipe.link_probability * size * (size - 1) / 2))
    if recipe.count * links_per_vn > MAX_GENERATED_VIRTUAL_LINKS:
        raise InputError(
            f"that could make {recipe.count * links_per_vn:,} virtual links, and the limit is "
            f"{MAX_GENERATED_VIRTUAL_LINKS:,}. Ask for fewer or smaller virtual networks."
        )


def _draw_pairs(rng: random.Random, hosts: list[str], chance: float) -> tuple[list[Pair], bool]:
    """Return random pairs that connect the hosts, and whether chance alone connected them.

    Each pair is drawn with probability `chance`. If `_MAX_DRAWS` tries all leave the hosts in
    separate groups, the last try gets just enough further pairs to connect them.
    """
    candidates = list(itertools.combinations(hosts, 2))
    for _ in range(_MAX_DRAWS):
        pairs = [pair for pair in candidates if rng.random() < chance]
        parts = UnionFind(hosts)
        for pair in pairs:
            parts.join(*pair)
        if parts.count == 1:
            return pairs, True
    rng.shuffle(candidates)
    for pair in candidates:
        if parts.join(*pair):
            pairs.append(pair)
    return pairs, False


def _map_link(router: Router, pair: Pair, avoid: set[str]) -> VirtualLink:
    """Return a virtual link on the shortest path that uses the fewest links of `avoid`."""
    path = router.path(*pair, avoid)
    assert path is not None, "a VN's hosts lie in one connected part"
    return VirtualLink(source=pair[0], target=pair[1], path=path)


def _map_apart(router: Router, pairs: list[Pair]) -> list[VirtualLink]:
    """Return virtual links whose paths share as few physical links as could be found.

    Each avoids the paths before it. An early one can block the others, so several orders are tried.
    """
    attempts = []
    for start in range(min(len(pairs), _MAX_ORDERS)):
        used: set[str] = set()
        links = {}
        for pair in pairs[start:] + pairs[:start]:
            links[pair] = _map_link(router, pair, used)
            used.update(links[pair].path)
        attempts.append([links[pair] for pair in pairs])
        if not _overlap(attempts[-1]):
            break
    return min(attempts, key=_overlap)


def _overlap(links: Sequence[VirtualLink]) -> int:
    """Return how many times the paths use a physical link that one of them has used already."""
    used = [physical for link in links for physical in link.path]
    return len(used) - len(set(used))
