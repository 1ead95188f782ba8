"""Each scenario's history: who changed what and when, with the state before each change."""

import sqlite3
import unicodedata
import zlib
from collections.abc import Sequence
from dataclasses import dataclass

from trpcore.model import InputError
from trpcore.store.database import Store

MAX_CHANGES = 5_000
"""How many changes of one scenario are kept. Older ones are deleted."""
MAX_STATES_MB = 100
"""The room for one workspace's earlier states, compressed. Beyond it, the oldest are deleted."""
MAX_NAME_LETTERS = 60
CREW_MARK, EDITOR_MARK = " (crew)", " (editor)"
"""What follows the name of an author who came by a link, so that none can pass for another."""
_MAX_WORDS_LETTERS = 2_000
_ONE = "WHERE owner = :owner AND key = :key"


@dataclass(frozen=True)
class NewChange:
    """A change that is about to be saved. `before` is the scenario's file as it was until then."""

    made_at: float
    author: str
    words: str
    before: str


@dataclass(frozen=True)
class Change:
    """A saved change. A later one has a higher `number`, and `made_at` is Unix time."""

    number: int
    made_at: float
    author: str
    words: str
    can_be_restored: bool

    @property
    def is_a_crews(self) -> bool:
        """Whether the change is a report that came through a crew's link."""
        return self.author.endswith(CREW_MARK)

    @property
    def signed_words(self) -> str:
        """The change as "author: words", or only the words if they begin with the crew's name."""
        if self.is_a_crews and self.words.startswith(f"{self.author.removesuffix(CREW_MARK)} "):
            return self.words
        return f"{self.author}: {self.words}"


def checked_name(name: str) -> str:
    """Return a person's or a link's name on one line, or refuse one that is too long."""
    spaced = "".join(" " if unicodedata.category(c) in ("Cc", "Cs") else c for c in name)
    name = " ".join(spaced.split())
    if len(name) > MAX_NAME_LETTERS:
        raise InputError(
            f"a name may have {MAX_NAME_LETTERS} characters, and this one has {len(name):,}. "
            "Shorten it."
        )
    return name


def write_changes(
    db: sqlite3.Connection, owner: str, key: str, changes: Sequence[NewChange]
) -> None:
    """Add to a history, inside the transaction that saves the scenario, and keep to the limits."""
    for change in changes:
        state = zlib.compress(change.before.encode())
        words = change.words
        if len(words) > _MAX_WORDS_LETTERS:
            words = f"{words[:_MAX_WORDS_LETTERS]}…"
        row = [owner, key, change.made_at, change.author, words]
        number = db.execute("INSERT INTO changes VALUES (NULL, ?, ?, ?, ?, ?)", row).lastrowid
        db.execute("INSERT INTO states VALUES (?, ?, ?, ?)", [number, owner, len(state), state])
    limits = {"owner": owner, "key": key, "changes": MAX_CHANGES, "bytes": MAX_STATES_MB * 1e6}
    db.execute(
        f"""DELETE FROM changes {_ONE} AND number <= (
            SELECT number FROM changes {_ONE} ORDER BY number DESC LIMIT 1 OFFSET :changes)""",
        limits,
    )
    db.execute(
        """DELETE FROM states WHERE number IN (
            SELECT number FROM (
                SELECT number, sum(bytes) OVER (ORDER BY number DESC) AS with_later_ones
                FROM states WHERE owner = :owner)
            WHERE with_later_ones > :bytes)""",
        limits,
    )


def read_changes(store: Store, owner: str, key: str, most: int = MAX_CHANGES) -> list[Change]:
    """Return a scenario's latest changes, the last one first."""
    query = f"""SELECT number, made_at, author, words, number IN (SELECT number FROM states)
        FROM changes {_ONE} ORDER BY number DESC LIMIT :most"""
    with store.connection() as db:
        rows = db.execute(query, {"owner": owner, "key": key, "most": most}).fetchall()
    return [Change(number, at, who, words, bool(kept)) for number, at, who, words, kept in rows]


def read_state(store: Store, owner: str, key: str, number: int) -> str:
    """Return the scenario's file as it was just before one of its changes."""
    query = f"""SELECT body FROM states
        WHERE number = (SELECT number FROM changes {_ONE} AND number = :number)"""
    with store.connection() as db:
        row = db.execute(query, {"owner": owner, "key": key, "number": number}).fetchone()
    if row is None:
        raise InputError("that state is no longer kept. Choose a later change.")
    return zlib.decompress(row[0]).decode()
