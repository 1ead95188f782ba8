"""Keeping a table of travel hours in step with the depots and failures."""

from collections.abc import Callable, Collection, Sequence, Sized

import numpy as np

from trpcore.edit.draws import travel_hours
from trpcore.edit.modes import TRUCK
from trpcore.geo.geometry import XY, Coordinates, Floats, distance_km
from trpcore.model import InputError, MatrixTransport
from trpcore.model.limits import MAX_TABLE_PLACES
from trpcore.model.words import amount, listing


def check_table_size(places: int) -> None:
    """Raise `InputError` if a travel table between so many places would be too large."""
    if places > MAX_TABLE_PLACES:
        raise InputError(
            f"that would fill a table of hours between {places:,} places, and the limit is "
            f"{MAX_TABLE_PLACES:,}. Let the crews travel directly or by road."
        )


def refit(
    matrix: MatrixTransport,
    gone: Collection[str],
    needed: Sequence[str],
    position: Callable[[str], XY | None],
    coordinates: Coordinates,
    sharing: Collection[str] = (),
) -> tuple[MatrixTransport, str | None]:
    """Return a travel table fitted to a new set of places, and a note on the added hours.

    The places in `gone` are removed, and those in `needed` are added. `position` gives a place's
    coordinates. An added place that is in `sharing` takes the hours of a listed one at the same
    spot, if there is one. Other new hours are estimated or drawn, and the note says how. It is None
    if there are no such hours.

    If the table is malformed or a place has no position, the table is returned unchanged.
    """
    listed = set(matrix.places)
    added = [place for place in dict.fromkeys(needed) if place not in listed]
    if not added and listed.isdisjoint(gone):
        return matrix, None
    places, size = [*matrix.places, *added], len(matrix.places)
    if added:
        check_table_size(sum(place not in gone for place in places))
    points = [position(place) for place in places]
    tables = [matrix.hours, *(later.hours for later in matrix.later)]
    if None in points or not all(_is_square(hours, size) for hours in tables):
        return matrix, None  # The scenario's own checks will name what is wrong.

    # `rows` gives each remaining place its own row, or that of the first place at its spot.
    at_spot: dict[XY | None, int] = {}
    for i, point in enumerate(points[:size]):
        at_spot.setdefault(point, i)
    rows = [
        at_spot.get(points[i], i) if i >= size and place in sharing else i
        for i, place in enumerate(places)
        if place not in gone
    ]
    filled, ways = [], []
    for hours in tables:
        known = np.array(hours, dtype=float).reshape(size, size)
        if matrix.random:
            table = travel_hours(matrix.random, places)
            how = f"drawn between {matrix.random.min_hours:g} and {matrix.random.max_hours:g} h"
        else:
            table, how = _estimate(known, np.array(points, dtype=float), coordinates)
        table[:size, :size] = known
        table = table[np.ix_(rows, rows)]
        cells = table.astype(object)
        cells[np.isnan(table)] = None
        filled.append(cells.tolist())
        ways.append(how)
    refitted = matrix.replace(
        places=[place for place in places if place not in gone],
        hours=filled[0],
        later=[old.replace(hours=new) for old, new in zip(matrix.later, filled[1:], strict=True)],
    )
    made_up = [places[row] for row in rows if row >= size]
    if not made_up:
        return refitted, None
    return refitted, f"the hours to and from {listing(made_up)} are {ways[0]}"


def _is_square(table: Sequence[Sized], size: int) -> bool:
    return len(table) == size and all(len(row) == size for row in table)


def _estimate(known: Floats, points: Floats, coordinates: Coordinates) -> tuple[Floats, str]:
    """Return the hours between all points, and words on how they were estimated.

    `known` is the table of hours between the first `len(known)` points. The speed is the total km
    of its trips over their total hours, or a truck's if it has no usable trip.
    """
    km = distance_km(points[:, None], points, coordinates)
    known_km = km[: len(known), : len(known)]
    usable = (known > 0) & (known_km > 0)
    if usable.any():
        speed_kmh = known_km[usable].sum() / known[usable].sum()
        source = "the speed fitted to the table's own entries"
    else:
        speed_kmh = TRUCK.speed_kmh / TRUCK.detour
        source = "a truck's speed, as the table has no entry to fit one to"
    how = f"estimated at {amount(speed_kmh)} km/h in a straight line, {source}"
    return np.round(km / speed_kmh, 3), how
