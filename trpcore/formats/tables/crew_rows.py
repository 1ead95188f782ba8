"""From a table's row to a crew, for typed and uploaded tables alike."""

from collections.abc import Container, Sequence
from typing import Any

from trpcore.edit.base import Edit, fresh_ids
from trpcore.edit.crews import roster_note
from trpcore.edit.modes import goes_by_road, usual_transport
from trpcore.edit.names import Cells, Names, UnknownNameError, skill_reader, split
from trpcore.edit.revision import revise
from trpcore.formats.tables.column_lists import CREWS
from trpcore.formats.tables.records import OddRowError
from trpcore.formats.tables.supplies import read_supplies, supplies_cell
from trpcore.model import Crew, DirectTransport, InputError, RoadTransport, Scenario
from trpcore.model.disaster import GENERATOR
from trpcore.model.presentation import Presentation
from trpcore.model.shift_times import read_shift, shift_times, split_shift
from trpcore.model.words import listing


class CrewRows:
    """Turns rows into crews of one scenario, and adds the modes of transport that they need."""

    def __init__(self, scenario: Scenario, typed_ids: Container[str]) -> None:
        """Get ready to read one table. A crew without an id gets one that is not in `typed_ids`."""
        self.modes = dict(scenario.transport)
        self.notes: list[str] = []
        self._scenario = scenario
        self._fresh = fresh_ids("crew-", typed_ids)
        self._nodes = Names.of_nodes(scenario.network)
        self._failures = Names("failure", dict.fromkeys(scenario.failure))
        self._skills = skill_reader(scenario)
        self._stated: dict[str, dict[str, float]] = {}

    def crew(self, cells: Cells) -> Crew:
        """Return the row's crew. Of a known crew, a field that has no column keeps its value."""
        try:
            depot = self._nodes.find(cells["depot"])
        except UnknownNameError as error:
            raise OddRowError(error.problems) from None
        name, first = cells.get("id") or next(self._fresh), split(cells.get("first"))
        if first and not self._scenario.failures:
            # Failures may name crews, so one of the two tables has to be able to come first.
            self.notes.append(
                f"{name} cannot start with {listing(first)} yet. "
                "Load this table again after the failures."
            )
            first = []
        old = self._scenario.crew.get(cells.get("id") or "")
        named = {
            "skills": self._skills(cells.get("skills")),
            "first": [self._failures.find(job) for job in first],
        }
        given = CREWS.fields(cells) | {key: value for key, value in named.items() if key in cells}
        given |= {"shift": self._shift(cells, old), "carries": _carried(cells, old)}
        own = {"id": name, "depot": depot, "mode": self._mode(cells, old)}
        crew = Crew.from_dict(dict(old or ()) | given | own)
        return self._on_daily_shift(crew, cells)

    def roster(self, crews: Sequence[Crew]) -> Edit:
        """Return the scenario with these crews in the place of its own."""
        notes = [roster_note(self._scenario, crews), *self.notes]
        if self._scenario.crew.keys() - {crew.id for crew in crews}:
            notes.append("Crews that the table does not list are removed.")
        return revise(self._scenario, notes, crews=crews, transport=self.modes)

    def _shift(self, cells: Cells, old: Crew | None) -> dict[str, Any] | None:
        """Return the fields of the crew's shift, or None if it has no shift.

        The row's cells override the shift of `old`, the crew that it updates. If the row gives
        hours of work but none of rest, the crew rests for the remainder of 24 hours.
        """
        shift = dict(old.shift if old and old.shift else ()) | CREWS.fields(cells, within="shift")
        work = shift.get("work_hours")
        is_cleared = "daily_shift" in cells and not cells["daily_shift"]
        if work is None or (is_cleared and "work_hours" not in cells):
            return None
        if cells.get("work_hours") and cells.get("rest_hours") is None:
            shift["rest_hours"] = max(0, 24 - work)
        return shift

    def _on_daily_shift(self, crew: Crew, cells: Cells) -> Crew:
        """Return the crew with the row's shift times, which override its hours of work and rest."""
        text, presentation = cells.get("daily_shift"), self._scenario.presentation
        if not text or (presentation.start is None and cells.get("rest_hours") is not None):
            return crew
        daily = read_shift(*split_shift(text), presentation)
        stated = dict(crew.shift or ()) | CREWS.fields(cells, within="shift")
        changed = crew.replace(shift=stated | daily.model_dump(exclude_unset=True))
        if shift_times(changed, presentation) == shift_times(crew, presentation):
            return crew
        if crew.shift and cells.get("rest_hours") is not None:
            self.notes.append(f"{crew.id} works {text}, whatever the hours beside that say.")
        return changed

    def _mode(self, cells: Cells, old_crew: Crew | None) -> str:
        """Return the row's transport mode, and add or update that mode in `modes`."""
        typed = cells.get("mode", old_crew and old_crew.mode) or next(iter(self.modes), "truck")
        mode = next(iter(Names("mode", dict.fromkeys(self.modes)).matches(typed)), typed)
        given = {key: cells[key] for key in ("speed_kmh", "detour") if cells.get(key) is not None}
        stated = self._stated.setdefault(mode, {})
        if any(stated.setdefault(key, value) != value for key, value in given.items()):
            raise InputError(f'"{mode}" has another speed or detour above. Name a second mode.')
        old = self.modes.get(mode) or self._on_known_roads(mode)
        if isinstance(old, RoadTransport) and given.keys() == {"speed_kmh"}:
            if old.speed_kmh != given["speed_kmh"]:
                self.modes[mode] = old.replace(**given)
                self.notes.append(f'Travel by "{mode}" now goes at {given["speed_kmh"]:g} km/h.')
        elif old is None or given:
            new = (old if isinstance(old, DirectTransport) else usual_transport(mode)).replace(
                **given
            )
            if new != old:
                self.modes[mode] = new
                how = "now goes" if "speed_kmh" in stated or old else "is new, and assumed to go"
                self.notes.append(
                    f'Travel by "{mode}" {how} at {new.speed_kmh:g} km/h, '
                    f"with a detour factor of {new.detour:g}."
                )
                if isinstance(old, RoadTransport) and old.closed_until():
                    self.notes.append(
                        f'With a detour factor, "{mode}" goes straight, past every closed road.'
                    )
        return mode

    def _on_known_roads(self, mode: str) -> RoadTransport | None:
        """Give a new mode that goes by road the transport of a mode that has closed roads.

        That transport is added to `modes` and returned. The result is None if no mode has closed
        roads, or if `mode` does not go by road.
        """
        for other, roads in self._scenario.transport.items():
            if isinstance(roads, RoadTransport) and roads.closed_until() and goes_by_road(mode):
                self.modes[mode] = roads
                self.notes.append(f'Travel by "{mode}" is new, and goes as by "{other}".')
                return roads
        return None


def derived_cells(crew: Crew, presentation: Presentation) -> dict[str, Any]:
    """Return the cells of a crew's row that are not simply its attributes."""
    times, others = shift_times(crew, presentation), dict(crew.carries)
    return {
        "daily_shift": times and "-".join(times),
        "generators": others.pop(GENERATOR, None),
        "carries": supplies_cell(others),
    }


def _carried(cells: Cells, old: Crew | None) -> dict[str, int]:
    """Return the count of each item that the crew carries, from "carries" and "generators".

    If the row lacks one of these columns, the crew keeps what `old` had for it.
    """
    carried = dict(old.carries) if old else {}
    if "carries" in cells:
        carried = {item: number for item, number in carried.items() if item == GENERATOR}
    if "generators" in cells:
        carried.pop(GENERATOR, None)
    if (generators := cells.get("generators")) is not None:
        if generators < 0 or generators != int(generators):
            raise InputError(f"it has {generators:g} generators. Give a whole number, 0 or more.")
        if generators:
            carried[GENERATOR] = int(generators)
    return carried | read_supplies(cells.get("carries"))
