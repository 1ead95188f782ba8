"""Finds the reader for a file. Every module of `readers` that is there takes part."""

import importlib
import pkgutil
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from trpcore.formats import readers
from trpcore.formats.document import Document
from trpcore.formats.files import File
from trpcore.formats.guesses import Guesses
from trpcore.formats.reading import Reader, Reading
from trpcore.model import InputError
from trpcore.model.words import listing


def read(files: Sequence[File], guesses: Guesses | None = None, kind: str | None = None) -> Reading:
    """What one file, or a nodes-and-links pair, holds.

    `guesses` brings corrections and keeps the guesses, even on an error. A file that can be read
    in several ways is read as `kind`, if that is one of them.
    """
    if not files:
        raise InputError("no file was given. Choose one.")
    guesses = guesses or Guesses()
    documents = [document for file in files for document in Document(file).contents()]
    try:
        reading = _reader_of(documents, guesses, kind).read(documents, guesses)
    except InputError as error:
        raise error.in_file(listing(file.name for file in files)) from None
    decoding = [warning for document in documents for warning in document.warnings]
    return replace(
        reading, warnings=(*decoding, *reading.warnings), guesses=tuple(guesses.made.values())
    )


@cache
def _readers() -> list[Reader]:
    modules = pkgutil.iter_modules(readers.__path__, prefix=f"{readers.__name__}.")
    found = (importlib.import_module(module.name).READER for module in modules)
    return sorted(found, key=lambda reader: reader.rank)


def _reader_of(documents: Sequence[Document], guesses: Guesses, kind: str | None) -> Reader:
    able = _readers()
    for document in documents:
        own = [reader for reader in _readers() if reader.recognises(document)]
        if not own and document.contents() != [document]:
            raise document.error("it is an archive inside an archive. Unpack the outer one.")
        if not own:
            known = "; ".join(reader.description for reader in _readers())
            raise document.error(f"its format was not recognised. Give one of these: {known}.")
        able = [reader for reader in able if reader in own and len(documents) <= reader.most_files]
    if not able:
        raise InputError(
            "these files do not belong together. Give one at a time, or nodes with their links."
        )
    by_kind = {reader.kind: reader for reader in reversed(able)}
    if len(by_kind) == 1:
        return able[0]
    guess = kind if kind in by_kind else able[0].kind
    return by_kind[guesses.choice("kind", "The file holds", guess, sorted(by_kind))]
