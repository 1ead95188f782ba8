"""Maps on a page, and the files that their script fetches from this server."""

import json
import os
import re
import threading
from collections.abc import Callable
from importlib.resources import files
from typing import Any
from urllib.parse import urlsplit

import streamlit as st
from streamlit.components.v1 import declare_component

from trpcore.figures.assets import script
from trpcore.figures.maps import to_browser
from trpcore.figures.maps.scene import Scene
from trpcore.geo.basemap import TILES
from trpcore.model import InputError
from trpcore.ui.text import note

_MAX_REPLAYS_KEPT = 12
# Python runs one thread at a time, so a class's replays are built no sooner all at once, and every
# other page would wait for them. There are two turns, so that one large replay holds up nobody.
_TURNS_TO_BUILD = threading.Semaphore(2)
_OPENSTREETMAP = {
    "address": "https://tile.openstreetmap.org/{z}/{x}/{y}.png",
    "host": "tile.openstreetmap.org",
    "credit": "© OpenStreetMap contributors",
    "link": "https://www.openstreetmap.org/copyright",
}


def show_map(scene: Scene, alt: str, *, key: str, height_px: int = 440) -> None:
    """Show a map that does not play. Its view is kept for as long as it opens on the same area."""
    data = to_browser.scene_data(scene)
    mount_player(
        json.dumps(data), alt, key=key, document=str(data["extent"]), height=f"{height_px}px"
    )


def mount_player(
    scene: str,
    alt: str,
    *,
    key: str,
    document: str,
    height: str,
    on_offer: Callable[[], None] = lambda: None,
) -> None:
    """Show the map player for `scene`, which is JSON made with the `to_browser` module.

    `document` identifies what is shown: when it changes, the view and the clock are reset. `height`
    is a CSS length.

    `on_offer` is called when the button on the panel of a solver without a plan is pressed.
    """
    html, css = to_browser.player_parts()
    js = to_browser.player_script() + script(__package__, "map")
    settings = {"alt": alt, "document": document, "height": height, "libraries": libraries()}
    player = st.components.v2.component("trp_player", html=html, css=css, js=js)
    # A list, as in `ui.browser`, so that the first page does without pandas.
    player(key=key, data=[scene, settings | map_sources()], on_offer_change=on_offer)


@st.cache_resource(max_entries=_MAX_REPLAYS_KEPT, show_spinner=False)
def cached_json(key: str, _build: Callable[[], object]) -> str:
    """Return the JSON of what `_build` returns. `key` stands for all that it depends on.

    The last few are kept, and shared by all visitors.
    """
    with _TURNS_TO_BUILD:
        return json.dumps(_build())


def map_sources() -> dict[str, Any]:
    """Return the address of the base map's "tiles", and the result of `street_tiles` as "streets".

    If the setting for street tiles is invalid, this shows a warning and "streets" is None.
    """
    try:
        streets = street_tiles()
    except InputError as error:
        streets = None
        note(str(error), "warning")
    return {"tiles": _served("tiles", TILES), "streets": streets}


def libraries() -> dict[str, str]:
    """Return the addresses of the scripts that come with the plotly and pydeck packages."""
    plotly = _served("plotly", files("plotly") / "package_data")
    deck = _served("pydeck", files("pydeck") / "nbextension" / "static")
    return {"plotly": f"{plotly}/plotly.min.js", "deck": f"{deck}/index.js"}


def street_tiles() -> dict[str, str] | None:
    """Return the address, host and credit of the street tiles that `TRP_TILES` names.

    The default is OpenStreetMap, and "off" gives None. An invalid address raises `InputError`.
    """
    address = os.environ.get("TRP_TILES", "").strip()
    if not address:
        return _OPENSTREETMAP
    if address.lower() == "off":
        return None
    # Leaflet's addresses leave open one of several equal servers, and a suffix for sharper tiles.
    address = address.replace("{s}", "a").replace("{r}", "")
    if unknown := re.search(r"\{(?![zxy]\})[^{}]*\}", address):
        raise InputError(f"put its value in the place of {unknown[0]}.", "TRP_TILES")
    parts = urlsplit(address)
    if parts.scheme not in ("http", "https") or not all(f"{{{n}}}" in address for n in "zxy"):
        raise InputError(
            "it is no address of street tiles. Give one such as "
            'https://tiles.example.org/{z}/{x}/{y}.png, or "off".',
            "TRP_TILES",
        )
    host = parts.hostname or ""
    return {"address": address, "host": host, "credit": os.environ.get("TRP_TILES_CREDIT", host)}


def _served(name: str, folder: object) -> str:
    """Have Streamlit serve a folder, by declaring it a component, and return its relative URL."""
    return f"component/{declare_component(name, path=str(folder)).name}"
