"""Gantt charts of what each crew is doing, and of how long each VN is cut off."""

import math
import textwrap
from collections.abc import Mapping, Sequence

import plotly.graph_objects as go

from trpcore.analysis.forecast import Forecast
from trpcore.analysis.trips import wait_at
from trpcore.damage import Activity
from trpcore.figures import palette
from trpcore.figures.curves import plan_line
from trpcore.figures.palette import Theme
from trpcore.figures.style import PHONE_WIDTH_PX, WIDTH_PX, Spec, base_layout, plain
from trpcore.figures.time_axis import clock_axis, round_step
from trpcore.model import Scenario
from trpcore.text.jobs import job_title, task_words, wait_words

_LOOKS = {
    "travel": ("Travel", palette.CUSTOMER, "/"),
    "repair": ("Repair", palette.MENDED, ""),
    "wait": ("Waiting", palette.ZONE, "x"),
    "rest": ("Rest", palette.solver_colour("greedy"), "."),
}
_LETTER_PX = 8
_MAX_LETTERS = 24
_NOTE_LETTERS = 60


def gantt(
    forecast: Forecast,
    span_hours: tuple[float, float] | None = None,
    *,
    dark: bool = False,
    narrow: bool = False,
) -> go.Figure:
    """Return a row for each crew, over the whole plan or a span. `narrow` is for a phone."""
    scenario = forecast.scenario
    theme = palette.theme(dark)
    start, end = span_hours or (0.0, forecast.plan.makespan_hours)
    row = {crew: i for i, crew in enumerate(scenario.crew)}
    activities = forecast.timeline.activities
    shown = [each for each in activities if each.end_hours > start and each.start_hours < end]
    traces = []
    for doing, (name, colour, pattern) in _LOOKS.items():
        if bars := [each for each in shown if each.doing == doing]:
            fill = {"shape": pattern, "fgcolor": colour, "bgcolor": theme.page, "size": 6}
            traces.append(
                _bars(name, [row[each.crew] for each in bars])
                | {
                    "width": 0.5,
                    "base": [each.start_hours for each in bars],
                    "x": [each.end_hours - each.start_hours for each in bars],
                    "hovertext": [_hover(forecast, name, each) for each in bars],
                    "marker": {"color": colour, "pattern": fill, "line": {"color": colour}},
                }
            )
    width_px, max_ticks = (PHONE_WIDTH_PX, 3) if narrow else (WIDTH_PX, 8)
    layout = _layout(
        theme, [*map(_shortened, row)], _time_axis(scenario, start, end, max_ticks), 48
    )
    repairs = [each for each in shown if each.doing == "repair"]
    plot_px = width_px - layout["margin"]["l"] - layout["margin"]["r"]
    traces.append(_job_labels(repairs, row, (start, end), plot_px, theme))
    traces += _hold_ups(forecast, row, (start, end), theme)
    figure = go.Figure(traces, layout)
    now = forecast.state.hour
    if start < now < end:
        line = {"color": theme.ink, "dash": "dot", "width": 1.5}
        figure.add_vline(now, line=line, annotation_text="now", annotation_position="top right")
    return figure


def vn_returns(
    forecasts: Mapping[str, Forecast], vns: Sequence[str], *, dark: bool = False
) -> go.Figure:
    """Return a chart of when each VN is back.

    The first plan's outages are drawn as bars. Each other plan gets a mark where the VN is back.
    """
    scenario = next(iter(forecasts.values())).scenario
    theme = palette.theme(dark)
    when = scenario.presentation.when
    priority = {vn.id: vn.priority for vn in scenario.virtual_networks}
    traces: list[Spec] = []
    for label, forecast in forecasts.items():
        back = forecast.customers.back_hours
        colour = plan_line(label, forecast.plan)["color"]
        trace: Spec = {
            "x": [back(vn) for vn in vns],
            "hovertext": [plain(f"{vn}: back at {when(back(vn))} in {label}") for vn in vns],
            "marker": {"color": colour},
        }
        if traces:
            mark = {"symbol": "diamond", "size": 11, "line": {"color": theme.ink, "width": 1}}
            trace |= {"type": "scatter", "mode": "markers", "marker": trace["marker"] | mark}
            trace |= {"name": plain(label), "y": list(range(len(vns))), "hoverinfo": "text"}
        else:
            intervals = [
                (i, s) for i, vn in enumerate(vns) for s in forecast.intervals.vns.get(vn, ())
            ]
            trace |= _bars(plain(label), [i for i, _ in intervals]) | {
                "base": [interval.start_hours for _, interval in intervals],
                "x": [interval.end_hours - interval.start_hours for _, interval in intervals],
                "hovertext": [trace["hovertext"][i] for i, _ in intervals],
            }
        traces.append(trace)
    equal = len(set(priority.values())) == 1
    rows = [_shortened(vn) + ("" if equal else f" (priority {priority[vn]:g})") for vn in vns]
    end = max((f.customers.back_hours(vn) for f in forecasts.values() for vn in vns), default=0.0)
    clock = _time_axis(scenario, 0.0, 1.03 * end, 4)
    return go.Figure(traces, _layout(theme, rows, clock, 44 if len(rows) < 6 else 22))


def _bars(name: str, rows: list[int]) -> Spec:
    """Return a trace of horizontal bars in these rows, without their starts and lengths."""
    bars = {"type": "bar", "orientation": "h", "name": name, "y": rows, "width": 0.7}
    return bars | {"hoverinfo": "text"}


def _job_labels(
    repairs: Sequence[Activity],
    row: Mapping[str, int],
    span_hours: tuple[float, float],
    plot_px: float,
    theme: Theme,
) -> Spec:
    """Return a trace that writes each job's id on its longest stretch of work.

    An id that does not fit inside the bar goes above it, or is left out if it would touch another.
    `row` gives each crew's row. The plot shows `span_hours` across a width of `plot_px`.
    """
    start, end = span_hours
    stretches = [(max(start, each.start_hours), min(end, each.end_hours), each) for each in repairs]
    longest = {s[2].failure: s for s in sorted(stretches, key=lambda s: s[1] - s[0])}
    free_from = dict.fromkeys(row, -math.inf)
    x, y, names, colours = [], [], [], []
    for left, right, repair in sorted(longest.values(), key=lambda s: s[0]):
        name = _shortened(repair.failure)
        middle = (left + right) / 2
        half = len(name) * _LETTER_PX / 2 * (end - start) / plot_px
        inside = 2 * half <= right - left
        if not inside:
            if middle - half < free_from[repair.crew]:
                continue
            free_from[repair.crew] = middle + half
        x.append(middle)
        y.append(row[repair.crew] - (0 if inside else 0.42))
        names.append(plain(name))
        colours.append(palette.ON_COLOUR if inside else theme.ink)
    look = {"type": "scatter", "mode": "text", "showlegend": False, "cliponaxis": False}
    return look | {
        "x": x,
        "y": y,
        "text": names,
        "textfont": {"color": colours},
        "hoverinfo": "skip",
    }


def _hold_ups(
    forecast: Forecast, row: Mapping[str, int], span_hours: tuple[float, float], theme: Theme
) -> list[Spec]:
    """Return an arrow from each job to the crew that waits for it, and marks where roads open."""
    scenario = forecast.scenario
    start, end = span_hours
    x: list[float | None] = []
    y: list[int | None] = []
    roads = []
    for step in forecast.plan.steps:
        for wait in forecast.waits[step.failure]:
            if not start < wait.end_hours <= end:
                continue
            if wait.step and wait.step.crew in row:
                x += [wait.end_hours, wait.end_hours, None]
                y += [row[wait.step.crew], row[step.crew], None]
            elif wait.cause == "road":
                words = f"{step.crew} waits for {wait_words(scenario, step.crew, wait)}"
                roads.append((wait.end_hours, row[step.crew], plain(words)))
    traces: list[Spec] = []
    if x:
        arrow = {"symbol": "arrow", "angleref": "previous", "size": [0, 11, 0] * (len(x) // 3)}
        traces.append(
            {"name": "Waits for that job", "x": x, "y": y, "mode": "lines+markers"}
            | {"line": {"color": theme.ink, "width": 1.2}, "marker": arrow, "hoverinfo": "skip"}
        )
    if roads:
        hours, rows, tips = zip(*roads, strict=True)
        mark = {"symbol": "diamond", "size": 12, "color": palette.CLOSED_ROAD}
        traces.append(
            {"name": "Its road opens", "x": hours, "y": rows, "mode": "markers", "marker": mark}
            | {"hovertext": tips, "hoverinfo": "text"}
        )
    return traces


def _hover(forecast: Forecast, name: str, activity: Activity) -> str:
    """Return the tooltip of a bar. `name` is what the legend calls the activity."""
    scenario = forecast.scenario
    when = forecast.presentation.when
    job = activity.failure
    if activity.doing == "repair":
        name = task_words(scenario, job) or name
    lines = [f"{name}: {activity.crew}, {job} ({job_title(scenario, job)})"]
    if wait := wait_at(forecast.waits, activity):
        lines.append(f"For {wait_words(scenario, activity.crew, wait)}")
    lines.append(f"{when(activity.start_hours)} to {when(activity.end_hours)}")
    if activity.doing == "repair" and (note := scenario.failure[job].note):
        lines += textwrap.wrap(note, _NOTE_LETTERS, max_lines=3)
    return "<br>".join(map(plain, lines))


def _shortened(name: str) -> str:
    """Return a name cut to `_MAX_LETTERS` letters, with an ellipsis if it was longer."""
    return name if len(name) <= _MAX_LETTERS else name[: _MAX_LETTERS - 1] + "…"


def _layout(theme: Theme, rows: list[str], time_axis: Spec, row_px: int) -> Spec:
    """Return the layout of a chart with a named row, `row_px` high, for each of `rows`."""
    left_px = 20 + _LETTER_PX * max(map(len, rows), default=0)
    return base_layout(theme, 110 + len(rows) * row_px, l=left_px, r=50, t=56, b=48) | {
        "barmode": "overlay",
        "dragmode": False,
        "showlegend": True,
        # The legend starts at the figure's edge, since long names leave the plot too narrow for it.
        "legend": {"orientation": "h", "xref": "container", "x": 0, "y": 1, "yanchor": "bottom"},
        "xaxis": time_axis | {"gridcolor": theme.grid},
        "yaxis": {
            "tickvals": list(range(len(rows))),
            "ticktext": [plain(row) for row in rows],
            "range": [len(rows) - 0.5, -0.5],
            "ticklabelstandoff": 6,
            "fixedrange": True,
            "showgrid": False,
            "zeroline": False,
        },
    }


def _time_axis(scenario: Scenario, start: float, end: float, max_ticks: int) -> Spec:
    """Return an axis from `start` to `end`, labelled on the clock if there is one, or in hours."""
    end = end if end > start else start + 1
    step = round_step(end - start, max_ticks)
    ticks = [i * step for i in range(math.ceil(start / step), math.floor(end / step) + 1)]
    return {
        "tickvals": ticks,
        "ticktext": [f"{hours:,g} h" for hours in ticks],
        **clock_axis(scenario.presentation, start, end, max_ticks),
        "range": [start, end],
        "tickangle": 0,
        "fixedrange": True,
        "zeroline": False,
        "showgrid": True,
    }
