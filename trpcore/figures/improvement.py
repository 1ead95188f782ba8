"""How each solver's best plan and lower bound moved while it ran.

This one figure is Vega-Lite, which takes new data in place. Streamlit mounts a Plotly chart anew
at every change, so that a live one flickers.
"""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from trpcore.figures import palette
from trpcore.figures.style import Spec
from trpcore.solvers import Progress, solver_label

if TYPE_CHECKING:
    import pandas as pd

Curve = tuple[Progress, ...]

_NAMED_DASHES = {"solid": "1,0", "dot": "2,3"}
_HEADROOM = 1.25  # Totals above this multiple of the worst latest total are left blank.


def extended(curve: Curve, progress: Progress) -> Curve:
    """Return the curve with one more report. Of a level stretch, only the two ends are kept."""
    if progress.best_total is None:
        return curve
    levels = {(each.best_total, each.lower_bound) for each in (*curve[-2:], progress)}
    if len(curve) > 1 and len(levels) == 1:
        return (*curve[:-1], progress)
    return (*curve, progress)


def improvement_data(curves: Mapping[str, Curve]) -> "pd.DataFrame":
    """Return the chart's data, with a row for each report. `curves` is keyed by solver name.

    Totals far above every solver's latest are left blank, since they would flatten the curves.
    """
    import pandas as pd  # Slow to import, and the first page does without it.

    rows = [
        (solver_label(name), each.elapsed_seconds, each.best_total, each.lower_bound)
        for name, curve in curves.items()
        for each in curve
    ]
    numbers = dict.fromkeys(("seconds", "best", "bound"), float)
    data = pd.DataFrame(rows, columns=["solver", *numbers]).astype(numbers)
    ceiling = _HEADROOM * data.groupby("solver")["best"].last().max()
    return data.assign(best=data["best"].where(data["best"] <= ceiling))


def improvement_spec(solvers: Sequence[str]) -> Spec:
    """Return the Vega-Lite chart of best total and bound against solving time, without data."""
    labels = [solver_label(name) for name in solvers]

    def by_solver(styles: list[object]) -> Spec:
        scale = {"domain": labels, "range": styles}
        legend = {"orient": "top", "title": None, "symbolType": "stroke", "symbolSize": 900}
        return {"field": "solver", "type": "nominal", "scale": scale, "legend": legend}

    def line(field: str, width: float) -> Spec:
        dashes = by_solver([_dash(name) for name in solvers])
        return {
            "mark": {"type": "line", "interpolate": "step-after", "strokeWidth": width},
            "encoding": {"y": _damage_axis(field), "strokeDash": dashes},
        }

    # Each line ends in a dot, so that a solver that is done in an instant still shows.
    last = [
        {"op": "max", "field": "seconds", "as": "seconds"},
        {"op": "min", "field": "best", "as": "best"},
    ]
    dots = {
        "transform": [{"aggregate": last, "groupby": ["solver"]}],
        "mark": {"type": "circle", "size": 80, "opacity": 1, "tooltip": True},
        "encoding": {"y": _damage_axis("best")},
    }
    seconds = {"field": "seconds", "type": "quantitative", "title": "Solving time (s)"}
    return {
        "height": 320,
        "encoding": {
            "x": seconds | {"axis": {"tickCount": 8}},
            "color": by_solver([palette.solver_colour(name) for name in solvers]),
        },
        "layer": [line("best", 3), line("bound", 1.2), dots],
    }


def _damage_axis(field: str) -> Spec:
    """Return the Vega-Lite encoding that puts a field of the data on the axis of total damage."""
    return {
        "field": field,
        "type": "quantitative",
        "title": "Total damage",
        "scale": {"zero": False},
    }


def _dash(solver: str) -> list[int]:
    """Return a solver's dash pattern in pixels, as Vega-Lite takes it."""
    dash = palette.solver_dash(solver)
    return [int(px.removesuffix("px")) for px in _NAMED_DASHES.get(dash, dash).split(",")]
