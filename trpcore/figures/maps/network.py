"""The network with the disaster and, on request, one customer's network."""

from collections.abc import Iterable
from dataclasses import replace

from trpcore.damage import impact
from trpcore.figures.maps.builder import MapBuilder, largest_first
from trpcore.figures.maps.scene import Layer, Scene
from trpcore.figures.maps.storm import storm_lines, storm_marks
from trpcore.model import InputError, Scenario, VirtualNetwork
from trpcore.model.words import suggestion
from trpcore.text.subscribers import subscribers_at


def network_scene(
    scenario: Scenario, *, vn: str | None = None, detours: Iterable[str] = (), dark: bool = False
) -> Scene:
    """Return the zones, failures and depots, with the paths of `vn` and the links of `detours`."""
    builder = MapBuilder(scenario, dark)
    symbols = builder.symbols
    customer = None if vn is None else _find_vn(scenario, vn)
    sites = customer.nodes if customer else ()
    breaks = [job for job in scenario.failures if scenario.is_break(job)]
    cut = {link for job in breaks for link in scenario.links_cut_by(job)}
    touched = [link for link in builder.geometry.down if not scenario.network.link[link].temporary]
    at_once = [job.id for job in scenario.failures if not job.from_hours]
    layers = [
        *(layer.at(0) for layer in storm_lines(builder, {})),
        builder.links(symbols.link, [link for link in touched if link not in cut]),
        *(_paths(builder, customer) if customer else ()),
        builder.links(symbols.broken, [link for link in touched if link in cut]),
        builder.links(symbols.new_path, detours),
        dark_places(builder, impact(scenario, at_once).nodes),
        builder.marks(replace(symbols.site, name=f"site of {vn}"), sites),
        *builder.stations(),
        *(layer.at(0) for layer in storm_marks(builder, {})),
        builder.marks(
            symbols.dig, [job for job in scenario.failure if job in scenario.preparations]
        ),
        builder.marks(symbols.failure, [job.id for job in breaks]),
    ]
    return builder.scene(layers, builder.geometry.everything(), sites)


def dark_places(builder: MapBuilder, nodes: Iterable[str]) -> Layer:
    """Return a disc for each of these nodes, whose subscribers are cut off."""
    network = builder.scenario.network
    lost = {node: network.subscribers[node] for node in nodes}
    most = max(lost.values(), default=1)
    discs = [
        builder.mark(
            n, f"{subscribers_at(network, [n])} cut off", size=builder.disc_px(lost[n] / most)
        )
        for n in largest_first(lost)
    ]
    return Layer(builder.symbols.subscribers_cut_off, discs)


def _find_vn(scenario: Scenario, name: str) -> VirtualNetwork:
    """Return the VN whose id is `name`, or raise an `InputError` if there is none."""
    known = {vn.id: vn for vn in scenario.virtual_networks}
    if name not in known:
        raise InputError(f'no virtual network is called "{name}".{suggestion(name, known)}')
    return known[name]


def _paths(builder: MapBuilder, vn: VirtualNetwork) -> list[Layer]:
    """Return two layers: the links on a VN's failed paths, and those on its working paths."""
    failed = impact(builder.scenario).virtual_links
    layers = []
    for symbol, down in ((builder.symbols.failed_path, True), (builder.symbols.path, False)):
        paths = [link.path for i, link in enumerate(vn.links) if ((vn.id, i) in failed) == down]
        layers.append(builder.links(symbol, dict.fromkeys(link for path in paths for link in path)))
    return layers
