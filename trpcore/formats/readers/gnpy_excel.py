"""A GNPy workbook: sites, the spans between them and, if it has that sheet, services."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from trpcore.formats.gnpy.lines import RoadmLine, build_lines
from trpcore.formats.gnpy.service_sheet import find_service_sheet, sheet_services
from trpcore.formats.network import Draft
from trpcore.formats.network.draft import DraftLink
from trpcore.formats.network.one_way import point_one_way
from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.gis.features import point
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.parsing.table import Table, title_key
from trpcore.formats.parsing.yang import quantity
from trpcore.formats.reading import Reader, Reading
from trpcore.formats.services.equipment_names import site_of
from trpcore.formats.services.readings import services_reading
from trpcore.formats.tables.columns import TOTALS
from trpcore.model import InputError
from trpcore.model.words import count, listing

_DEFAULT_SPAN_KM = 80.0
_SITE_TITLES = {"id": ["city"], "x": ["longitude"], "y": ["latitude"], "type": ["type"]}
_SPAN_TITLES = {
    "a": ["nodea"],
    "z": ["nodez"],
    "km": ["distancekm"],
    "fibre": ["fibertype"],
    "cable": ["cableid"],
}


@dataclass(frozen=True)
class _Entry:
    """A sheet's row: its place for messages, its number, and its cells by role."""

    place: str
    row: int
    cells: dict[str, str]


@dataclass(frozen=True)
class _Span:
    entry: _Entry
    ends: tuple[str, str]
    km: float


def _sheet(document: Document, name: str) -> Table | None:
    return next((t for t in document.tables if title_key(t.sheet or "") == name), None)


def _recognises(document: Document) -> bool:
    """Return whether the workbook has GNPy's sheets of nodes and links."""
    nodes, links = _sheet(document, "nodes"), _sheet(document, "links")
    sites = nodes and nodes.header(_SITE_TITLES, {"id"}.issubset)
    spans = links and links.header(_SPAN_TITLES, {"a", "z"}.issubset)
    return bool(sites and spans and ("type" in sites.columns or "fibre" in spans.columns))


def _read(documents: Sequence[Document], guesses: Guesses) -> Reading:
    """Read a GNPy workbook as a network of ROADMs, with its services if it lists any."""
    document, draft = documents[0], Draft(guesses=guesses)
    sites = _sites(_sheet(document, "nodes"), draft)
    spans = _spans(_sheet(document, "links"), sites, draft)
    sheet = find_service_sheet(document.tables)
    services = sheet_services(*sheet, draft.problems, draft.warnings) if sheet else []
    served = {site_of(end).casefold() for each in services for end in (each.source, each.target)}
    roadms = _add_roadms(sites, spans, served, draft)
    lines = dict(_lines(sites, spans, roadms, draft))
    point_one_way(draft)
    _keep_shared_cables(draft)
    reading = build_lines(draft, lines, "gnpy_excel")
    if not services:
        return reading
    own = services_reading(reading.format, services)
    return replace(reading, counts=own.counts, apply=own.apply)


def _keep_shared_cables(draft: Draft) -> None:
    """Keep a Cable id as a duct only if several links share it."""
    uses = Counter(cable for link in draft.links for cable in set(link.ducts))
    draft.links = [
        replace(link, ducts=tuple(cable for cable in link.ducts if uses[cable] > 1))
        for link in draft.links
    ]


def _entries(
    table: Table | None, titles: Mapping[str, Sequence[str]], needed: set[str]
) -> Iterator[_Entry]:
    """Yield the filled rows below the header that has the `needed` roles, less a final total."""
    if table is None or (header := table.header(titles, needed.issubset)) is None:
        return
    ends_in_total = title_key(table.rows[-1].cell(0)) in TOTALS
    for row in table.rows[:-1] if ends_in_total else table.rows:
        cells = {role: row.cell(header.columns.get(role)) for role in titles}
        if row.number > header.row.number and any(cells.values()):
            numbers = {r: table.plain_number(cells[r]) for r in ("x", "y", "km") if r in cells}
            yield _Entry(f'sheet "{table.sheet}", row {row.number}', row.number, cells | numbers)


def _sites(table: Table | None, draft: Draft) -> dict[str, _Entry]:
    """Return the sites' rows by city. A missing or repeated city adds a problem to the draft."""
    sites: dict[str, _Entry] = {}
    for entry in _entries(table, _SITE_TITLES, {"id"}):
        if not (city := entry.cells["id"]):
            draft.problems.append(f"{entry.place}: the site has no City. Name it.")
        elif sites.setdefault(city, entry) is not entry:
            draft.problems.append(f'{entry.place}: "{city}" is listed twice. Keep one row.')
    return sites


def _spans(
    table: Table | None, sites: Mapping[str, _Entry], draft: Draft
) -> dict[str, list[_Span]]:
    """Return the spans that end at each site."""
    spelling = {site.casefold(): site for site in sites}
    spans, blank = defaultdict(list), 0
    for entry in _entries(table, _SPAN_TITLES, {"a", "z"}):
        stated = (entry.cells["a"], entry.cells["z"])
        a, z = (end if end in sites else spelling.get(end.casefold(), end) for end in stated)
        km = quantity(entry.cells["km"], f"{entry.place}: Distance (km)", draft.problems)
        if km is None:
            blank += 1
        if unknown := [f'"{end}"' for end in (a, z) if end not in sites]:
            draft.problems.append(
                f"{entry.place}: the Nodes sheet has no City {listing(unknown)}. "
                "Correct the name, or add the site."
            )
        elif a == z:
            draft.warn(f"Dropped a span from {a} to itself.")
        else:
            span = _Span(entry, (a, z), _DEFAULT_SPAN_KM if km is None else km)
            spans[a].append(span)
            spans[z].append(span)
    if blank:
        draft.warn(
            f"Took GNPy's {_DEFAULT_SPAN_KM:g} km for {count(blank, 'span')} of no distance."
        )
    return spans


def _add_roadms(
    sites: Mapping[str, _Entry], spans: Mapping[str, list[_Span]], served: set[str], draft: Draft
) -> dict[str, _Entry]:
    """Add the ROADM sites to the draft as nodes, and return their rows by city.

    A site also counts as a ROADM if it does not have exactly two spans, or if a service ends there.
    `served` holds the services' ends, case-folded. With no ROADM, `InputError` is raised.
    """
    typed = {site for site, entry in sites.items() if entry.cells["type"].upper() == "ROADM"}
    ends = {site for site in sites if len(spans.get(site, ())) != 2 or site.casefold() in served}
    roadms = {site: entry for site, entry in sites.items() if site in typed or site in ends}
    if sites and not roadms:
        cause = (
            'sheet "Nodes": no site is a ROADM, so there is no node. Set Type to ROADM for some.'
        )
        raise InputError([*draft.problems, cause])
    for entry in roadms.values():
        draft.add_node(entry.place, {role: entry.cells[role] for role in ("id", "x", "y")})
    if promoted := [site for site in roadms if site not in typed]:
        why = "they do not have two spans, or a service ends there"
        draft.warn(f"Taken as ROADMs, as {why}: {listing(promoted)}.")
    if inline := [site for site in sites if site not in roadms]:
        merged = count(len(inline), "amplifier or splice site")
        draft.warn(f"Merged {merged} into the links between ROADMs: {listing(inline)}.")
    return roadms


def _lines(
    sites: Mapping[str, _Entry],
    spans: Mapping[str, list[_Span]],
    roadms: Mapping[str, _Entry],
    draft: Draft,
) -> Iterator[tuple[str, RoadmLine]]:
    """Add a link to the draft for each run of spans between ROADMs, and yield its id and line."""
    walked: set[int] = set()
    for start, first in ((roadm, span) for roadm in roadms for span in spans.get(roadm, ())):
        if first.entry.row in walked:
            continue
        at, span = start, first
        km = 0.0
        inline: list[str] = []
        cables: list[str] = []
        while True:
            walked.add(span.entry.row)
            if cable := span.entry.cells["cable"]:
                cables.append(cable)
            at = span.ends[1] if span.ends[0] == at else span.ends[0]
            km += span.km
            if at in roadms:
                break
            inline.append(at)
            span = next(other for other in spans[at] if other is not span)
        label = f"row {first.entry.row}"
        link = DraftLink(first.entry.place, label, start, at, round(km, 6), ducts=tuple(cables))
        draft.links.append(link)
        points = (point(sites[site].cells["x"], sites[site].cells["y"]) for site in inline)
        yield label, RoadmLine(tuple(inline), (label,), tuple(filter(None, points)))
    if lost := {span.entry.row for ends in spans.values() for span in ends} - walked:
        draft.warn(f"Dropped {count(len(lost), 'span')} in a ring without a ROADM.")


READER = Reader("network", "a GNPy workbook", _recognises, _read, rank=-7)
