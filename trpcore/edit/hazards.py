"""What a hazard breaks: all that reaches its threshold, or what is drawn from its curve."""

import math

import numpy as np
from numpy.typing import NDArray

from trpcore.edit.draws import name_keys, scrambled
from trpcore.edit.exposure import Samples, exposure
from trpcore.geo.geometry import XY, Floats, wrap
from trpcore.model import HazardZone, Network, ZoneRules
from trpcore.model.cover import area_km2
from trpcore.model.words import count


def worst_points(zone: HazardZone, network: Network) -> dict[str, XY]:
    """Return, for each link that reaches the threshold, the point where its level is highest."""
    links = exposure(zone, network).links
    reached = np.flatnonzero(links.levels >= zone.threshold)
    worst = []
    for rows in np.split(reached, np.flatnonzero(np.diff(links.owners[reached])) + 1):
        if len(rows):
            highest = rows[links.levels[rows] == links.levels[rows].max()]
            worst.append(highest[len(highest) // 2])
    return dict(_cuts(network, links, np.array(worst, dtype=np.intp)))


def drawn_cuts(
    zone: HazardZone, network: Network, seed: int, repeat: int = 0
) -> list[tuple[str, XY]]:
    """Return the cuts that are drawn from the fragility curve, each as a link's id and a point.

    With the same seed, a higher curve only adds cuts. `repeat` counts the earlier zones with the
    same `map_name`, whose draws these must not copy.
    """
    links = exposure(zone, network).links
    return _cuts(
        network,
        links,
        _failing_samples(zone, links, _cut_chances(zone, links, network), seed, repeat),
    )


def failed_nodes(zone: HazardZone, network: Network, rules: ZoneRules) -> list[str]:
    """Return the ids of the nodes that a hazard fails.

    Under the rule "curve", they are drawn at random from its fragility curve. Otherwise they are
    the nodes that reach its threshold if `rules.fail_nodes` is set, and none if it is not.
    """
    nodes = exposure(zone, network).nodes
    if zone.rule == "curve":
        rows = _failing_samples(zone, nodes, _node_chances(zone, nodes), rules.seed)
    else:
        rows = np.flatnonzero((nodes.levels >= zone.threshold) & rules.fail_nodes)
    return [network.nodes[i].id for i in nodes.owners[rows]]


def expected_failures(zone: HazardZone, network: Network) -> tuple[float, float]:
    """Return how much a hazard's fragility curve breaks on average.

    Args:
        zone: The hazard map with its curve.
        network: A geographic network.

    Returns:
        The expected number of cuts, and the expected number of failed nodes.
    """
    met = exposure(zone, network)
    cuts = _cut_chances(zone, met.links, network).sum()
    nodes = _node_chances(zone, met.nodes).sum()
    return float(cuts), float(nodes)


def peak_level(zone: HazardZone, network: Network) -> float | None:
    """Return the highest level of a hazard on any link.

    Args:
        zone: The hazard map.
        network: A geographic network.

    Returns:
        The level in the zone's unit, or None if no link lies on the map.
    """
    levels = exposure(zone, network).links.levels
    return float(levels.max()) if len(levels) else None


def threshold_summary(zone: HazardZone, network: Network) -> str:
    """Return two sentences on how much ground reaches the threshold, and how many links break."""
    reached = worst_points(zone, network)
    broken = {*reached, *(mate for link in reached for mate in network.duct_mates(link))}
    broken -= network.hardened
    km2 = area_km2(zone)
    area = f"{km2:,.0f}" if km2 >= 10 else f"{km2:.2g}"
    return (
        f"The area that breaks links is {area} km². "
        f"It breaks {len(broken):,} of {count(len(network.fibres), 'link')}."
    )


def why_harmless(zone: HazardZone, network: Network) -> str:
    """Return why a hazard breaks nothing, and what to do about it."""
    peak = peak_level(zone, network)
    if peak is None:
        return f'Hazard "{zone.id}" misses the network: no link lies in the area that it maps.'
    fix = (
        "Lower the threshold."
        if zone.rule == "threshold"
        else "Raise the curve, or try a new seed."
    )
    highest = zone.label(math.floor(peak * 100) / 100)
    return f'Hazard "{zone.id}" breaks nothing: the most that a link meets is {highest}. {fix}'


def map_name(zone: HazardZone) -> str:
    """Return the name that seeds a zone's draws. It comes from the map, so a new id keeps them."""
    return f"hazard {next(zone.bands[0].outlines())[0]}"


def _cut_chances(zone: HazardZone, links: Samples, network: Network) -> Floats:
    """Return the probability of a cut at each sample along the links.

    A duct is one trench, so only its most exposed link can be cut. A hardened link cannot.
    """
    rates = _on_curve(zone, links, [point.cuts_per_km for point in zone.curve])
    exposed = np.bincount(links.owners, links.km * links.levels, len(network.links))
    index = {link.id: i for i, link in enumerate(network.links)}
    drawn = np.ones(len(exposed))
    for members in network.ducts.values():
        by_exposure = sorted((index[link] for link in members), key=lambda i: exposed[i])
        drawn[by_exposure[:-1]] = 0
    drawn[[index[link] for link in network.hardened]] = 0
    return np.asarray(np.minimum(1, rates * links.km) * drawn[links.owners])


def _node_chances(zone: HazardZone, nodes: Samples) -> Floats:
    """Return the probability of failure of each sampled node, from the fragility curve."""
    return _on_curve(zone, nodes, [point.node_probability for point in zone.curve])


def _on_curve(zone: HazardZone, samples: Samples, values: list[float]) -> Floats:
    """Return the curve's value at each sample's level. `values` has one for each curve point."""
    return np.asarray(np.interp(samples.levels, [p.level for p in zone.curve], values, left=0))


def _failing_samples(
    zone: HazardZone, samples: Samples, chances: Floats, seed: int, repeat: int = 0
) -> NDArray[np.intp]:
    """Return the positions of the samples that fail, each drawn with its own probability.

    `repeat` counts the earlier zones with the same map, so that each gets different draws.
    """
    salt = name_keys(seed, [map_name(zone) + " again" * repeat])
    return np.flatnonzero(scrambled(samples.keys + salt) / 2.0**64 < chances)


def _cuts(network: Network, links: Samples, rows: NDArray[np.intp]) -> list[tuple[str, XY]]:
    """Return a link's id and a point for each of these rows of the samples."""
    return [
        (network.links[link].id, (round(wrap(x), 6), round(y, 6)))
        for link, (x, y) in zip(links.owners[rows], links.points[rows].tolist(), strict=True)
    ]
