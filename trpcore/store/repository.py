"""One visitor's scenarios, and what is saved with each of them, shared by all their tabs.

What the store cannot take waits here in memory, is read from here, and is written once it can be.
A scenario that is only held, such as a new visitor's sample, is not written until it is changed.
"""

import hashlib
import itertools
import json
import secrets
import sqlite3
import threading
import time
from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal, TypeVar

from trpcore.edit import Edit
from trpcore.model import Plan, Scenario, TrpError
from trpcore.model.difference import Difference
from trpcore.store.changes import (
    MAX_CHANGES,
    Change,
    NewChange,
    checked_name,
    read_changes,
    read_state,
    write_changes,
)
from trpcore.store.database import (
    ScenarioEntry,
    Store,
    StoreError,
)
from trpcore.store.history import History
from trpcore.store.hosting import QuotaError, check_room
from trpcore.store.links import Links
from trpcore.store.results import SavedComparison
from trpcore.store.revisions import (
    Command,
    SavedScenario,
    content_digest,
    entry_of,
    read_revision,
    read_scenario,
    sizes,
)

T = TypeVar("T")

SHARED_PREFIX = "shared-"
"""With a link's id, this is the key under which the link's holder knows the scenario."""
OWNER = "Owner"
"""What the history calls an owner who has given no name."""

WITH_UNWRITTEN_WORK: set["ScenarioRepository"] = set()
"""The repositories whose work the store could not take. Being listed keeps them in memory."""

_MAX_HISTORIES = 6
_MAX_RECEIPTS = 50
_MAX_PARSED = 2  # How many parsed scenarios are cached.


@dataclass(frozen=True)
class _Unwritten:
    """A revision that waits for the store, and the stored revision that it was made from.

    Attributes:
        changes: What the history gains with it.
        once: The id of a change that must never be applied again.
    """

    saved: SavedScenario
    entry: ScenarioEntry
    base: SavedScenario
    changes: tuple[NewChange, ...] = ()
    once: str | None = None


class ScenarioRepository:
    """One workspace's scenarios, with their results, choices and undo steps. It is thread-safe."""

    def __init__(self, store: Store, owner: str) -> None:
        self.problem: str | None = None
        """Why work is not reaching the disk."""
        self.greeted = False
        """Whether the scenario that the server was started with has been opened."""
        self.store, self.owner = store, owner
        self._lock = threading.RLock()
        self._unwritten: dict[str, _Unwritten] = {}
        self._held: dict[str, tuple[SavedScenario, ScenarioEntry]] = {}
        self._unwritten_open_key: str | None = None
        self._parsed: dict[str, SavedScenario] = {}  # The last few revisions read or written.
        self._histories: dict[tuple[str, str], History] = {}
        self._unwritten_comparisons: dict[str, SavedComparison] = {}
        self._unwritten_orders: dict[str, str] = {}
        self._unwritten_choices: dict[str, str] = {}

    def entries(self) -> list[ScenarioEntry]:
        """Return what a list shows of each scenario, the last changed first."""
        return sorted(self._entries_as_added(), key=lambda entry: -entry.saved_at)

    def titles(self) -> dict[str, str]:
        """Return the names by key. Scenarios of one name are numbered, from the oldest on."""
        entries = self._entries_as_added()
        uses = Counter(entry.name for entry in entries)
        titles, taken = {}, set(uses)
        for entry in entries:
            title = entry.name
            if uses[title] > 1:
                numbered = (f"{entry.name} ({number})" for number in itertools.count(1))
                title = next(each for each in numbered if each not in taken)
                taken.add(title)
            titles[entry.key] = title
        return titles

    def open_key(self) -> str | None:
        """Return the key of the scenario that the visitor had open last, if any."""
        return self._unwritten_open_key or self._read(self.store.open_key, None)

    def set_open_key(self, key: str) -> None:
        with self._lock:
            if key != self.open_key():
                self._unwritten_open_key = key
                self.flush()

    def get(self, key: str) -> SavedScenario:
        """Return the latest revision of a scenario. Raises `DeletedError` if there is none."""
        with self._lock:
            if waiting := self._unwritten.get(key):
                return waiting.saved
            if self._is_held(key):
                return self._held[key][0]
            saved = self._parsed.get(key)
            if saved is None or saved.revision != self.store.revision(self.owner, key):
                saved = read_revision(key, self.store.scenario(self.owner, key))
            self._keep_parsed(saved)
            return saved

    def latest(self, known: SavedScenario) -> SavedScenario:
        """Like `get`, but return `known` itself if it is the latest, or the store is unreadable."""
        with self._lock:
            if known.key not in self._unwritten:
                read = partial(self.store.revision, key=known.key)
                if self._read(read, known.revision) == known.revision:
                    return known
            return self.get(known.key)

    def add(self, scenario: Scenario) -> SavedScenario:
        """Save a scenario and return it, or return an equal one that is saved already.

        A scenario without a plan also matches a saved one that differs only by having a plan.
        """
        with self._lock:
            found = self._same_as(scenario, content_digest(scenario))
            return self.keep(found) if found else self.add_anew(scenario)

    def add_anew(self, scenario: Scenario) -> SavedScenario:
        """Save a scenario under a key of its own, even if the same is there."""
        return self.keep(SavedScenario(_new_id(), None, scenario))

    def hold(self, scenario: Scenario) -> SavedScenario:
        """Like `add`, but it stays in memory, with its choices and results, until it is changed.

        Its key is the same after a restart, so that an open tab's address still names it.
        """
        digest = content_digest(scenario)
        key = hashlib.sha256(f"{self.owner} {digest}".encode()).hexdigest()[:16]
        with self._lock:
            if found := self._same_as(scenario, digest):
                return found
            if any(entry.key == key for entry in self.entries()):
                key = _new_id()
            held = SavedScenario(key, None, scenario)
            self._held[key] = (
                held,
                ScenarioEntry(key, "", scenario.name, sizes(scenario), digest, 0),
            )
            return held

    def keep(self, known: SavedScenario) -> SavedScenario:
        """Save a scenario as it is, if it is not saved yet."""
        return self.update(known, lambda latest: latest, author=None)

    def add_copy(self, scenario: Scenario) -> SavedScenario:
        """Save a copy, with "(copy)" added to its name."""
        with self._lock:
            return self.add(self._named_as_copy(scenario, "copy"))

    def update(
        self,
        known: SavedScenario,
        change: Command,
        receipts: Mapping[str, int] | None = None,
        *,
        author: str | None = OWNER,
    ) -> SavedScenario:
        """Apply a change to the latest revision of a scenario, and save the result.

        Args:
            known: Any revision of the scenario. The latest spares reading it again.
            change: Returns the changed scenario. It is called again if another server saves first,
                so it must do nothing else.
            receipts: The numbers of the commands that this change carries out, by their senders.
            author: Whom the history names. With None it lists nothing, as for a solver's plan.

        Returns:
            The new revision, or the latest one if `change` changed nothing.

        Raises:
            DeletedError: If the scenario has been deleted.
            QuotaError: If there is no room for the result.
            TrpError: Whatever `change` raises. Nothing is saved then.
        """
        with self._lock:
            while True:
                latest = self.latest(known)
                scenario, changes = _carried_out(change, latest, author)
                if latest.revision and scenario == latest.scenario:
                    return latest
                new_receipts = _newest_receipts(latest.receipts, receipts or {})
                saved = SavedScenario(known.key, _new_id(), scenario, new_receipts)
                if self._write(saved, latest, changes):
                    if self._held.pop(known.key, None):
                        self.flush()  # Its choices and results.
                    return saved

    def update_once(
        self, key: str, change: Command, once: str, author: str
    ) -> tuple[SavedScenario, bool]:
        """Like `update`, for a sender who repeats a change until it is on the disk.

        The id `once` is saved in the same transaction, and is kept for as long as the scenario.

        Returns:
            The latest revision, and whether the change was applied now and not earlier.

        Raises:
            StoreError: If the change cannot be written. It does not wait in memory.
        """
        with self._lock:
            self._write_waiting()
            while True:
                latest = self.get(key)
                if self.store.was_applied(self.owner, key, once):
                    return latest, False
                scenario, changes = _carried_out(change, latest, author)
                saved = SavedScenario(key, _new_id(), scenario, latest.receipts)
                self._check_room("scenarios", key, saved.body)
                if self._put(_Unwritten(saved, entry_of(saved), latest, changes, once)):
                    return saved, True

    def changes(self, key: str, most: int = MAX_CHANGES) -> list[Change]:
        """Return the history of a scenario, the last change first."""
        return read_changes(self.store, self.owner, key, most)

    def state_before(self, key: str, number: int) -> Scenario:
        """Return a scenario as it was just before one of its `changes`."""
        return read_scenario(read_state(self.store, self.owner, key, number))

    def links(self, key: str | None = None) -> Links:
        """Return the links to a scenario that is on the disk, or to the whole workspace."""
        return Links(self.store, self.owner, key)

    def name(self) -> str:
        """Return the name that the visitor has given for the history, or ""."""
        return self._read(self.store.name, None) or ""

    def set_name(self, name: str) -> None:
        self.store.put_name(self.owner, checked_name(name))

    def delete(self, key: str) -> None:
        """Delete the scenario from the store, with all that is cached or waits to be written."""
        with self._lock:
            waiting = self._unwritten.get(key)
            is_stored = waiting.base.revision is not None if waiting else not self._is_held(key)
            if is_stored:
                self.store.delete(self.owner, key)
            self._histories = {k: each for k, each in self._histories.items() if k[0] != key}
            self._unwritten.pop(key, None)
            self._held.pop(key, None)
            self._parsed.pop(key, None)
            self._unwritten_comparisons.pop(key, None)
            self._unwritten_orders.pop(key, None)
            self._unwritten_choices.pop(key, None)

    def order(self, key: str) -> Plan:
        """Return the repair order that release 0.2 saved as "My order". It may be empty."""
        with self._lock:
            read = partial(self.store.order, key=key)
            body = self._unwritten_orders.get(key) or self._read(read, None)
        return {crew: tuple(jobs) for crew, jobs in json.loads(body or "{}").items()}

    def save_order(self, key: str, plan: Plan) -> None:
        """Queue the plan that `order` returns for the store, and try to write it at once."""
        with self._lock:
            self._unwritten_orders[key] = json.dumps(dict(plan))
            self.flush()

    def choices(self, key: str) -> dict[str, Any]:
        """Return what was last chosen on the pages for a scenario, such as the plans to play."""
        with self._lock:
            read = partial(self.store.choices, key=key)
            body = self._unwritten_choices.get(key) or self._read(read, None)
        return dict(json.loads(body or "{}"))

    def save_choice(self, key: str, name: str, value: object) -> None:
        """Remember one choice for a scenario. `value` must be JSON data."""
        with self._lock:
            self._unwritten_choices[key] = json.dumps(self.choices(key) | {name: value})
            self.flush()

    def comparison(self, key: str) -> SavedComparison | None:
        """Return the last comparison of solvers that ended for a scenario, if any."""
        with self._lock:
            if held := self._unwritten_comparisons.get(key):
                return held
            body = self._read(partial(self.store.comparison, key=key), None)
        return SavedComparison.from_json(body) if body else None

    def save_comparison(self, key: str, comparison: SavedComparison) -> None:
        """Queue the scenario's comparison for the store, and try to write it at once."""
        with self._lock:
            self._unwritten_comparisons[key] = comparison
            self.flush()

    def history(self, key: str, writer: str) -> History:
        """Return one writer's undo and redo steps in a scenario, which are empty at first.

        Only the few histories that were used last are kept, and only in memory.
        """
        with self._lock:
            history = self._histories.pop((key, writer), None) or History()
            self._histories[key, writer] = history
            if len(self._histories) > _MAX_HISTORIES:
                others = {k: each for k, each in self._histories.items() if each is not history}
                empty = [k for k, each in others.items() if not (each.done or each.undone)]
                del self._histories[empty[0] if empty else next(iter(others))]
        return history

    def flush(self) -> None:
        """Write all unsaved work to the store, and set `problem` to the error's text or to None."""
        with self._lock:
            try:
                self._write_waiting()
            except StoreError as error:
                self.problem = str(error)
                WITH_UNWRITTEN_WORK.add(self)
            else:
                self.problem = None
                WITH_UNWRITTEN_WORK.discard(self)

    def _same_as(self, scenario: Scenario, digest: str) -> SavedScenario | None:
        """Return a known scenario whose `content_digest` is `digest`, or None if there is none.

        If `scenario` has a plan, the known one must have the same plan.
        """
        for entry in self.entries():
            if entry.digest != digest:
                continue
            with suppress(TrpError):
                found = self.get(entry.key)
                if scenario.plan is None or scenario.plan == found.scenario.plan:
                    return found
        return None

    def _is_held(self, key: str) -> bool:
        """Return whether a scenario is only in memory, where `hold` has put it."""
        if key in self._held and self._read(partial(self.store.revision, key=key), None):
            del self._held[key]  # Another server has saved it.
        return key in self._held

    def _stays_in_memory(self, key: str) -> bool:
        """Return whether a scenario has no row here to save its choices and results with."""
        return key in self._held or is_shared_key(key)

    def _entries_as_added(self) -> list[ScenarioEntry]:
        """Return the entries of all scenarios, stored or only in memory, in the order of adding."""
        with self._lock:
            stored: list[ScenarioEntry] = self._read(self.store.entries, [])
            found = {key: entry for key, (_, entry) in self._held.items()}
            found |= {entry.key: entry for entry in stored}
            found |= {key: waiting.entry for key, waiting in self._unwritten.items()}
        return list(found.values())

    def _write(
        self, saved: SavedScenario, latest: SavedScenario, changes: tuple[NewChange, ...]
    ) -> bool:
        """Save the revision `saved` over `latest`. Return False if another server has saved first.

        `changes` are added to the history. If the store fails, the revision waits in memory and the
        result is True. Raises `QuotaError` if there is no room.
        """
        key = saved.key
        earlier = self._unwritten.get(key)
        if earlier:
            waiting = _Unwritten(saved, entry_of(saved), earlier.base, earlier.changes + changes)
        else:
            waiting = _Unwritten(saved, entry_of(saved), latest, changes)
        self._check_room("scenarios", key, saved.body)
        if earlier is None:
            with suppress(StoreError):  # It then waits, and `flush` notes the problem.
                return self._put(waiting)
        self._unwritten[key] = waiting
        self.flush()
        return True

    def _put(self, waiting: _Unwritten) -> bool:
        """Write a revision and its history. Return False if another server has saved first."""
        saved, owner = waiting.saved, self.owner

        def record(db: sqlite3.Connection) -> None:
            write_changes(db, owner, saved.key, waiting.changes)
            if waiting.once:
                db.execute("INSERT INTO applied VALUES (?, ?, ?)", [owner, saved.key, waiting.once])

        receipts, over = json.dumps(dict(saved.receipts)), waiting.base.revision
        is_written = self.store.put(owner, waiting.entry, saved.body, over, receipts, record)
        if is_written:
            self._keep_parsed(saved)
        return is_written

    def _keep_parsed(self, saved: SavedScenario) -> None:
        """Cache the parsed scenario as the newest, and drop the oldest if the cache is full."""
        self._parsed.pop(saved.key, None)
        self._parsed[saved.key] = saved
        if len(self._parsed) > _MAX_PARSED:
            del self._parsed[next(iter(self._parsed))]

    def _after_another_server(self, waiting: _Unwritten) -> _Unwritten:
        """Return the unwritten work, merged into the revision that another server has saved.

        If the two conflict, or the scenario is gone, the work becomes a copy under a new key. The
        quota is not checked again: the work was accepted when it began to wait.
        """
        mine, base = waiting.saved, waiting.base
        stored = self.store.scenario(self.owner, mine.key)
        try:
            theirs = read_revision(mine.key, stored)
            merged = Difference(base.scenario, mine.scenario).applied_to(theirs.scenario)
        except TrpError:
            copy = self._named_as_copy(mine.scenario, "from another tab")
            saved = SavedScenario(_new_id(), _new_id(), copy)
            unsaved = replace(saved, revision=None)
            return _Unwritten(saved, entry_of(saved), unsaved, waiting.changes)
        applied = dict(mine.receipts.items() - base.receipts.items())
        receipts = _newest_receipts(theirs.receipts, applied)
        saved = SavedScenario(mine.key, _new_id(), merged, receipts)
        return _Unwritten(saved, entry_of(saved), theirs, waiting.changes)

    def _named_as_copy(self, scenario: Scenario, why: str) -> Scenario:
        """Return the scenario renamed to "name (why)", with a number added if that is taken."""
        taken = {entry.name for entry in self.entries()}
        name, number = f"{scenario.name} ({why})", 1
        while name in taken:
            number += 1
            name = f"{scenario.name} ({why} {number})"
        return scenario.replace(name=name)

    def _write_waiting(self) -> None:
        """Write all that waits in memory. On a `StoreError`, the rest goes on waiting."""
        while self._unwritten:
            key, waiting = next(iter(self._unwritten.items()))
            instead = None if self._put(waiting) else self._after_another_server(waiting)
            del self._unwritten[key]
            if instead:
                self._unwritten[instead.saved.key] = instead
        for key, comparison in list(self._unwritten_comparisons.items()):
            if self._stays_in_memory(key):
                continue
            with suppress(QuotaError):  # It then lasts for as long as the server runs.
                body = comparison.to_json()
                self._check_room("comparisons", key, body)
                self.store.put_comparison(self.owner, key, body)
                del self._unwritten_comparisons[key]
        for key, body in list(self._unwritten_orders.items()):
            if not self._stays_in_memory(key):
                self.store.put_order(self.owner, key, body)
                del self._unwritten_orders[key]
        for key, body in list(self._unwritten_choices.items()):
            if not self._stays_in_memory(key):
                self.store.put_choices(self.owner, key, body)
                del self._unwritten_choices[key]
        if self._unwritten_open_key and not self._stays_in_memory(self._unwritten_open_key):
            self.store.put_open_key(self.owner, self._unwritten_open_key)
            self._unwritten_open_key = None

    def _check_room(self, table: Literal["scenarios", "comparisons"], key: str, body: str) -> None:
        """Raise `QuotaError` if `body`, in place of the key's row, would exceed a storage limit."""
        with suppress(StoreError):  # The write will tell of that.
            row, own, whole = self.store.usage(self.owner, table, key)
            check_room(len(body.encode()) - row, own, whole)

    def _read(self, read: Callable[[str], T], otherwise: T) -> T:
        """Return `read(owner)`. If the store fails, note the problem and return `otherwise`."""
        try:
            return read(self.owner)
        except StoreError as error:
            self.problem = str(error)
            return otherwise


def is_shared_key(key: str) -> bool:
    return key.startswith(SHARED_PREFIX)


def _carried_out(
    change: Command, latest: SavedScenario, author: str | None
) -> tuple[Scenario, tuple[NewChange, ...]]:
    """Apply `change` to `latest`, and return the new scenario and the entries for its history.

    There is one entry, or none if `author` is None or nothing has changed.
    """
    changed = change(latest.scenario)
    scenario, notes = changed if isinstance(changed, Edit) else (changed, ())
    if author is None or scenario == latest.scenario:
        return scenario, ()
    words = " ".join(notes) or Difference(latest.scenario, scenario).sentence()
    return scenario, (NewChange(time.time(), author, words, latest.body),)


def _newest_receipts(old: Mapping[str, int], new: Mapping[str, int]) -> dict[str, int]:
    """Merge two sets of receipts, and keep those of the latest senders."""
    older = {sender: number for sender, number in old.items() if sender not in new}
    return dict([*older.items(), *new.items()][-_MAX_RECEIPTS:])


def _new_id() -> str:
    return secrets.token_hex(8)
