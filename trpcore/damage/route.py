"""Timing one crew's route, job by job, from where the crew stands."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from trpcore.damage.repair_state import RepairState, after_repair
from trpcore.damage.shifts import after_work, working_hours
from trpcore.geo.geometry import Floats
from trpcore.model import Crew, Step
from trpcore.model.dispatch import Diversion, Position, Work
from trpcore.travel import Travel, openings, travel_by


class Delay(NamedTuple):
    """How many times their estimates a job's repair and the trip to it take."""

    repair: float = 1.0
    trip: float = 1.0


ON_TIME = Delay()


def look_up_legs(state: RepairState, crew: Crew, jobs: Sequence[str]) -> None:
    """Put the hours between a route's jobs into the state's cache, which is quicker all at once."""
    if len(jobs) > 1 and not openings(state.scenario, crew.mode):
        legs = travel_by(state.scenario, crew.mode).hours_along(jobs)
        for (origin, job), hours in zip(pairwise(jobs), legs, strict=True):
            state.known_legs[crew.mode, 0.0, origin, job] = hours


class Route:
    """One crew's steps from now on, to which jobs are added one at a time.

    If the crew has begun a repair, that is the first step.

    Args:
        state: How the repairs stand.
        crew: The crew.
        delay: How much longer than estimated the repair takes that has begun, if one has.
        opens: When roads and sites really open, by the hour at which they are expected to.

    Attributes:
        steps: The jobs taken so far.
        clock: When the crew is free for the next job.
        trip: The job that the crew is travelling to or waiting at, which it may still give up.
        stock: What it still carries after `steps`.
    """

    def __init__(
        self,
        state: RepairState,
        crew: Crew,
        delay: Delay = ON_TIME,
        opens: Mapping[float, float] | None = None,
    ) -> None:
        self.crew = crew
        self._state = state
        self._opens = opens or {}
        self._openings = {at: self._opens.get(at, at) for at in openings(state.scenario, crew.mode)}
        self._travel: dict[float, Travel] = {}
        self.stock = state.stock(crew)
        self.steps: list[Step] = []
        self.clock = state.free_from(crew)
        self.trip: Work | None = state.current_work(crew)
        self._place: str | None = None if state.scenario.dispatch else crew.depot
        if self.trip and self.trip.failure in state.repairing:
            self.add(self._going_on(self.trip, state.finish_hours, delay))

    @property
    def position(self) -> Position:
        """Where the crew is now, before it takes any job."""
        start = self._state.last_stop(self.crew)
        trip = self.trip
        if trip is None or self._has_been_elsewhere(trip):
            return start
        gone = working_hours(self.crew, trip.depart_hours, self._state.hour)
        travel = self._travel_at(trip.depart_hours)
        return travel.on_the_way(start, trip.failure, gone, self._hours_left(trip))

    def diversion(self, jobs: Sequence[str]) -> Diversion | None:
        """Return the diversion of a crew whose new orders, `jobs`, turn it away from its trip.

        The result is None if it is not on a trip, or if `jobs` begin with the job that it is going
        to.
        """
        if self.trip is None or (jobs and jobs[0] == self.trip.failure):
            return None
        return Diversion(crew=self.crew.id, hour=self._state.hour, position=self.position)

    def leg_hours(self, jobs: Sequence[str], depart_hours: float | None = None) -> Floats:
        """Return the travel hours to each of `jobs` as the next one; infinity with no way.

        The crew uses the roads that are open at `depart_hours`, or else as soon as it is free.
        """
        travel = self._travel_at(self.clock if depart_hours is None else depart_hours)
        if self._place is not None:
            hours: Floats = travel.hours([self._place], jobs)[0]
            return hours
        hours = travel.hours_from(self.position, jobs)
        if self.trip and self.trip.failure in jobs:
            hours[jobs.index(self.trip.failure)] = self._hours_left(self.trip)
        return hours

    def has_supplies_for(self, job: str) -> bool:
        uses = self._state.scenario.failure[job].uses
        return all(self.stock[item] >= number for item, number in uses.items())

    def next_step(
        self,
        job: str,
        finish_hours: Mapping[str, float],
        delay: Delay = ON_TIME,
        leg: float | None = None,
    ) -> Step | None:
        """Return the step if the crew did `job` next, or None if it lacks a way or the supplies.

        Args:
            job: The failure's id.
            finish_hours: When other jobs end. The crew waits at the site for those `job` is after.
            delay: How much longer than estimated the trip and the repair take.
            leg: The travel hours, for a caller that has them. The crew then sets off at once.
        """
        if not self.has_supplies_for(job):
            return None
        if self.trip and self.trip.failure == job:
            return self._going_on(self.trip, finish_hours, delay)
        free_hours = self._state.after_absence(self.crew.id, self.clock)
        legs = self._ways_to(job, free_hours) if leg is None else {free_hours: leg}
        trips = [
            (after_work(self.crew, depart, hours * delay.trip), depart)
            for depart, hours in legs.items()
            if math.isfinite(hours)
        ]
        if not trips:
            return None
        arrive, depart = min(trips)
        finish = self._after_repair(job, arrive, finish_hours, delay)
        return Step(self.crew.id, job, depart, arrive, finish)

    def add(self, step: Step) -> None:
        """Append a step from `next_step`, and take the supplies that it uses from the stock."""
        self.steps.append(step)
        if uses := self._state.scenario.failure[step.failure].uses:
            self.stock -= Counter(uses)
        self.restart(step.failure, step.finish_hours)

    def restart(self, place: str, clock: float) -> None:
        """Go on from another place and hour, as when the past is timed again."""
        self._place = place
        self.clock = clock
        self.trip = None

    def _ways_to(self, job: str, free_hours: float) -> dict[float, float]:
        """Return the travel hours to a job, by the hour of departure.

        The departures are `free_hours`, and each later hour at which a road opens.
        """
        departures = [free_hours, *(hour for hour in self._openings.values() if hour > free_hours)]
        return {hour: self._leg_to(job, hour) for hour in departures}

    def _leg_to(self, job: str, depart_hours: float) -> float:
        """Return the travel hours to a job for a departure at that hour, cached where possible."""
        if self._place is None:
            return float(self.leg_hours([job], depart_hours)[0])
        key = (self.crew.mode, self._last_opening(depart_hours), self._place, job)
        if key not in self._state.known_legs:
            self._state.known_legs[key] = float(self.leg_hours([job], depart_hours)[0])
        return self._state.known_legs[key]

    def _last_opening(self, hour: float) -> float:
        """Return the hour at which the last road that is open by `hour` was expected to open."""
        return max((at for at, opens in self._openings.items() if opens <= hour), default=0.0)

    def _after_repair(
        self, job: str, arrive_hours: float, finish_hours: Mapping[str, float], delay: Delay
    ) -> float:
        """Return when a job ends if the crew arrives at `arrive_hours`, with waits and rests."""
        failure = self._state.scenario.failure[job]
        opens = self._opens.get(failure.accessible_from_hours)
        return after_repair(self.crew, failure, arrive_hours, finish_hours, delay.repair, opens)

    def _travel_at(self, hour: float) -> Travel:
        """Return how the crew travels on the roads that are open at this hour."""
        since = self._last_opening(hour)
        if since not in self._travel:
            self._travel[since] = travel_by(self._state.scenario, self.crew.mode, since)
        return self._travel[since]

    def _has_been_elsewhere(self, trip: Work) -> bool:
        """Return whether the crew has ended another job since it set off on this trip."""
        finished = self._state.finished_by(self.crew.id)
        return any((work.finish_hours or 0) > trip.depart_hours for work in finished)

    def _hours_left(self, trip: Work) -> float:
        """Return the travel hours that are left of a trip under way, without rests."""
        return working_hours(self.crew, self._state.hour, trip.arrive_hours)

    def _going_on(self, work: Work, finish_hours: Mapping[str, float], delay: Delay) -> Step:
        """Return the step of the job that is under way. One that is overdue ends now."""
        now, arrive = self._state.hour, work.arrive_hours
        if delay.trip != 1 and arrive > now:
            arrive = after_work(self.crew, now, self._hours_left(work) * delay.trip)
        finish = max(now, self._after_repair(work.failure, arrive, finish_hours, delay))
        return Step(self.crew.id, work.failure, work.depart_hours, arrive, finish)
