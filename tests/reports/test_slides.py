"""The briefing as PowerPoint, PDF and GIF."""

import io
import re
import zipfile
from itertools import combinations
from types import SimpleNamespace

import pytest
from PIL import Image, ImageChops
from pptx import Presentation as PowerPoint

from tests.cases import line, random_scenario
from tests.reports.test_office import pacific, slides, texts, write
from trpcore.figures.shapes import Words
from trpcore.model.presentation import Presentation
from trpcore.reports import brief
from trpcore.reports.deck import layout, parts
from trpcore.reports.fitting import lines_of, shortened
from trpcore.reports.pictures import Bar, BarChart, DamageMap, TimeLine, TimeLineRow
from trpcore.reports.sections import KeyFigure, Section, TextTable


def briefing_of(*sections, **changes):
    """All that the slides read of a briefing."""
    about = {"title": "Storm", "organisation": "", "logo": None, "dateline": "1 March 2027"}
    about |= {"warning": None, "short_warning": None}
    return SimpleNamespace(sections=sections, **about | changes)


def logo(width=300, height=100):
    out = io.BytesIO()
    Image.new("RGBA", (width, height), "red").save(out, "PNG")
    return out.getvalue()


def words_on(deck):
    for part in (part for slide in deck for part in (slide.title, *slide.parts)):
        match part:
            case parts.Text():
                yield part.words
            case parts.SlideTable():
                yield from (cell for row in part.rows for cell in row)
            case parts.Shapes():
                yield from (" ".join(s.lines) for s in part.shapes if isinstance(s, Words))


def assert_tidy(deck):
    for slide in deck:
        boxes = [p.box for p in (slide.title, *slide.parts) if not isinstance(p, parts.FilledBox)]
        for box in boxes:
            assert 0 <= box.left <= parts.WIDTH_PT - box.width
            assert 0 <= box.top <= parts.HEIGHT_PT - box.height
        for a, b in combinations(boxes, 2):
            across = min(a.left + a.width, b.left + b.width) - max(a.left, b.left)
            assert min(across, min(a.bottom, b.bottom) - max(a.top, b.top)) < 0.01, (a, b)


def test_each_section_is_a_slide_under_its_finding_in_powerpoint_and_pdf():
    briefing = brief(random_scenario(1, 5, 2, rules=True))
    laid_out, deck = layout.slides(briefing), slides(briefing)
    assert_tidy(laid_out)
    assert [slide.shapes.title.text for slide in deck] == [s.finding for s in briefing.sections]
    assert len(re.findall(rb"/Type\s*/Page\b", write("pdf", briefing))) == len(deck)
    for section, slide in zip(briefing.sections, deck, strict=True):
        assert {figure.value for figure in section.figures} <= set(texts(slide))
        tables = [shape.table for shape in slide.shapes if getattr(shape, "has_table", False)]
        rows = [[cell.text.strip() for cell in row.cells] for t in tables for row in t.rows]
        assert rows[1:] == [list(row) for row in (section.table.rows if section.table else ())]


def test_the_title_organisation_logo_and_warning_lead():
    sections = [Section("Topic", "", finding=f"Finding {i}") for i in range(2)]
    about = {"organisation": "Acme", "logo": logo(), "short_warning": "P9 is left out."}
    first, second = slides(briefing_of(*sections, **about))
    assert {"Storm", "Acme · 1 March 2027", "P9 is left out."} <= set(texts(first))
    assert "Storm · Acme · 1 March 2027" in texts(second)
    for slide in (first, second):
        (picture,) = (shape for shape in slide.shapes if hasattr(shape, "image"))
        assert picture.width / picture.height == pytest.approx(3, rel=1e-4)


@pytest.mark.parametrize("length", [1, 12, 130])
def test_with_long_names_and_many_rows_nothing_is_cut_or_overlaps(length):
    names = [f"n{i} " + "Wai " * length + f"end{i}" for i in range(40)]
    rows = [TimeLineRow(name, "9 subscribers", 5, 9, "Monday", "Friday", name) for name in names]
    table = TextTable(("A", "B", "C"), [(name, "14,981,947 €", name) for name in names])
    bars = BarChart("Bars", [Bar(name, 1, "1 €") for name in names])
    scene = brief(line()).replay.maps[0].scene if length == 12 else None
    more = {"finding": names[0], "figures": [KeyFigure("Tue 14 Feb 06:00", names[1])] * 4}
    for section in (
        Section("Map", names[2], picture=scene and DamageMap(scene, 0), notes=names, **more),
        Section("Time line", names[2], picture=TimeLine(rows, Presentation()), **more),
        Section("Bars", "", TextTable(("A",), [("a",)]), picture=bars),
        Section("Table", names[2], table, **more),
        Section("Words", " ".join(names)),
    ):
        about = {"title": names[3], "logo": logo(50, 900), "short_warning": names[4]}
        deck = layout.slides(briefing_of(section, **about))
        assert_tidy(deck)
        shown = " ".join(words_on(deck))
        assert "…" not in shown
        assert {f"end{i}" for i in range(40)} <= set(re.findall(r"end\d+", shown))


def test_a_chart_is_shapes_and_text_that_can_be_edited():
    row = TimeLineRow("الجيزة", "", 5, 9, "Monday", "Friday", "a road")
    (slide,) = slides(briefing_of(Section("Back", "", picture=TimeLine([row], Presentation()))))
    (group,) = (shape for shape in slide.shapes if hasattr(shape, "shapes"))
    assert {"\u200eالجيزة\u200e", "Monday", "Friday", "a road"} <= set(texts(group))


def test_the_file_lists_its_notes_master_and_claims_no_4_by_3_screen():
    data = write("pptx", briefing_of(Section("Topic", "")))
    deck = PowerPoint(io.BytesIO(data))
    order = [re.sub("{.*}", "", child.tag) for child in deck.element]
    assert order[:4] == ["sldMasterIdLst", "notesMasterIdLst", "sldIdLst", "sldSz"]
    (relation,) = deck.element.xpath("p:notesMasterIdLst/p:notesMasterId/@r:id")
    assert (
        deck.part.related_part(relation).partname[1:]
        in zipfile.ZipFile(io.BytesIO(data)).namelist()
    )
    assert deck.part.related_part(relation) is deck.part.notes_master_part
    assert dict(deck.element.sldSz.attrib) == {"cx": "12192000", "cy": "6858000"}


def test_text_is_cut_only_when_it_must_be():
    assert shortened("Bonn", 10) == "Bonn"
    assert shortened("東京" * 20, 5) == "東京東京…"
    assert lines_of("東京東 東京東", 5) == 2


def test_the_gif_moves_on_the_map():
    gif = Image.open(io.BytesIO(write("gif", pacific("$\\frac$ 東京"))))
    first = gif.convert("RGB")
    gif.seek(gif.n_frames // 2)
    assert gif.n_frames > 50
    assert ImageChops.difference(first, gif.convert("RGB")).crop((30, 100, 830, 600)).getbbox()
