"""The orders in force as files, and as the sheet that a crew reads."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from trpcore.analysis.forecast import Forecast
from trpcore.model import Scenario
from trpcore.reports import FORMATS, Briefing
from trpcore.reports.compose import orders_only
from trpcore.reports.crew_sheets import crew_sheet_fragment, write_crew_sheets
from trpcore.ui.downloads import download_button
from trpcore.ui.text import file_name, say


def downloads(scenario: Scenario) -> None:
    """Show the menu that downloads the orders in force, in each format."""
    on_the_globe = scenario.network.coordinates == "geographic"
    with st.popover("Download orders", icon=":material/download:"):
        say("These are the orders in force. To pass on a new plan, adopt it first.", "small")
        _orders_download_button(scenario, "All crews' sheets", "orders", "html", write_crew_sheets)
        extensions = ["xlsx", "csv"]
        if on_the_globe:
            extensions += ["geojson", "kml"]
        for extension in extensions:
            chosen = FORMATS[extension]
            _orders_download_button(scenario, chosen.label, "orders", extension, chosen.write)


def crew_sheet(forecast: Forecast) -> None:
    """Show the sheet of a chosen crew, with a button that downloads it."""
    scenario = forecast.scenario
    if not scenario.crews:
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        lost_last = sorted(scenario.crew, key=lambda crew: crew not in forecast.state.crews)
        crew = st.selectbox("Sheet of", lost_last, width=240, key="sheet of")
        _orders_download_button(
            scenario, "This sheet", crew, "html", partial(write_crew_sheets, crews=[crew])
        )
        say("In the downloaded sheet, each place opens in a phone's map.", "small")
    st.html(crew_sheet_fragment(orders_only(forecast), crew))


def _orders_download_button(
    scenario: Scenario, label: str, what: str, extension: str, write: Callable[[Briefing], bytes]
) -> None:
    """Show a button that downloads the orders in force. `what` begins the file's name."""
    revision = f" rev {scenario.dispatch.revision}" if scenario.dispatch else ""
    download_button(
        label,
        lambda: write(orders_only(Forecast.current(scenario))),
        file_name(f"{what}{revision} {scenario.name}", extension),
        FORMATS[extension].mime,
        icon=":material/download:",
    )
