"""Turns a table of travel times into a `Reading`, and checks that it is plausible."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.reading import Reading
from trpcore.geo.geometry import XY, distance_km
from trpcore.model import DirectTransport, MatrixTransport, Scenario
from trpcore.model.times import elapsed_hours, read_time
from trpcore.model.words import amount, count, listing

if TYPE_CHECKING:
    from trpcore.edit import Edit

_FAR_KM = 10  # A service moves a place onto the nearest road, which is seldom further.
_APART_KM = 2  # Trips between places that are closer than this are not checked for speed.
_FASTEST_KMH = 1000


def chosen_mode(scenario: Scenario, guesses: Guesses) -> str:
    """Return the transport mode that a file is for: by default, the first that does not fly."""
    modes = list(dict.fromkeys([*(crew.mode for crew in scenario.crews), *scenario.transport]))
    if len(modes) < 2:
        return modes[0] if modes else "truck"
    flying = {
        mode: isinstance(transport, DirectTransport) and transport.detour == 1
        for mode, transport in scenario.transport.items()
    }
    return guesses.choice("mode", "For travel by", min(modes, key=flying.__getitem__), modes)


def matrix_reading(
    format_name: str,
    hours: Sequence[Sequence[float | None]],
    names: Sequence[str],
    guesses: Guesses,
    sides: Sequence[Sequence[XY | None]] = (),
) -> Reading:
    """Return a reading that gives a transport mode a table of travel hours.

    None in `hours` means no way through. `names` holds the places' ids, if the file has them.
    `sides` holds the positions of the rows and of the columns, if the file states them.
    """
    since = guesses.text("valid_from", "The times hold from; empty for the start", "")

    def apply(scenario: Scenario) -> "Edit":
        from trpcore.edit import Edit
        from trpcore.edit.transport import use_later_matrix, use_matrix

        mode = chosen_mode(scenario, guesses)
        if since and (hour := read_time(since, scenario.presentation)) > 0:
            return use_later_matrix(scenario, mode, hours, names, hour)
        changed, notes = use_matrix(scenario, mode, hours, names)
        return Edit(changed, (*notes, *_misplaced(scenario, sides), *_too_quick(changed, mode)))

    warnings = []
    if gaps := sum(cell is None for row in hours for cell in row):
        warnings.append(f"No time is given for {count(gaps, 'trip')}: read as no way through.")
    elif len(hours) > 1 and not any(map(any, hours)):
        warnings.append("Every trip takes 0 s, so crews would be everywhere at once.")
    counts = {"places": len(hours)}
    needs_start = since if since and elapsed_hours(since) is None else None
    return Reading(
        "matrix", format_name, tuple(warnings), counts=counts, apply=apply, needs_start=needs_start
    )


def _too_quick(scenario: Scenario, mode: str) -> list[str]:
    """Return a note if the mode's table takes next to no time between distant places."""
    table, network = scenario.transport[mode], scenario.network
    if network.schematic or not isinstance(table, MatrixTransport) or not table.places:
        return []
    spots = np.array([scenario.position(place) for place in table.places])
    km = distance_km(spots[:, None], spots, network.coordinates)
    hours = np.array(table.hours, dtype=float)
    if not (quick := (km > _APART_KM) & (hours < km / _FASTEST_KMH)).any():
        return []
    apart = " to ".join(
        dict.fromkeys(f"{each:,.0f}" for each in (km[quick].min(), km[quick].max()))
    )
    how = f"are joined at over {_FASTEST_KMH:,} km/h" if hours[quick].any() else "take 0 s"
    trips = (f"{table.places[i]} to {table.places[j]}" for i, j in np.argwhere(quick))
    return [
        f"Check the times: places {apart} km apart {how} ({listing(trips, 3)}). A routing "
        "service moves all places outside its map to one point on the edge. In a table of your "
        "own, check the unit, and leave a cell empty where there is no way."
    ]


def _misplaced(scenario: Scenario, sides: Sequence[Sequence[XY | None]]) -> list[str]:
    """Return a note if the reply's positions are far from the places that they stand for."""
    from trpcore.edit.transport import travel_places

    if scenario.network.coordinates != "geographic":
        return []
    far = {}
    for side in sides:
        for place, spot in zip(travel_places(scenario), side, strict=True):
            if not spot:
                continue
            km = float(distance_km(spot, scenario.position(place), "geographic"))
            if km > _FAR_KM:
                far[place] = f"{place} ({amount(km)} km)"
    advice = "Check the order of the request, and that longitude and latitude are not swapped."
    return [f"The reply's places are far from {listing(far.values())}. {advice}"] if far else []
