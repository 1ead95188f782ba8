"""The briefing's sections as slides: one for each, and a further one for what does not fit."""

import io
from collections.abc import Iterator, Sequence
from dataclasses import replace

import PIL.Image

from trpcore.figures.canvas import THEME
from trpcore.figures.lettering import LINE_HEIGHT, width_of, wrapped_at
from trpcore.reports.briefing import Briefing
from trpcore.reports.deck.parts import (
    HEIGHT_PT,
    Box,
    FilledBox,
    Image,
    Part,
    Shapes,
    Slide,
    SlideTable,
    Text,
    table_pages,
    text,
    whole_table,
)
from trpcore.reports.pictures import (
    Bar,
    BarChart,
    Chart,
    DamageMap,
    ServiceCurve,
    TimeLine,
    TimeLineRow,
)
from trpcore.reports.sections import KeyFigure, Section, TextTable

_LEFT = 40
_INNER = 880  # The width between a slide's margins, in points.
_TOP = 20
_BOTTOM = 508
_GAP = 10
_FIGURE_GAP = 14
_ACCENT = "#0B62A4"
_WARNING = "#FCE9DC"
_LOGO_WIDTH, _LOGO_HEIGHT = 110, 44
_BESIDE_MAP = (390, 480)  # The widths to try for the text beside a map.
_LEAST_PICTURE = 190  # The height below which a picture goes on to the next slide.
_ROOM_FOR_LARGER_NOTES = 60
_MOST_NOTES_APART = 8  # More run on as one paragraph.
_NOTE_SIZES = (13, 12)


def slides(briefing: Briefing) -> list[Slide]:
    """Return the slides of a briefing, each with its footer."""
    deck: list[Slide] = []
    for section in briefing.sections:
        deck += _Slides(briefing, section, opens=not deck).laid_out()
    return [
        replace(slide, parts=[*slide.parts, *_footer(briefing, number)])
        for number, slide in enumerate(deck, 1)
    ]


class _Slides:
    """Lays out one section's slides from the top down. `opens` is true for the first section."""

    def __init__(self, briefing: Briefing, section: Section, *, opens: bool) -> None:
        self._briefing = briefing
        self._section = section
        self._opens = opens
        self._slides: list[Slide] = []
        self._parts: list[Part] = []
        self._top = 0.0
        is_long = len(section.notes) > _MOST_NOTES_APART
        self._notes = [" ".join(section.notes)] if is_long else section.notes
        self._width: float = _INNER

    def laid_out(self) -> list[Slide]:
        """Lay out the section, and return its slides."""
        section, picture = self._section, self._section.picture
        if not (isinstance(picture, DamageMap) and self._beside_map(picture)):
            self._begin_section(_INNER)
            if isinstance(picture, DamageMap):
                self._put(_map_image(picture, self._picture_room()))
            elif picture and section.table:
                self._chart_and_table(picture, section.table)
            elif picture:
                self._chart(picture)
        if section.table and (picture is None or isinstance(picture, DamageMap)):
            self._table(section.table)
        fitting = (size for size in _NOTE_SIZES if self._notes_height(size) <= _BOTTOM - self._top)
        size = next(fitting, _NOTE_SIZES[-1])
        for note in self._notes:
            self._paragraph(note, size, THEME.muted, gap=size / 3)
        return self._slides

    def _begin_section(self, width: float) -> None:
        """Begin the section's first slide, with all that comes before its picture or table."""
        self._width = width
        self._new_slide()
        if self._opens and (warning := self._briefing.short_warning):
            self._paragraph(warning, 13, bold=True, fill=_WARNING)
        self._figures(self._section.figures)
        self._paragraph(self._section.sentence, 15)
        self._width = _INNER

    def _beside_map(self, picture: DamageMap) -> bool:
        """Lay out the text beside a map of the slide's height, and return whether it fitted."""
        for width in _BESIDE_MAP:
            self._begin_section(width)
            if len(self._slides) == 1 and self._parts[-1].box.bottom <= _BOTTOM:
                top = _TOP + _LOGO_HEIGHT + _GAP if self._briefing.logo else _TOP
                room = Box(_LEFT + width + 20, top, _INNER - width - 20, _BOTTOM - top)
                self._put(_map_image(picture, room))
                return True
            self._slides.clear()
        return False

    def _new_slide(self) -> None:
        """Begin a slide, with the logo, the topic and the finding."""
        briefing, section = self._briefing, self._section
        self._parts = []
        self._top = _TOP
        width = self._width
        if briefing.logo:
            self._parts.append(_logo_image(briefing.logo))
            width = min(width, _INNER - _LOGO_WIDTH - _GAP)
        if self._opens and not self._slides:
            self._put(text(Box(_LEFT, self._top, width, 36), briefing.title, 28, _ACCENT, True), 2)
            byline = " · ".join(filter(None, [briefing.organisation, briefing.dateline]))
            self._put(text(Box(_LEFT, self._top, width, 18), byline, 14, THEME.muted), 14)
        start = self._top
        topic = f"{section.title}, continued" if self._slides else section.title
        self._put(text(Box(_LEFT, start, width, 16), topic.upper(), 13, _ACCENT, True), 3)
        finding = section.finding or section.title
        title = text(Box(_LEFT, self._top, width, 30), finding, 24, bold=True)
        if title.size < 21:  # Two lines read better than small type.
            height = 84 if self._width < _INNER else 58
            title = text(title.box._replace(height=height), finding, 23, bold=True)
        self._parts.append(FilledBox(Box(0, start, 12, title.box.bottom - start), _ACCENT))
        self._top = title.box.bottom + 14
        warning = briefing.warning if self._opens else None
        notes = [finding, section.sentence, warning, *section.notes]
        self._slides.append(Slide(title, self._parts, [*filter(None, notes)]))

    def _put(self, part: Part, gap: float = _GAP) -> None:
        """Add a part to the slide, and move down to `gap` below it."""
        self._parts.append(part)
        self._top = part.box.bottom + gap

    def _notes_height(self, size: int = _NOTE_SIZES[-1]) -> float:
        """Return the height in points that the section's notes need in this size of type."""
        box = Box(_LEFT, 0, _INNER, float("inf"))
        return sum(text(box, note, size).box.height + size / 3 for note in self._notes)

    def _rooms(self) -> list[Box]:
        """Return the boxes that the slide's next part could fill, the smaller first.

        The first leaves room for the section's notes, and the second does not. A section without
        notes has only one box.
        """
        whole = Box(_LEFT, self._top, _INNER, _BOTTOM - self._top)
        if not (notes := self._notes_height()):
            return [whole]
        return [whole._replace(height=whole.height - notes - _GAP), whole]

    def _picture_room(self) -> Box:
        """Return the first space that is high enough for a picture, on a new slide if need be."""
        if _BOTTOM - self._top < _LEAST_PICTURE:
            self._new_slide()
        rooms = self._rooms()
        return rooms[0] if rooms[0].height >= _LEAST_PICTURE else rooms[-1]

    def _paragraph(
        self,
        words: str,
        size: int,
        ink: str = THEME.ink,
        *,
        bold: bool = False,
        fill: str | None = None,
        gap: float = _GAP,
    ) -> None:
        """Add a paragraph, going on to new slides as needed. `fill` colours the box behind it."""
        while words:
            whole = text(Box(_LEFT, self._top, self._width, float("inf")), words, size, ink, bold)
            most = int((_BOTTOM - self._top) / (LINE_HEIGHT * size) + 0.01)
            lines = whole.lines
            if most < min(len(lines), 4):  # Too little of it would fit here.
                words = whole.words
                self._new_slide()
                continue
            words = " ".join(lines[most:])
            if len(lines) > most:
                whole = text(whole.box, " ".join(lines[:most]), size, ink, bold)
            if fill:
                box = Box(_LEFT - 8, whole.box.top - 5, self._width + 16, whole.box.height + 10)
                self._parts.append(FilledBox(box, fill))
            self._put(whole, gap + 5 if fill else gap)
            if words:
                self._new_slide()

    def _figures(self, figures: Sequence[KeyFigure]) -> None:
        """Add the key figures in a row, or in rows of two if the column is narrow."""
        across = max(3, len(figures)) if self._width == _INNER else 2
        box = Box(_LEFT, 0, self._width / across - _FIGURE_GAP, 0)
        size = next(
            (s for s in range(30, 18, -1) if _each_value_fits_one_line(figures, box.width, s)), 18
        )
        gap = 14 if self._width == _INNER else 22
        for start in range(0, len(figures), across):
            row = figures[start : start + across]
            parts = _figure_row(row, box._replace(top=self._top), size)
            if max(part.box.bottom for part in parts) > _BOTTOM:
                self._new_slide()
                parts = _figure_row(row, box._replace(top=self._top), size)
            self._parts += parts
            self._top = max(part.box.bottom for part in parts) + gap

    def _chart(self, chart: Chart) -> None:
        """Set a chart at full width. Rows for which there is no room go on to the next slide."""
        self._picture_room()
        for room in self._rooms():
            if room.height >= _LEAST_PICTURE and (drawn := _fitted_chart(chart, room)):
                self._put(drawn)
                return
        assert isinstance(chart, TimeLine | BarChart)  # The others fit any room.
        total = len(_rows(chart))
        for number in range(total - 1, 0, -1):
            if drawn := _fitted_chart(_with_row_slice(chart, slice(number)), room):
                self._put(drawn)
                break
        else:  # One row's words are too long for a chart.
            number = 1
            self._paragraph(_rows(chart)[0].spoken, 13)
        if number < total:
            self._new_slide()
            self._chart(_with_row_slice(chart, slice(number, None)))

    def _chart_and_table(self, chart: Chart, content: TextTable) -> None:
        """Add a chart and a table side by side, one above the other, or on a slide each."""
        self._picture_room()
        for room in (each for each in self._rooms() if each.height >= _LEAST_PICTURE):
            layouts = []
            if not isinstance(chart, TimeLine):  # A time line needs the full width.
                for width in (400, 350, 310):
                    left = room._replace(width=width)
                    right = room._replace(left=_LEFT + width + 20, width=_INNER - width - 20)
                    layouts.append((_fitted_chart(chart, left), whole_table(right, content)))
            if table := self._table_under_a_chart(room, content):
                above = room._replace(height=room.height - table.box.height - _GAP)
                table = replace(table, box=table.box._replace(top=above.bottom + _GAP))
                stacked = (_fitted_chart(chart, above), table)
                if isinstance(chart, ServiceCurve):
                    layouts.insert(0, stacked)
                else:
                    layouts.append(stacked)
            if found := [(drawn, table) for drawn, table in layouts if drawn and table]:
                # Take the first layout in which few cells wrap, or else that with the fewest.
                drawn, table = min(found, key=lambda layout: max(1.8, layout[1].lines_a_row))
                best: list[Part] = [drawn, table.stretched(room.bottom - table.box.top)]
                self._parts += best
                self._top = max(part.box.bottom for part in best) + _GAP
                return
        self._chart(chart)
        self._table(content)

    def _table_under_a_chart(self, room: Box, content: TextTable) -> SlideTable | None:
        """Return the table laid out to leave a chart enough of `room`, or None if it cannot."""
        boxes = (room._replace(height=room.height - each) for each in (240, _LEAST_PICTURE))
        return next(filter(None, (whole_table(box, content) for box in boxes)), None)

    def _table(self, content: TextTable) -> None:
        """Add a table, on a new slide or across several if it does not fit."""
        if self._top > HEIGHT_PT / 2 and not whole_table(self._rooms()[-1], content):
            self._new_slide()
        for room in self._rooms():
            if table := whole_table(room, content):
                self._put(table.stretched(room.height - _ROOM_FOR_LARGER_NOTES))
                return
        further = room._replace(height=_BOTTOM - self._slides[-1].title.box.bottom - 14)
        for i, table in enumerate(table_pages(room, further, content)):
            if i:
                self._new_slide()
            self._put(replace(table, box=table.box._replace(top=self._top)))


def _figure_row(figures: Sequence[KeyFigure], first: Box, size: int) -> list[Text]:
    """Return the values and labels of key figures in a row, starting in the box `first`."""
    parts = []
    for i, figure in enumerate(figures):
        left = first.left + i * (first.width + _FIGURE_GAP)
        box = first._replace(left=left, height=2 * LINE_HEIGHT * size)
        value = text(box, figure.value, size, _ACCENT, bold=True)
        parts += [value, text(box._replace(top=value.box.bottom, height=68), figure.label, 14)]
    return parts


def _each_value_fits_one_line(figures: Sequence[KeyFigure], width: float, size: int) -> bool:
    return all(len(wrapped_at(each.value, width, size, bold=True)) == 1 for each in figures)


def _map_image(picture: DamageMap, box: Box) -> Image:
    return Image(box, picture.png(box.width, box.height), picture.alt)


def _fitted_chart(chart: Chart, room: Box) -> Shapes | None:
    """Return a chart drawn in a box, or None if it needs more height."""
    shapes, height = chart.drawn(room.width, room.height, THEME)
    if height > room.height + 0.01:
        return None
    return Shapes(room._replace(height=height), shapes, chart.alt)


def _rows(chart: TimeLine | BarChart) -> Sequence[TimeLineRow | Bar]:
    return chart.rows if isinstance(chart, TimeLine) else chart.bars


def _with_row_slice(chart: TimeLine | BarChart, some: slice) -> Chart:
    """Return a copy of the chart that has only the rows in the slice `some`."""
    if isinstance(chart, TimeLine):
        return replace(chart, rows=chart.rows[some])
    return replace(chart, bars=chart.bars[some])


def _logo_image(png: bytes) -> Image:
    """Return the logo, scaled to fit its place at a slide's top right corner."""
    width, height = PIL.Image.open(io.BytesIO(png)).size
    scale = min(_LOGO_WIDTH / width, _LOGO_HEIGHT / height)
    return Image(
        Box(_LEFT + _INNER - scale * width, _TOP, scale * width, scale * height), png, "Logo"
    )


def _footer(briefing: Briefing, number: int) -> Iterator[Text]:
    """Yield a slide's footer: the title, organisation and date, and the slide's number.

    The first slide gets only its number, since its heading has the other three. If those do not fit
    on one line, the longest are left out.
    """
    names = [*filter(None, [briefing.title, briefing.organisation, briefing.dateline])]
    while 10 * width_of(" · ".join(names)) > _INNER - 50:
        names.remove(max(names, key=len))
    if number > 1:
        yield text(Box(_LEFT, 518, _INNER - 40, 14), " · ".join(names), 10, THEME.muted)
    yield text(Box(_LEFT + _INNER - 18, 518, 30, 14), str(number), 10, THEME.muted)
