"""The briefing as HTML: in parts for the Briefing page, and as one file that needs no network."""

import base64
import json

from trpcore.figures.maps import to_browser
from trpcore.reports.briefing import Briefing
from trpcore.reports.pictures import picture_of
from trpcore.reports.sections import Section
from trpcore.reports.templating import render, render_macro, render_text

_WIDTH_PX = 1060
_WIDTH_BESIDE_FIGURES_PX = 740
_MAP_HEIGHT_PX = 450


def write_page(briefing: Briefing) -> bytes:
    """Return the whole briefing as one file, with the replay after the plan."""
    html, css = to_browser.player_parts()
    has_plan = any(section.key == "plan" for section in briefing.sections)
    return render(
        "briefing.html",
        briefing=briefing,
        masthead=masthead_html(briefing),
        sections=[
            (each.key, section_html(each, picture_address(each))) for each in briefing.sections
        ],
        player={"html": html, "css": css, "script": to_browser.player_script()},
        replay=_replay_json(briefing) if has_plan else None,
    )


def style_sheet() -> str:
    """Return the CSS that `masthead_html` and `section_html` need."""
    return render_text("briefing.css")


def masthead_html(briefing: Briefing) -> str:
    """Return the logo, the title, the date and any warning."""
    logo = _data_url(briefing.logo) if briefing.logo else None
    return render_macro("sections.html", "masthead", briefing, logo, briefing.warning)


def section_html(section: Section, picture: str | None) -> str:
    """Return a section as HTML. `picture` is what `picture_address` returns for it."""
    return render_macro("sections.html", "section", section, picture)


def picture_address(section: Section, *, dark: bool = False) -> str | None:
    """Draw a section's picture and return it as a data URL, or None if it has no picture."""
    if not section.picture:
        return None
    width_px = _WIDTH_BESIDE_FIGURES_PX if section.figures else _WIDTH_PX
    height_px = _MAP_HEIGHT_PX if section.key == "stand" else None
    return _data_url(picture_of(section.picture, width_px, height_px, dark=dark))


def _replay_json(briefing: Briefing) -> str:
    """Return the player's data, in which no name can close the script element that holds it."""
    scene = briefing.replay.maps[0].scene
    data = to_browser.replay_data(briefing.replay)
    data |= {"alt": "The repairs", "document": "briefing"}
    data["base"]["excerpt"] = to_browser.base_map_excerpt(scene) if scene.on_earth else None
    return json.dumps(data).replace("<", "\\u003c")


def _data_url(png: bytes) -> str:
    return f"data:image/png;base64,{base64.b64encode(png).decode()}"
