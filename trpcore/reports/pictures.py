"""The briefing's pictures. Each holds its data, and lays itself out as shapes at any size.

Times are in hours. An axis is on the clock if the `presentation` has a start.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

from matplotlib.ticker import MaxNLocator

from trpcore.figures import palette
from trpcore.figures.canvas import canvas, drawing, png
from trpcore.figures.lettering import BOLD_WIDER, LINE_HEIGHT, width_of, wrapped_at
from trpcore.figures.maps import to_matplotlib
from trpcore.figures.maps.scene import Scene
from trpcore.figures.maps.stills import damage_still
from trpcore.figures.palette import Theme
from trpcore.figures.shapes import Area, Dot, Drawing, Line, Shape, Words, paint, rectangle
from trpcore.figures.time_axis import clock_ticks
from trpcore.geo.geometry import XY
from trpcore.model.presentation import Presentation
from trpcore.studies.options import Choice, WhatIf
from trpcore.text.options import is_gain, letters_of, plain_figure

_TEXT = 13
_SMALL = 11.5
_GAP = 12
_CHART_HEIGHT = 280
_DPI = 144


class _Scale(NamedTuple):
    """A linear scale from the values `low` to `high` onto the points `start` to `end`."""

    low: float
    high: float
    start: float
    end: float

    def __call__(self, value: float) -> float:
        """Return the position of a value. One that is out of range is put at the nearer end."""
        share = (value - self.low) / (self.high - self.low or 1)
        return self.start + min(1, max(0, share)) * (self.end - self.start)


@dataclass(frozen=True)
class DamageMap:
    """A map of what is broken and who is cut off at one hour of a replay."""

    scene: Scene
    hour: float
    alt = "A map of what is broken and who is cut off"

    def png(self, width: float, height: float) -> bytes:
        return to_matplotlib.picture(damage_still(self.scene, self.hour), width, height)


@dataclass(frozen=True)
class TimeLineRow:
    """One row of the time line, which says when a town or a customer is back.

    Attributes:
        name: The name of the town or the customer.
        detail: A few words that stand beside the name.
        likely_hours: When it is likely to be back. It is infinite if it stays down.
        sure_hours: The hour by which it is back in nine cases of ten.
        likely: `likely_hours` in words.
        sure: `sure_hours` in words.
        waits_for: What it waits for, in words.
        sla_hours: When its SLA runs out, if it has one.
    """

    name: str
    detail: str
    likely_hours: float
    sure_hours: float
    likely: str
    sure: str
    waits_for: str
    sla_hours: float | None = None

    @property
    def spoken(self) -> str:
        """The row as one line of text, for a picture's description."""
        parts = [
            ("", self.detail),
            ("likely ", self.likely),
            ("9 in 10 by ", self.sure),
            ("waits for ", self.waits_for),
        ]
        phrases = (f"{prefix}{words}" for prefix, words in parts if words)
        return f"{self.name}: {', '.join(phrases)}"


@dataclass(frozen=True)
class TimeLine:
    """A chart of who is back when.

    Each row has a bar up to its likely time, and a paler one up to the time that holds in nine
    cases of ten.
    """

    rows: Sequence[TimeLineRow]
    presentation: Presentation
    now_hours: float = 0
    alt = "A time line of who is back when"

    def drawn(self, width: float, height: float | None, theme: Theme) -> Drawing:
        """Return the drawing. It is higher than `height` if its rows need more."""
        columns = self._columns(width)
        row_heights = [
            8 + max(LINE_HEIGHT * each.size * len(each.lines[i]) for each in columns)
            for i in range(len(self.rows))
        ]
        head, foot = 22, 22
        spare = (
            4.0
            if height is None
            else (height - head - foot - sum(row_heights)) / (len(row_heights) or 1)
        )
        edges = [float(head)]
        for row_height in row_heights:
            edges.append(edges[-1] + row_height + min(30, max(0, spare)))
        times = (h for row in self.rows for h in (row.likely_hours, row.sure_hours))
        end = max(filter(math.isfinite, times), default=0) or 1
        since = min([self.now_hours, *(row.likely_hours for row in self.rows)])
        start = min([since, *(row.sla_hours for row in self.rows if row.sla_hours is not None)])
        left, right = columns[1].left + columns[1].width, columns[2].left - _GAP
        x = _Scale(start, start + 1.04 * (end - start), left, right)
        stripe = palette.blend((theme.page, theme.grid), 0.45)
        shapes: list[Shape] = [
            rectangle(0, top, width, bottom, stripe) for top, bottom in [*pairwise(edges)][::2]
        ]
        for hours, label in _time_ticks(self.presentation, x).items():
            shapes.append(Line([(x(hours), head), (x(hours), edges[-1])], theme.border, 0.6))
            shapes.append(Words((x(hours), 11), [label], _SMALL, theme.muted, align="center"))
        for column in columns:
            shapes.append(Words((column.left, 11), [column.title], _SMALL, theme.muted, True))
        for i, (top, bottom) in enumerate(pairwise(edges)):
            y = (top + bottom) / 2
            shapes += _range_bar(self.rows[i], x, x(since), y, theme)
            for column in columns:
                ink = theme.muted if column is columns[1] else theme.ink
                shapes.append(
                    Words((column.left, y), column.lines[i], column.size, ink, column.bold)
                )
        key = {
            "cut off until the likely time": palette.LEAD_PLAN,
            "if it goes badly": _pale(theme),
        }
        if any(row.sla_hours is not None for row in self.rows):
            key["SLA"] = palette.BROKEN
        shapes += _legend(key, (left, edges[-1] + 13), theme)
        return Drawing([s for s in shapes if not _is_empty_text(s)], edges[-1] + foot)

    def _columns(self, width: float) -> list["_Column"]:
        """Return two columns of text for the left of the bars, and three for their right."""
        rows = self.rows
        columns = [
            _Column.of("", [row.name for row in rows], 0.17 * width, _TEXT, bold=True),
            _Column.of("", [row.detail for row in rows], 0.135 * width, _SMALL),
            _Column.of("Likely", [row.likely for row in rows], 0.15 * width, _TEXT, bold=True),
            _Column.of("9 in 10 by", [row.sure for row in rows], 0.15 * width, _TEXT),
            _Column.of("Waits for", [row.waits_for for row in rows], 0.22 * width, _SMALL),
        ]
        lefts = [6, 6 + columns[0].width]
        lefts += [width - sum(each.width for each in columns[i:]) for i in (2, 3, 4)]
        return [each._replace(left=left) for each, left in zip(columns, lefts, strict=True)]


class _Column(NamedTuple):
    """A column of text beside a chart's bars. `lines` holds each row's text, already wrapped."""

    title: str
    lines: Sequence[Sequence[str]]
    width: float
    size: float
    bold: bool
    left: float = 0

    @classmethod
    def of(
        cls, title: str, cells: Sequence[str], widest: float, size: float, bold: bool = False
    ) -> "_Column":
        """Return a column as wide as its cells need, which are wrapped at `widest`."""
        lines = [wrapped_at(cell, widest, size, bold) for cell in cells]
        title = title if any(cells) else ""
        longest = max(width_of(line) for each in ([title], *lines) for line in each)
        return cls(title, lines, longest * size * (BOLD_WIDER if bold else 1) + _GAP, size, bold)


@dataclass(frozen=True)
class ServiceCurve:
    """A step chart of how many are still cut off, from each of `hours` until the next.

    `low` and `high` bound a band around the `likely` counts. They are empty if there is no band.
    """

    label: str
    hours: Sequence[float]
    likely: Sequence[float]
    low: Sequence[float]
    high: Sequence[float]
    presentation: Presentation
    now_hours: float = 0

    @property
    def alt(self) -> str:
        return f"{self.label}, over time"

    def drawn(self, width: float, height: float | None, theme: Theme) -> Drawing:
        """Return the drawing, at a default height if `height` is None."""
        height = height or _CHART_HEIGHT
        most = max([1, *self.likely, *self.high])
        ticks = {each: f"{each:,.0f}" for each in _round_values(0, most, whole=True)}
        shapes, y, left = _frame(self.label, ticks, (0, 1.04 * most), (width, height), theme)
        lines = (self.likely, self.high)
        changes = (
            hour
            for counts in lines
            for hour, (before, after) in zip(self.hours[1:], pairwise(counts), strict=False)
            if before != after
        )
        end = max([self.now_hours, *changes]) or max(self.hours, default=0)
        x = _Scale(min(self.hours, default=0), 1.08 * end or 1, left, width - 8)
        key = {"likely": palette.LEAD_PLAN}
        if len(self.high):
            outline = [*self._steps(self.high, x, y), *self._steps(self.low, x, y)[::-1]]
            shapes.append(Area(outline, _pale(theme)))
            key["if things go well or badly (8 cases in 10)"] = _pale(theme)
        if len(self.likely):
            shapes.append(Line(self._steps(self.likely, x, y), palette.LEAD_PLAN, 2.6))
        if self.now_hours:
            now = x(self.now_hours)
            shapes.append(Line([(now, y.start), (now, y.end)], theme.ink, dashed=True))
            shapes.append(Words((now, y.end - 7), ["now"], _SMALL, theme.ink, align="center"))
        shapes += _x_axis(_time_ticks(self.presentation, x), x, y.start, theme)
        return Drawing([*shapes, *_legend(key, (left, height - 9), theme)], height)

    def _steps(self, counts: Sequence[float], x: _Scale, y: _Scale) -> list[XY]:
        """Return the corners of the step curve through some counts, up to the right edge."""
        points = [(x(self.hours[0]), y(counts[0]))]
        for hour, (before, after) in zip(self.hours[1:], pairwise(counts), strict=True):
            if before != after:
                points += [(x(hour), y(before)), (x(hour), y(after))]
        return [*points, (x.end, y(counts[-1]))]


@dataclass(frozen=True)
class Bar:
    """One bar of a chart, with `words` at its end. If any is `stressed`, the others are grey."""

    name: str
    value: float
    words: str
    stressed: bool = False

    @property
    def spoken(self) -> str:
        """The bar as one line of text, for a picture's description."""
        return f"{self.name}: {self.words}"


@dataclass(frozen=True)
class BarChart:
    """A chart of horizontal bars under the heading `label`."""

    label: str
    bars: Sequence[Bar]

    @property
    def alt(self) -> str:
        return self.label

    def drawn(self, width: float, height: float | None, theme: Theme) -> Drawing:
        """Return the drawing. It is higher than `height` if its names need more."""
        shapes, top = _heading(self.label, width, theme)
        names = _Column.of("", [bar.name for bar in self.bars], 0.42 * width, _TEXT)
        figures = _Column.of("", [bar.words for bar in self.bars], 0.3 * width, _TEXT, bold=True)
        row_heights = [
            8 + LINE_HEIGHT * _TEXT * max(len(name), len(figure))
            for name, figure in zip(names.lines, figures.lines, strict=True)
        ]
        spare = (
            8.0 if height is None else (height - top - sum(row_heights)) / (len(row_heights) or 1)
        )
        longest = max((bar.value for bar in self.bars), default=0)
        x = _Scale(0, longest, names.width, width - figures.width)
        has_stress = any(bar.stressed for bar in self.bars)
        for i, bar in enumerate(self.bars):
            pitch = row_heights[i] + min(64, max(0, spare))
            y = top + pitch / 2
            half = 0.33 * pitch
            end = max(x(bar.value), x.start + 1)
            fill = theme.link if has_stress and not bar.stressed else palette.LEAD_PLAN
            shapes.append(Words((0, y), names.lines[i], _TEXT, theme.ink))
            shapes.append(rectangle(x.start, y - half, end, y + half, fill))
            shapes.append(Words((end + 6, y), figures.lines[i], _TEXT, theme.ink, True))
            top += pitch
        return Drawing(shapes, top)


@dataclass(frozen=True)
class OptionsChart:
    """A chart of cost against outage avoided.

    Each option that has a price is a lettered dot. A step line shows the best set for each budget.
    """

    answer: WhatIf
    alt = "What each option costs, against the outage that it avoids"

    def drawn(self, width: float, height: float | None, theme: Theme) -> Drawing:
        """Return the drawing, at a default height if `height` is None."""
        answer = self.answer
        height = height or _CHART_HEIGHT
        priced = [each for each in answer.ranking() if each.cost is not None]
        sets = [*answer.frontier, answer.best]
        shares = [0, *(_percent_avoided(answer, each) for each in (*priced, *sets))]
        low, high = min(shares), 1.2 * max(1, *shares)
        ticks = {each: f"{each:g}%" for each in _round_values(low, high)}
        label = "Outage avoided, against cost"
        shapes, y, left = _frame(label, ticks, (low - 0.05 * high, high), (width, height), theme)
        right = max(each.cost or 0.0 for each in (*priced, answer.best))
        budget = answer.budget
        if budget is not None and budget <= 3 * right:  # A larger one would squeeze the options.
            right = max(right, budget)
        x = _Scale(0, 1.08 * right or 1, left + 6, width - 8)

        def place(choice: Choice) -> XY:
            return x(choice.cost or 0), y(_percent_avoided(answer, choice))

        steps = [(x(0), y(0))]
        for across, up in map(place, sets):
            steps += [(across, steps[-1][1]), (across, up)]
        steps.append((x(right if budget is None else min(budget, right)), steps[-1][1]))
        shapes.append(Line(steps, palette.LEAD_PLAN, 2.4))
        if budget is not None and budget <= right:
            shapes.append(Line([(x(budget), y.start), (x(budget), y.end)], theme.ink, dashed=True))
            shapes.append(
                Words((x(budget), y.end - 7), ["budget"], _SMALL, theme.ink, align="center")
            )
        if is_gain(answer, answer.best):
            across, up = place(answer.best)
            shapes.append(Dot((across, up), 24, palette.MENDED))
            if len(answer.best.variants) > 1:
                letters = [letters_of(answer, answer.best)]
                side: Literal["left", "right"] = "right" if across > width / 2 else "left"
                above = (across + (6 if side == "left" else -6), up - 20)
                shapes.append(Words(above, letters, _TEXT, theme.ink, bold=True, align=side))
        dots: list[XY] = []
        for each in priced:
            at = place(each)
            across, up = at
            while any(math.dist((across, up), other) < 16 for other in dots):
                up -= 4
            if up != at[1]:  # The dot was moved up off another, so a line leads to its place.
                shapes.insert(0, Line([at, (across, up)], theme.muted))
            dots.append((across, up))
            letter = [letters_of(answer, each)]
            shapes.append(Dot(dots[-1], 17, theme.muted))
            shapes.append(Words(dots[-1], letter, _SMALL, theme.page, True, "center"))
        costs = _round_values(0, x.high, most=max(2, int(width / 80)))
        money = answer.scenario.presentation.in_currency
        shapes += _x_axis({each: money(each) for each in costs}, x, y.start, theme)
        key = {"one option": theme.muted, "best set for the money": palette.LEAD_PLAN}
        return Drawing([*shapes, *_legend(key, (left, height - 9), theme)], height)


Chart = TimeLine | ServiceCurve | BarChart | OptionsChart
Picture = DamageMap | Chart


def picture_of(
    picture: Picture, width_px: float, height_px: float | None = None, *, dark: bool = False
) -> bytes:
    """Return a picture as PNG, by default at the height that suits it. A map is always light."""
    if isinstance(picture, DamageMap):
        return picture.png(width_px, height_px or 0.66 * width_px)
    theme = palette.theme(dark)
    shapes, height = picture.drawn(width_px, height_px, theme)
    with drawing():
        figure, axes = canvas(width_px, height, _DPI)
        figure.set_facecolor(theme.page)
        paint(axes, shapes)
        return png(figure)


def _percent_avoided(answer: WhatIf, choice: Choice) -> float:
    """Return the percentage of the unweighted outage hours that a choice saves."""
    figure = plain_figure(answer)
    base = answer.base.mean(figure)
    return 100 * choice.gain(figure).mean / base if base else 0.0


def _pale(theme: Theme) -> str:
    """Return the pale tint of the plan's colour, in which uncertain times are drawn."""
    return palette.blend((theme.page, palette.LEAD_PLAN), 0.38)


def _is_empty_text(shape: Shape) -> bool:
    return isinstance(shape, Words) and not any(shape.lines)


def _range_bar(row: TimeLineRow, x: _Scale, left: float, y: float, theme: Theme) -> Iterator[Shape]:
    """Yield a row's two bars and the mark of its SLA."""
    if math.isfinite(row.likely_hours):
        yield rectangle(left, y - 6, x(row.sure_hours), y + 6, _pale(theme))
        yield rectangle(left, y - 6, max(x(row.likely_hours), left + 1), y + 6, palette.LEAD_PLAN)
    if row.sla_hours is not None and row.sla_hours <= x.high:
        yield Line([(x(row.sla_hours), y - 10), (x(row.sla_hours), y + 10)], palette.BROKEN, 3)


def _round_values(low: float, high: float, most: int = 5, whole: bool = False) -> list[float]:
    """Return round values for the ticks of an axis, which cut it into at most `most` parts.

    With `whole`, they are integers wherever the range allows.
    """
    locator = MaxNLocator(most, steps=[1, 2, 5, 10], integer=whole)
    return [float(each) for each in locator.tick_values(low, high) if low <= each <= high]


def _time_ticks(presentation: Presentation, x: _Scale) -> dict[float, str]:
    """Return labels by hour, without those that would stick out beyond the axis's end."""
    length = x.end - x.start
    ticks = clock_ticks(presentation, x.low, x.high, max(1, int(length / 64)))
    if not ticks:
        hours = _round_values(x.low, x.high, max(2, min(10, int(length / 50))))
        ticks = {each: f"{each:,g} h" for each in hours}
    return {
        h: words for h, words in ticks.items() if x(h) + _SMALL * width_of(words) / 2 < x.end + 2
    }


def _heading(label: str, width: float, theme: Theme) -> tuple[list[Shape], float]:
    """Return a chart's heading, and the height that it takes."""
    lines = wrapped_at(label, width, _TEXT + 1, bold=True)
    height = LINE_HEIGHT * (_TEXT + 1) * len(lines)
    return [Words((0, height / 2 + 2), lines, _TEXT + 1, theme.ink, True)], height + 8


def _frame(
    label: str, ticks: dict[float, str], span: XY, size: XY, theme: Theme
) -> tuple[list[Shape], _Scale, float]:
    """Return a chart's heading and grid, its vertical scale, and the left edge of its plot.

    `label` is the heading. `ticks` maps each grid line's value to its text. `span` is the lowest
    and highest value of the vertical axis, and `size` is the chart's width and height.
    """
    width, height = size
    shapes, top = _heading(label, width, theme)
    y = _Scale(*span, height - 44, top + 14)
    left = 8 + _SMALL * max(map(width_of, ticks.values()))
    for value, words in ticks.items():
        shapes.append(Line([(left, y(value)), (width - 8, y(value))], theme.grid))
        shapes.append(Words((left - 6, y(value)), [words], _SMALL, theme.muted, align="right"))
    return shapes, y, left


def _x_axis(ticks: dict[float, str], x: _Scale, y: float, theme: Theme) -> Iterator[Shape]:
    """Yield the ticks and labels of a horizontal axis at the height `y`."""
    for value, words in ticks.items():
        if x(value) + _SMALL * width_of(words) / 2 < x.end + 8:
            yield Line([(x(value), y), (x(value), y + 4)], theme.link)
            yield Words((x(value), y + 13), [words], _SMALL, theme.muted, align="center")


def _legend(colours: dict[str, str], at: XY, theme: Theme) -> Iterator[Shape]:
    """Yield a legend in one row that starts at `at`. `colours` maps each label to its colour."""
    x, y = at
    for words, colour in colours.items():
        yield rectangle(x, y - 4, x + 12, y + 4, colour)
        yield Words((x + 17, y), [words], _SMALL, theme.muted)
        x += 31 + _SMALL * width_of(words)
