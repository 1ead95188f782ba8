"""A replay as one Plotly figure with frames, for a notebook, where no script of ours runs."""

import math

import plotly.graph_objects as go

from trpcore.figures import palette
from trpcore.figures.maps import to_plotly
from trpcore.figures.maps.replay import Replay
from trpcore.figures.maps.view import View
from trpcore.figures.style import CLEAR, WIDTH_PX, Spec, axes, caption, on_axes, plain
from trpcore.text.events import words_at

_MAX_FRAMES = 60
_FRAME_MS = 200
_MAPS_SHARE_OF_WIDTH = 0.68
_ROW_PX = 400
_TITLE_PX = 26
_CONTROLS_PX = 64
_CURVE_AXES = 1
_FIRST_MAP_AXES = 2


def animated_figure(replay: Replay) -> go.Figure:
    """Return a map for each plan beside one chart of outages, with a play button and a slider."""
    hours = sorted({*clock(replay.end_hours, _MAX_FRAMES), replay.now_hours})
    curves = replay.curves
    first_scene = replay.maps[0].scene
    columns = min(2, len(replay.maps))
    rows = math.ceil(len(replay.maps) / columns)
    width = _MAPS_SHARE_OF_WIDTH / columns
    height_px, foot_px = rows * _ROW_PX, to_plotly.KEY_PX + _CONTROLS_PX
    view = View.fit(first_scene.extent, width * WIDTH_PX, _ROW_PX - _TITLE_PX)
    measure = curves.figures[0]  # The measure of damage to chart, such as "subscriber_hours".
    top = curves.tops[measure]
    x, y = curves.axis_pair(measure, ticks=3)
    panel_top = 1 - _TITLE_PX / height_px
    layout: Spec = to_plotly.surround(first_scene, height_px + foot_px, 0, foot_px) | {"shapes": []}
    layout |= axes(_CURVE_AXES, x | {"domain": [0.75, 0.98]}, y | {"domain": [0.07, panel_top]})
    layout["annotations"].append(caption(curves.title(measure), 0.75, panel_top))
    cursor = {"mode": "lines", "y": [0, top], "line": {"color": curves.theme.ink, "width": 1}}
    traces = on_axes(_CURVE_AXES, [cursor | {"x": [replay.now_hours] * 2}, *curves.traces(measure)])
    moving = [0]  # The indices of the traces that frames change. The first is the cursor.
    frames: list[list[Spec]] = [[{"x": [hour] * 2}] for hour in hours]
    for i, plan_map in enumerate(replay.maps):
        row, column = divmod(i, columns)
        x_domain = (column * width, (column + 1) * width - 0.01)
        y_domain = (1 - (row + 1) / rows, panel_top - row / rows)
        map_axes, sea = to_plotly.panel(first_scene, view, _FIRST_MAP_AXES + i, x_domain, y_domain)
        layout |= map_axes | {"shapes": [*layout["shapes"], sea]}
        layout["annotations"].append(
            caption(f"<b>{plain(plan_map.title)}</b>", x_domain[0], y_domain[1])
        )
        now = plan_map.scene.at(replay.now_hours)
        below = to_plotly.backdrop(plan_map.scene, view)
        status = {"x": [view.point((8, 14))[0]], "y": [view.point((8, 14))[1]], "meta": "status"}
        status |= {"mode": "text", "textposition": "middle right"}
        status |= {"text": [words_at(plan_map.status, replay.now_hours)]}
        changing = [*(to_plotly.trace(layer, view) for layer in now.layers), status]
        moving += range(len(traces) + len(below), len(traces) + len(below) + len(changing))
        above = to_plotly.lettering(now, view)
        traces += on_axes(_FIRST_MAP_AXES + i, [*below, *changing, *above])
        for frame, hour in zip(frames, hours, strict=True):
            frame += [to_plotly.content(layer, view) for layer in plan_map.scene.at(hour).layers]
            frame.append({"text": [words_at(plan_map.status, hour)]})
    traces += on_axes(_CURVE_AXES, to_plotly.key_traces(first_scene.key))
    layout |= _controls(replay, hours, -to_plotly.KEY_PX / height_px)
    named_frames = [
        {"name": str(i), "traces": moving, "data": each} for i, each in enumerate(frames)
    ]
    return go.Figure(traces, layout, named_frames)


def clock(end_hours: float, most: int) -> list[float]:
    """Return the hours of the frames: at most `most` round steps from 0, and then `end_hours`."""
    if end_hours <= 0:
        return [0.0]
    least = end_hours / most
    power = 10.0 ** math.floor(math.log10(least))
    step = next(power * n for n in (1, 2, 2.5, 5, 10) if power * n >= least)
    return [*(i * step for i in range(math.ceil(end_hours / step - 1e-6))), end_hours]


def _controls(replay: Replay, hours: list[float], y: float) -> Spec:
    """Return the layout's play button and slider, with their tops at the height `y`."""
    # Plotly fixes a hovered button's fill at near white, so the button is light in either theme.
    theme = replay.curves.theme
    light = palette.theme(dark=False)
    presentation = replay.curves.scenario.presentation
    toggle = {"label": "Play or pause", "method": "animate", "args2": _animate([None])}
    toggle["args"] = _animate(None, _FRAME_MS, fromcurrent=True)
    button = {"type": "buttons", "active": -1, "buttons": [toggle], "bgcolor": light.grid}
    button |= {"x": 0, "xanchor": "left", "y": y, "yanchor": "top", "font": {"color": light.ink}}
    slider = {
        "x": 0,
        "len": 1,
        "y": y,
        "yanchor": "top",
        "pad": {"l": 130, "r": 30, "t": -20},
        "tickcolor": CLEAR,
        "font": {"color": CLEAR},
        "transition": {"duration": 0},
        "active": hours.index(replay.now_hours),
        "currentvalue": {
            "prefix": "" if presentation.start else "After ",
            "font": {"size": 15, "color": theme.ink},
        },
        "steps": [
            {"label": presentation.when(hour), "method": "animate", "args": _animate([str(i)])}
            for i, hour in enumerate(hours)
        ],
    }
    return {"updatemenus": [button], "sliders": [slider]}


def _animate(frames: list[str | None] | None, frame_ms: int = 0, **options: bool) -> list[object]:
    """Return the arguments of Plotly's `animate`. None plays all frames, and [None] pauses."""
    timing = {"frame": {"duration": frame_ms, "redraw": False}, "transition": {"duration": 0}}
    return [frames, {"mode": "immediate", **timing, **options}]
