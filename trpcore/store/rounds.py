"""Class rounds, as one visitor may see and change them: as a round's teacher, or as a student."""

import json
import sqlite3
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache

from trpcore.formats import File, load, scenario_json
from trpcore.model import InputError, Scenario
from trpcore.store.database import Store, owner_of, usual_store
from trpcore.store.hosting import check_room
from trpcore.store.visitors import owner_with
from trpcore.teaching.puzzle import Puzzle
from trpcore.teaching.rounds import (
    MAX_STUDENTS,
    Entry,
    checked_order,
    new_code,
    nickname_from,
    obstacles,
)

MAX_ROUNDS_EACH = 10  # The most rounds that one teacher may have.
MAX_ROUNDS = 500
KEPT_DAYS = 30
_MAX_BYTES = 1_000_000
_IN_PLAY_SECONDS = 3 * 3600  # How long after its start a round counts as being played.
_ROUND = "SELECT code, body, revealed, started_at FROM rounds"
_ENTRY = "SELECT nickname, jobs, handed_in_at FROM entries"


@dataclass(frozen=True)
class Round:
    """A puzzle that a class works on. `started_at` is Unix time."""

    code: str
    puzzle: Puzzle
    revealed: bool
    """Whether the teacher has shown the optimum. No order is taken after that."""
    started_at: float


class Rounds:
    """The class rounds that the visitor with this token teaches or takes part in.

    Every method may raise `StoreError`. A change that is refused raises `InputError`.
    """

    def __init__(self, token: str, store: Store | None = None) -> None:
        self._store = store or usual_store()
        self._token = token
        self._came_by_link = owner_with(self._store, token) != owner_of(token)

    @property
    def _owner(self) -> str:
        """The visitor's workspace. A key from a link is looked up each time: it can be revoked."""
        if self._came_by_link:
            return owner_with(self._store, self._token)
        return owner_of(self._token)

    def start(self, scenario: Scenario, seed: int | None = None) -> Round:
        """Start a round on a scenario, and return it.

        `seed` is that of a random puzzle, whose answer is then kept from other visitors.
        """
        if problems := obstacles(scenario):
            raise InputError(problems)
        body = scenario_json(scenario.unchecked(plan=None, variants=(), zones=()))
        if len(body) > _MAX_BYTES:
            raise InputError("Its file is over 1 MB. Leave out its roads and its links' routes.")
        now = time.time()
        code = new_code()
        puzzle = _puzzle_from_json(body)
        check_room(len(body), 0, self._store.usage(self._owner, "scenarios", code).whole)
        with self._store.transaction() as db:
            db.execute("DELETE FROM rounds WHERE started_at < ?", [now - KEPT_DAYS * 86_400])
            if self._in_play(db, seed):
                raise InputError("Another class is at work on this puzzle. Choose another seed.")
            taken = dict(db.execute("SELECT code, owner FROM rounds"))
            if list(taken.values()).count(self._owner) >= MAX_ROUNDS_EACH:
                raise InputError(f"You have {MAX_ROUNDS_EACH} rounds, the most. Delete one first.")
            if len(taken) >= MAX_ROUNDS:
                raise InputError(f"This server holds {MAX_ROUNDS} rounds, the most. Try later.")
            while code in taken:
                code = new_code()
            values = [code, self._owner, seed, now, body]
            db.execute("INSERT INTO rounds VALUES (?, ?, ?, ?, 0, ?)", values)
        return Round(code, puzzle, False, now)

    def taught(self) -> list[Round]:
        """Return the rounds that the visitor has started, the latest first."""
        return self._rounds("WHERE owner = ? ORDER BY started_at DESC", self._owner)

    def entries(self, code: str) -> list[Entry]:
        """Return the students' entries in a round, or none if the visitor does not teach it."""
        where = "WHERE code = (SELECT code FROM rounds WHERE code = ? AND owner = ?)"
        with self._store.connection() as db:
            return [
                _entry_from_row(*row)
                for row in db.execute(f"{_ENTRY} {where}", [code, self._owner])
            ]

    def reveal(self, code: str) -> None:
        """End a round that the visitor teaches, and let its students see the optimum.

        Raises `InputError` if another class is still at work on the same puzzle.
        """
        with self._as_teacher(code) as db:
            (seed,) = db.execute("SELECT seed FROM rounds WHERE code = ?", [code]).fetchone()
            if self._in_play(db, seed):
                raise InputError("Another class is at work on this puzzle. Try again afterwards.")
            db.execute("UPDATE rounds SET revealed = 1 WHERE code = ?", [code])

    def remove(self, code: str, nickname: str) -> None:
        """Remove a student from a round that the visitor teaches."""
        with self._as_teacher(code) as db:
            db.execute("DELETE FROM entries WHERE code = ? AND nickname = ?", [code, nickname])

    def delete(self, code: str) -> None:
        """Delete a round that the visitor teaches, with its students' entries."""
        with self._as_teacher(code) as db:
            db.execute("DELETE FROM rounds WHERE code = ?", [code])

    def in_play(self, seed: int) -> bool:
        """Return whether somebody else's class is at work on the puzzle with this seed."""
        with self._store.connection() as db:
            return self._in_play(db, seed)

    def find(self, code: str) -> Round:
        """Return the round with this code, or raise `InputError` if there is none."""
        if found := self._rounds("WHERE code = ?", code):
            return found[0]
        raise InputError(f'No round has the code "{code}". Check it on the projector.')

    def entry(self, code: str) -> Entry | None:
        """Return the visitor's own entry in a round, or None if they have not joined it."""
        with self._store.connection() as db:
            return self._own_entry(db, code)

    def join(self, code: str, typed: str) -> None:
        """Join a round under the nickname that was typed. Joining again changes nothing."""
        nickname = nickname_from(typed)
        with self._store.transaction() as db:
            _expect_open(db, code)
            if self._own_entry(db, code):
                return
            taken = [
                row[0] for row in db.execute("SELECT folded FROM entries WHERE code = ?", [code])
            ]
            if len(taken) >= MAX_STUDENTS:
                raise InputError(f"This round is full: it takes {MAX_STUDENTS} students.")
            if nickname.casefold() in taken:
                raise InputError(f'Somebody has the nickname "{nickname}". Choose another.')
            values = [code, self._owner, nickname, nickname.casefold()]
            db.execute("INSERT INTO entries VALUES (?, ?, ?, ?, '[]', NULL)", values)

    def save_order(self, code: str, order: Sequence[object], *, hand_in: bool = False) -> None:
        """Save the visitor's repair order, unless they have handed one in already.

        With `hand_in` the order is final, and must include every failure.
        """
        scenario = self.find(code).puzzle.scenario
        jobs = checked_order(scenario, order)
        if hand_in and len(jobs) < len(scenario.failures):
            raise InputError("Put every failure in your order before you hand it in.")
        with self._store.transaction() as db:
            if not (entry := self._own_entry(db, code)):
                raise InputError("You are not in this round. Join it first.")
            if not entry.handed_in_at:
                _expect_open(db, code)
                values = [json.dumps(jobs), time.time() if hand_in else None, code, self._owner]
                change = "UPDATE entries SET jobs = ?, handed_in_at = ?"
                db.execute(f"{change} WHERE code = ? AND owner = ?", values)

    def _in_play(self, db: sqlite3.Connection, seed: int | None) -> bool:
        """Return whether another owner has a recent round of this seed that is not yet revealed."""
        where = "WHERE seed = ? AND owner != ? AND NOT revealed AND started_at > ?"
        values = [seed, self._owner, time.time() - _IN_PLAY_SECONDS]
        return db.execute(f"SELECT 1 FROM rounds {where}", values).fetchone() is not None

    def _own_entry(self, db: sqlite3.Connection, code: str) -> Entry | None:
        row = db.execute(f"{_ENTRY} WHERE code = ? AND owner = ?", [code, self._owner]).fetchone()
        return _entry_from_row(*row) if row else None

    def _rounds(self, where: str, *values: object) -> list[Round]:
        """Return the rounds that the SQL clause `where` selects, given its `values`."""
        with self._store.connection() as db:
            rows = db.execute(f"{_ROUND} {where}", values).fetchall()
        return [
            Round(code, _puzzle_from_json(body), bool(shown), at) for code, body, shown, at in rows
        ]

    @contextmanager
    def _as_teacher(self, code: str) -> Iterator[sqlite3.Connection]:
        """Yield a transaction, or raise `InputError` if the visitor did not start the round."""
        with self._store.transaction() as db:
            owner = db.execute("SELECT owner FROM rounds WHERE code = ?", [code]).fetchone()
            if owner != (self._owner,):
                raise InputError("Only the browser that started a round can change it.")
            yield db


def _expect_open(db: sqlite3.Connection, code: str) -> None:
    """Raise `InputError` if the round has been revealed or deleted."""
    if db.execute("SELECT revealed FROM rounds WHERE code = ?", [code]).fetchone() != (0,):
        raise InputError("This round is over, and takes no more orders.")


def _entry_from_row(nickname: str, jobs: str, handed_in_at: float | None) -> Entry:
    return Entry(nickname, tuple(json.loads(jobs)), handed_in_at)


@lru_cache(maxsize=64)
def _puzzle_from_json(body: str) -> Puzzle:
    return Puzzle.of(load(File("the round's scenario", body.encode(), "utf-8")))
