"""A scene's layers in pydeck, for the tilted view.

The layers are empty, and the browser gives them their rows at each frame. That way no user's text
passes through pydeck's JSON, where a string that starts with "@@=" is code.
"""

import json
from collections.abc import Iterator

import pydeck as pdk

from trpcore.figures.maps.scene import Layer, Scene
from trpcore.figures.palette import channels
from trpcore.figures.style import Spec

_PIXELS = pdk.types.String("pixels")
_FLAT = {"parameters": {"depthCompare": "always", "depthWriteEnabled": False}}


def deck_json(scene: Scene) -> Spec:
    """Return the deck. A layer's id starts with the position of the scene's layer that it draws."""
    layers = [each for i, layer in enumerate(scene.layers) for each in _layers(str(i), layer)]
    view = pdk.View("OrbitView", controller=False, orthographic=True, near=-1e3, far=1e3)
    # No `pdk.Deck` is made, because each one tries to import Jupyter's widgets.
    return {
        "layers": [json.loads(layer.to_json()) for layer in layers],
        "views": [json.loads(view.to_json())],
    }


def _layers(name: str, layer: Layer) -> Iterator[pdk.Layer]:
    """Yield the pydeck layers that draw one layer of a scene. Their ids start with `name`."""
    symbol = layer.symbol
    if symbol.shape == "line":
        yield _line(name, layer)
    elif layer.raised:
        colour = [*channels(symbol.rim or symbol.colour)[:3], 255]
        yield pdk.Layer(
            "ColumnLayer",
            [],
            id=f"{name} columns",
            get_position="at",
            get_elevation="height",
            radius=4,
            radius_units=_PIXELS,
            get_fill_color=colour if sum(colour[:3]) < 750 else channels(symbol.colour),
        )
    else:
        look: Spec = {"get_position": "at", "get_size": "size", "get_icon": "icon"}
        if symbol.offset:
            look["get_pixel_offset"] = list(symbol.offset)
        opacity = symbol.opacity**2.2  # This undoes deck.gl's gamma correction.
        yield pdk.Layer("IconLayer", [], id=f"{name} marks", opacity=opacity, **look, **_FLAT)
    if symbol.ink:
        yield pdk.Layer(
            "TextLayer",
            [],
            id=f"{name} texts",
            get_position="at",
            get_text="text",
            get_color=channels(symbol.ink),
            get_size=11,
            font_weight=700,
            character_set=pdk.types.String("auto"),
            font_family=pdk.types.String("system-ui, sans-serif"),
            # This is near the size that is shown, since a larger font atlas blurs when shrunk.
            font_settings={"fontSize": 22},
            **_FLAT,
        )


def _line(name: str, layer: Layer) -> pdk.Layer:
    """Return the pydeck layer for a layer of lines: a fading trail, or plain paths."""
    symbol = layer.symbol
    look = {"get_path": "path", "get_width": symbol.size, "width_units": _PIXELS, **_FLAT}
    if layer.part == "behind":  # It fades out behind the crew.
        look |= {"get_timestamps": "hours", "get_color": channels(symbol.colour, 0.85)}
        return pdk.Layer("TripsLayer", [], id=f"{name} trips", joint_rounded=True, **look)
    if symbol.dash:
        look["get_dash_array"] = [2 * px / symbol.size for px in symbol.dash]
        look["extensions"] = [{"@@type": "PathStyleExtension", "dash": True}]
    colour = channels(symbol.colour, symbol.opacity)
    return pdk.Layer("PathLayer", [], id=f"{name} paths", get_color=colour, **look)
