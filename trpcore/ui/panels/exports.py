"""The scenario's parts as files."""

from functools import partial

import streamlit as st

from trpcore.formats.writers import EXPORTS, TEMPLATES
from trpcore.model import Scenario
from trpcore.ui.downloads import download_button
from trpcore.ui.text import file_name


def export_menu(scenario: Scenario, *parts: str) -> None:
    """Show a menu that downloads these parts of the scenario, and their empty templates."""
    with st.popover("Export and templates", icon=":material/file_save:", width="stretch"):
        for part in parts:
            export_button(scenario, part)
        for part in (part for part in parts if part in TEMPLATES):
            label, name = f"Template: {EXPORTS[part].label}", f"{part}-template.csv"
            download_button(label, partial(TEMPLATES.__getitem__, part), name, "text/csv")


def export_button(scenario: Scenario, part: str) -> None:
    """Show a button that downloads one part of the scenario. `part` is a key of `EXPORTS`."""
    export = EXPORTS[part]
    name = file_name(f"{scenario.name} {part}", export.extension)
    data = partial(export.write, scenario)
    download_button(export.label, data, name, export.mime)
