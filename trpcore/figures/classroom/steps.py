"""One step of a walkthrough: the graph, a table or a chart, the pseudocode and the formula."""

from collections.abc import Iterator

import numpy as np

from trpcore.figures.classroom.graph import auxiliary_picture
from trpcore.figures.classroom.svg import Markup, area, arrow, line, picture, tag, text
from trpcore.geo.geometry import Floats
from trpcore.teaching.walkthroughs.frames import Cell, CellGrid, Chart, Frame, Walkthrough, number

_WIDTH = 440
_HEAD = 22  # The height of a table's row of titles.
_TALL_FROM_ROWS = 6
_LEFT = 58
_TOP = 26
_FLOOR = 210  # The y of a chart's horizontal axis.
_HEIGHT = 310


def frame_markup(walkthrough: Walkthrough, frame: Frame) -> Markup:
    """Return the markup of one step of a walkthrough, with its line of pseudocode marked."""
    lines = [
        tag("li", "", code, aria_current="step" if i == frame.line else None)
        for i, code in enumerate(walkthrough.code, 1)
    ]
    formula = tag("div", "formula", *(tag("p", "", row) for row in frame.formula))
    beside = _table(frame.beside) if isinstance(frame.beside, CellGrid) else _chart(frame.beside)
    graph = auxiliary_picture(walkthrough.failures, frame.arcs)
    return tag("div", "frame", graph, beside, tag("div", "code", tag("ol", "", *lines), formula))


def _table(table: CellGrid) -> Markup:
    """Return a step's table as SVG, with its arrows between cells."""
    rows = 1 + max(cell.row for cell in table.cells)
    pitch = _WIDTH / len(table.titles)
    tall = rows >= _TALL_FROM_ROWS
    row_height = 31 if tall else 52
    size = np.array([pitch - (24 if tall else 6), row_height - (3 if tall else 6)])

    def middle(cell: Cell) -> Floats:
        return np.array([(cell.column + 0.5) * pitch, _HEAD + (cell.row + 0.5) * row_height])

    parts = [text(((i + 0.5) * pitch, 10), title, "title") for i, title in enumerate(table.titles)]
    for cell in table.cells:
        x, y = middle(cell) - size / 2
        width, height = size
        ys = y + height / 2 + 13 * (np.arange(len(cell.lines)) - (len(cell.lines) - 1) / 2)
        lines = (text((middle(cell)[0], at), s) for at, s in zip(ys, cell.lines, strict=True))
        box = tag("rect", "", x=x, y=y, width=width, height=height, rx=4)
        parts.append(tag("g", f"cell {cell.tone}", box, *lines))
    edge = [size[0] / 2, 0]
    parts += [arrow([middle(a) + edge, middle(b) - edge], tone) for a, b, tone in table.arrows]
    lit = "; ".join(" ".join(cell.lines) for cell in table.cells if cell.tone == "lit")
    box_size = _WIDTH, _HEAD + row_height * max(rows, 4)
    return picture("table tall" if tall else "table", box_size, f"The table. {lit}", parts)


def _chart(chart: Chart) -> Markup:
    """Return a step's chart of damage as SVG, with the odds of keeping a swap if it has any."""
    low, high = chart.span
    right = _WIDTH - 10
    scale = (right - _LEFT) / chart.steps, (_TOP - _FLOOR + 10) / ((high - low) or 1)
    parts = [
        line([(_LEFT, _TOP), (_LEFT, _FLOOR), (right, _FLOOR)], "axis"),
        text((_LEFT - 5, _TOP), f"{high:,.0f}", "tick end"),
        text((_LEFT - 5, _FLOOR - 10), f"{low:,.0f}", "tick end"),
        text((right, _FLOOR + 12), chart.x_title, "tick end"),
        text((_LEFT - 5, 8), "damage", "tick end"),
    ]
    for i, (name, (values, tone)) in enumerate(chart.curves.items()):
        xs = np.repeat(np.arange(len(values) + 1), 2)[1:-1]
        points = np.column_stack([xs, np.repeat(values, 2) - low]) * scale + [_LEFT, _FLOOR - 10]
        key = text((right - 170 * i, 8), f"{name} {number(values[-1])}", f"key {tone}")
        parts += [line(points, f"curve {tone}"), key]
    if chart.odds:
        parts += _odds(*chart.odds)
    now = ", ".join(f"{name} {number(values[-1])}" for name, (values, _) in chart.curves.items())
    return picture("chart", (_WIDTH, _HEIGHT), f"Damage so far: {now}", parts)


def _odds(chance: float, draw: float) -> Iterator[Markup]:
    """Yield a bar from 0 to 1 with an arrow at `draw`. A swap is kept if that is below `chance`."""
    top, bottom = _HEIGHT - 42, _HEIGHT - 22
    start, split, end, drawn = _LEFT + (_WIDTH - 30 - _LEFT) * np.array([0, chance, 1, draw])
    for left, right, kind in ((start, split, "kept"), (split, end, "undone")):
        yield area([(left, top), (right, top), (right, bottom), (left, bottom)], kind)
    yield text((start, bottom + 12), f"0  kept under {chance:.3f}", "tick start")
    yield text((end, bottom + 12), "1", "tick end")
    yield arrow([(drawn, top - 16), (drawn, top + 8)], "lit")
    yield text((drawn, top - 25), "draw", "tick")
