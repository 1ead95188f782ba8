"""A GNPy Service sheet, for the open network."""

from collections.abc import Sequence

from trpcore.formats.gnpy.service_sheet import find_service_sheet, sheet_services
from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.reading import Reader, Reading
from trpcore.formats.services.readings import services_reading
from trpcore.model import InputError


def _recognises(document: Document) -> bool:
    return find_service_sheet(document.tables) is not None


def _read(documents: Sequence[Document], _: Guesses) -> Reading:
    """Read a GNPy service sheet as virtual networks to add to a scenario."""
    problems: list[str] = []
    warnings: list[str] = []
    sheet = find_service_sheet(documents[0].tables)
    services = sheet_services(*sheet, problems, warnings) if sheet else []
    if problems:
        raise InputError(problems)
    return services_reading("gnpy_excel", services, warnings)


READER = Reader("services", "a GNPy Service sheet", _recognises, _read, rank=-6)
