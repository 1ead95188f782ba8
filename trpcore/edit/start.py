"""Setting the start time and the time zone, and what that does to the times already entered."""

from collections.abc import Callable
from datetime import datetime

from trpcore.edit.base import Edit
from trpcore.model import Crew, Failure, InputError, MatrixTransport, RoadTransport, Scenario, Zone
from trpcore.model.crews import Transport
from trpcore.model.presentation import Presentation
from trpcore.model.words import count

_DAY_HOURS = 24

_Move = Callable[[float], float]


def set_start(
    scenario: Scenario,
    start: datetime | None,
    time_zone: str | None = None,
    *,
    keep_dates: bool = True,
) -> Edit:
    """Set what the clocks show at hour 0.

    A first start, or taking it away, changes no hours. When a start is changed, a shift that was
    given by the time of day keeps that time, and lengths such as SLAs and batteries stay lengths.

    Saved options (`scenario.variants`) are not changed. A date or a shift inside one keeps its
    hours from the start, so it moves with the start whatever `keep_dates` says. Set the start
    before making such an option, or change it on the dashboard, which also adjusts the options.

    Args:
        scenario: The scenario to change.
        start: The local date and time, or None to go back to plain hours.
        time_zone: A name such as "Pacific/Auckland". By default, the one that is set.
        keep_dates: Whether sites, roads, mains and crews keep the dates on which they open, are
            back or begin. If not, they move with the start.

    Raises:
        InputError: If dates are to be kept, and the repairs have begun.
    """
    old = scenario.presentation
    new = old.replace(start=start, time_zone=time_zone or old.time_zone)
    changed = scenario.replace(presentation=new)
    if start is None:
        zone_only = f"The time zone is now {new.time_zone}."
        return Edit(changed, ("Times are in hours again." if old.start else zone_only,))
    notes = [f"The plan starts on {start:%a} {start.day} {start:%b %Y at %H:%M}, {new.time_zone}."]
    if old.start is None or new == old:
        return Edit(changed, tuple(notes))

    passed = []

    def move(hours: float) -> float:
        moved = _on_the_same_date(old, new, hours) if keep_dates and hours else hours
        if moved < 0:
            passed.append(hours)
        return max(0.0, moved)

    if (dispatch := scenario.dispatch) and keep_dates:
        begun = dispatch.hour or dispatch.reports
        if begun and _on_the_same_date(old, new, dispatch.hour) != dispatch.hour:
            raise InputError(
                "the repairs have begun, and all that was reported counts from the start. "
                "Move the other times with it, or press Start over on Dispatch first."
            )
    changed = _with_times_moved(changed, move)
    briefed = list(scenario.briefed)
    if keep_dates:
        briefed = [
            each.with_times_moved(lambda hours: max(0.0, _on_the_same_date(old, new, hours)))
            for each in briefed
        ]
    crews = [_with_shift_kept(crew, old, new, keep_dates) for crew in changed.crews]
    changed = changed.replace(crews=crews, briefed=briefed)
    if has_dates(scenario):
        notes.append(
            "The other times keep their dates." if keep_dates else "The other times move with it."
        )
    if passed:
        notes.append(
            f"The start has passed {count(len(passed), 'other time')}, now set to the start."
        )
    if any(map(has_daily_shift, crews)):
        notes.append("Shifts keep their times of day.")
    return Edit(changed, tuple(notes))


def has_dates(scenario: Scenario) -> bool:
    """Return whether anything but the start is shown as a date, which a new start could move."""
    if scenario.presentation.start is None:
        return False
    if (dispatch := scenario.dispatch) and (dispatch.hour or dispatch.reports):
        return True
    # Doubling changes every time but hour 0, so it shows whether there is any other.
    return _with_times_moved(scenario, lambda hours: 2 * hours) != scenario


def _on_the_same_date(old: Presentation, new: Presentation, hours: float) -> float:
    """Return the hours after the new start at which the clocks show what they did at `hours`."""
    time = old.clock(hours)
    if time is None:
        return hours
    return hours + round(60 * (new.hours_at(time.replace(tzinfo=None)) - old.hours_at(time))) / 60


def _with_times_moved(scenario: Scenario, move: _Move) -> Scenario:
    """Return the scenario with `move` applied to each time that is shown as a date."""
    return scenario.replace(
        failures=[_moved_failure(failure, move) for failure in scenario.failures],
        zones=[_moved_zone(zone, move) for zone in scenario.zones],
        crews=[
            c.replace(available_from_hours=move(c.available_from_hours)) for c in scenario.crews
        ],
        transport={mode: _moved_transport(way, move) for mode, way in scenario.transport.items()},
    )


def _moved_zone(zone: Zone, move: _Move) -> Zone:
    """Return the zone with `move` applied to the hour at which its mains return."""
    if zone.mains_out_until_hours is None:
        return zone
    return zone.replace(mains_out_until_hours=move(zone.mains_out_until_hours))


def _moved_failure(failure: Failure, move: _Move) -> Failure:
    """Return the failure with `move` applied to each hour that counts from the start."""
    times = {"accessible_from_hours": failure.accessible_from_hours}
    if failure.until_hours is not None:
        times["until_hours"] = failure.until_hours
    if not failure.is_power_cut:  # That begins when the batteries are flat, which is a length.
        times["from_hours"] = failure.from_hours
    moved = {field: move(hours) for field, hours in times.items()}
    return failure if moved == times else failure.replace(**moved)


def _moved_transport(way: Transport, move: _Move) -> Transport:
    """Return the transport with `move` applied to the hours of its closures or later tables."""
    if isinstance(way, RoadTransport) and way.closures:
        closures = [each.replace(until_hours=move(each.until_hours)) for each in way.closures]
        return way.replace(closures=closures)
    if isinstance(way, MatrixTransport) and way.later:
        # Of the tables that are in force by the new start, the last one holds.
        in_order = sorted(way.later, key=lambda table: table.from_hours)
        tables = {move(table.from_hours): table for table in in_order}
        return way.replace(later=[t.replace(from_hours=hours) for hours, t in tables.items()])
    return way


def has_daily_shift(crew: Crew) -> bool:
    """Return whether the crew's shift was given by its times of day."""
    shift = crew.shift
    if shift is None or shift.start_hours is None:
        return False
    return round(shift.work_hours + shift.rest_hours, 6) == _DAY_HOURS


def _with_shift_kept(crew: Crew, old: Presentation, new: Presentation, keep_dates: bool) -> Crew:
    """Return the crew with its shift at the same time of day, or date, under a new start."""
    if crew.shift is None or crew.shift.start_hours is None or not (old.start and new.start):
        return crew
    hours = crew.shift.start_hours
    if has_daily_shift(crew):
        hours = (hours + (old.start - new.start).total_seconds() / 3600) % _DAY_HOURS
    elif keep_dates:
        hours = _on_the_same_date(old, new, hours)
    return crew.replace(shift=crew.shift.replace(start_hours=round(hours, 9)))
