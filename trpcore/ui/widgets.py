"""Widgets that stay in step with the scenario, and charts in the visitor's theme."""

from collections.abc import Callable
from typing import Any, TypeVar

import plotly.graph_objects as go
import streamlit as st

from trpcore.model import Scenario
from trpcore.planning import Edit
from trpcore.ui.workspace import current_workspace

V = TypeVar("V")


def bound(key: str, value: V, change: Callable[[Scenario, V], Edit | Scenario]) -> dict[str, Any]:
    """Arguments that make a widget show `value`, and edit the scenario when it is changed."""

    def on_change() -> None:
        current_workspace().edit(lambda scenario: change(scenario, st.session_state[key]))

    st.session_state[key] = value
    return {"key": key, "on_change": on_change}


def is_dark() -> bool:
    return st.context.theme.type == "dark"


def chart(figure: go.Figure, alt: str, key: str | None = None) -> None:
    config = {"displayModeBar": False}
    st.plotly_chart(figure, theme=None, config=config, alt=alt, key=key)
