"""Clock times and money."""

from functools import cache, partial
from typing import Any
from zoneinfo import available_timezones

import streamlit as st

from trpcore.model import Scenario
from trpcore.ui.widgets import bound


def presentation_settings(scenario: Scenario) -> None:
    def wiring(field: str, options: list[str] | None = None) -> dict[str, Any]:
        return bound(field, getattr(scenario.presentation, field), partial(_with, field), options)

    with st.popover("Clock times and money", icon=":material/schedule:"):
        st.datetime_input("The plan starts", **wiring("start"))
        st.selectbox("Time zone", **wiring("time_zone", _time_zones()))
        st.number_input(
            "Cost of one VN cut off for an hour", 0.0, format="%g", **wiring("cost_per_vn_hour")
        )
        st.text_input("Currency", max_chars=12, **wiring("currency"))


def _with(field: str, scenario: Scenario, value: object) -> Scenario:
    return scenario.replace(presentation=scenario.presentation.replace(**{field: value}))


@cache
def _time_zones() -> list[str]:
    return sorted(available_timezones() | {"UTC"})
