"""Signs that a network was misread, whatever the cause."""

from collections.abc import Iterator, Sequence

import numpy as np

from trpcore.formats.network.projected import HALF_THE_EQUATOR_KM
from trpcore.geo.basemap import towns_near
from trpcore.geo.geometry import XY, distance_km
from trpcore.model import Network
from trpcore.model.words import amount, count, listing

# A fibre's stated length is plausible between these multiples of its line on the map.
_MIN_LENGTH_RATIO, _MAX_LENGTH_RATIO = 0.5, 5
_SHORTER_BY_KM, _LONGER_BY_KM = 2, 50  # A further allowance, since sites are placed roughly.
_NODES_TRIED = 7
_TOWN_WITHIN_KM = 400
# A stray node lies beyond this multiple of the radius that holds nine in ten of the nodes.
_STRAY_FACTOR = 20
_MAX_EXAMPLES = 3


def doubts(network: Network) -> Iterator[str]:
    """Yield a warning for each sign of a misread network. A schematic is not checked."""
    if network.schematic or not network.nodes:
        return
    places = [node.xy for node in network.nodes]
    if network.coordinates == "plane":
        if (km := float(np.ptp(places, axis=0).max())) > HALF_THE_EQUATOR_KM:
            yield f"At {amount(km)} km, the network is wider than the Earth. Check the unit of x."
    elif not _near_a_town(places):
        swapped = [(y, x) for x, y in places]
        swap_helps = all(abs(y) <= 90 for _, y in swapped) and _near_a_town(swapped)
        advice = (
            "Longitude and latitude seem swapped."
            if swap_helps
            else "Check the signs of its places."
        )
        yield f"The network lies in mid-ocean, or far from any town. {advice}"
    yield from _strays(network, places)
    odd = []
    for link in network.links:
        if not link.length_km:
            continue
        drawn = network.drawn_km(link)
        shortest = _MIN_LENGTH_RATIO * drawn - _SHORTER_BY_KM
        longest = _MAX_LENGTH_RATIO * drawn + _LONGER_BY_KM
        if not shortest <= link.length_km <= longest:
            odd.append(f"{link.id} ({amount(link.length_km)} km, and {amount(drawn)} on the map)")
    if odd:
        links = count(len(odd), "link is far from its", "links are far from their")
        examples = listing(odd, _MAX_EXAMPLES)
        yield f"{links} stated length. Check the unit and the ends' places: {examples}."


def _near_a_town(places: Sequence[XY]) -> bool:
    """Return whether any of a few sampled places has a town within reach."""
    for place in places[:: 1 + len(places) // _NODES_TRIED]:
        towns, _ = towns_near([place], _TOWN_WITHIN_KM)
        if len(towns) and distance_km(towns, place, "geographic").min() < _TOWN_WITHIN_KM:
            return True
    return False


def _strays(network: Network, places: Sequence[XY]) -> Iterator[str]:
    """Yield a warning of sites far from all others, as after a lost sign or swapped cells."""
    km = distance_km(places, np.quantile(places, 0.5, axis=0, method="lower"), network.coordinates)
    radius_km = np.quantile(km, 0.9, method="lower")
    far = [
        node.label
        for node, each in zip(network.nodes, km, strict=True)
        if each > max(1000, _STRAY_FACTOR * radius_km)
    ]
    if far and len(places) > 3:
        yield f"Very far from all the others, so check the place: {listing(far, _MAX_EXAMPLES)}."
