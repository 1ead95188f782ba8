"""A scene as Plotly traces. The browser's player fills in the same looks, frame by frame."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from trpcore.figures import palette
from trpcore.figures.maps.labels import TEXT_PX, labels, legible
from trpcore.figures.maps.scene import Item, Layer, Scene, Symbol
from trpcore.figures.maps.symbols import Symbols
from trpcore.figures.maps.view import View
from trpcore.figures.style import (
    WIDTH_PX,
    Spec,
    axes,
    axis_suffix,
    base_layout,
    caption,
    joined,
    on_axes,
    plain,
    xy,
)
from trpcore.geo import basemap

Domain = tuple[float, float]

KEY_PX = 46
_HEIGHT_PX = 520
_MARKERS = {"cross": "x", "triangle": "triangle-up"}
_BEYOND = 2.4  # How many views across are drawn: the page may be wider than planned.


def look(symbol: Symbol) -> Spec:
    """Return a trace in this symbol, without its points."""
    colour = palette.translucent(symbol.colour, symbol.opacity)
    if symbol.shape == "area":
        return {"mode": "none", "fill": "toself", "fillcolor": colour}
    if symbol.shape == "line":
        dash = {"dash": ",".join(f"{px}px" for px in symbol.dash)} if symbol.dash else {}
        return {"mode": "lines", "line": {"color": colour, "width": symbol.size, **dash}}
    rim = symbol.colour if symbol.inside else symbol.rim
    marker = {
        "symbol": _MARKERS.get(symbol.shape, symbol.shape),
        "size": symbol.size,
        "opacity": symbol.opacity,
        "color": palette.translucent(symbol.inside or symbol.colour),
        "line": {"color": rim or symbol.colour, "width": symbol.rim_size if rim else 0},
    }
    if not symbol.ink:
        return {"mode": "markers", "marker": marker}
    font = {"color": symbol.ink, "size": 10.5, "weight": 700}
    return {"mode": "markers+text", "marker": marker, "textfont": font}


def content(layer: Layer, view: View) -> Spec:
    """Return the points of a layer's trace and, for marks, their sizes, colours and texts."""
    symbol = layer.symbol
    if symbol.shape in ("area", "line"):
        return joined(item.points for item in layer.items)
    # Plotly hides an empty trace, and only a full redraw would bring it back.
    items = [*reversed(legible(layer, view)), Item(np.full((1, 2), np.nan))]
    colours = {"color": [item.colour or symbol.colour for item in items]}
    right, down = symbol.offset or (0, 0)
    return {
        **xy(np.vstack([item.points for item in items]) + view.step * np.array([right, -down])),
        "marker": {"size": [item.size or symbol.size for item in items]}
        | ({"line": colours} if symbol.inside else colours),
        **({"text": [plain(item.text) for item in items]} if symbol.ink else {}),
        "hoverinfo": "text",
        "hovertext": [plain(item.tip) for item in items],
    }


def trace(layer: Layer, view: View) -> Spec:
    """Return the whole trace of a layer, which is its `look` with its `content`."""
    return _merged(look(layer.symbol), content(layer, view)) | {"meta": plain(layer.symbol.name)}


def backdrop(scene: Scene, view: View) -> list[Spec]:
    """Return the base map around the view, and the ground."""
    base = [
        look(symbol) | joined(basemap.shapes(kind, view.bounds(_BEYOND), view.step))
        for kind, symbol in Symbols(scene.dark).base.items()
        if scene.on_earth
    ]
    return [*base, *(trace(layer, view) for layer in scene.ground if layer.items)]


def lettering(scene: Scene, view: View) -> list[Spec]:
    """Return three traces for the map's labels: leader lines, the towns' dots and the names."""
    theme = palette.theme(scene.dark)
    placed = labels(scene, view)
    halo = ",".join(f"{x}px {y}px 1px {theme.page}" for x in (-1, 1) for y in (-1, 1))
    leaders = (np.array([*map(view.point, each.leader)]) for each in placed if each.leader)
    towns = np.array([view.point(each.place) for each in placed if each.is_town]).reshape(-1, 2)
    colours = [theme.muted if each.is_town else theme.ink for each in placed]
    return [
        {**joined(leaders), "mode": "lines", "line": {"color": theme.ink, "width": 0.8}},
        {**xy(towns), "mode": "markers", "marker": {"color": theme.link, "size": 4}},
        {
            **xy(np.array([view.point(each.middle) for each in placed]).reshape(-1, 2)),
            "mode": "text",
            "text": [plain(each.text) for each in placed],
            "textfont": {"size": TEXT_PX, "color": colours, "shadow": halo},
        },
    ]


def key_traces(symbols: Sequence[Symbol]) -> list[Spec]:
    """Return traces that draw nothing but their entries in the legend."""
    entries = []
    for symbol in symbols:
        entry: Spec = look(symbol) | {"x": [None], "y": [None], "name": plain(symbol.name)}
        entries.append(entry | {"showlegend": True, "mode": entry["mode"].removesuffix("+text")})
    return entries


def panel(scene: Scene, view: View, number: int, across: Domain, up: Domain) -> tuple[Spec, Spec]:
    """Return the layout of a numbered pair of hidden axes, and the shape that is their ground.

    `across` and `up` are the shares of the figure's width and height between which they lie.
    """
    west, south, east, north = view.bounds()
    x = {"visible": False, "domain": across, "range": [west, east]}
    y = {"visible": False, "domain": up, "range": [south, north]}
    sea = {
        "type": "rect",
        "layer": "below",
        "line": {"width": 0},
        "xref": "paper",
        "x0": across[0],
        "x1": across[1],
        "yref": "paper",
        "y0": up[0],
        "y1": up[1],
        "fillcolor": palette.theme(scene.dark).ground["sea" if scene.on_earth else "land"],
    }
    return axes(number, x, y | {"scaleanchor": f"x{axis_suffix(number)}"}), sea


def surround(scene: Scene, height_px: int, top_px: int, foot_px: int) -> Spec:
    """Return the layout around the panels: the key beneath them, and the base map's credit."""
    theme = palette.theme(scene.dark)
    small = {"size": 10, "color": theme.muted}
    credit = caption(scene.credit, 0, 0, font=small)
    legend = {"orientation": "h", "x": 0, "y": -0.005, "yanchor": "top", "traceorder": "normal"}
    legend |= {"font": small | {"size": 12}, "itemclick": False, "itemdoubleclick": False}
    return base_layout(theme, height_px, l=1, r=1, t=top_px, b=foot_px) | {
        "showlegend": True,
        "legend": legend,
        "dragmode": "pan",
        "annotations": [credit] if scene.on_earth else [],
    }


def figure(scene: Scene) -> go.Figure:
    """Return a Plotly figure of a scene that does not change, with its key beneath."""
    view = View.fit(scene.extent, 0.8 * WIDTH_PX, _HEIGHT_PX - KEY_PX)
    drawn = (trace(layer, view) for layer in scene.layers if layer.items)
    traces = [*backdrop(scene, view), *drawn, *lettering(scene, view), *key_traces(scene.key)]
    pair, sea = panel(scene, view, 1, (0, 1), (0, 1))
    layout = surround(scene, _HEIGHT_PX, 1, KEY_PX) | pair | {"shapes": [sea]}
    return go.Figure(on_axes(1, traces), layout)


def _merged(spec: Spec, more: Spec) -> Spec:
    """Return `spec` updated with `more`, merging nested dictionaries too."""
    return spec | {
        name: _merged(spec.get(name, {}), value) if isinstance(value, dict) else value
        for name, value in more.items()
    }
