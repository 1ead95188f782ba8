"""The slides as PowerPoint. Text, tables and the charts' shapes are native, and can be edited."""

import io
from collections.abc import Iterable
from datetime import UTC, datetime
from typing import Any

from pptx import Presentation
from pptx.dml.color import RGBColor
from pptx.enum.dml import MSO_LINE
from pptx.enum.shapes import MSO_SHAPE
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE, PP_ALIGN
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.oxml.ns import qn
from pptx.oxml.xmlchemy import OxmlElement
from pptx.util import Length, Pt

from trpcore.figures.lettering import BOLD_WIDER, LINE_HEIGHT, width_of
from trpcore.figures.shapes import ALIGNED_AT, Area, Dot, Line, Shape, Words
from trpcore.model.words import isolated
from trpcore.reports.briefing import Briefing
from trpcore.reports.deck import parts
from trpcore.reports.deck.layout import slides
from trpcore.reports.fitting import printable

_TITLE_ONLY_LAYOUT = 5
_LONGEST_PROPERTY = 255  # The most characters in the file's title or author.
_FONT = "Arial"
_ALIGNED = {"left": PP_ALIGN.LEFT, "center": PP_ALIGN.CENTER, "right": PP_ALIGN.RIGHT}
# Left-to-right marks do the work of isolates, and are older, so that more programs know them.
_AS_MARKS = str.maketrans("\u2068\u2069", "\u200e\u200e")
_rgb: Any = RGBColor.from_string


def write_slides(briefing: Briefing) -> bytes:
    """Return the briefing as a PowerPoint file, with speaker notes."""
    deck = _wide_deck()
    about = deck.core_properties
    about.title = printable(briefing.title)[:_LONGEST_PROPERTY]
    about.author = printable(briefing.organisation)[:_LONGEST_PROPERTY] or "TRP Planner"
    about.last_modified_by = "TRP Planner"
    about.comments = ""
    about.created = about.modified = datetime.now(UTC)
    for each in slides(briefing):
        slide = deck.slides.add_slide(deck.slide_layouts[_TITLE_ONLY_LAYOUT])
        title = slide.shapes.title
        title.left, title.top, title.width, title.height = _emu(each.title.box)
        _set_text(title, each.title)
        slide.notes_slide.notes_text_frame.text = "\n".join(map(_slide_text, each.notes))
        for part in each.parts:
            _add_part(slide.shapes, part)
    _list_notes_master(deck)
    out = io.BytesIO()
    deck.save(out)
    return out.getvalue()


def _wide_deck() -> Any:
    """Return an empty 16:9 deck.

    The stock template is 4:3. Its layouts are widened too, for the slides that a user adds.
    """
    deck: Any = Presentation()
    wider = Pt(parts.WIDTH_PT) / deck.slide_width
    deck.slide_width, deck.slide_height = Pt(parts.WIDTH_PT), Pt(parts.HEIGHT_PT)
    del deck.element.sldSz.attrib["type"]  # It says "screen4x3". A wide deck has none.
    for layout in (deck.slide_master, *deck.slide_layouts):
        for shape in layout.shapes:
            if shape.element.xfrm is not None:
                shape.left, shape.width = round(shape.left * wider), round(shape.width * wider)
    return deck


def _list_notes_master(deck: Any) -> None:
    """List the notes' master in the deck. Python-pptx omits that, which Keynote may refuse."""
    masters, master = OxmlElement("p:notesMasterIdLst"), OxmlElement("p:notesMasterId")
    relation = deck.part.relate_to(deck.part.notes_master_part, RELATIONSHIP_TYPE.NOTES_MASTER)
    master.set(qn("r:id"), relation)
    masters.append(master)
    deck.element.sldMasterIdLst.addnext(masters)


def _add_part(shapes: Any, part: parts.Part) -> None:
    """Add a part to a slide's shapes, as PowerPoint's own text, table, picture or shapes."""
    match part:
        case parts.Text():
            _set_text(shapes.add_textbox(*_emu(part.box)), part)
        case parts.FilledBox():
            _style(shapes.add_shape(MSO_SHAPE.RECTANGLE, *_emu(part.box)), part.fill)
        case parts.Image():
            _describe(shapes.add_picture(io.BytesIO(part.png), *_emu(part.box)), part.alt)
        case parts.SlideTable():
            _add_table(shapes, part)
        case parts.Shapes():
            drawn = [_add_shape(shapes, shape, part.box) for shape in part.shapes]
            _describe(shapes.add_group_shape(drawn), part.alt)


def _add_shape(shapes: Any, shape: Shape, box: parts.Box) -> Any:
    """Add one shape of a chart whose corner is that of `box`, and return PowerPoint's shape."""
    match shape:
        case Words():
            return _add_words(shapes, shape, box)
        case Dot():
            size = shape.diameter
            left, top = box.left + shape.at[0] - size / 2, box.top + shape.at[1] - size / 2
            added = shapes.add_shape(MSO_SHAPE.OVAL, *_emu((left, top, size, size)))
            _style(added, shape.fill)
        case Area() | Line():
            first, *others = (_emu((box.left + x, box.top + y)) for x, y in shape.points)
            path = shapes.build_freeform(*first)
            added = path.add_line_segments(others, close=isinstance(shape, Area)).convert_to_shape()
            _style(added, shape.fill if isinstance(shape, Area) else None)
            if isinstance(shape, Line):
                added.line.color.rgb = _rgb(shape.colour[1:])
                added.line.width = Pt(shape.width)
                added.line.dash_style = MSO_LINE.DASH if shape.dashed else MSO_LINE.SOLID
    return added


def _add_words(shapes: Any, words: Words, box: parts.Box) -> Any:
    """Add a text box and return it.

    It is as wide as the longest line, so that PowerPoint wraps about where the layout did.
    """
    share = ALIGNED_AT[words.align]
    width = words.size * (BOLD_WIDER if words.bold else 1) * max(map(width_of, words.lines)) + 2
    height = LINE_HEIGHT * words.size * len(words.lines)
    left, top = box.left + words.at[0] - share * width, box.top + words.at[1] - height / 2
    added = shapes.add_textbox(*_emu((left, top, width, height)))
    paragraph = _paragraph(added, MSO_ANCHOR.MIDDLE)
    added.text_frame.word_wrap = len(words.lines) > 1
    _add_run(paragraph, " ".join(words.lines), words.size, words.ink, words.bold)
    paragraph.alignment = _ALIGNED[words.align]
    return added


def _set_text(shape: Any, text: parts.Text) -> None:
    _add_run(_paragraph(shape, MSO_ANCHOR.TOP), text.words, text.size, text.ink, text.bold)


def _paragraph(shape: Any, anchor: MSO_ANCHOR) -> Any:
    """Set a shape's text to wrap, with no margins and no resizing, and return its paragraph."""
    frame = shape.text_frame
    frame.word_wrap = True
    frame.auto_size = MSO_AUTO_SIZE.NONE
    frame.vertical_anchor = anchor
    frame.margin_left = frame.margin_right = frame.margin_top = frame.margin_bottom = 0
    return frame.paragraphs[0]


def _add_table(shapes: Any, table: parts.SlideTable) -> None:
    """Add the table to a slide's `shapes`, as one that PowerPoint can edit."""
    native = shapes.add_table(len(table.rows), len(table.widths), *_emu(table.box)).table
    for column, width in zip(native.columns, table.widths, strict=True):
        column.width = Pt(width)
    for i, row in enumerate(table.rows):
        native.rows[i].height = Pt(table.heights[i])
        fill, ink = table.colours(i)
        for cell, words in zip(native.rows[i].cells, row, strict=True):
            cell.margin_left = cell.margin_right = Pt(parts.CELL_MARGIN_PT)
            cell.vertical_anchor = MSO_ANCHOR.MIDDLE
            cell.fill.solid()
            cell.fill.fore_color.rgb = _rgb(fill[1:])
            _add_run(cell.text_frame.paragraphs[0], words or " ", table.size, ink, bold=i == 0)


def _add_run(paragraph: Any, words: str, size: float, ink: str, bold: bool) -> None:
    """Add text in one size and colour to a paragraph, and align the paragraph left."""
    paragraph.alignment = PP_ALIGN.LEFT
    run = paragraph.add_run()
    run.text = _slide_text(words)
    run.font.name = _FONT
    run.font.size = Pt(size)
    run.font.bold = bold
    run.font.color.rgb = _rgb(ink[1:])


def _slide_text(words: str) -> str:
    """Return printable text in which right-to-left names keep their place in the sentence."""
    return isolated(printable(words)).translate(_AS_MARKS)


def _style(shape: Any, fill: str | None) -> None:
    """Give a shape this fill or none, with no outline and without the theme's shadow."""
    shape.element.remove(shape.element.xpath("p:style")[0])
    shape.line.fill.background()
    if fill is None:
        shape.fill.background()
    else:
        shape.fill.solid()
        shape.fill.fore_color.rgb = _rgb(fill[1:])


def _describe(shape: Any, alt: str) -> None:
    """Set the alternative text that a screen reader gives for a shape."""
    shape.element.xpath(".//p:cNvPr")[0].set("descr", printable(alt))


def _emu(points: Iterable[float]) -> list[Length]:
    """Return lengths in points as PowerPoint's own units."""
    return [Pt(each) for each in points]
