"""Files that are given in one go, sorted into what can be read together."""

import copy
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

from trpcore.formats.choosing import reader_of, readers_for
from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.files import File
from trpcore.formats.parsing.gis.shapefile import with_shapefiles_packed
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.parsing.table import Table
from trpcore.formats.readers import cap
from trpcore.formats.tables.geometry import with_shapes_read
from trpcore.formats.tables.networks import find_network
from trpcore.formats.tables.sheets import kind_by_name
from trpcore.model import InputError

# Each may refer to those before it: a failure may name a crew.
_ORDER = ("scenario", "network", "services", "crews", "failures")


class Batch(NamedTuple):
    """Files for one call of `read`, and the kind to expect of them."""

    files: Sequence[File]
    kind: str | None


def adding_rank(kind: str | None) -> int:
    """Return the place of a kind of file in the order in which they are added to a scenario."""
    return _ORDER.index(kind) if kind in _ORDER else len(_ORDER)


def in_batches(files: Sequence[File], expected: str) -> list[Batch]:
    """Return the files that belong together in one batch each, in the order of adding.

    Where a network is expected, a workbook's sheets of other kinds follow it as if they were files.
    """
    parts = with_shapefiles_packed(files)
    batches: list[Batch] = []
    if expected in ("scenario", "network"):
        books = {file: sheets for file in parts if (sheets := by_sheet(file))}
        parts = [file for file in parts if file not in books]
        batches = [batch for sheets in books.values() for batch in sheets]
    if len(parts) < 2 and not batches:
        return [Batch(files, expected)]
    may_be_a_pair = expected == "network" and len(parts) == 2 and not batches
    kinds = [(file, kind_of(file, "network" if may_be_a_pair else None)) for file in parts]
    network = [file for batch in batches if batch.kind == "network" for file in batch.files]
    # A table with unknown titles may be the network's other half, unless that is there already.
    has_its_pair = bool(network) or sum(kind == "network" for _, kind in kinds) > 1
    others = [batch for batch in batches if batch.kind != "network"]
    hazards = []
    for file, kind in kinds:
        if kind == "network" or (kind is None and not has_its_pair):
            network.append(file)
        elif kind == "hazard":
            hazards.append(file)
        else:
            others.append(Batch([file], kind))
    others += hazard_batches(hazards)
    if not others:
        return [Batch(files, expected)]
    first = [Batch(network, "network")] if network else []
    return sorted([*first, *others], key=lambda batch: adding_rank(batch.kind))


def by_sheet(file: File) -> list[Batch]:
    """Split a workbook into batches of sheets, in the order in which they are added.

    The network's sheets make one batch, with those that no reader recognises. Every other sheet is
    a batch by itself. The list is empty if the file should be read whole: it holds fewer than two
    kinds of table, is in a network format such as GNPy's, or cannot be parsed.
    """
    try:
        book = Document(file, Guesses())
        if len(book.tables) < 2:
            return []
        if any(reader.kind == "network" and not reader.fit for reader in readers_for(book)):
            return []  # A maker's own workbook, such as GNPy's, is read whole.
        kinds = _sheet_kinds(book)
    except InputError:
        return []  # Reading it will tell why.
    network = tuple(name for name, kind in kinds.items() if kind in ("network", None))
    batches = [
        Batch([replace(file, sheets=(name,))], kind)
        for name, kind in kinds.items()
        if name not in network
    ]
    if network:
        kind = "network" if "network" in kinds.values() else None
        batches.append(Batch([replace(file, sheets=network)], kind))
    if len({batch.kind for batch in batches} - {None}) < 2:
        return []
    return sorted(batches, key=lambda batch: adding_rank(batch.kind))


def hazard_batches(files: Sequence[File]) -> list[Batch]:
    """Return each hazard map by itself, but all alerts together, since one may cancel another."""
    alerts = [file for file in files if len(files) > 1 and _is_alert(file)]
    batches = [Batch([file], "hazard") for file in files if file not in alerts]
    return [*batches, Batch(alerts, "hazard")] if alerts else batches


def _is_alert(file: File) -> bool:
    """Return whether the file is a CAP alert. One that cannot be parsed is not."""
    try:
        return cap.READER.recognises(Document(file, Guesses()))
    except InputError:
        return False


def _sheet_kinds(book: Document) -> dict[str, str | None]:
    """Return each sheet's kind.

    A list of spans may look like circuits too. It counts as spans if no other sheet has links.
    """
    kinds = [_sheet_kind(book, table, None) for table in book.tables]
    network = [table for table, kind in zip(book.tables, kinds, strict=True) if kind == "network"]
    if network and not find_network(network, Guesses()).links:
        kinds = [_sheet_kind(book, table, "network") for table in book.tables]
    return {str(table.sheet): kind for table, kind in zip(book.tables, kinds, strict=True)}


def _sheet_kind(book: Document, table: Table, expected: str | None) -> str | None:
    """Return the kind of one sheet, or None if no reader recognises it."""
    sheet = copy.copy(book)
    sheet.tables = (table,)
    (sheet,) = with_shapes_read([sheet], Guesses())
    if not readers_for(sheet):
        return None
    return reader_of([sheet], Guesses(), kind_by_name(table) or expected, ()).kind


def kind_of(file: File, expected: str | None, among: Collection[str] = ()) -> str | None:
    """Return the kind that `read` would take the file for, or None if no reader recognises it."""
    try:
        documents = Document(file, Guesses()).contents()
        known = next(filter(readers_for, documents), None)
        return reader_of([known], Guesses(), expected, among).kind if known else None
    except InputError:
        return None
