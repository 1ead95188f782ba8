"""Converts a table's times between hours from the start and the dates that the user sees."""

from trpcore.edit.names import Cells
from trpcore.formats.tables.column_types import Column, Entity, Kind
from trpcore.model import InputError, Scenario
from trpcore.model.times import read_time


def shown_times(entity: Entity, cells: Cells, scenario: Scenario) -> Cells:
    """Return a row with its times as dates if the scenario has a start, and otherwise as hours.

    Where dates are shown, a time that equals its column's default is left empty.
    """
    presentation, shown = scenario.presentation, dict(cells)
    for column in _time_columns(entity):
        hours = cells[column.field]
        if presentation.start is None:
            shown[column.field] = None if isinstance(hours, str) else hours
        elif isinstance(hours, int | float):
            is_default = hours == entity.default(column)
            shown[column.field] = None if is_default else presentation.when(hours)
    return shown


def typed_times(entity: Entity, cells: Cells, scenario: Scenario) -> Cells:
    """Return typed cells with their dates and times of day as hours."""
    presentation, read = scenario.presentation, dict(cells)
    now = scenario.dispatch.hour if scenario.dispatch else 0.0
    for column in _time_columns(entity):
        text = cells.get(column.field)
        if not isinstance(text, str):
            continue
        hours = read_time(text, presentation, now_hours=now)
        if hours < 0 and not column.signed:
            start = presentation.moment(0)
            raise InputError(f'"{text}" is before the start, {start}. Give a later time.')
        read[column.field] = hours
    return read


def _time_columns(entity: Entity) -> list[Column]:
    return [column for column in entity.grid_columns if column.kind is Kind.TIME]
