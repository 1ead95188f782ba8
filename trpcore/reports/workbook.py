"""The briefing as an Excel workbook: its sections, the work orders, and who is back when."""

import io
import math
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from typing import Any, NamedTuple

import xlsxwriter
from PIL import Image

from trpcore.analysis.outages import Outage
from trpcore.figures import palette
from trpcore.figures.lettering import width_of
from trpcore.model import Crew
from trpcore.model.damage_figures import figures_for
from trpcore.model.words import listing
from trpcore.reports.briefing import Briefing
from trpcore.reports.cells import (
    cautions,
    crew_line,
    daily_shift,
    job_cells,
    job_columns,
    time_note,
)
from trpcore.reports.fitting import lines_of, printable
from trpcore.reports.sections import Section, Value
from trpcore.reports.work_orders import WorkOrderJob
from trpcore.studies.ranges import RestorationRange
from trpcore.text.briefing.returns import HOW_SURE
from trpcore.text.explanations import ending_words
from trpcore.text.ranges import likely_and_sure, waits_for_words

_SUMMARY = "Summary"
_VNS = "VN restoration"
_SUBSCRIBERS = "Subscribers"
_STAYS_DOWN = "stays down"
_LONGEST_SHEET_NAME = 31
_TALLEST_ROW_PT = 409
_VNS_NAMED = 30
_WIDEST_COLUMN = 60
_EMS_PER_COLUMN_UNIT = 0.55
_HOURS = "#,##0.00"
_WHOLE = "#,##0"
_CLOCK = "ddd d mmm hh:mm"
_DAY = "ddd d mmm"
_HOUR_DECIMALS = 2
_SUMMARY_WIDTHS = (44, 30, 30, 22, 22, 22)
_LOGO_HEIGHT_PX = 48
_OPTIONS = {
    "in_memory": True,
    "remove_timezone": True,
    "default_format_properties": {"font_name": "Arial", "font_size": 10},
}
_THEME = palette.theme(dark=False)

Row = dict[str, Value]


class Column(NamedTuple):
    title: str
    width: int
    number_format: str | None = None
    """Excel's format for its numbers. It is None for text, and for a time that may be a date."""


_JOB_COLUMNS = {
    "order": Column("Order", 6, "0"),
    "failure": Column("Failure", 9),
    "status": Column("Status", 11),
    "site": Column("Site", 25),
    "spans": Column("Span", 10),
    "place": Column("Where", 28),
    "latitude": Column("Latitude", 10, "0.00000"),
    "longitude": Column("Longitude", 10, "0.00000"),
    "x_km": Column("x (km)", 10, "0.000"),
    "y_km": Column("y (km)", 10, "0.000"),
    "depart_hours": Column("Depart (h)", 9, _HOURS),
    "arrive_hours": Column("Arrive (h)", 9, _HOURS),
    "finish_hours": Column("Finish (h)", 9, _HOURS),
    "depart_time": Column("Depart", 17, _CLOCK),
    "arrive_time": Column("Arrive", 17, _CLOCK),
    "finish_time": Column("Finish", 17, _CLOCK),
    "rests": Column("Rests", 24),
    "subscribers": Column("Subscribers back", 12, "#,##0"),
    "restores": Column("Brings back", 28),
    "instructions": Column("Instructions", 44),
}


def write_workbook(briefing: Briefing) -> bytes:
    """Return an Excel file: the summary, a work order for each crew, and who is back when."""
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, _OPTIONS) as book:
        _write_summary(book, briefing)
        crews = briefing.scenario.crews
        for crew, name in zip(crews, sheet_names(crew.id for crew in crews), strict=True):
            _write_work_order(book, name, briefing, crew)
        if briefing.asked.network.subscribers:
            _write_towns(book, briefing)
        if briefing.asked.virtual_networks or not briefing.asked.network.subscribers:
            _write_vns(book, briefing)
    return out.getvalue()


def sheet_names(crews: Iterable[str]) -> list[str]:
    """Return a sheet name for each crew that Excel accepts. No two are alike, even in case."""
    # Excel reserves the name "History".
    taken = {name.casefold() for name in (_SUMMARY, _VNS, _SUBSCRIBERS, "History")}
    names = []
    for crew in crews:
        stem = re.sub(r"[\[\]:*?/\\]", "_", printable(crew)).strip("' ") or "Crew"
        name = _cut(stem, _LONGEST_SHEET_NAME)
        copy = 1
        while name.casefold() in taken:
            copy += 1
            suffix = f" ({copy})"
            name = _cut(stem, _LONGEST_SHEET_NAME - len(suffix)) + suffix
        taken.add(name.casefold())
        names.append(name)
    return names


def _cut(name: str, length: int) -> str:
    """Return a name cut to `length` UTF-16 units, which is how Excel counts."""
    return name.encode("utf-16-le")[: 2 * length].decode("utf-16-le", "ignore").rstrip("' ")


class _Sheet:
    """A worksheet that is filled from the top down.

    Each cell is written by its type, so that no text is taken for a formula.
    """

    def __init__(self, book: Any, name: str, columns: Sequence[Column]) -> None:
        self._book = book
        self._columns = columns
        self._row = 0
        self._styles: dict[tuple[Any, ...], Any] = {}
        self._sheet = sheet = book.add_worksheet(name)
        for i, column in enumerate(columns):
            sheet.set_column(i, i, column.width)
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.set_paper(9)  # A4.
        sheet.set_margins(left=0.4, right=0.4, top=0.5)
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&RPage &P of &N")

    def say(self, text: str, size: int = 10, colour: str = _THEME.ink, bold: bool = False) -> None:
        """Write a paragraph across all columns."""
        style = self._style(font_size=size, font_color=colour, bold=bold)
        if len(self._columns) > 1:
            self._sheet.merge_range(self._row, 0, self._row, len(self._columns) - 1, "", style)
        self._put(0, text, style)
        self._end_row([(text, sum(column.width for column in self._columns))], size)

    def heading(self, text: str) -> None:
        self._row += 1
        self.say(text, 12, bold=True)

    def logo(self, png: bytes) -> None:
        """Place an image in a row of its own."""
        scale = min(1.0, _LOGO_HEIGHT_PX / Image.open(io.BytesIO(png)).height)
        look = {"x_scale": scale, "y_scale": scale, "description": "Logo"}
        self._sheet.insert_image(self._row, 0, "logo.png", {"image_data": io.BytesIO(png), **look})
        self._sheet.set_row_pixels(self._row, _LOGO_HEIGHT_PX + 6)
        self._row += 1

    def table(self, columns: Sequence[Column], rows: Iterable[Sequence[Value]]) -> None:
        """Write a row of titles, and the rows beneath it."""
        dark = {"bold": True, "bg_color": _THEME.ink, "font_color": _THEME.page}
        self._cells([column.title for column in columns], columns, dark)
        self.rows(columns, rows)

    def rows(self, columns: Sequence[Column], rows: Iterable[Sequence[Value]]) -> None:
        """Write rows of a table, without a row of titles."""
        for row in rows:
            self._cells(row, columns, {"bottom": 1, "bottom_color": _THEME.border})

    def long_table(self, rows: Iterable[Sequence[Value]]) -> None:
        """Write a table in the sheet's own columns, with titles frozen and on every page."""
        self._row += 1
        self._sheet.repeat_rows(self._row)
        self._sheet.freeze_panes(self._row + 1, 0)
        self.table(self._columns, rows)

    def _cells(self, row: Sequence[Value], columns: Sequence[Column], look: dict[str, Any]) -> None:
        """Write one row of a table, with numbers to the right and text to the left."""
        for i, (cell, column) in enumerate(zip(row, columns, strict=True)):
            side: dict[str, Any] = {"align": "left", "indent": 1}
            if column.number_format:
                side = {"align": "right"}
            self._put(i, cell, self._style(**side, **look, num_format=_format_of(cell, column)))
        pairs = zip(row, columns, strict=True)
        self._end_row([(cell, each.width - 1) for cell, each in pairs if isinstance(cell, str)])

    def _put(self, column: int, cell: Value, style: Any) -> None:
        """Write one cell of the current row, as a blank, a date, a number or text."""
        sheet, place = self._sheet, (self._row, column)
        if cell is None or cell == "":
            sheet.write_blank(*place, None, style)
        elif isinstance(cell, date):
            sheet.write_datetime(*place, cell, style)
        elif not isinstance(cell, str):
            sheet.write_number(*place, cell, style)
        else:
            text = printable(cell)
            # XlsxWriter copies "<r>...</r>" into the file as markup; a space keeps it text.
            sheet.write_string(*place, f"{text} " if text.endswith("</r>") else text, style)

    def _end_row(self, texts: Sequence[tuple[str, int]], size: int = 10) -> None:
        """Make the row high enough for its texts, each with its width, and go on to the next."""
        ems = _EMS_PER_COLUMN_UNIT * 10 / size
        lines = max((lines_of(text, width * ems) for text, width in texts), default=1)
        self._sheet.set_row(self._row, min(_TALLEST_ROW_PT, 1.3 * size * lines + 6))
        self._row += 1

    def _style(self, **style: Any) -> Any:
        """Return the cell format with these properties, making it only once."""
        key = tuple(style.items())
        if key not in self._styles:
            common = {"text_wrap": True, "valign": "vcenter"}
            self._styles[key] = self._book.add_format(common | style)
        return self._styles[key]


def _format_of(cell: Value, column: Column) -> str:
    """Return a cell's number format. A day that was rounded shows no time of day."""
    if isinstance(cell, date):
        return _CLOCK if isinstance(cell, datetime) else _DAY
    if isinstance(cell, str):
        return "@"
    return column.number_format or '"hour "General'


def _write_summary(book: Any, briefing: Briefing) -> None:
    """Add the summary sheet, with the briefing's title, sections and planned figures, to `book`."""
    sheet = _Sheet(book, _SUMMARY, [Column("", width) for width in _SUMMARY_WIDTHS])
    if briefing.logo:
        sheet.logo(briefing.logo)
    sheet.say(briefing.title, 16, bold=True)
    sheet.say(" · ".join(filter(None, [briefing.organisation, briefing.dateline])))
    if briefing.warning:
        sheet.say(briefing.warning, colour=palette.BROKEN, bold=True)
    for section in briefing.sections:
        _write_section(sheet, section)
    if not briefing.sections:
        sheet.say(f"{briefing.stamp}. {briefing.headline} {briefing.recommendation}")
    if "appendix" not in briefing.presentation.briefing.left_out:
        _write_planned_figures(sheet, briefing)


def _write_section(sheet: _Sheet, section: Section) -> None:
    """Append a briefing section's heading, figures, sentence, table and notes to the sheet."""
    sheet.heading(f"{section.title}: {section.finding}" if section.finding else section.title)
    for value, label in section.figures:
        sheet.say(f"{value}: {label}")
    if section.sentence:
        sheet.say(section.sentence)
    if (table := section.table) and section.key != "appendix":  # That table follows as numbers.
        columns = [Column(*each) for each in zip(table.titles, _SUMMARY_WIDTHS, strict=False)]
        sheet.table(columns, table.values or table.rows)
    for line in section.notes:
        sheet.say(line, colour=_THEME.muted)


def _write_planned_figures(sheet: _Sheet, briefing: Briefing) -> None:
    """Write the damage and the milestones as numbers, beside the rule of thumb's."""
    labels = briefing.labels if briefing.has_baseline else briefing.labels[:1]
    first, width = _SUMMARY_WIDTHS[:2]
    plans = [Column(label, width, _HOURS) for label in labels]
    sheet.heading("The figures, with no delays")
    damages = briefing.forecast.result.damage, briefing.baseline_forecast.result.damage
    rows: list[list[Value]] = [
        [figure.title, *(_hours(getattr(each, figure.field)) for each in damages)]
        for figure in figures_for(briefing.asked)
    ]
    milestones = briefing.milestones
    rows += [[f"{m.label} (h)", _hours(m.hours), _hours(m.baseline_hours)] for m in milestones]
    sheet.table([Column("Figure", first), *plans], (row[: 1 + len(plans)] for row in rows))
    for line in briefing.trade_offs:
        sheet.say(line, colour=_THEME.muted)
    if briefing.presentation.start:
        sheet.heading("The dates, with no delays")
        clock = briefing.presentation.clock
        rows = [[m.label, clock(m.hours), clock(m.baseline_hours)] for m in milestones]
        sheet.table([Column("Milestone", first), *plans], (row[: 1 + len(plans)] for row in rows))


def _hours(hours: float) -> Value:
    """Return hours rounded for a cell, or "stays down" if they are infinite."""
    return round(hours, _HOUR_DECIMALS) if math.isfinite(hours) else _STAYS_DOWN


def _write_work_order(book: Any, name: str, briefing: Briefing, crew: Crew) -> None:
    """Add a sheet called `name` to `book`, with one crew's warnings and jobs."""
    wanted = set(job_columns(briefing))
    if not briefing.asked.dispatch:
        wanted.remove("status")
    if not crew.shift or daily_shift(briefing, crew):
        wanted.remove("rests")
    keys = [key for key in _JOB_COLUMNS if key in wanted]
    if briefing.has_instructions:
        keys.append("instructions")
    jobs = briefing.work_orders.get(crew.id, ())
    rows = []
    for job in jobs:
        row = job_cells(briefing, job, job.leave_hours)
        row["restores"] = listing(job.restores, _VNS_NAMED)
        row["instructions"] = _instructions(briefing, job)
        rows.append(row)
    sheet = _Sheet(book, name, [_widened(_JOB_COLUMNS[k], (r[k] for r in rows)) for k in keys])
    sheet.say(f"Work order: {crew.id}", 16, bold=True)
    sheet.say(
        f"{briefing.title}. {briefing.stamp}. {crew_line(briefing, crew)} {time_note(briefing)}"
    )
    for line in cautions(briefing):
        sheet.say(line, colour=palette.BROKEN, bold=True)
    sheet.long_table([row[key] for key in keys] for row in rows)


def _widened(column: Column, cells: Iterable[Value]) -> Column:
    """Return the column with room for its longest word, since Excel wraps only between words."""
    words = (word for cell in cells if isinstance(cell, str) for word in cell.split())
    needed = math.ceil(max(map(width_of, words), default=0) / _EMS_PER_COLUMN_UNIT) + 2
    return column._replace(width=max(column.width, min(needed, _WIDEST_COLUMN)))


def _instructions(briefing: Briefing, job: WorkOrderJob) -> str:
    """Return a job's task, load, wait and note as the text of one cell."""
    note = briefing.forecast.scenario.failure[job.step.failure].note
    take = f"Take {job.load}" if job.load_beyond_task else ""
    wait = f"Wait for {job.waits}" if job.waits else ""
    return ". ".join(filter(None, [job.task, take, wait, note]))


def _write_towns(book: Any, briefing: Briefing) -> None:
    """Write the sheet that says when each town's subscribers are back."""
    forecast = briefing.forecast
    network = briefing.asked.network
    ranges = briefing.ranges.towns if briefing.sections else {}
    endings = {node: c.ending for c in forecast.explanation.restorations for node in c.nodes}
    rows = []
    for node in dict.fromkeys([*ranges, *forecast.towns]):
        row: Row = {"node": network.node[node].label, "subscribers": network.subscribers[node]}
        row |= _dates(briefing, ranges.get(node), forecast.towns.get(node))
        if node in forecast.towns and (forecast.has_later_failures or forecast.scenario.optional):
            row["wait"] = _hours(forecast.towns[node].wait_hours)
            if node in endings:
                row["ending"] = ending_words(forecast.scenario, endings[node])
        rows.append(row)
    _write_returns(book, briefing, _SUBSCRIBERS, "When each town is back", rows, "node")


def _write_vns(book: Any, briefing: Briefing) -> None:
    """Write the sheet that says when each VN is back, with its SLA and its penalty."""
    forecast = briefing.forecast
    ranges = briefing.ranges.customers if briefing.sections else {}
    vns = {vn.id: vn for vn in forecast.scenario.virtual_networks}
    endings = {vn: c.ending for c in forecast.explanation.restorations for vn in c.vns}
    rows = []
    for vn in dict.fromkeys([*ranges, *forecast.customers]):
        row: Row = {"vn": vn, "priority": vns[vn].priority}
        row |= _dates(briefing, ranges.get(vn), forecast.customers.get(vn))
        if (due_hours := vns[vn].due_hours) is not None:
            row["due"] = briefing.presentation.clock(due_hours) or _hours(due_hours)
        if vn in ranges:
            row["chance"] = ranges[vn].late_chance
        if vn in forecast.penalties:
            row["penalty"] = _money(forecast.penalties[vn])
            if vn in ranges:
                row["likely_penalty"] = _money(ranges[vn].penalty.likely)
                row["sure_penalty"] = _money(ranges[vn].penalty.sure)
        if briefing.has_baseline:
            row["baseline"] = _hours(briefing.baseline_forecast.customers.back_hours(vn))
        if ending := endings.get(vn):
            by = ending.failure if ending.crew else ending_words(briefing.scenario, ending)
            row |= {"failure": by, "crew": ending.crew}
        rows.append(row)
    _write_returns(book, briefing, _VNS, "When each customer network (VN) is back", rows, "vn")


def _dates(briefing: Briefing, comeback: RestorationRange | None, planned: Outage | None) -> Row:
    """Return the cells that say when a town or a VN is back.

    `comeback` gives the likely date, the date that holds in nine cases of ten, and what it waits
    for. `planned` gives the time with no delays. If either is None, its cells are left out.
    """
    row: Row = {}
    if comeback:
        likely, sure = likely_and_sure(briefing.forecast, comeback)
        row["likely"] = likely.value or likely.words
        row["sure"] = sure.value or sure.words
        row["waits"] = waits_for_words(briefing.forecast, comeback)
    if planned:
        row["hours"] = _hours(planned.back_hours)
        row["time"] = briefing.presentation.clock(planned.back_hours)
    return row


def _money(value: float) -> Value:
    """Return a sum of money rounded for a cell, or "no end" if it is infinite."""
    return round(value) if math.isfinite(value) else "no end"


def _write_returns(
    book: Any, briefing: Briefing, name: str, heading: str, rows: Sequence[Row], first: str
) -> None:
    """Write a sheet called `name` of when towns or VNs are back.

    It has the column whose key is `first`, and each other column in which some row has a value.
    """
    currency = briefing.presentation.currency
    known = {
        "node": Column("Node", 30),
        "subscribers": Column("Subscribers", 13, _WHOLE),
        "vn": Column("VN", 30),
        "priority": Column("Priority", 9, "General"),
        "likely": Column("Likely back", 19),
        "sure": Column("Back in 9 cases of 10", 19),
        "waits": Column("Waits for", 40),
        "due": Column("Promised by", 19),
        "chance": Column("Chance of a miss", 10, "0%"),
        "likely_penalty": Column(f"Likely penalty ({currency})", 15, _WHOLE),
        "sure_penalty": Column(f"Penalty in 9 cases of 10 ({currency})", 15, _WHOLE),
        "hours": Column("Back after (h)", 12, _HOURS),
        "time": Column("Back at", 17, _CLOCK),
        "wait": Column("Cut off for (h)", 12, _HOURS),
        "ending": Column("Back with", 44),
        "baseline": Column(f"{briefing.labels[1]} (h)", 14, _HOURS),
        "failure": Column("Brought back by", 18),
        "crew": Column("Crew", 18),
        "penalty": Column(f"Penalty with no delays ({currency})", 15, _WHOLE),
    }
    used = {first, *(key for row in rows for key, cell in row.items() if cell is not None)}
    keys = [key for key in known if key in used]
    columns = [_widened(known[key], (row.get(key) for row in rows)) for key in keys]
    sheet = _Sheet(book, name, columns)
    sheet.say(heading, 16, bold=True)
    if not rows:
        sheet.say("None is cut off.")
    elif "likely" in used:
        sheet.say(f"{HOW_SURE} From “Back after” on, the columns assume no delays.")
    sheet.say(time_note(briefing))
    if briefing.warning:
        sheet.say(briefing.warning, colour=palette.BROKEN, bold=True)
    sheet.long_table([row.get(key) for key in keys] for row in rows)
