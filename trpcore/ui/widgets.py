"""Widgets that stay in step with the scenario, and charts in one style."""

import threading
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime, timedelta
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

import plotly.graph_objects as go
import streamlit as st

from trpcore.edit import Edit
from trpcore.model import Scenario
from trpcore.ui.reruns import entered, session_id
from trpcore.ui.workspace import Command, current_workspace

if TYPE_CHECKING:
    from trpcore.figures.curves import Curves

V = TypeVar("V")

_PRESS_LOCK = threading.Lock()
_CALENDAR_REACH = timedelta(days=36_500)


def controlled(
    name: str, value: V, on_value: Callable[[V], None], options: Iterable[object] | None = None
) -> dict[str, Any]:
    """Return arguments that make a widget show `value`, and hand entries to `on_value`.

    With `options`, they are for a widget that chooses one, or a list if `value` is a list.

    When something else changes the value, the widget is replaced by one with a new key. Otherwise
    the browser could send the old value along with a quick second click, and so undo the first.
    """
    state, session = st.session_state, session_id()
    # A run that ends late wipes the state of the next one's widgets, though the browser has them.
    epoch, drawn = state.get(f"{name} drawn", (0, value))
    if state.get(f"{name} {session} {epoch}", drawn) != value:
        epoch += 1
    state[f"{name} drawn"] = epoch, value
    key = f"{name} {session} {epoch}"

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
    """Return arguments that make a widget show `value` and edit the scenario.

    Each entry is applied as `change(scenario, entry)`. See `controlled` for the other parameters.
    """
    workspace = current_workspace()

    def edit(new: V) -> None:
        workspace.edit(lambda scenario: change(scenario, new))

    return controlled(name, value, edit, options)


def bound_list(
    name: str,
    read: Callable[[Scenario], Sequence[V]],
    write: Callable[[Scenario, list[V]], Edit | Scenario],
    options: Iterable[object],
) -> dict[str, Any]:
    """Return arguments that make a multiselect show `read(scenario)` and edit it through `write`.

    Only the user's additions and removals are applied, so another tab's choices are kept.
    """
    shown = list(read(current_workspace().scenario))

    def change(latest: Scenario, chosen: list[V]) -> Edit | Scenario:
        kept = [each for each in read(latest) if each in chosen or each not in shown]
        added = [each for each in chosen if each not in shown and each not in kept]
        return write(latest, kept + added)

    return bound(name, shown, change, options)


def clearable(wiring: dict[str, Any]) -> dict[str, Any]:
    """Return the arguments from `controlled` or `bound`, changed so that the field can be emptied.

    Streamlit allows that only if the default is None, so the value is put in the session state.
    """
    # Set in every run: a value that is set once is lost if that run does not reach the browser.
    st.session_state[wiring["key"]] = st.session_state.get(wiring["key"], wiring["value"])
    return wiring | {"value": None}


def time_input(
    label: str,
    name: str,
    hours: float | None,
    on_hours: Callable[[Any], object] | None = None,
    *,
    optional: bool = False,
    **look: Any,
) -> float | None:
    """Show a field for a time: a date and time if the scenario has a start, and otherwise hours.

    Args:
        label: What the time is, as in "Mains back". Without a start, " (h)" is added.
        name: Tells the field from the others on the page.
        hours: The time to show, in hours since the start.
        on_hours: Is handed the hours that are entered, and the field goes on showing `hours`, as
            with `controlled`. Without it, the field keeps what is entered: see `entered_hours`.
        optional: Whether the field may be emptied, which gives None.
        look: Further arguments of the widget, such as `help` and `width`.

    Returns:
        The hours that the field holds.
    """
    presentation = current_workspace().scenario.presentation
    shown: datetime | float | None = None if hours is None else float(hours)
    if hours is not None and (time := presentation.clock(hours)):
        shown = time.replace(tzinfo=None)
    on_the_clock = presentation.start is not None and not isinstance(shown, float)

    def on_value(value: datetime | float | None) -> None:
        if on_hours and (optional or value is not None):
            on_hours(_as_hours(value))

    name = _time_key(name, on_the_clock=on_the_clock)
    wiring = controlled(name, shown, on_value) if on_hours else {"key": name, "value": shown}
    if optional:
        wiring = clearable(wiring)
    if on_the_clock and presentation.start:
        value = date_and_time_input(label, presentation.start, **wiring, **look)
        return hours if value == shown else _as_hours(value)
    return _as_hours(st.number_input(f"{label} (h)", 0.0, step=1.0, format="%g", **wiring, **look))


def bound_time(
    label: str,
    name: str,
    hours: float | None,
    change: Callable[[Scenario, Any], Edit | Scenario],
    **look: Any,
) -> None:
    """Show a `time_input` that shows a time of the scenario and edits it, as `bound` does."""
    workspace = current_workspace()

    def edit(new: float | None) -> None:
        workspace.edit(lambda scenario: change(scenario, new))

    time_input(label, name, hours, edit, **look)


def entered_hours(name: str) -> float | None:
    """Return the hours in a `time_input` that keeps what is entered, for a button's callback."""
    time = entered(_time_key(name, on_the_clock=True))
    return _as_hours(time or entered(_time_key(name, on_the_clock=False)))


def date_and_time_input(label: str, near: datetime, **wiring: Any) -> datetime | None:
    """Show a field for a date and a time of day, within a century of `near`."""
    first = max(near, datetime.min + _CALENDAR_REACH) - _CALENDAR_REACH
    last = min(near, datetime.max - _CALENDAR_REACH) + _CALENDAR_REACH
    value: datetime | None = st.datetime_input(
        label, min_value=first, max_value=last, format="YYYY-MM-DD", step=60, **wiring
    )
    return value


def _time_key(name: str, *, on_the_clock: bool) -> str:
    """Return a time field's widget key, which differs for a date field and a field of hours."""
    return f"{name} on the clock" if on_the_clock else name


def _as_hours(value: datetime | float | None) -> float | None:
    """Return a time field's value in hours since the open scenario's start, or None if empty."""
    if isinstance(value, datetime):
        return current_workspace().scenario.presentation.hours_at(value)
    return value


def action_button(
    label: str,
    action: Callable[[], object],
    key: str | None = None,
    *,
    submits_form: bool = False,
    **look: Any,
) -> None:
    """Show a button that acts once, though its press may reach the server twice.

    A press spends the button, and the next run draws a new one. `key` is the label by default. It
    should name the button's target, so that a press is never taken for one on another target.
    """
    name = key or label
    presses: Counter[str] = st.session_state.setdefault("presses", Counter())
    drawn_after = presses[name]

    def on_click() -> None:
        with _PRESS_LOCK:  # An overlapping run gets the same press.
            if presses[name] != drawn_after:
                return
            presses[name] += 1
        action()

    button = st.form_submit_button if submits_form else st.button
    button(label, key=f"{name} {drawn_after}", on_click=on_click, **look)


def command_button(label: str, command: Command, key: str | None = None, **look: Any) -> None:
    """Show an `action_button` that changes the scenario."""
    action_button(label, partial(current_workspace().edit, command), key, **look)


def is_dark() -> bool:
    """Return whether the visitor's page has the dark theme."""
    return st.context.theme.type == "dark"


def chart(figure: go.Figure, alt: str, key: str | None = None) -> None:
    """Show a Plotly figure without its toolbar. `alt` describes it to screen readers."""
    config = {"displayModeBar": False}
    st.plotly_chart(figure, theme=None, config=config, alt=alt, key=key)


def chart_by_width(wide: go.Figure, narrow: go.Figure, alt: str, name: str) -> None:
    """Draw both charts, of which phone.css shows one: the server does not know the width."""
    for width, figure in (("wide", wide), ("narrow", narrow)):
        with st.container(key=f"trp-{width}-{name}"):
            chart(figure, alt)


def curves_chart(curves: "Curves", alt: str, name: str) -> None:
    """Show damage curves side by side, and on a phone one below the other."""
    chart_by_width(curves.figure(), curves.stacked(), alt, name)
