"""Finds the reader for a file. Every module of `readers` that is there takes part."""

import importlib
import pkgutil
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from trpcore.formats import readers
from trpcore.formats.document import Document
from trpcore.formats.files import File
from trpcore.formats.reading import Reader, Reading
from trpcore.model import InputError
from trpcore.model.words import listing


def read(files: Sequence[File]) -> Reading:
    """What one file, or a nodes-and-links pair, holds."""
    if not files:
        raise InputError("no file was given. Choose one.")
    documents = [Document(file) for file in files]
    names = listing(document.name for document in documents)
    reader, *others = {_reader_of(document) for document in documents}
    if others or len(documents) > reader.most_files:
        raise InputError(
            "these files do not belong together. "
            "Give one file, or a table of links and a table of nodes.",
            names,
        )
    try:
        reading = reader.read(documents)
    except InputError as error:
        raise error.in_file(names) from None
    decoding = [warning for document in documents for warning in document.warnings]
    return replace(reading, warnings=(*decoding, *reading.warnings))


@cache
def _readers() -> list[Reader]:
    modules = pkgutil.iter_modules(readers.__path__, prefix=f"{readers.__name__}.")
    return [importlib.import_module(module.name).READER for module in modules]


def _reader_of(document: Document) -> Reader:
    for reader in _readers():
        if reader.recognises(document):
            return reader
    known = "; ".join(reader.description for reader in _readers())
    raise document.error(f"its format was not recognised. Give one of these: {known}.")
