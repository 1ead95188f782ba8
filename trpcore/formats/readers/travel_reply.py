"""A saved reply of OSRM's table service, or of Valhalla's or openrouteservice's matrix."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.gis.features import point
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.parsing.yang import member
from trpcore.formats.reading import Reader, Reading
from trpcore.formats.travel.readings import matrix_reading
from trpcore.geo.geometry import XY
from trpcore.model import InputError
from trpcore.model.words import count, listing

_REFUSAL_KEYS = {"code", "message", "error", "error_code", "status", "status_code", "info"}
_ASK_AGAIN = "Ask again for the durations from every place to every place."
_OVER_A_LIMIT = re.compile("toobig|too many|too large|exceed", re.IGNORECASE)
_OFF_THE_MAP = re.compile("nosegment|no suitable edges|out of bounds|routable point", re.IGNORECASE)
_LIMITS = {
    "osrm": "osrm-routed's --max-table-size to the number of places",
    "valhalla": "max_matrix_location_pairs and max_matrix_distance in its service_limits",
    "ors": "the matrix's maximum_routes to the square of the number of places",
}


def _recognises(document: Document) -> bool:
    """Return whether the document is a routing service's matrix, or its refusal to give one."""
    reply = document.json
    if not isinstance(reply, dict):
        return False
    refusal = bool(reply.keys() & {"code", "error"}) and reply.keys() <= _REFUSAL_KEYS
    timed = not reply.keys().isdisjoint({"durations", "sources_to_targets"})
    return refusal or timed or {"distances", "sources"} <= reply.keys()


def _read(documents: Sequence[Document], guesses: Guesses) -> Reading:
    """Read a reply of OSRM, openrouteservice or Valhalla as a matrix of travel hours."""
    reply = documents[0].json
    if "error" in reply or reply.get("code", "Ok") != "Ok":
        error = reply.get("error") or reply
        message = str(member(error, "message") or member(error, "code") or error)[:200]
        advice = _advice(f"{member(error, 'code')} {message}", reply)
        raise InputError(f'the service refused the request ("{message}"). {advice}')
    service = "osrm" if "code" in reply else "openrouteservice"
    rows = reply.get("durations")
    if "sources_to_targets" in reply:
        service, rows = "valhalla", reply["sources_to_targets"]
        rows = rows.get("durations") if isinstance(rows, dict) else rows
    if not rows or not isinstance(rows, list):
        raise InputError(f"it holds no durations. {_ASK_AGAIN}")
    for i, row in enumerate(rows, start=1):
        if not isinstance(row, list) or len(row) != len(rows):
            raise InputError(f"row {i} lacks one entry for each of {len(rows)} rows. {_ASK_AGAIN}")
    hours = [[_hours(cell, i, j) for j, cell in enumerate(row)] for i, row in enumerate(rows)]
    sides = [_spots(reply.get(side)) for side in ("sources", "destinations", "targets")]
    estimates = _settle_estimates(reply.get("fallback_speed_cells") or [], hours, guesses)
    reading = matrix_reading(service, hours, (), guesses, [s for s in sides if len(s) == len(rows)])
    return replace(reading, warnings=(*estimates, *reading.warnings))


def _advice(message: str, reply: dict[str, Any]) -> str:
    """Return what to do about the error `message` in a routing service's reply."""
    if _OFF_THE_MAP.search(message):
        return "Check that the longitude comes first, and that its map covers every place."
    if not _OVER_A_LIMIT.search(message):
        return _ASK_AGAIN
    if "code" in reply:
        service = "osrm"
    elif "error_code" in reply:
        service = "valhalla"
    else:
        service = "ors"
    return (
        f"The request is over its limit. On a server of your own, raise {_LIMITS[service]}. "
        "Or give a road map here instead (.osm, Overpass JSON, GeoJSON), which needs no service."
    )


def _settle_estimates(cells: Any, hours: list[list[float | None]], guesses: Guesses) -> list[str]:
    """Return warnings about the times that OSRM estimated without finding a route.

    `cells` is the reply's "fallback_speed_cells", a list of [row, column]. If the user rejects the
    estimates, those cells of `hours` are set to None.
    """
    size = range(len(hours))
    if not isinstance(cells, list) or not all(
        isinstance(c, list) and len(c) == 2 and all(type(i) is int and i in size for i in c)
        for c in cells
    ):
        raise InputError("fallback_speed_cells lists no rows and columns. Save it unchanged.")
    if not (trips := [(i, j) for i, j in cells if i != j]):
        return []
    names = listing((f"place {i + 1} to {j + 1}" for i, j in trips), 4)
    found = f"OSRM found no road for {count(len(trips), 'trip')} ({names})"
    if guesses.yes("keep_estimates", "Use OSRM's estimates where it found no road", True):
        return [
            f"{found}: their times are estimates, from the straight line at its fallback speed. "
            'To read them as no way through, correct the guess "keep_estimates".'
        ]
    for i, j in trips:
        hours[i][j] = None
    return [f"{found}: its estimates were left out."]


def _spots(waypoints: Any) -> list[XY | None]:
    """Return the positions of a reply's places. Older Valhalla has the list within a list."""
    found = waypoints if isinstance(waypoints, list) else []
    found = found[0] if len(found) == 1 and isinstance(found[0], list) else found
    spots = (member(w, "location") or [member(w, "lon"), member(w, "lat")] for w in found)
    return [
        point(str(spot[0]), str(spot[1])) if isinstance(spot, list) and len(spot) > 1 else None
        for spot in spots
    ]


def _hours(cell: Any, row: int, column: int) -> float | None:
    """Return the hours of a matrix cell that is given in seconds, or None if there is no way."""
    place, seconds = f"row {row + 1}, entry {column + 1}", cell
    if isinstance(cell, dict):
        if (cell.get("from_index", row), cell.get("to_index", column)) != (row, column):
            raise InputError(f"{place}: its indices are out of order. Save the reply unchanged.")
        seconds = cell.get("time")
    if seconds is None:
        return None
    if type(seconds) not in (int, float) or not 0 <= seconds < 1e15:
        raise InputError(f"{place}: {str(seconds)[:40]} is no duration. Give seconds, or null.")
    return float(seconds) / 3600


READER = Reader(
    "matrix", "a matrix reply of OSRM, Valhalla or openrouteservice", _recognises, _read, rank=70
)
