"""Draws an editable table with Streamlit's data editor."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
import streamlit as st

from trpcore.edit.names import Cells
from trpcore.formats.tables.column_types import Column, Kind
from trpcore.model import Scenario
from trpcore.model.words import count
from trpcore.ui.reruns import entered, session_id
from trpcore.ui.tables.rows import TableSpec, title_of
from trpcore.ui.tables.sheet import TableState
from trpcore.ui.tables.times import shown_times
from trpcore.ui.text import note, say
from trpcore.ui.workspace import Workspace

_HOW_TO_TYPE_A_TIME = "Type Sat 07:00, 2023-02-18 07:00, or hours from the start"


def show_table(table: TableSpec, workspace: Workspace) -> None:
    """Show the table for the open scenario, and edit that as the visitor types."""
    state: TableState = st.session_state.setdefault(f"sheet-{table.name}", TableState(table))
    # A widget that was off the page has forgotten what was typed into it.
    state.refresh(workspace, force=_key(state) not in st.session_state)
    switch = f"more columns of {table.name}"
    scenario = workspace.scenario
    columns = table.entity.grid_columns
    usual = usual_columns(table, [*state.rows, *state.drafts], scenario)
    shown = [column.field for column in columns] if st.session_state.get(switch) else usual
    if state.columns and state.columns != shown:
        state.refresh(workspace, force=True)
    state.columns = shown
    key = _key(state)
    types = {column.field: _types(column, scenario)[0] for column in columns}
    rows = [shown_times(table.entity, cells, scenario) for cells in state.given]
    with st.container():  # Always there, so that the widget keeps its place and its cursor.
        if state.refusal:  # The page's own message is above the map, and may be out of sight.
            note(state.refusal, "error")
            state.refusal = None
    st.data_editor(
        pd.DataFrame(rows, columns=list(types)).astype(types),
        column_config={column.field: _config(column, scenario) for column in columns},
        column_order=shown,
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        alt=f"The {table.name}",
        key=key,
        on_change=lambda: state.submit(workspace, entered(key)),
    )
    waiting = f"{count(len(state.drafts), 'new row')} not added yet. " if state.drafts else ""
    how = "To delete a row, tick its left edge and press Delete."
    with st.container(horizontal=True, vertical_alignment="center"):
        say(f"{waiting}A new row needs {table.needs}. {how}", "small")
        if table.more and len(usual) < len(columns):
            st.toggle(table.more, key=switch)


def usual_columns(table: TableSpec, rows: Sequence[Cells], scenario: Scenario) -> list[str]:
    """Return the fields that are shown by default: the basic ones, and any that a row uses."""
    columns = table.entity.grid_columns
    groups = table.entity.groups_in_use(columns, rows)
    if scenario.presentation.start:
        groups.add("daily shifts")
        if all(row.get("daily_shift") or row.get("start_hours") is None for row in rows):
            groups.discard("shift starts")
    return [c.field for c in columns if not c.on_request or c.optional_group in groups]


def _key(state: TableState) -> str:
    """Return the widget's key. A new `version` changes it, so that Streamlit resets the widget."""
    return f"table-{state.table.name.replace(' ', '-')}-{session_id()}-{state.version}"


def _is_on_the_clock(column: Column, scenario: Scenario) -> bool:
    """Return whether a column holds times that are shown as dates, given a start time."""
    return column.kind is Kind.TIME and scenario.presentation.start is not None


def _types(column: Column, scenario: Scenario) -> tuple[str, Any]:
    """Return the column's type for pandas, and for Streamlit."""
    if column.kind is Kind.YES_NO:
        return "boolean", st.column_config.CheckboxColumn
    takes_words = column.kind is Kind.DISTANCE or _is_on_the_clock(column, scenario)
    if column.kind.is_number and not takes_words:
        return "float64", st.column_config.NumberColumn
    return "string", st.column_config.TextColumn


def _config(column: Column, scenario: Scenario) -> Any:
    """Return a column's entry for the `column_config` of Streamlit's data editor."""
    # The grid draws every title on the left, so numbers go there too.
    side = {"alignment": "left"} if column.kind.is_number else {}
    hint = column.help
    if _is_on_the_clock(column, scenario):
        hint = f"{hint}. {_HOW_TO_TYPE_A_TIME}"
    title = title_of(column, scenario)
    return _types(column, scenario)[1](title, help=hint, disabled=column.read_only, **side)
