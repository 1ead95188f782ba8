"""Widgets that stay in step with the scenario, and charts in one style."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

import plotly.graph_objects as go
import streamlit as st

from trpcore.edit import Edit
from trpcore.model import Scenario
from trpcore.ui.reruns import entered
from trpcore.ui.workspace import current_workspace

V = TypeVar("V")


def controlled(
    name: str, value: V, on_value: Callable[[V], None], options: Iterable[object] | None = None
) -> dict[str, Any]:
    """Arguments that make a widget show `value`, and hand what is entered to `on_value`.

    With `options`, they are for a widget that chooses one, or a list if `value` is a list.

    When something else changes the value, the widget is replaced by one with a new key. Otherwise
    the browser could send the old value along with a quick second click, and so undo the first.
    """
    state = st.session_state
    # A run that ends late wipes the state of the next one's widgets, though the browser has them.
    epoch, drawn = state.get(f"{name} drawn", (0, value))
    if state.get(f"{name} {epoch}", drawn) != value:
        epoch += 1
    state[f"{name} drawn"] = epoch, value
    key = f"{name} {epoch}"

    def on_change() -> None:
        # After a run that was cut short, Streamlit also calls this for a widget nobody touched.
        if (new := entered(key, value)) != value:
            on_value(new)

    wiring = {"key": key, "on_change": on_change}
    if options is None:
        return wiring | {"value": value}
    options = list(options)
    shown = {"default": value} if isinstance(value, list) else {"index": options.index(value)}
    return wiring | {"options": options, **shown}


def bound(
    name: str,
    value: V,
    change: Callable[[Scenario, V], Edit | Scenario],
    options: Iterable[object] | None = None,
) -> dict[str, Any]:
    """Like `controlled`, for a widget that shows a value of the scenario and edits it."""
    workspace = current_workspace()

    def edit(new: V) -> None:
        workspace.edit(lambda scenario: change(scenario, new))

    return controlled(name, value, edit, options)


def is_dark() -> bool:
    return st.context.theme.type == "dark"


def chart(figure: go.Figure, alt: str, key: str | None = None) -> None:
    config = {"displayModeBar": False}
    st.plotly_chart(figure, theme=None, config=config, alt=alt, key=key)


def chart_by_width(wide: go.Figure, narrow: go.Figure, alt: str, name: str) -> None:
    """phone.css shows the one that fits: the server does not know the screen's width."""
    for width, figure in (("wide", wide), ("narrow", narrow)):
        with st.container(key=f"trp-{width}-{name}"):
            chart(figure, alt)
