"""How much is still down, hour by hour.

The area under each curve is that figure of the damage. With sites that are left out, a curve ends
at what stays down instead of at 0.
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import plotly.graph_objects as go

from trpcore.analysis.forecast import Forecast
from trpcore.damage import Timeline
from trpcore.figures import palette
from trpcore.figures.palette import Theme
from trpcore.figures.style import Spec, axes, axis_suffix, base_layout, caption, on_axes, plain
from trpcore.figures.time_axis import clock_axis
from trpcore.model import Result, Scenario
from trpcore.model.damage_figures import DAMAGE_FIGURES, has_priorities
from trpcore.text.plans import LEAD_TITLES

_PAPERS_TERMS = {"vn_hours": "DVN", "fvl": "FVL", "fpl": "FPL"}


@dataclass(frozen=True)
class Curves:
    """The step curves of some plans, with one panel for each figure of damage in `figures`.

    `plans`, `timelines` and `lines` are keyed by the plans' titles. `lines` overrides the line
    styles that `plan_line` would give.
    """

    scenario: Scenario
    plans: Mapping[str, Result]
    timelines: Mapping[str, Timeline]
    theme: Theme
    lines: Mapping[str, Spec] | None = None

    @cached_property
    def figures(self) -> list[str]:
        """The figures of damage that get a panel.

        They are the paper's three, unless subscribers are cut off. Then the subscribers come first.
        """
        timelines = self.timelines.values()
        if not any(each.back.nodes for each in timelines):
            return ["vn_hours", "fvl", "fpl"]
        if any(each.back.vns for each in timelines):
            return ["subscriber_hours", "vn_hours", "fpl"]
        return ["subscriber_hours", "fpl"]

    @property
    def all_figures(self) -> list[str]:
        """The fields of `Damage` whose curves the player lets the user choose between.

        If any virtual link fails, they are the first of `figures` and the paper's three. Otherwise
        they are those of `figures` that count subscribers or physical links.
        """
        if not any(each.back.virtual_links for each in self.timelines.values()):
            return [figure for figure in self.figures if figure in ("subscriber_hours", "fpl")]
        return list(dict.fromkeys([self.figures[0], "vn_hours", "fvl", "fpl"]))

    @cached_property
    def end_hours(self) -> float:
        """The hour at which the last job ends, or at which mains is back if that is later.

        If something stays down, it is no earlier than the present hour.
        """
        ends = [result.makespan_hours for result in self.plans.values()]
        ends += [each.hours[-1] for each in self.timelines.values() if each.curves["fpl"][-1]]
        for each in self.timelines.values():
            returns = (*each.back.links.values(), *each.back.nodes.values())
            ends += filter(math.isfinite, returns)
        return max(ends, default=0.0)

    @cached_property
    def tops(self) -> Mapping[str, float]:
        """The upper end of each figure's axis."""
        tops = {}
        for figure in DAMAGE_FIGURES.values():
            if figure.curve:
                peak = max(max(each.curves[figure.field]) for each in self.timelines.values())
                tops[figure.field] = 1.08 * (peak or 1)
        return tops

    def line(self, label: str) -> Spec:
        """Return the Plotly line style of the plan with this title."""
        return self.lines[label] if self.lines else plan_line(label, self.plans[label])

    def title(self, figure: str, *, markup: bool = True) -> str:
        """Return a panel's title, with the paper's term if the curve is the one that it defines.

        The paper's DVN has no priorities, so a curve that is weighted by them goes without the
        term.
        """
        title = str(DAMAGE_FIGURES[figure].curve)
        term = _PAPERS_TERMS.get(figure)
        if not term or (figure == "vn_hours" and has_priorities(self.scenario)):
            return f"<b>{title}</b>" if markup else title
        if markup:
            return f'<b>{title}</b> <span style="color:{self.theme.muted}">({term})</span>'
        return f"{title} ({term})"

    def traces(self, figure: str) -> list[Spec]:
        """Return a filled step curve for each plan, for one figure of damage."""
        traces = []
        for label, timeline in self.timelines.items():
            line = self.line(label)
            hours = [*timeline.hours, max(self.end_hours, timeline.hours[-1])]
            traces.append(
                {
                    "x": np.array(hours),
                    "y": np.array([*timeline.curves[figure], timeline.curves[figure][-1]]),
                    "name": plain(label),
                    "legendgroup": plain(label),
                    "mode": "lines",
                    "line": line | {"shape": "hv"},
                    "fill": "tozeroy",
                    "fillcolor": palette.translucent(line["color"], 0.14 / len(self.plans)),
                    **self.hover(hours),
                }
            )
        # Solid lines go beneath, so that two plans that agree for a while both stay visible.
        return sorted(
            (trace | {"legendrank": rank} for rank, trace in enumerate(traces, 1)),
            key=lambda trace: trace["line"]["dash"] != "solid",
        )

    def hover(self, hours: Iterable[float]) -> Spec:
        """Return the tooltips of a line through these hours, on the clock if there is one."""
        presentation = self.scenario.presentation
        if presentation.start is None:
            return {"hoverinfo": "x+y+name"}
        times = [presentation.when(hour) for hour in hours]
        return {"customdata": times, "hovertemplate": "%{y:,.0f} from %{customdata}"}

    def axis_pair(self, figure: str, ticks: int = 4) -> tuple[Spec, Spec]:
        """Return a panel's axes. On the clock, the time axis has at most so many `ticks`."""
        theme = self.theme
        top = self.tops[figure]
        font = {"size": 12, "color": theme.muted}
        common = {"fixedrange": True, "zeroline": False, "tickfont": font}
        unit = DAMAGE_FIGURES[figure].curve_unit
        if DAMAGE_FIGURES[figure].by_priority and has_priorities(self.scenario):
            unit += " × priority"
        x = common | {
            "range": [0, 1.02 * (self.end_hours or 1)],
            "showgrid": False,
            "showline": True,
            "linecolor": theme.link,
            "ticksuffix": " h",
            "hoverformat": ",.1f",
            "nticks": 6,
            "tickangle": 0,
            **clock_axis(self.scenario.presentation, 0, self.end_hours, ticks),
        }
        y = common | {
            "range": [-0.02 * top, top],
            "gridcolor": theme.grid,
            "ticklabelstandoff": 3,
            "title": {"text": unit, "font": font, "standoff": 4},
            **({"dtick": 1} if 1 < top < 4 else {"nticks": 5}),
        }
        return x, y

    def past(self, number: int) -> tuple[list[Spec], list[Spec]]:
        """Return the Plotly shapes and annotations that shade the past and label the present hour.

        `number` says which pair of axes they go on, counted from 1. At hour 0 both lists are empty.
        """
        now = self.scenario.dispatch.hour if self.scenario.dispatch else 0
        if not now:
            return [], []
        suffix = axis_suffix(number)
        refs = {"xref": f"x{suffix}", "yref": f"y{suffix} domain"}
        shade = {"type": "rect", "x0": 0, "x1": now, "y0": 0, "y1": 1, "line": {"width": 0}}
        shade |= {"fillcolor": palette.translucent(self.theme.muted, 0.16), "layer": "below"}
        label = caption("now", now, 0, font={"size": 11, "color": self.theme.muted})
        return [shade | refs], [label | refs]

    def figure(self) -> go.Figure:
        """Return the panels side by side."""
        traces: list[Spec] = []
        legend_px = 24 * ((len(self.plans) - 1) // 4)
        layout: Spec = base_layout(self.theme, 320 + legend_px, l=54, r=28, t=34, b=80 + legend_px)
        legend = {"orientation": "h", "x": 0.5, "xanchor": "center", "y": -0.24, "itemwidth": 44}
        layout |= {"annotations": [], "shapes": [], "hovermode": "x unified"}
        layout |= {"showlegend": True, "legend": legend}
        presentation = self.scenario.presentation
        since_or_zone = "hours since the plan starts"
        if presentation.start:
            since_or_zone = f"time in {presentation.time_zone}"
        for i, figure in enumerate(self.figures):
            left, width = i * 1.071 / len(self.figures), 1.071 / len(self.figures) - 0.071
            x, y = self.axis_pair(figure, ticks=3)
            title = {"text": since_or_zone, "font": x["tickfont"], "standoff": 6}
            layout |= axes(i + 1, x | {"domain": [left, min(1, left + width)], "title": title}, y)
            shades, labels = self.past(i + 1)
            layout["shapes"] += shades
            layout["annotations"] += [caption(self.title(figure), left, 1.02), *labels]
            traces += on_axes(i + 1, (t | {"showlegend": i == 0} for t in self.traces(figure)))
        return go.Figure(traces, layout)

    def stacked(self) -> go.Figure:
        """Return the panels one below the other, for a narrow screen."""
        drawn = self.figure()
        rows = len(self.figures)
        for i, figure in enumerate(self.figures):
            top = 1 - i / rows
            suffix = axis_suffix(i + 1)
            drawn.layout[f"xaxis{suffix}"].domain = [0, 1]
            drawn.layout[f"yaxis{suffix}"].domain = [top - 0.64 / rows, top]
            drawn.update_annotations({"x": 0, "y": top}, {"text": self.title(figure)})
        drawn.layout.dragmode = False  # This lets a finger on the chart scroll the page.
        legend_px = 20 * len(self.plans)  # Each plan gets a line, as titles can be long.
        legend = {"orientation": "v", "y": 0.08 / rows, "yanchor": "top", "tracegroupgap": 0}
        drawn.update_layout(legend=legend)
        return drawn.update_layout(height=34 + 220 * rows + legend_px, margin_b=legend_px)


def plan_line(title: str, result: Result) -> Spec:
    """Return a plan's Plotly line style. The lead plan has its own, and others their solver's."""
    if title in LEAD_TITLES:
        return {"color": palette.LEAD_PLAN, "dash": "solid", "width": 2.6}
    colour, dash = palette.solver_colour(result.solver), palette.solver_dash(result.solver)
    return {"color": colour, "dash": dash, "width": 2.2}


def curves_of(forecasts: Mapping[str, Forecast], *, dark: bool = False) -> Curves:
    """Return the curves of one or more plans, by their titles."""
    scenario = next(iter(forecasts.values())).scenario
    plans = {title: each.plan for title, each in forecasts.items()}
    timelines = {title: each.timeline for title, each in forecasts.items()}
    return Curves(scenario, plans, timelines, palette.theme(dark))


def damage_curves(forecasts: Mapping[str, Forecast], *, dark: bool = False) -> go.Figure:
    """Return the step curves of what is still down under each plan, side by side."""
    return curves_of(forecasts, dark=dark).figure()
