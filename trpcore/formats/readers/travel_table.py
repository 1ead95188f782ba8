"""A square table of travel times: a row for each origin, with the places' ids or without."""

import re
from collections.abc import Sequence

from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.reading import Reader, Reading
from trpcore.formats.tables.matrix import Matrix, find_matrix
from trpcore.formats.travel.readings import matrix_reading

_PER_HOUR = {"hours": 1, "minutes": 60, "seconds": 3600}
_SPELLINGS = {
    "hours": "hours?|hrs?",
    "minutes": "minut[eo][ns]?|mins?",
    "seconds": "seconds?|secs?",
}


def _first_matrix(document: Document) -> Matrix | None:
    return next(filter(None, map(find_matrix, document.tables)), None)


def _stated_unit(matrix: Matrix) -> str:
    """Return the unit that the corner cell or a title above it names, or else "hours"."""
    above = [row for row in matrix.table.rows if row.number < matrix.rows[0].number]
    for row in reversed(above):
        for unit, spellings in _SPELLINGS.items():
            if re.search(rf"(?<![a-z])({spellings})(?![a-z])", row.cell(0).casefold()):
                return unit
    return "hours"


def _read(documents: Sequence[Document], guesses: Guesses) -> Reading:
    """Read a table of travel times as a matrix in hours."""
    [matrix] = filter(None, map(_first_matrix, documents))
    stated = _stated_unit(matrix)
    per_hour = _PER_HOUR[guesses.choice("unit", "The times are in", stated, list(_PER_HOUR))]
    hours = [[None if t is None else t / per_hour for t in row] for row in matrix.times()]
    return matrix_reading("excel" if matrix.table.sheet else "csv", hours, matrix.names, guesses)


READER = Reader(
    "matrix", "a square table of travel times", lambda d: bool(_first_matrix(d)), _read, rank=95
)
