"""Protected customers: those with virtual links on different paths between the same nodes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from trpcore.damage.outages import Returns
from trpcore.model import Network, Scenario, VirtualNetwork
from trpcore.model.words import listing


def protected_pairs(vn: VirtualNetwork) -> Iterator[list[int]]:
    """Yield the positions of each set of the VN's links that stand in for each other."""
    between = defaultdict(list)
    for i, link in enumerate(vn.links):
        between[frozenset((link.source, link.target))].append(i)
    sets = between.values()
    return (each for each in sets if len({frozenset(vn.links[i].path) for i in each}) > 1)


def shared_risks(network: Network, vn: VirtualNetwork) -> list[str]:
    """Return the places where one dig cuts a path and all its protection.

    Each is named as in "duct D1", or as in "link L1" for a link that shares no duct.
    """
    risks: set[str] = set()
    for paths in protected_pairs(vn):
        each = ({_risk(network, link) for link in vn.links[i].path} for i in paths)
        risks |= set.intersection(*each)
    return sorted(risks)


def shared_risks_sentence(network: Network, vns: Iterable[VirtualNetwork]) -> str | None:
    """Return a sentence on the VNs of which one cut would break both paths, or None."""
    found = [f"{vn.id} ({listing(risks, 2)})" for vn in vns if (risks := shared_risks(network, vn))]
    return f"One cut would break both paths of {listing(found)}." if found else None


def on_a_single_path(scenario: Scenario, down: Returns) -> dict[str, float]:
    """Return the VNs that are connected but have lost their protection, and when that is back.

    `down` holds what is down, and when each thing is back. A VN is listed if only one link works in
    any of its `protected_pairs`. Its id maps to the hour at which each such set has two again.
    """
    until: dict[str, float] = {}
    for vn in scenario.virtual_networks:
        if vn.id in down.vns:
            continue
        for paths in protected_pairs(vn):
            back = [down.virtual_links[vn.id, i] for i in paths if (vn.id, i) in down.virtual_links]
            if len(back) == len(paths) - 1:
                until[vn.id] = max(min(back), until.get(vn.id, 0))
    return until


def _risk(network: Network, link_id: str) -> str:
    """Return the name of what a dig at this link would cut: its duct, or the link alone."""
    link = network.link[link_id]
    return f"duct {link.duct}" if network.duct_mates(link_id) else f"link {link_id}"
