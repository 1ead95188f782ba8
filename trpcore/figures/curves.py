"""How much is still down, hour by hour. The area under each curve is that part of the damage."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import plotly.graph_objects as go

from trpcore.damage import Timeline, timeline
from trpcore.figures import palette
from trpcore.figures.palette import Theme
from trpcore.figures.style import Spec, axes, base_layout, caption, on_axes, plain
from trpcore.model import Result, Scenario

TITLES = {
    "dvn": "Customer networks cut off",
    "fvl": "Virtual links failed",
    "fpl": "Physical links down",
}


@dataclass(frozen=True)
class Curves:
    """The step curves of some plans, a panel for each of DVN, FVL and FPL."""

    scenario: Scenario
    plans: Mapping[str, Result]
    timelines: Mapping[str, Timeline]
    theme: Theme

    @property
    def end_hours(self) -> float:
        return max((result.makespan_hours for result in self.plans.values()), default=0.0)

    def top(self, measure: str) -> float:
        """The upper end of the measure's axis."""
        peak = max((each.counts[measure][0] for each in self.timelines.values()), default=0)
        return 1.08 * (peak or 1)

    def title(self, measure: str) -> str:
        term = f'<span style="color:{self.theme.muted}">({measure.upper()})</span>'
        return f"<b>{TITLES[measure]}</b> {term}"

    def traces(self, measure: str) -> list[Spec]:
        traces = []
        for label, result in self.plans.items():
            played, line = self.timelines[label], solver_line(result)
            traces.append(
                {
                    "x": np.array([*played.hours, self.end_hours]),
                    "y": np.array([*played.counts[measure], 0]),
                    "name": plain(label),
                    "legendgroup": plain(label),
                    "mode": "lines",
                    "line": line | {"shape": "hv"},
                    "fill": "tozeroy",
                    "fillcolor": palette.translucent(line["color"], 0.14 / len(self.plans)),
                    "hoverinfo": "x+y+name",
                }
            )
        # Solid lines go beneath, so that two plans that agree both stay visible.
        return sorted(
            (trace | {"legendrank": rank} for rank, trace in enumerate(traces, 1)),
            key=lambda trace: trace["line"]["dash"] != "solid",
        )

    def axis_pair(self, measure: str) -> tuple[Spec, Spec]:
        theme, top = self.theme, self.top(measure)
        font = {"size": 12, "color": theme.muted}
        common = {"fixedrange": True, "zeroline": False, "tickfont": font}
        weighted = measure != "fpl" and any(v.priority != 1 for v in self.scenario.virtual_networks)
        unit = ("VNs" if measure == "dvn" else "links") + (" × priority" if weighted else "")
        x = common | {
            "range": [0, 1.02 * (self.end_hours or 1)],
            **{"showgrid": False, "showline": True, "linecolor": theme.link},
            **{"ticksuffix": " h", "hoverformat": ",.1f", "nticks": 6, "tickangle": 0},
        }
        y = common | {
            "range": [-0.02 * top, top],
            "gridcolor": theme.grid,
            "ticklabelstandoff": 3,
            "title": {"text": unit, "font": font, "standoff": 4},
            **({"dtick": 1} if 1 < top < 4 else {"nticks": 5}),
        }
        return x, y


def solver_line(result: Result) -> Spec:
    colour, dash = palette.solver_colour(result.solver), palette.solver_dash(result.solver)
    return {"color": colour, "dash": dash, "width": 2.2}


def damage_curves(
    scenario: Scenario, plans: Mapping[str, Result], *, dark: bool = False
) -> go.Figure:
    """The step-wise DVN, FVL and FPL of each plan, side by side."""
    theme = palette.theme(dark)
    timelines = {label: timeline(scenario, result) for label, result in plans.items()}
    curves = Curves(scenario, plans, timelines, theme)
    traces: list[Spec] = []
    layout: Spec = base_layout(theme, 320, l=54, r=28, t=34, b=80) | {
        "annotations": [],
        "hovermode": "x unified",
        "showlegend": True,
        "legend": {"orientation": "h", "x": 0.5, "xanchor": "center", "y": -0.24, "itemwidth": 44},
    }
    for i, measure in enumerate(TITLES):
        left = i * 0.357
        x, y = curves.axis_pair(measure)
        title = {"text": "hours since the plan starts", "font": x["tickfont"], "standoff": 6}
        layout |= axes(i + 1, x | {"domain": [left, left + 0.286], "title": title}, y)
        layout["annotations"].append(caption(curves.title(measure), left, 1.02))
        traces += on_axes(i + 1, (t | {"showlegend": i == 0} for t in curves.traces(measure)))
    return go.Figure(traces, layout)
