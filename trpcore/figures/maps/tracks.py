"""The crews' routes on the map, hour by hour."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from trpcore.analysis.forecast import Forecast
from trpcore.analysis.trips import ways_of
from trpcore.damage import Activity
from trpcore.figures.crews import badges, crew_colours
from trpcore.figures.maps.builder import MapBuilder
from trpcore.figures.maps.scene import Leg, Track
from trpcore.geo.geometry import Floats, unwrap
from trpcore.model import Step
from trpcore.text.jobs import wait_words

# How many legs of a route a crowded map shows, each way from the crew.
LEGS_IN_A_CROWD = 3


def tracks(builder: MapBuilder, forecast: Forecast) -> list[Track]:
    """Return a track for each crew that has work."""
    scenario, result, intervals = forecast.scenario, forecast.plan, forecast.intervals
    badge, colour = badges(scenario), crew_colours(scenario)
    steps = {step.failure: step for step in result.steps}
    moves = defaultdict(list)
    for activity in forecast.timeline.activities:
        if activity.doing == "travel":
            moves[activity.failure].append(activity)
    busy = [crew for crew in scenario.crews if result.routes.get(crew.id)]
    ways = ways_of(scenario, result)
    found = []
    for crew in busy:
        route = result.routes[crew.id]
        legs = []
        for origin, job in zip((crew.depot, *route), route, strict=False):
            way = unwrap(ways[job], scenario.network.coordinates)
            line = builder.geometry.line(way)
            # Cuts may be drawn a little aside, and the far end may lie past the map's edge.
            turns = round((line[-1, 0] - builder.geometry.places[job][0]) / 360)
            line[[0, -1]] = builder.geometry.points([origin, job])
            if builder.geometry.geographic:
                line[-1, 0] += 360 * turns
            legs.append(Leg(*_timed(line, steps[job], moves[job]), intervals.jobs[job].end_hours))
        reach = LEGS_IN_A_CROWD if builder.crowded else len(legs) + 1
        notes = [
            (w.start_hours, w.end_hours, f"{crew.id} waits for {wait_words(scenario, crew.id, w)}")
            for job in route
            for w in forecast.waits[job]
        ]
        found.append(Track(crew.id, badge[crew.id], colour[crew.id], legs, reach, notes))
    return found


def _timed(line: Floats, step: Step, moves: Sequence[Activity]) -> tuple[Floats, Floats]:
    """Return the points of a crew's trip to a job, and the hour at which it passes each.

    `line` is the trip as drawn, and `moves` are its stretches of travel between waits and rests.
    A point is added where each stretch begins and ends. If there is no travel, every point gets the
    hour of arrival in `step`.
    """
    # How far along the line each point lies: first as a distance, then as a share like `move.way`.
    marks = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(line, axis=0).T))])
    if not (moves and marks[-1]):
        return line, np.full(len(line), step.arrive_hours)
    marks /= marks[-1]
    shares, hours = [], []
    for move in moves:
        start, end = move.way
        shares.append(np.concatenate([[start], marks[(marks > start) & (marks < end)], [end]]))
        hours.append(np.interp(shares[-1], move.way, (move.start_hours, move.end_hours)))
    along = np.concatenate(shares)
    return np.column_stack([np.interp(along, marks, x) for x in line.T]), np.concatenate(hours)
