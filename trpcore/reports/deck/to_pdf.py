"""The slides as a PDF, which needs no browser and no office program."""

import io
from collections.abc import Iterator
from itertools import accumulate
from typing import Any

import numpy as np
from matplotlib.backends.backend_pdf import PdfPages
from PIL import Image

from trpcore.figures.canvas import canvas, drawing
from trpcore.figures.shapes import Shape, Words, paint, rectangle
from trpcore.reports.briefing import Briefing
from trpcore.reports.deck import parts
from trpcore.reports.deck.layout import slides
from trpcore.reports.fitting import printable


def write_pdf(briefing: Briefing) -> bytes:
    """Return the briefing as a PDF file, with a page for each slide."""
    author = printable(briefing.organisation) or "TRP Planner"
    about = {"Title": printable(briefing.title), "Author": author}
    out = io.BytesIO()
    with drawing(), PdfPages(out, metadata=about) as pages:
        for slide in slides(briefing):
            figure, axes = canvas(parts.WIDTH_PT, parts.HEIGHT_PT)
            for part in (slide.title, *slide.parts):
                _draw(axes, part)
            pages.savefig(figure)
    return out.getvalue()


def _draw(axes: Any, part: parts.Part) -> None:
    """Draw one part of a slide on the page's Matplotlib axes."""
    left, top, width, height = part.box
    match part:
        case parts.Text():
            paint(
                axes, [Words((left, top + height / 2), part.lines, part.size, part.ink, part.bold)]
            )
        case parts.FilledBox():
            paint(axes, [rectangle(left, top, left + width, top + height, part.fill)])
        case parts.Image():
            pixels = np.asarray(Image.open(io.BytesIO(part.png)).convert("RGBA"))
            extent = (left, left + width, top + height, top)
            axes.imshow(pixels, extent=extent, interpolation="none", aspect="auto")
        case parts.SlideTable():
            paint(axes, _table(part), (left, top))
        case parts.Shapes():
            paint(axes, part.shapes, (left, top))


def _table(table: parts.SlideTable) -> Iterator[Shape]:
    """Yield the shapes that draw a table, in points from its top left corner."""
    top = 0.0
    for i, (row, height) in enumerate(zip(table.rows, table.heights, strict=True)):
        fill, ink = table.colours(i)
        yield rectangle(0, top, table.box.width, top + height, fill)
        lefts = accumulate(table.widths, initial=float(parts.CELL_MARGIN_PT))
        for cell, left, width in zip(row, lefts, table.widths, strict=False):
            lines = parts.cell_lines(cell, width, table.size, is_title=i == 0)
            yield Words((left, top + height / 2), lines, table.size, ink, bold=i == 0)
        top += height
