"""What a slide is made of. Lengths are in points. Text is wrapped or shrunk, and never cut."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from trpcore.figures.canvas import THEME
from trpcore.figures.lettering import BOLD_WIDER, LINE_HEIGHT, width_of, wrapped_at
from trpcore.figures.shapes import Shape
from trpcore.reports.fitting import printable
from trpcore.reports.sections import TextTable

WIDTH_PT, HEIGHT_PT = 960, 540
PANEL = "#F4F6F9"
CELL_MARGIN_PT = 7

_TABLE_SIZES = (16, 15, 14, 13, 12)
_ROW_PADDING_PT = 8
_MOST_LINES_IN_A_ROW = 14


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @property
    def bottom(self) -> float:
        return self.top + self.height


@dataclass(frozen=True)
class Text:
    box: Box
    words: str
    size: int
    ink: str
    bold: bool

    @property
    def lines(self) -> list[str]:
        return wrapped_at(self.words, self.box.width, self.size, self.bold)


@dataclass(frozen=True)
class FilledBox:
    box: Box
    fill: str


@dataclass(frozen=True)
class SlideTable:
    """A table on a slide. Its first row holds the titles, and `widths` include the margins."""

    box: Box
    rows: Sequence[Sequence[str]]
    widths: Sequence[float]
    heights: Sequence[float]
    size: int

    @property
    def lines_a_row(self) -> float:
        """The mean number of lines of text in a row."""
        return (self.box.height / len(self.rows) - _ROW_PADDING_PT) / LINE_HEIGHT / self.size

    def stretched(self, height: float) -> "SlideTable":
        """Return the table with some more air in its rows, as far as `height` allows."""
        more = min(_ROW_PADDING_PT + 2, max(0, height - self.box.height) / len(self.rows))
        heights = [each + more for each in self.heights]
        return replace(self, box=self.box._replace(height=sum(heights)), heights=heights)

    def colours(self, row: int) -> tuple[str, str]:
        """Return a row's fill and its ink."""
        if row == 0:
            return THEME.ink, THEME.page
        fill = THEME.page if row % 2 else PANEL
        return fill, THEME.ink


@dataclass(frozen=True)
class Image:
    box: Box
    png: bytes
    alt: str


@dataclass(frozen=True)
class Shapes:
    """A chart. Its shapes count points from the corner of the box."""

    box: Box
    shapes: Sequence[Shape]
    alt: str


Part = Text | FilledBox | SlideTable | Image | Shapes


@dataclass(frozen=True)
class Slide:
    title: Text
    parts: Sequence[Part]
    notes: Sequence[str]
    """The speaker's notes."""


def text(box: Box, words: str, size: int, ink: str = THEME.ink, bold: bool = False) -> Text:
    """Return text in a box of the height that it needs.

    To keep within the height of `box`, it shrinks by up to a third.
    """
    words = printable(words)
    for tried in range(size, round(size / 1.5) - 1, -1):
        height = LINE_HEIGHT * tried * len(wrapped_at(words, box.width, tried, bold))
        if height <= box.height:
            break
    return Text(box._replace(height=height), words, tried, ink, bold)


def whole_table(box: Box, content: TextTable) -> SlideTable | None:
    """Return the table laid out to fit `box` with no word broken, or None if it cannot fit.

    Of the three largest sizes of type that fit, the one whose rows wrap least is taken.
    """
    fitting = []
    for size in _TABLE_SIZES:
        table = _table(box, content, size)
        room = box.width - 2 * CELL_MARGIN_PT * len(content.titles)
        if table.box.height <= box.height and size * sum(_longest_words(table.rows)) <= room:
            fitting.append(table)
    if not fitting:
        return None
    # A size smaller is worth it if fewer cells then wrap.
    return min(fitting[:3], key=lambda each: round(each.lines_a_row, 1))


def table_pages(first: Box, further: Box, content: TextTable) -> Iterator[SlideTable]:
    """Yield a long table in pieces, one for each slide, with the column titles on each.

    The first piece goes in the box `first`, and each later one in the box `further`.
    """
    whole = _table(first, content, _TABLE_SIZES[-1])
    box = first
    shown = [0]

    def piece() -> SlideTable:
        rows, heights = [whole.rows[i] for i in shown], [whole.heights[i] for i in shown]
        return SlideTable(
            box._replace(height=sum(heights)), rows, whole.widths, heights, whole.size
        )

    for row in range(1, len(whole.rows)):
        if len(shown) > 1 and piece().box.height + whole.heights[row] > box.height:
            yield piece()
            box = further
            shown = [0]
        shown.append(row)
    yield piece()


def cell_lines(cell: str, width: float, size: int, is_title: bool) -> list[str]:
    """Return a cell's text wrapped to fit between the margins of a column `width` wide."""
    return wrapped_at(cell, width - 2 * CELL_MARGIN_PT, size, is_title)


def _table(box: Box, content: TextTable, size: int) -> SlideTable:
    """Return a table laid out at the box's width in one size of type, however high it gets."""
    cells = [[printable(cell) for cell in row] for row in (content.titles, *content.rows)]
    widths = _widths(cells, box.width, size)
    rows: list[Sequence[str]] = []
    heights = []
    for i, row in enumerate(cells):
        lines = [cell_lines(c, width, size, i == 0) for c, width in zip(row, widths, strict=True)]
        most = max(map(len, lines))
        for start in range(0, most, _MOST_LINES_IN_A_ROW):  # No row may be higher than a slide.
            pieces = [" ".join(each[start : start + _MOST_LINES_IN_A_ROW]) for each in lines]
            rows.append(pieces if most > _MOST_LINES_IN_A_ROW else row)
            shown = min(most - start, _MOST_LINES_IN_A_ROW)
            heights.append(_ROW_PADDING_PT + LINE_HEIGHT * size * shown)
    return SlideTable(box._replace(height=sum(heights)), rows, widths, heights, size)


def _longest_words(rows: Sequence[Sequence[str]]) -> list[float]:
    """Return the width of each column's longest word, in units of the font's size."""
    return [
        0.1 + BOLD_WIDER * max(width_of(word) for cell in column for word in cell.split(" "))
        for column in zip(*rows, strict=True)
    ]


def _widths(rows: Sequence[Sequence[str]], width: float, size: int) -> list[float]:
    """Return the columns' widths.

    Each gets its longest word. Then the narrow ones get all that they need, and the rest is shared.
    """
    room = (width - 2 * CELL_MARGIN_PT * len(rows[0])) / size
    needs = [
        0.1 + max([BOLD_WIDER * width_of(title), *map(width_of, cells)])
        for title, *cells in zip(*rows, strict=True)
    ]
    widths = _shared_out(_longest_words(rows), room)
    wanted = [max(0, need - has) for need, has in zip(needs, widths, strict=True)]
    more = _shared_out(wanted, room - sum(widths))
    spare = (room - sum(widths) - sum(more)) / len(widths)
    return [size * (a + b + spare) + 2 * CELL_MARGIN_PT for a, b in zip(widths, more, strict=True)]


def _shared_out(needs: Sequence[float], room: float) -> list[float]:
    """Return each need's share of `room`. Small needs are met, and large ones get equal shares."""
    shares = list(needs)
    for done, i in enumerate(sorted(range(len(needs)), key=needs.__getitem__)):
        shares[i] = min(needs[i], room / (len(needs) - done))
        room -= shares[i]
    return shares
