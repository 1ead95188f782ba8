"""Any file, previewed before it changes anything. Several are taken in turn."""

from collections.abc import Sequence
from dataclasses import dataclass

import streamlit as st

from trpcore.edit import Edit, new_scenario
from trpcore.figures.maps.network import network_scene
from trpcore.formats import File, Guesses, Reading, read
from trpcore.formats.batches import Batch, in_batches
from trpcore.formats.naming import scenario_name
from trpcore.model import Scenario, TrpError
from trpcore.model.words import count, listing
from trpcore.ui.maps import show_map
from trpcore.ui.panels.corrections import Corrections
from trpcore.ui.text import note, say
from trpcore.ui.widgets import is_dark
from trpcore.ui.workspace import Workspace, current_workspace

_LABELS = {
    "scenario": "Open your own file",
    "network": "A network file, or a nodes-and-links pair",
    "hazard": "A hazard map, or a table of failures",
    "services": "A table of VNs, or a services file",
    "crews": "A table of crews",
    "matrix": "A road network, or travel times",
}
_NOUNS = {"virtual_networks": "VN", "nodes_without_coordinates": ""}


@dataclass
class _Upload:
    """The bytes are kept here, because the uploader is emptied as soon as it has them."""

    files: Sequence[File]
    kind: str | None
    corrections: Corrections
    field: str
    """The kind of the field that it was dropped on, which shows the preview."""
    waiting: Sequence[Batch]

    @property
    def waiting_names(self) -> list[str]:
        return [file.name for batch in self.waiting for file in batch.files]


@dataclass(frozen=True)
class _Outcome:
    """What the files would make: a new scenario, or an edit of the open one."""

    reading: Reading
    edit: Edit
    is_new: bool
    again: bool = False
    """Only a part is added now. The rest refers to failures that are still to come."""


def file_drop(workspace: Workspace, kind: str) -> None:
    """Takes a file of any kind. `kind` is the one that the page expects."""
    key = f"upload {kind} {st.session_state.get('uploads', 0)}"

    def take() -> None:
        if files := [File(each.name, each.getvalue()) for each in st.session_state[key]]:
            _go_on(workspace, kind, in_batches(files, kind))
            st.session_state.uploads = st.session_state.get("uploads", 0) + 1

    st.file_uploader(_LABELS[kind], accept_multiple_files=True, key=key, on_change=take)
    upload = st.session_state.get("upload")
    if upload and upload.field == kind:
        _preview(workspace, upload)


def _go_on(workspace: Workspace, field: str, batches: Sequence[Batch]) -> None:
    """Preview the first of the batches, if any is left."""
    if batches:
        (files, kind), *waiting = batches
        corrections = Corrections(files, kind, workspace.repository)
        st.session_state.upload = _Upload(files, kind, corrections, field, waiting)
    else:
        st.session_state.pop("upload", None)


def _give_up() -> None:
    """The files that were waiting go too, and the user may not have meant them to."""
    if (upload := st.session_state.pop("upload", None)) and upload.waiting:
        names = listing([*(file.name for file in upload.files), *upload.waiting_names])
        current_workspace().message = (f"Not read: {names}. Drop them again to go on.", "warning")


@st.dialog("What the file holds", width="large", on_dismiss=_give_up)
def _preview(workspace: Workspace, upload: _Upload) -> None:
    guesses = upload.corrections.guesses()
    picture, side = st.columns([3, 2])
    side_top, side_rest = side.container(), side.container()
    with side_top:
        say(listing(file.name for file in upload.files), "title")
        if upload.waiting:
            _still_to_come(workspace, upload)
    try:
        outcome = _outcome(workspace.scenario, upload, guesses)
    except TrpError as error:
        if upload.corrections.drop_stale(guesses):
            st.rerun()
        in_doubt = True
        with picture:
            note(str(error), "error")
            say("Your scenario is untouched.")
            upload.corrections.show_rows(guesses)
    else:
        in_doubt = bool(outcome.reading.warnings or upload.corrections.values)
        with picture:
            show_map(
                network_scene(outcome.edit.scenario, dark=is_dark()),
                "Preview",
                key="preview",
                height_px=300 if guesses.excerpts else 440,
            )
            upload.corrections.show_rows(guesses)
        with side_top:
            _summary(workspace, outcome, upload)
    with side_rest:
        upload.corrections.show_fields(guesses, expanded=in_doubt)


def _still_to_come(workspace: Workspace, upload: _Upload) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        say(f"After this: {listing(upload.waiting_names)}.", "small")
        if st.button("Skip to the next", type="tertiary"):
            _go_on(workspace, upload.field, upload.waiting)
            st.rerun()


def _outcome(scenario: Scenario, upload: _Upload, guesses: Guesses) -> _Outcome:
    reading = read(upload.files, guesses, upload.kind)
    if reading.scenario:
        return _Outcome(reading, Edit(reading.scenario, ()), is_new=True)
    if reading.prepare and any(batch.kind == "failures" for batch in upload.waiting):
        added, notes = reading.prepare(scenario)
        notes = (*notes, "First jobs follow once the failures are in.")
        return _Outcome(reading, Edit(added, notes), is_new=False, again=True)
    is_new = reading.kind == "network"
    if reading.network and not is_new:
        is_new = guesses.yes("own_network", "Use the file's own network", upload.kind != "services")
    if reading.network and is_new:
        name = scenario_name((file.name for file in upload.files), reading.network)
        scenario = new_scenario(reading.network, name)
    return _Outcome(
        reading, reading.apply(scenario) if reading.apply else Edit(scenario, ()), is_new
    )


def _summary(workspace: Workspace, outcome: _Outcome, upload: _Upload) -> None:
    reading, edit = outcome.reading, outcome.edit
    counts = dict(reading.counts)
    if reading.network:
        counts = {"nodes": len(reading.network.nodes), "links": len(reading.network.links)} | counts
    nouns = {key: _NOUNS.get(key, key.replace("_", " ").removesuffix("s")) for key in counts}
    sizes = listing(count(counts[key], noun) for key, noun in nouns.items() if noun)
    say(f"{reading.kind.capitalize()} ({reading.format}){': ' if sizes else ''}{sizes}.")
    if st.button(
        "Open as a new scenario" if outcome.is_new else "Add to this scenario", type="primary"
    ):
        if outcome.is_new:
            workspace.open(edit.scenario)
        else:
            workspace.edit(lambda _: edit)
        upload.corrections.remember()
        again = [Batch(upload.files, upload.kind)] * outcome.again
        _go_on(workspace, upload.field, [*upload.waiting, *again])
        st.rerun()
    if edit.notes:
        note("\n• ".join(["The changes, none of them made yet:", *edit.notes]))
    if reading.warnings:
        note("\n".join(f"• {warning}" for warning in reading.warnings), "warning")
