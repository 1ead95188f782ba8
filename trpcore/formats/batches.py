"""Files that are given in one go, sorted into what can be read together."""

from collections.abc import Sequence
from typing import NamedTuple

from trpcore.formats.choosing import reader_of, readers_for
from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.files import File
from trpcore.formats.parsing.gis.shapefile import with_shapefiles_packed
from trpcore.formats.parsing.guesses import Guesses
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
    """Return a network's files together, and each other file by itself, in the order of adding."""
    parts = with_shapefiles_packed(files)
    if len(parts) < 2:
        return [Batch(files, expected)]
    may_be_a_pair = expected == "network" and len(parts) == 2
    kinds = [(file, _kind(file, "network" if may_be_a_pair else None)) for file in parts]
    # A table with unknown titles may be the network's other half, unless that is there already.
    has_its_pair = sum(kind == "network" for _, kind in kinds) > 1
    network, others = list[File](), list[Batch]()
    for file, kind in kinds:
        if kind == "network" or (kind is None and not has_its_pair):
            network.append(file)
        else:
            others.append(Batch([file], kind))
    if not others:
        return [Batch(files, expected)]
    first = [Batch(network, "network")] if network else []
    return sorted([*first, *others], key=lambda batch: adding_rank(batch.kind))


def _kind(file: File, expected: str | None) -> str | None:
    """None if no reader recognises the file. Reading it will tell why."""
    try:
        documents = Document(file, Guesses()).contents()
        known = next(filter(readers_for, documents), None)
        return reader_of([known], Guesses(), expected, ()).kind if known else None
    except InputError:
        return None
