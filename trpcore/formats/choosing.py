"""Chooses the reader for a file, from among all the modules of the package `readers`."""

import importlib
import pkgutil
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cache

from trpcore.formats import readers
from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.reading import NO_GROUND, Reader, Reading
from trpcore.formats.tables.any_table import is_table
from trpcore.model import InputError
from trpcore.model.words import listing

_KINDS = {
    "network": "a network: sites or links",
    "failures": "failures, or tickets",
    "services": "virtual networks, or circuits",
    "closures": "closed roads",
    "matrix": "travel times",
    "hazard": "a hazard",
}
_ALSO_EXPECTED = {"hazard": "failures"}  # Pages ask for either in one place.


@cache
def all_readers() -> list[Reader]:
    """Return the `READER` of each module in the package `readers`, lowest rank first."""
    modules = pkgutil.iter_modules(readers.__path__, prefix=f"{readers.__name__}.")
    found = (importlib.import_module(module.name).READER for module in modules)
    return sorted(found, key=lambda reader: reader.rank)


def readers_for(document: Document) -> list[Reader]:
    return [reader for reader in all_readers() if reader.recognises(document)]


def unrecognised(document: Document) -> InputError:
    """Return the error for a file that no reader recognises."""
    if document.contents() != [document]:
        return document.error("it is an archive inside an archive. Unpack the outer one.")
    if document.features is not None:
        return document.error(
            "the map holds no points, lines or polygons. "
            "If it only links to other maps or shows a picture, download one with shapes."
        )
    return document.error(
        "its format was not recognised. Give a table (CSV or Excel), a map (GeoJSON, KML, "
        "GeoPackage or zipped shapefiles), a graph (GraphML or GML), or another of the manual's "
        "file formats."
    )


def reader_of(
    documents: Sequence[Document], guesses: Guesses, kind: str | None, among: Collection[str]
) -> Reader:
    """Return the reader that recognises the files, or else the likeliest table reader.

    Args:
        documents: The files to be read together.
        guesses: Lets the user choose another kind.
        kind: The kind that is expected, which wins a tie.
        among: The only kinds to offer the user. If it is empty, all are offered.
    """
    candidates = [reader for reader in all_readers() if len(documents) <= reader.max_files]
    known = [set(readers_for(document)) for document in documents]
    own = [reader for reader in candidates if _reads_all(reader, documents, known)]
    # For each reader of any table, how many signs there are that the tables are of its kind.
    fits = {
        reader: min(signs or 0 for signs in each)
        for reader in candidates
        if reader.fit and (not among or reader.kind in among)
        if None not in (each := [reader.fit(document, guesses) for document in documents])
    }
    # A reader of any table may recognise one by a mere guess at what its columns hold.
    sure = [r for r in own if not r.fit or r.fit(documents[0], guesses) or len(documents) > 1]
    wanted = [reader for reader in sure if not among or reader.kind in among]
    expected = (kind, _ALSO_EXPECTED.get(kind or ""))
    if wanted:
        best = min(wanted, key=lambda r: (r.kind != kind, r.kind not in expected, r.rank))
    elif fits and (not sure or guesses.is_corrected("kind") or max(fits.values()) > 1):
        best = max(fits, key=lambda r: (fits[r] + 1.5 * (r.kind in expected) + (r in own), -r.rank))
    elif own and set(among) == {"hazard"} and documents[0].features:
        raise documents[0].error(NO_GROUND)
    elif own:
        return own[0]  # Of another kind than is wanted, which the caller will say.
    elif unread := [each for each, its in zip(documents, known, strict=True) if not its]:
        raise unrecognised(unread[0])
    else:
        raise InputError(
            "these files cannot be read in one go. Give the nodes with their links first, "
            "and then each other file by itself."
        )
    if among and wanted and not guesses.is_corrected_for_file("kind"):
        fits = {}  # A correction of `kind` for a whole command applies only to unrecognised files.
    by_kind = {reader.kind: reader for reader in (*fits, *reversed(wanted), best)}
    if len(by_kind) == 1:
        guesses.confirm("kind", best.kind)
        return best
    choices = {each: _KINDS.get(each, each) for each in sorted(by_kind)}
    chosen = by_kind[guesses.choice("kind", "The file holds", best.kind, choices)]
    if chosen in own or guesses.is_corrected("kind"):
        return chosen
    return _with_kind_in_errors(chosen, list(choices))


def _reads_all(reader: Reader, documents: Sequence[Document], known: Sequence[set[Reader]]) -> bool:
    """Return whether the reader can read all the documents together.

    `known` holds, for each document, the readers that recognise it. A reader with `takes_tables`
    also accepts plain tables that it does not recognise, if it recognises at least one document.
    """
    others = [each for each, its in zip(documents, known, strict=True) if reader not in its]
    if not reader.takes_tables or len(others) == len(documents):
        return not others
    return all(map(_is_plain_table, others))


def _is_plain_table(document: Document) -> bool:
    """Return whether it is a table, and in no maker's format that has a reader of its own."""
    if known := readers_for(document):
        return bool(document.tables) and all(reader.fit for reader in known)
    return any(map(is_table, document.tables))


def _with_kind_in_errors(reader: Reader, kinds: Sequence[str]) -> Reader:
    """Return the reader, changed so that its errors say that the file's kind was a guess."""

    def read(documents: Sequence[Document], guesses: Guesses) -> Reading:
        try:
            return reader.read(documents, guesses)
        except InputError as error:
            doubt = (
                f"its titles were not recognised, so it was taken to hold {reader.kind}. "
                f'If it does not, correct the guess "kind": {listing(kinds)}.'
            )
            raise InputError([*error.problems, doubt]) from None

    return replace(reader, read=read)
