"""One tab's view of a visitor's work: the open scenario, the commands that change it, and undo."""

import secrets
import threading
import time
from collections.abc import Callable, Iterator, MutableSequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial, wraps
from typing import Any, Concatenate, Literal, ParamSpec, TypeVar

import streamlit as st

from trpcore.edit import Edit
from trpcore.edit.undoing import restored
from trpcore.model import InputError, Scenario, TrpError
from trpcore.model.difference import Difference
from trpcore.model.errors import ConflictError
from trpcore.model.variants import Variant
from trpcore.model.words import count
from trpcore.store.access import Access, Standing
from trpcore.store.database import StoreError
from trpcore.store.drafts import OptionDraft, check_fits_an_option, open_draft
from trpcore.store.history import History, UndoStep, is_from_a_solve
from trpcore.store.links import DeadLinkError, Links, new_token
from trpcore.store.repository import OWNER, ScenarioRepository, is_shared_key
from trpcore.store.revisions import Command as Command
from trpcore.store.revisions import DeletedError, SavedScenario
from trpcore.store.visitors import repository_of
from trpcore.ui import live
from trpcore.ui.addresses import opening_file
from trpcore.ui.comparisons import Comparisons
from trpcore.ui.cookies import link_tokens
from trpcore.ui.identity import visitor_token
from trpcore.ui.registry import Background
from trpcore.ui.resuming import scenario_for_new_tab, scenario_to_return_to
from trpcore.ui.text import Level

ADDRESS_KEY = "scenario"
"""The query parameter that names a tab's scenario. Only a browser's cookies open that."""

_UNCHANGED = "Nothing was changed"
_LEFT_ELSEWHERE = "the option was saved or discarded in another tab."
_LINK_ENDED = "The link that you came by has been revoked, or has expired. Ask for a new one."
_NO_LINK = (
    "This address works only in a browser that has opened the link to the scenario, and whose "
    "cookies reach the server. Ask for that link: it has /s/ in it."
)
_MAX_CHANGES_TOLD = 50  # How many recent changes are read for the message on others' edits.
_Steps = MutableSequence[UndoStep]
_P = ParamSpec("_P")
_T = TypeVar("_T")


def _in_turn(
    method: Callable[Concatenate["Workspace", _P], _T],
) -> Callable[Concatenate["Workspace", _P], _T]:
    """Make a method hold the workspace's lock.

    With Streamlit's `fastReruns`, a tab's next run starts while its last is still at work.
    """

    @wraps(method)
    def locked(workspace: "Workspace", /, *args: _P.args, **kwargs: _P.kwargs) -> _T:
        with workspace.lock:
            return method(workspace, *args, **kwargs)

    return locked


class Workspace:
    """A tab's open scenario, and the only way in which the tab changes it.

    Attributes:
        access: What the tab's browser may see and change.
        standing: Whether the open scenario is the visitor's own, or what its link allows.
        closed: Why the tab may no longer show its scenario, if that is so.
        draft: Where the open copy came from, while the tab is inside an option.
        writer: Names this tab among those that change the scenario, for its own undo.
        watched_as: Names this tab when it asks for other people's changes.
        background: The visitor's background jobs.
        message: What the tab has to say about the last action.
        lock: Is held while a command runs.
    """

    standing: Standing
    draft: OptionDraft | None
    _saved: SavedScenario
    _choices: dict[str, Any]

    def __init__(
        self, start: Scenario | SavedScenario, access: Access | ScenarioRepository | None = None
    ) -> None:
        """Open `start`, first adding it to the visitor's scenarios unless it is a saved one.

        `access` may also be just a repository. If it is None, a new visitor's repository is made.
        """
        self.access = _as_access(access or repository_of(new_token()))
        self.watched_as = live.watch(self)
        self.writer = secrets.token_hex(8)
        self.background = Background(self.repository)
        self.message: tuple[str, Level] | None = None
        self.closed: str | None = None
        self.lock = threading.RLock()
        self._warning: str | None = None  # Outlives the messages of the edits that follow it.
        self._news: str | None = None  # What other people have changed.
        self._receipts: dict[str, int] = {}
        self._comparisons: Comparisons | None = None
        self._show(start if isinstance(start, SavedScenario) else self.repository.add(start))

    @classmethod
    def resume(
        cls,
        access: Access | ScenarioRepository,
        start_file: str | None = None,
        key: str | None = None,
    ) -> "Workspace":
        """Return a workspace on the scenario `key`, or else on the one where the visitor left off.

        Without `key`, a visitor who has no scenarios gets the shared one whose link they opened
        last, or else `start_file`, or else the first sample.
        """
        access = _as_access(access)
        repository = access.repository
        if not (key or repository.entries()):
            key = next(iter(access.shared()), None)
        if key and is_shared_key(key):
            return cls._through_link(access, key)
        saved, warning = scenario_for_new_tab(repository, key, start_file)
        workspace = cls(saved, access)
        workspace._warning = warning
        return workspace

    @classmethod
    def _through_link(cls, access: Access, key: str) -> "Workspace":
        """Open a shared scenario, or return a workspace whose `closed` says why not."""
        try:
            return cls(access.get(key), access)
        except DeadLinkError:
            closed = _LINK_ENDED if access.knows(key) else _NO_LINK
        except TrpError as error:
            closed = f"The shared scenario was not opened: {str(error).rstrip('.')}."
        workspace = cls.resume(access.repository)
        workspace.access = access
        workspace._comparisons = None  # They were made with the other access.
        workspace.closed = closed
        return workspace

    @property
    def repository(self) -> ScenarioRepository:
        """The visitor's own scenarios. For a guest these are never the owner's."""
        return self.access.repository

    @property
    def scenario(self) -> Scenario:
        return self._saved.scenario

    @property
    def key(self) -> str:
        """Identifies the open scenario, over edits and refreshes."""
        return self._saved.key

    @property
    def title(self) -> str:
        """The open scenario's name, with a number if another of the visitor's has it too."""
        return self.repository.titles().get(self.key, self.scenario.name)

    @property
    def history(self) -> History:
        """This tab's undo and redo steps in the open scenario."""
        return self.repository.history(self.key, self.writer)

    @property
    def comparisons(self) -> Comparisons:
        """The comparisons of solvers on the scenario as it stands."""
        saved, known = self._saved, self._comparisons
        if known is None or known.key != saved.key or known.scenario is not saved.scenario:
            known = Comparisons(saved.key, saved.scenario, self.access, self.background, self.lock)
            self._comparisons = known
        return known

    def choice(self, name: str, default: Any = None) -> Any:
        """Return what was last chosen under this name for the open scenario."""
        return self._choices.get(name, default)

    def choose(self, name: str, value: object) -> None:
        """Keep a page's choice over refreshes. It is JSON data, and no part of the scenario."""
        if name not in self._choices or self._choices[name] != value:
            self._choices[name] = value
            self.repository.save_choice(self.key, name, value)

    @_in_turn
    def open(self, scenario: Scenario) -> bool:
        """Add a scenario to the visitor's saved ones and open it. Return whether that worked.

        If it did not, as when the visitor has no room left, `message` says why.
        """
        with self.refusal("The scenario was not opened"):
            self._switch(self.repository.add(scenario))
            return True
        return False

    @_in_turn
    def open_saved(self, key: str) -> None:
        """Open the saved or shared scenario `key`. If that fails, `message` says why."""
        with self.refusal("The scenario was not opened"):
            self._switch(self.access.get(key))

    @_in_turn
    def open_own(self) -> None:
        """Leave a shared scenario for the visitor's own that was open last."""
        self._return_to(None)

    @_in_turn
    def take_copy(self) -> None:
        """Save the shared scenario among the visitor's own, and turn to the copy."""
        with self.refusal("No copy was made"):
            self._show(self.repository.add_copy(self.access.get(self.key).scenario))
            self.message = ("This is your own copy. Nobody else sees what you change.", "info")

    @_in_turn
    def links_to_share(self) -> Links:
        """Save the open scenario to disk, and return the `Links` by which it is shared.

        This raises `TrpError` if the scenario cannot be saved or shared, as inside an option.
        """
        if self.closed:
            raise DeadLinkError
        links = self.access.links(self.key)
        if self.draft:
            raise InputError("an option cannot be shared. Save or discard it first.")
        self._take_over(self.repository.keep(self._saved))
        if problem := self.repository.problem:
            raise StoreError(problem)
        return links

    @_in_turn
    def restore(self, number: int, when: str, newest: int | None = None) -> bool:
        """Restore the scenario to just before the change `number`, and return whether that worked.

        That is a change like any other: the history keeps the later states, and it can be undone.
        `when` is the time of that change as text, for the message. `newest` is the number of the
        last change that the user has seen. If there is a later one, nothing is restored.
        """

        def go_back(latest: Scenario) -> Edit:
            if newest is not None and self.access.changes(self.key, 1)[0].number != newest:
                raise ConflictError("another change has just come in. Look at History again.")
            words = f"Went back to just before the change of {when}."
            return Edit(restored(latest, earlier), (words,))

        with self.refusal("Nothing was restored"):
            earlier = self.access.state_before(self.key, number)
            return self.edit(go_back)
        return False

    @_in_turn
    def edit(self, command: Command) -> bool:
        """Apply a command to the latest saved revision, save the result, and say what changed.

        Returns:
            Whether the command was accepted. If not, nothing has changed, and `message` says why.
        """
        attempts: list[tuple[Scenario, Edit]] = []

        def apply(latest: Scenario) -> Edit:
            changed = command(latest)
            edit = changed if isinstance(changed, Edit) else Edit(changed, ())
            if self.draft:
                check_fits_an_option(latest, edit.scenario)
            attempts.append((latest, edit))
            return edit

        unseen = self.message
        with self.refusal(_UNCHANGED):
            self._update(apply)
            if unseen and unseen[0].startswith(_UNCHANGED):  # Several entries came in one run.
                self._warning = unseen[0].replace(_UNCHANGED, "One entry was refused", 1)
            before, (after, notes) = attempts[-1]
            difference = Difference(before, after)
            notes = notes or (difference.sentence(),)
            self.message = (" ".join(notes), "info") if notes[0] else None
            if after != before:
                self.history.record(UndoStep(difference, notes[0]))
            return True
        return False

    @_in_turn
    def enter_option(self, option: Variant | None = None) -> bool:
        """Open a copy of the scenario in which `option`, or a new one if that is None, is edited.

        Return whether the tab is now inside an option. If it already was, nothing changes.
        """
        if self.draft is None:
            with self.refusal("The option was not opened"):
                self.access.check(self.key, to_change=True)
                self._show(open_draft(self.repository, self.access.latest(self._saved), option))
                self.message = None
        return self.draft is not None

    @_in_turn
    def leave_option(self, save: Command | None) -> bool:
        """Go back to the option's scenario, apply `save` there, and delete the copy.

        If `save` is None, the changes in the copy are discarded.

        Returns:
            Whether the tab has left. If `save` is refused it stays, and `message` says why.
        """
        draft, copy = self.draft, self._saved
        if draft is None:
            return True
        with self.refusal("The option was not saved" if save else "Nothing was discarded"):
            if save:
                self.repository.latest(copy)  # Another tab may have saved or discarded it.
                self._show(self._base_of(draft))
                if not self.edit(save):
                    self._show(copy)
                    return False
                self.repository.delete(copy.key)
            else:
                self.repository.delete(copy.key)
                self._return_to(draft.base_key)
                self.message = ("The changes were discarded.", "info")
        return self.draft is None

    def receipt(self, sender: str) -> int:
        """Return the number of the last command that was taken from a sender, or 0."""
        return max(self._receipts.get(sender, 0), self._saved.receipts.get(sender, 0))

    @_in_turn
    def run_once(self, sender: str, number: int, action: Callable[[], object]) -> bool:
        """Carry out a numbered command, unless that was done before. Return whether it was new.

        A sender numbers its commands from 1, and sends each until it sees its receipt.
        """
        done = self.receipt(sender)
        if number <= done:
            return False
        self._receipts[sender] = number  # First, so that it is saved with what `action` changes.
        saved = self._saved
        try:
            action()
        except BaseException:
            if self._saved is saved:  # Streamlit has cut it short, so it is taken again.
                self._receipts[sender] = done
            raise
        return True

    @_in_turn
    def undo(self) -> None:
        """Take back this tab's last change, and leave what others have changed since."""
        history = self.history
        if history.done:
            self._retrace(history.done, history.undone, "undone")
        else:
            self.message = ("There is nothing to undo.", "info")

    @_in_turn
    def redo(self) -> None:
        """Make the change again that this tab took back last."""
        history = self.history
        if history.undone:
            self._retrace(history.undone, history.done, "redone")
        else:
            self.message = ("There is nothing to redo.", "info")

    @_in_turn
    def save_solved_plan(self) -> None:
        """Save the current plan that results from the last comparison. It cannot be undone.

        For a viewer, and in a scenario that is not saved yet, the plan stays in the tab.
        """
        comparison = self.comparisons.finished
        if comparison is None:
            return
        solved, settled = self.scenario, comparison.settled()
        if settled is solved:
            return
        if self._saved.revision is None or self.standing == "view":
            self._saved = replace(self._saved, scenario=settled)
            return
        with self.refusal("The plan was not saved"):
            saved = self.access.save_plan(
                self._saved, lambda latest: settled if latest == solved else latest
            )
            if saved.scenario is settled:  # Otherwise the next run catches up with another tab.
                self._saved = saved

    @_in_turn
    def rename(self, key: str, name: str) -> None:
        """Rename a saved scenario, open or not, and report the outcome in the tab's message."""
        if key == self.key:
            self.edit(partial(_renamed, name))
            return
        with self.refusal(_UNCHANGED):
            saved = self.repository.get(key)
            self.access.update(saved, partial(_renamed, name))
            self.message = (f'Renamed "{saved.scenario.name}" to "{name.strip()}".', "info")

    @_in_turn
    def duplicate(self, key: str) -> None:
        """Save a copy of the scenario without opening it, and report that in the tab's message."""
        with self.refusal("No copy was made"):
            copy = self.repository.add_copy(self.repository.get(key).scenario)
            self.message = (f'Added "{copy.scenario.name}".', "info")

    @_in_turn
    def delete(self, key: str) -> None:
        """Delete a saved scenario, leave it if it is open, and report that in the tab's message."""
        names = self.repository.titles()
        with self.refusal("Nothing was deleted"):
            self.repository.delete(key)
            if key == self.key:
                self._return_to(None)
            if key in names:
                self.message = (f'Deleted "{names[key]}".', "info")

    @_in_turn
    def catch_up(self) -> None:
        """Retry any failed saves, and load the latest revision of the open scenario.

        If the visitor's link has ended, this sets `closed`. If the scenario was deleted, the tab
        keeps it unsaved, with a warning. If the option being edited is gone, it returns to the
        scenario.
        """
        self.repository.flush()
        with self.refusal("Another tab's changes could not be read"):
            try:
                self._take_over(self.access.latest(self._saved))
                if self.standing != "own":
                    self._choices = self.access.choices(self.key)
            except DeadLinkError:
                self.closed = _LINK_ENDED
            except DeletedError:
                if self.draft:
                    self._return_to(self.draft.base_key)
                    self._warning = f"{_LEFT_ELSEWHERE.capitalize()} This is the scenario itself."
                else:
                    self._warning = f"{self._detach()} Change it to save it again."

    def freshness(self) -> live.Freshness:
        """Return `alone` if no other browser can reach the scenario, else `current` or `behind`."""
        saved = self._saved
        try:
            if not self.access.has_company(saved.key):
                return "alone"
            return "current" if self.access.latest(saved) is saved else "behind"
        except (DeadLinkError, DeletedError):
            return "behind"
        except TrpError:
            return "current"

    @_in_turn
    def take_message(self) -> tuple[str, Level] | None:
        """Return the pending messages as one text with its level, or None, and clear them."""
        message, warning = self.message, self._warning
        if self._news:
            words, level = message or ("", "info")
            message = f"{words} {self._news}".strip(), level
        self.message = self._warning = self._news = None
        if warning is None:
            return message
        if message is None:
            return warning, "warning"
        return f"{warning} {message[0]}", "error" if message[1] == "error" else "warning"

    def _update(self, change: Command) -> None:
        """Apply a change to the latest saved revision, and show the result."""
        if self.closed:
            raise DeadLinkError
        try:
            self._take_over(self.access.latest(self._saved))
            self._saved = self.access.update(self._saved, change, self._receipts)
            self._seen_until = time.time()
        except DeletedError:
            if self.draft:
                raise DeletedError(_LEFT_ELSEWHERE) from None
            raise DeletedError(f"{self._detach()} Repeat the change to save it again.") from None
        self._remember_as_open()

    def _remember_as_open(self) -> None:
        """Record the open scenario as the one to resume, unless it is somebody else's."""
        if self.standing == "own":
            self.repository.set_open_key(self.key)

    def _take_over(self, latest: SavedScenario) -> None:
        """Show the revision `latest`, and leave a message on what has changed in it."""
        if latest is self._saved:
            return
        mine, theirs = self.scenario, latest.scenario
        self._saved = latest
        self._choices = self.access.choices(self.key)
        if is_from_a_solve(theirs, mine):
            mine = mine.unchecked(plan=theirs.plan)
        if changed := Difference(mine, theirs).what_changes():
            if self.standing == "view":
                self._news = "The scenario has just been updated."
            elif news := self._other_peoples_changes():
                self._news = news
            else:
                self._warning = f"Another tab changed {changed}."
        self._seen_until = time.time()

    def _other_peoples_changes(self) -> str | None:
        """Return the author and description of the newest change that this tab has not shown.

        The result is None if all such changes are the owner's own and this tab is the owner's, if
        there are none, or if the history cannot be read.
        """
        own_name = None
        if self.standing == "own":
            own_name = self.repository.name() or OWNER
        with suppress(TrpError):
            latest = self.access.changes(self.key, _MAX_CHANGES_TOLD)
            new = [each for each in latest if each.made_at > self._seen_until]
            if any(each.author != own_name for each in new):
                words = new[0].signed_words
                if len(new) > 1:
                    words += f" ({count(len(new) - 1, 'more change')} in History)"
                return words
        return None

    def _base_of(self, draft: OptionDraft) -> SavedScenario:
        """Return an option's scenario. If it was deleted, it is saved again as it was copied."""
        try:
            return self.access.get(draft.base_key)
        except DeletedError:
            return self.repository.add(draft.base)

    def _return_to(self, key: str | None) -> None:
        """Turn to the scenario `key`, or if that is gone, to one of the visitor's own."""
        saved = self.access.shared().get(key) if key else None
        if saved is None:
            saved, self._warning = scenario_to_return_to(self.repository, key)
        self._show(saved)

    def _detach(self) -> str:
        """Go on showing a scenario that another tab has deleted. Return a sentence that says so."""
        self._saved = SavedScenario(self.key, None, self.scenario)
        return f'"{self.scenario.name}" was deleted in another tab.'

    def _retrace(self, steps: _Steps, retraced: _Steps, how: Literal["undone", "redone"]) -> None:
        """Undo or redo the last of `steps`, and move it to `retraced`."""
        step = steps[-1]
        words = f"{how.capitalize()}: {step.words or 'the last change.'}"
        with self.refusal(f"The change was not {how}"):
            retrace = step.undone_in if how == "undone" else step.redone_in
            try:
                self._update(lambda latest: Edit(retrace(latest), (words,)))
            except ConflictError:
                steps.pop()  # It would stand in the way of the steps before it.
                raise
            retraced.append(steps.pop())
            self.message = (words, "info")

    def _switch(self, saved: SavedScenario) -> None:
        """Make `saved` the open scenario, and say so in the tab's message."""
        if saved.key == self.key:
            self._saved = saved
        else:
            self._show(saved)
        self.message = (f'Opened "{self.title}".', "info")

    def _show(self, saved: SavedScenario) -> None:
        """Turn to another scenario, with the choices and the last comparison saved for it."""
        self.background.leave_all()
        self._choices = self.access.choices(saved.key)
        self._saved = saved
        self.draft = OptionDraft.among(self._choices)
        self.standing = self.access.standing(saved.key)
        self._seen_until = time.time()
        self._remember_as_open()
        with self.refusal("The saved results could not be read"):
            self.comparisons.load_saved()

    @contextmanager
    def refusal(self, outcome: str) -> Iterator[None]:
        """Catch a `TrpError` in the block, and make "`outcome`: error" the tab's message."""
        try:
            yield
        except TrpError as error:
            self.message = (f"{outcome}: {error}", "error")


def current_workspace() -> Workspace:
    """Return this tab's workspace. The first call opens it, by the cookies and the address."""
    if "workspace" not in st.session_state:
        access = Access.of_browser(visitor_token(), link_tokens(st.context.cookies))
        key = st.query_params.get(ADDRESS_KEY)
        st.session_state.workspace = Workspace.resume(access, opening_file(), key)
    workspace: Workspace = st.session_state.workspace
    return workspace


def _as_access(access: Access | ScenarioRepository) -> Access:
    return access if isinstance(access, Access) else Access(access)


def _renamed(name: str, scenario: Scenario) -> Edit:
    """Return the edit that gives the scenario this name, or refuse a blank one."""
    if not name.strip():
        raise InputError("a scenario needs a name. Type one.")
    return Edit(scenario.replace(name=name.strip()), (f'Renamed to "{name.strip()}".',))


def if_unchanged(shown: Scenario, command: Command, what: str) -> Command:
    """Wrap a command so that it raises `ConflictError` if the scenario has changed since `shown`.

    Only the hour, the news and whatever else solvers read count as changes. `what` is the error's
    name for the thing that was worked out for `shown`, such as "this plan".
    """

    def guarded(latest: Scenario) -> Edit | Scenario:
        if (latest.fingerprint, latest.dispatch) != (shown.fingerprint, shown.dispatch):
            changed = Difference(shown, latest).what_changes()
            raise ConflictError(
                f"{what} was worked out before the last change to {changed}. Look at it again."
            )
        return command(latest)

    return guarded
