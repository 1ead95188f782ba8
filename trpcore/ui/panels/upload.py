"""Uploading files. Each is previewed before it changes anything, and several are taken in turn."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import streamlit as st

from trpcore.damage.state import DispatchState
from trpcore.edit import Edit, new_scenario
from trpcore.figures.maps.network import network_scene
from trpcore.figures.maps.progress import progress_scene
from trpcore.formats import File, Guesses, Reading, read
from trpcore.formats.batches import Batch, in_batches
from trpcore.formats.naming import scenario_name
from trpcore.formats.parsing.files import UploadedFile
from trpcore.model import Scenario, TrpError
from trpcore.model.times import NoStartError
from trpcore.model.words import count, listing
from trpcore.ui.maps import show_map
from trpcore.ui.panels.corrections import Corrections, in_page_words
from trpcore.ui.panels.upload_start import UploadStart
from trpcore.ui.reruns import entered, session_id
from trpcore.ui.text import note, say
from trpcore.ui.widgets import action_button, is_dark
from trpcore.ui.workspace import Workspace, current_workspace

NEW_FAILURES = "new failures"
"""The field on Dispatch, whose tickets and hazards count from the present hour."""

_LABELS = {
    "scenario": "Open your own file",
    "network": "The files of a network: tables, maps or a workbook",
    "hazard": "A hazard map, or a table of failures",
    "services": "A table of VNs, or a services file",
    "crews": "A table of crews, or of closed roads",
    "matrix": "A road network, or travel times",
    NEW_FAILURES: "A ticket table, or a hazard map",
}
_NOUNS = {"virtual_networks": "VN", "nodes_without_coordinates": ""}
_CONTENTS = {
    "scenario": "A scenario with",
    "network": "A network with",
    "hazard": "A hazard map with",
    "roads": "A road map with",
    "matrix": "Travel times for",
}


@dataclass
class _Upload:
    """The files of one preview. The uploader is emptied as soon as their bytes are kept here."""

    files: Sequence[File]
    kind: str | None
    corrections: Corrections
    field: str
    """The field that they were dropped on, whose page shows the preview."""
    waiting: Sequence[Batch]
    start: UploadStart
    confirmed: bool = False
    """Whether the button of this very preview has been pressed, and that is still to act on."""

    @property
    def names(self) -> list[str]:
        return [file.label for file in self.files]

    @property
    def waiting_names(self) -> list[str]:
        return [file.label for batch in self.waiting for file in batch.files]

    def confirm(self) -> None:
        self.confirmed = True


@dataclass
class _Uploads:
    """The state of one browser tab's uploads.

    Streamlit can interrupt a run at any access to the session state. Keeping these fields in one
    plain object lets them be changed together.

    Attributes:
        shown: The upload whose preview is open.
        drops: How many times files were dropped. It is in the uploader's key, to empty that.
    """

    shown: _Upload | None = None
    drops: int = 0

    def go_on(self, workspace: Workspace, field: str, batches: Sequence[Batch]) -> None:
        """Set `shown` to the first batch, with the others waiting, or to None if there is none."""
        if batches:
            (files, kind), *waiting = batches
            corrections = Corrections(files, kind, workspace.repository)
            self.shown = _Upload(
                files, kind, corrections, field, waiting, UploadStart.beside(workspace.scenario)
            )
        else:
            self.shown = None


@dataclass(frozen=True)
class _Preview:
    """What the files would make: a new scenario, or a change to the open one."""

    reading: Reading
    preview: Edit
    command: Callable[[Scenario], Edit] | None = None
    """What adds the files to the scenario as it will be by then. None for a new scenario."""
    again: bool = False
    """Whether the files are read once more later, as they name failures that are not in yet."""


def file_drop(workspace: Workspace, field: str) -> None:
    """Show a field for files of any kind, and their preview. `field` is the kind to expect."""
    file_field(workspace, field)
    show_preview(workspace, field)


def file_field(workspace: Workspace, field: str) -> None:
    """Show the upload field without the preview. `field` is the kind of file to expect.

    Dialogs cannot nest, so a caller in a dialog must close it once `has_preview` is true.
    """
    uploads = _uploads()
    drops = uploads.drops
    key = f"upload {field} {session_id()} {drops}"

    def take() -> None:
        files = [UploadedFile(each.name, each.getvalue()) for each in entered(key) or ()]
        with workspace.lock:
            if files and uploads.drops == drops:  # An overlapping run gets the same files.
                expected = "hazard" if field == NEW_FAILURES else field
                uploads.go_on(workspace, field, in_batches(files, expected))
                uploads.drops += 1

    st.file_uploader(_LABELS[field], accept_multiple_files=True, key=key, on_change=take)


def has_preview(field: str) -> bool:
    """Return whether files that were dropped on this field wait for an answer."""
    upload = _uploads().shown
    return upload is not None and upload.field == field


def show_preview(workspace: Workspace, field: str) -> None:
    """Open the preview of the files that were dropped on this field, if there are any."""
    uploads = _uploads()
    if uploads.shown and uploads.shown.field == field:
        _preview(workspace, uploads, uploads.shown)


def _uploads() -> _Uploads:
    """Return the state of this tab's uploads, which is made on first use."""
    uploads: _Uploads = st.session_state.setdefault("uploads", _Uploads())
    return uploads


def _give_up() -> None:
    """Discard the dismissed upload and any that wait behind it.

    If any were waiting, a warning names all the files that were not read.
    """
    uploads = _uploads()
    upload = uploads.shown
    uploads.shown = None
    if upload and upload.waiting:
        names = listing([*upload.names, *upload.waiting_names])
        current_workspace().message = (f"Not read: {names}. Drop them again to go on.", "warning")


@st.dialog("What the file holds", width="large", on_dismiss=_give_up)
def _preview(workspace: Workspace, uploads: _Uploads, upload: _Upload) -> None:
    """Show the dialog with the files' map, summary and corrections, and act on its button."""
    guesses = upload.corrections.guesses()
    outcome, problem = None, ""
    try:
        outcome = _read_upload(workspace.scenario, upload, guesses)
    except NoStartError as error:
        problem = "" if upload.start.wanted_for else str(error)
    except TrpError as error:
        problem = str(error)
    # A press is acted on here, so that a correction which was typed just before it counts.
    with workspace.lock:
        confirmed = upload.confirmed and uploads.shown is upload
        upload.confirmed = False
        if confirmed and outcome:
            _accept(workspace, uploads, upload, outcome)
    if confirmed or uploads.shown is not upload:
        st.rerun()
    if outcome is None and upload.corrections.drop_stale(guesses):
        st.rerun()

    with st.container():  # Always there, so that the fields below keep their place.
        if guesses.excerpts:
            upload.corrections.show_columns(guesses)
    if guesses.excerpts:
        picture, fields, side = st.columns([4, 4, 5])
    else:
        picture, side = st.columns([3, 2])
        fields = side
    with picture:
        if outcome:
            _preview_map(
                outcome.preview.scenario, upload, height_px=340 if guesses.excerpts else 440
            )
        elif problem:
            note(in_page_words(problem, guesses), "error")
            say("Your scenario is untouched.")
        else:
            note(
                f'The table has times on the clock, such as "{upload.start.wanted_for}". '
                "Say when the plan starts, and they will be counted from then."
            )
    with side, st.container():
        say(listing(upload.names), "title")
        if upload.waiting:
            _still_to_come(workspace, uploads, upload)
        if upload.start.wanted_for:
            upload.start.show_fields(upload.corrections.key)
        if outcome:
            _summary(outcome, upload, guesses)
    with fields:
        doubts = " ".join(outcome.reading.warnings) if outcome else problem
        upload.corrections.show_fields(guesses, doubts)


def _read_upload(scenario: Scenario, upload: _Upload, guesses: Guesses) -> _Preview:
    """Read the files, and return what they would make, without changing the workspace."""
    reading = read(upload.files, guesses, upload.kind)
    has_start = scenario.presentation.start is not None and reading.kind != "network"
    upload.start.wanted_for = None if has_start else reading.needs_start
    started = partial(_with_start, upload.start)
    if upload.field == NEW_FAILURES:
        add = partial(started, reading.as_new_failures)
        return _Preview(reading, add(scenario), add)
    if reading.scenario:
        return _Preview(reading, Edit(reading.scenario, ()))
    if reading.prepare and any(batch.kind == "failures" for batch in upload.waiting):
        prepare = partial(started, reading.prepare)
        added, notes = prepare(scenario)
        preview = Edit(added, (*notes, "First jobs follow once the failures are in."))
        return _Preview(reading, preview, prepare, again=True)
    apply = partial(started, reading.apply or partial(Edit, notes=()))
    if reading.network and (
        reading.kind == "network"
        or guesses.yes("own_network", "Use the file's own network", upload.kind != "services")
    ):
        name = scenario_name([file.name for file in upload.files], reading.network)
        return _Preview(reading, apply(new_scenario(reading.network, name)))
    return _Preview(reading, apply(scenario), apply)


def _with_start(
    start: UploadStart, command: Callable[[Scenario], Edit], scenario: Scenario
) -> Edit:
    """Give the scenario the start time that the upload needs, and then apply `command`."""
    started, start_notes = start.given_to(scenario)
    changed, notes = command(started)
    return Edit(changed, (*start_notes, *notes))


def _accept(workspace: Workspace, uploads: _Uploads, upload: _Upload, outcome: _Preview) -> None:
    """Open the files as a new scenario or add them to the open one, then preview the next batch.

    If they are refused, their preview stays open.
    """
    names = listing(f'"{name}"' for name in upload.names)
    if outcome.command is None:
        accepted = workspace.open(outcome.preview.scenario)
        if accepted:
            workspace.message = (f'Opened "{workspace.title}" from {names}.', "info")
    else:
        accepted = workspace.edit(partial(_with_first_note, f"Added {names}.", outcome.command))
    if accepted:
        upload.corrections.remember()
        waiting = list(upload.waiting)
        if outcome.again:
            waiting.append(Batch(upload.files, upload.kind))
        uploads.go_on(workspace, upload.field, waiting)


def _with_first_note(words: str, command: Callable[[Scenario], Edit], scenario: Scenario) -> Edit:
    """Apply `command`, and put `words` before the notes of its edit."""
    changed, notes = command(scenario)
    return Edit(changed, (words, *notes))


def _preview_map(scenario: Scenario, upload: _Upload, height_px: int) -> None:
    """Show a map of the scenario's network, or of its progress if the upload is new failures."""
    if upload.field == NEW_FAILURES:
        scene = progress_scene(DispatchState.of(scenario), dark=is_dark())
    else:
        scene = network_scene(scenario, dark=is_dark())
    show_map(scene, "Preview", key="preview", height_px=height_px)


def _still_to_come(workspace: Workspace, uploads: _Uploads, upload: _Upload) -> None:
    """Show the files that wait behind this one, with a button that skips to the next."""

    def skip() -> None:
        with workspace.lock:
            if uploads.shown is upload:
                uploads.go_on(workspace, upload.field, upload.waiting)

    with st.container(horizontal=True, vertical_alignment="center"):
        say(f"After this: {listing(upload.waiting_names)}.", "small")
        action_button("Skip to the next", skip, f"skip {upload.corrections.key}", type="tertiary")


def _contents(reading: Reading) -> str:
    """Return a sentence on what the files hold, such as "A list of 20 failures."."""
    counts = dict(reading.counts)
    if reading.network:
        counts = {"nodes": len(reading.network.nodes), "links": len(reading.network.links)} | counts
    nouns = {key: _NOUNS.get(key, key.replace("_", " ").removesuffix("s")) for key in counts}
    sizes = listing(count(counts[key], noun) for key, noun in nouns.items() if noun)
    return f"{_CONTENTS.get(reading.kind, 'A list of')} {sizes}."


def _summary(outcome: _Preview, upload: _Upload, guesses: Guesses) -> None:
    """Show what the files hold, the button that accepts them, and the warnings and changes."""
    reading, notes = outcome.reading, outcome.preview.notes
    say(_contents(reading))
    if upload.field == NEW_FAILURES:
        label = "Make these changes"
    elif outcome.command:
        label = "Add to this scenario"
    else:
        label = "Open as a new scenario"
    action_button(label, upload.confirm, f"accept {upload.corrections.key}", type="primary")
    if reading.warnings:
        warnings = "\n".join(f"• {warning}" for warning in reading.warnings)
        note(in_page_words(warnings, guesses), "warning")
    if notes:
        changes = "\n• ".join(["The changes, none of them made yet:", *notes])
        note(in_page_words(changes, guesses))
