"""Reads files of any supported format."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from trpcore.formats.choosing import reader_of, readers_for, unrecognised
from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.files import File
from trpcore.formats.parsing.gis.shapefile import with_shapefiles_packed
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.parsing.paging import cut_short
from trpcore.formats.parsing.unread import unread_format
from trpcore.formats.reading import Reader, Reading
from trpcore.formats.tables.geometry import with_shapes_read
from trpcore.model import InputError
from trpcore.model.words import listing

_MAX_CAUSES = 3  # How many errors of an archive's broken members are reported.
_MAX_NAMED = 8


def read(
    files: Sequence[File],
    guesses: Guesses | None = None,
    kind: str | None = None,
    *,
    among: Collection[str] = (),
) -> Reading:
    """Read one file, or the files of one network or of one set of alerts.

    Args:
        files: The files to read together.
        guesses: The user's corrections. It records the guesses that are made, even on an error.
        kind: The kind to prefer if a file can be read in several ways, such as "failures".
        among: The kinds to choose from, if the file can be read as one of them.

    Returns:
        The contents, with warnings and guesses.

    Raises:
        InputError: With every problem of the files, each with its place and fix.
    """
    if not files:
        raise InputError("no file was given. Choose one.")
    guesses = guesses or Guesses()
    guesses.files = [name for file in files for name in (*file.sheets, file.name)]
    files = with_shapefiles_packed(files)
    passed_over, cut_offs = list[str](), list[str]()
    reader = None
    try:
        documents = [each for file in files for each in Document(file, guesses).contents()]
        if len(files) == 1 < len(documents):
            documents, passed_over = _wanted_members(documents, guesses, kind)
        if all(reader.fit for each in documents for reader in readers_for(each) if each.tables):
            documents = with_shapes_read(documents, guesses)
        cut_offs = cut_short(documents)
        reader = reader_of(documents, guesses, kind, among)
        reading = reader.read(documents, guesses)
    except InputError as error:
        if reader is None:
            for file in files:
                if advice := unread_format(file.data):
                    raise InputError(advice, file.name) from None
        explained = InputError([*error.problems, *cut_offs], error.source)
        raise explained.in_file(listing(file.name for file in files)) from None
    decoding = [warning for document in documents for warning in document.warnings]
    warnings = (*cut_offs, *passed_over, *decoding, *reading.warnings)
    return replace(reading, warnings=warnings, guesses=tuple(guesses.made.values()))


def _wanted_members(
    members: Sequence[Document], guesses: Guesses, kind: str | None
) -> tuple[list[Document], list[str]]:
    """Return the members of an archive that are to be read, and warnings about the others."""
    names = {member: member.name.rpartition(", ")[2] for member in members}
    known: dict[Reader, list[Document]] = {}
    broken = []
    for member in members:
        try:
            for reader in readers_for(member):
                known.setdefault(reader, []).append(member)
        except InputError as error:
            broken.append(error)
    if not known:
        raise broken[0] if broken else unrecognised(members[0])
    offers = [
        (reader, group)
        for reader, own in known.items()
        for group in (own, *([each] for each in own if len(own) > 1))
        if len(group) <= reader.max_files
    ]
    for reader, own in known.items():
        if reader.takes_tables:
            tables = [each for r in known if r.fit and r.kind == reader.kind for each in known[r]]
            offers.append((reader, [each for each in members if each in own or each in tables]))
    offers.sort(key=lambda offer: (offer[0].kind != kind, -len(offer[1]), offer[0].rank))
    groups = {_named([names[member] for member in group]): group for _, group in offers}
    chosen = next(iter(groups))
    if len(groups) > 1:
        chosen = guesses.choice("file", "Of the archive, read", chosen, list(groups))
    unread = [names[member] for member in members if member not in groups[chosen]]
    warnings = (
        [f"Of the archive, only {chosen} was read, and not {listing(unread)}."] if unread else []
    )
    return groups[chosen], [*warnings, *map(str, broken[:_MAX_CAUSES])]


def _named(names: Sequence[str]) -> str:
    """Return the names joined by "and", or only the first and a count if there are many."""
    return " and ".join(names) if len(names) <= _MAX_NAMED else listing(names, most=1)
