"""The start time that an upload asks for, when its sheets hold dates and the scenario has none."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from trpcore.edit import Edit
from trpcore.edit.start import set_start
from trpcore.model import Scenario
from trpcore.model.presentation import Presentation
from trpcore.model.times import read_start, write_time
from trpcore.ui.panels.presentation import time_zones
from trpcore.ui.reruns import entered


@dataclass
class UploadStart:
    """What the visitor has entered so far.

    Attributes:
        wanted_for: The cell of the files that needs a start, once one has been found.
    """

    start: str
    time_zone: str
    wanted_for: str | None = None

    @classmethod
    def beside(cls, scenario: Scenario) -> "UploadStart":
        """Return the initial start and time zone for an upload into this scenario.

        The scenario's start is only suggested if it has no network yet.
        """
        shown = scenario.presentation
        zone = shown.time_zone
        if zone == Presentation().time_zone and st.context.timezone in time_zones():
            zone = str(st.context.timezone)
        if scenario.network.nodes:
            return cls("", zone)
        return cls(write_time(0, shown) or "", zone)

    def given_to(self, scenario: Scenario) -> Edit:
        """Return the scenario with this start, if the files need one and it has none."""
        if not (self.wanted_for and self.start.strip()) or scenario.presentation.start:
            return Edit(scenario, ())
        start = read_start(self.start, self.time_zone)
        return set_start(scenario, start, self.time_zone)

    def show_fields(self, key: str) -> None:
        """Show the fields for the start time and the time zone. `key` makes their keys unique."""

        def wiring(field: str) -> dict[str, Any]:
            name = f"upload {field} {key}"
            return {"key": name, "on_change": partial(self._take, field, name)}

        with st.container(horizontal=True):
            # It is typed, as a calendar would open over the button that comes next.
            st.text_input(
                "The plan starts", self.start, placeholder="YYYY-MM-DD 06:00", **wiring("start")
            )
            zones = time_zones()
            st.selectbox("Time zone", zones, zones.index(self.time_zone), **wiring("time_zone"))

    def _take(self, field: str, name: str) -> None:
        """Set the attribute `field` to the value of the widget whose key is `name`."""
        setattr(self, field, entered(name, getattr(self, field)))
