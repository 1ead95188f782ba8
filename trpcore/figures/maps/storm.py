"""What a storm adds to a map, hour by hour: sites without mains, bypasses and closed roads.

`finish_hours` says when the jobs end that are done or planned. For a map that does not play, take
each layer `at` the present hour.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from trpcore.damage.downtime import start_hours
from trpcore.damage.state import DispatchState, state_of
from trpcore.figures.maps.builder import MapBuilder
from trpcore.figures.maps.scene import Item, Layer, Symbol
from trpcore.figures.maps.symbols import Symbols
from trpcore.geo.geometry import Floats
from trpcore.model import Failure, RoadTransport
from trpcore.model.words import capital
from trpcore.text.jobs import road_words
from trpcore.travel import openings

_ABOVE_PX = (0, -12)  # A site's power stands above it, clear of its disc and its job's number.
_BATTERY_SIZES = (1.0, 0.85, 0.7, 0.55)  # Of the symbol's, as the battery runs down.


def link_layers(builder: MapBuilder, state: DispatchState) -> list[Layer]:
    """Return the links that failures touch, as they are now: working, mended, dark or broken."""
    scenario, symbols = builder.scenario, builder.symbols
    present = {failure.id for failure in state.present}
    links: dict[Symbol, list[str]] = {symbol: [] for symbol in symbols.link_states}
    for link, jobs in builder.geometry.down.items():
        if not scenario.network.link[link].temporary:
            now = [scenario.failure[job] for job in jobs if job in present]
            over = [scenario.failure[job] for job in jobs if job in state.done]
            links[link_symbol(symbols, now, over)].append(link)
    return [builder.links(symbol, each) for symbol, each in links.items() if each]


def link_symbol(symbols: Symbols, present: Sequence[Failure], over: Sequence[Failure]) -> Symbol:
    """Return how a link looks, given which of its failures are present and which are over."""
    if any(not failure.is_power_cut for failure in present):
        return symbols.broken
    if present:
        return symbols.unpowered
    return symbols.mended if any(not failure.is_power_cut for failure in over) else symbols.link


def storm_lines(builder: MapBuilder, finish_hours: Mapping[str, float]) -> list[Layer]:
    """Return the closed roads, and the bypasses before and after they are built."""
    scenario, symbols = builder.scenario, builder.symbols
    built: dict[str, float] = {}
    for job in (each for each in scenario.failure if each in scenario.bypasses):
        link = str(scenario.failure[job].link)
        built[link] = max(built.get(link, 0.0), finish_hours.get(job, math.inf))
    possible, standing = list[Item](), list[Item]()
    for link, hours in built.items():
        possible += builder.lines(link, symbols.possible_bypass.name, until=hours)
        if hours < math.inf:
            standing += builder.lines(link, symbols.bypass.name, since=hours)
    layers = [
        Layer(symbols.closed_road, list(_closed_roads(builder))),
        Layer(symbols.possible_bypass, possible),
        Layer(symbols.bypass, standing),
    ]
    return [layer for layer in layers if layer.items]


def storm_marks(builder: MapBuilder, finish_hours: Mapping[str, float]) -> list[Layer]:
    """Return a mark at each site without mains: on battery, then dark, or on a generator."""
    scenario, symbols = builder.scenario, builder.symbols
    state = state_of(scenario)
    moment = scenario.presentation.rough_moment
    on_battery, dark, running = list[Item](), list[Item](), list[Item]()
    for failure in (each for each in scenario.failures if each.is_power_cut):
        node = str(failure.node)
        # The hours at which mains is lost, the batteries are flat, and mains is back.
        lost = state.struck_hours.get(failure.id, 0.0)
        flat = start_hours(state, failure)
        mains = failure.until_hours or 0.0
        powered = min(finish_hours.get(failure.id, math.inf), mains)
        back = f"mains back at {moment(mains)}"
        stages = pairwise(np.linspace(lost, flat, len(_BATTERY_SIZES) + 1).tolist())
        for (since, stage_end), share in zip(stages, _BATTERY_SIZES, strict=True):
            until = min(stage_end, powered)
            if since < until:
                tip = f"batteries last until {moment(flat)}"
                size = share * symbols.on_battery.size
                on_battery.append(builder.mark(node, tip, since=since, until=until, size=size))
        if flat < powered:
            dark.append(builder.mark(node, f"no power; {back}", since=flat, until=powered))
        if powered < mains:
            running.append(
                builder.mark(node, f"on a generator; {back}", since=powered, until=mains)
            )
    marks = {symbols.on_battery: on_battery, symbols.power_cut: dark, symbols.generator: running}
    return [Layer(replace(s, offset=_ABOVE_PX), items) for s, items in marks.items() if items]


def _closed_roads(builder: MapBuilder) -> Iterator[Item]:
    """Yield a line for each stretch of closed road, which shows until it opens."""
    scenario = builder.scenario
    for mode in dict.fromkeys(crew.mode for crew in scenario.crews):
        transport = scenario.transport[mode]
        if not isinstance(transport, RoadTransport):
            continue
        for before, hours in pairwise([0.0, *openings(scenario, mode)]):
            road = road_words(scenario, mode, hours)
            opens = scenario.presentation.rough_moment(hours)
            tip = f"{capital(road)} opens at {opens}"
            for line in _opening(builder, transport, before, hours):
                yield Item(line, tip, until=hours)


def _opening(
    builder: MapBuilder, transport: RoadTransport, before: float, hours: float
) -> list[Floats]:
    """Return a line for each stretch of road that opens between the hours `before` and `hours`."""
    from trpcore.travel.road_graph import road_graph  # Brings in scipy.

    was, now = (road_graph(builder.scenario, transport, hour) for hour in (before, hours))
    opened = (was.closed | was.walked) & ~(now.closed | now.walked)
    if not opened.any():
        return []
    starts = was.layout.starts[opened]
    ends = np.stack([starts, starts + was.layout.steps[opened]], axis=1)
    merged = shapely.line_merge(shapely.multilinestrings(shapely.linestrings(ends.round(5))))
    return [
        builder.geometry.line(shapely.get_coordinates(part)) for part in shapely.get_parts(merged)
    ]
