"""The fields for a briefing's title, organisation and logo, and for the sections that it has."""

from functools import partial

import streamlit as st

from trpcore.edit import Edit
from trpcore.model import Scenario
from trpcore.model.briefing import (
    LOGO_MEGABYTES,
    LONGEST_ORGANISATION,
    LONGEST_TITLE,
    SECTIONS,
    BriefingSettings,
    SectionKey,
)
from trpcore.ui.reruns import entered, session_id
from trpcore.ui.widgets import bound, command_button
from trpcore.ui.workspace import Workspace


def briefing_settings(workspace: Workspace) -> None:
    """Show the fields under one button. What they set is kept with the scenario."""
    settings = workspace.scenario.presentation.briefing
    with st.popover("Customise", icon=":material/tune:", key="customise the briefing"):
        heading, sections = st.container(width=620).columns(2, gap="medium")
        with heading:
            title = bound("briefing title", settings.title, partial(_with_text, "title"))
            st.text_input(
                "Title", max_chars=LONGEST_TITLE, placeholder="The scenario's name", **title
            )
            name = bound("organisation", settings.organisation, partial(_with_text, "organisation"))
            st.text_input("Organisation", max_chars=LONGEST_ORGANISATION, **name)
            _logo_field(workspace)
        with sections.container(gap="xsmall"):
            for key, topic in SECTIONS.items():
                is_shown = key not in settings.left_out
                st.checkbox(topic, **bound(f"section {key}", is_shown, partial(_with_section, key)))


def _logo_field(workspace: Workspace) -> None:
    """Show an upload field for the logo, or a button to remove the one that is set."""
    if workspace.scenario.presentation.briefing.logo:
        command_button("Remove the logo", _without_logo, icon=":material/delete:")
        return
    # A new key empties the field, so that it can take the next file.
    key = f"logo {session_id()} {st.session_state.get('logos taken', 0)}"

    def take() -> None:
        if file := entered(key):
            workspace.edit(partial(_with_logo, file.getvalue()))
            st.session_state["logos taken"] = st.session_state.get("logos taken", 0) + 1

    st.file_uploader("Logo (PNG or JPEG)", key=key, on_change=take, max_upload_size=LOGO_MEGABYTES)


def _with_text(field: str, scenario: Scenario, text: str) -> Edit:
    """Return the edit that sets a text field of the briefing's settings, such as its title."""
    settings = scenario.presentation.briefing.replace(**{field: text.strip()})
    return _with_settings(scenario, settings, f"The briefing's {field} is changed.")


def _with_logo(image: bytes, scenario: Scenario) -> Edit:
    return _with_settings(
        scenario, scenario.presentation.briefing.with_logo(image), "The logo is set."
    )


def _without_logo(scenario: Scenario) -> Edit:
    return _with_settings(
        scenario, scenario.presentation.briefing.replace(logo=""), "The logo is removed."
    )


def _with_section(key: SectionKey, scenario: Scenario, is_shown: bool) -> Edit:
    """Return the edit that puts a section back in the briefing, or leaves it out."""
    settings = scenario.presentation.briefing
    left_out = [each for each in settings.left_out if each != key]
    if not is_shown:
        left_out.append(key)
    message = f"“{SECTIONS[key]}” is {'back in' if is_shown else 'left out of'} the briefing."
    return _with_settings(scenario, settings.replace(left_out=left_out), message)


def _with_settings(scenario: Scenario, settings: BriefingSettings, message: str) -> Edit:
    presentation = scenario.presentation.replace(briefing=settings)
    return Edit(scenario.replace(presentation=presentation), (message,))
