"""The SQLite file in which everybody's work is saved. Each write is one transaction."""

import hashlib
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import asdict, dataclass
from functools import cache
from pathlib import Path
from typing import Any, Literal, NamedTuple

from trpcore.formats.parsing.files import data_folder
from trpcore.model import TrpError

# Step n takes a store from version n to n + 1. Add steps; never change one that was released.
MIGRATIONS: tuple[tuple[str, ...], ...] = (
    (
        """CREATE TABLE scenarios (
            owner TEXT NOT NULL, key TEXT NOT NULL, revision TEXT NOT NULL, name TEXT NOT NULL,
            sizes TEXT NOT NULL, digest TEXT NOT NULL, saved_at REAL NOT NULL, body TEXT NOT NULL,
            PRIMARY KEY (owner, key))""",
        """CREATE TABLE comparisons (
            owner TEXT NOT NULL, key TEXT NOT NULL, body TEXT NOT NULL, PRIMARY KEY (owner, key),
            FOREIGN KEY (owner, key) REFERENCES scenarios ON DELETE CASCADE)""",
        """CREATE TABLE orders (
            owner TEXT NOT NULL, key TEXT NOT NULL, body TEXT NOT NULL, PRIMARY KEY (owner, key),
            FOREIGN KEY (owner, key) REFERENCES scenarios ON DELETE CASCADE)""",
        "CREATE TABLE workspaces (owner TEXT PRIMARY KEY, open_key TEXT NOT NULL)",
    ),
    (
        """CREATE TABLE mappings (
            owner TEXT NOT NULL, key TEXT NOT NULL, body TEXT NOT NULL,
            PRIMARY KEY (owner, key))""",
        """CREATE TABLE rounds (
            code TEXT PRIMARY KEY, owner TEXT NOT NULL, seed INTEGER, started_at REAL NOT NULL,
            revealed INTEGER NOT NULL, body TEXT NOT NULL)""",
        """CREATE TABLE entries (
            code TEXT NOT NULL REFERENCES rounds ON DELETE CASCADE, owner TEXT NOT NULL,
            nickname TEXT NOT NULL, folded TEXT NOT NULL, jobs TEXT NOT NULL, handed_in_at REAL,
            PRIMARY KEY (code, owner), UNIQUE (code, folded))""",
    ),
    (
        "ALTER TABLE scenarios ADD COLUMN receipts TEXT NOT NULL DEFAULT '{}'",
        """CREATE TABLE choices (
            owner TEXT NOT NULL, key TEXT NOT NULL, body TEXT NOT NULL, PRIMARY KEY (owner, key),
            FOREIGN KEY (owner, key) REFERENCES scenarios ON DELETE CASCADE)""",
        """CREATE TABLE links (
            digest TEXT PRIMARY KEY, owner TEXT NOT NULL, key TEXT, role TEXT NOT NULL, crew TEXT,
            label TEXT NOT NULL, made_at REAL NOT NULL, expires_at REAL,
            FOREIGN KEY (owner, key) REFERENCES scenarios ON DELETE CASCADE)""",
        "CREATE INDEX links_of_a_scenario ON links (owner, key)",
        """CREATE TABLE changes (
            number INTEGER PRIMARY KEY, owner TEXT NOT NULL, key TEXT NOT NULL,
            made_at REAL NOT NULL, author TEXT NOT NULL, words TEXT NOT NULL,
            FOREIGN KEY (owner, key) REFERENCES scenarios ON DELETE CASCADE)""",
        "CREATE INDEX changes_of_a_scenario ON changes (owner, key, number)",
        """CREATE TABLE states (
            number INTEGER PRIMARY KEY REFERENCES changes ON DELETE CASCADE, owner TEXT NOT NULL,
            bytes INTEGER NOT NULL, body BLOB NOT NULL)""",
        "CREATE INDEX states_of_an_owner ON states (owner, number, bytes)",
        """CREATE TABLE applied (
            owner TEXT NOT NULL, key TEXT NOT NULL, id TEXT NOT NULL, PRIMARY KEY (owner, key, id),
            FOREIGN KEY (owner, key) REFERENCES scenarios ON DELETE CASCADE)""",
        "CREATE TABLE names (owner TEXT PRIMARY KEY, name TEXT NOT NULL)",
    ),
)
_PATIENCE_SECONDS = 20  # For other writers, such as a class that hands in at once.
_ONE = "WHERE owner = ? AND key = ?"
_DAMAGED = "the store is damaged or is another program's file, and is left as it is"


class StoreError(TrpError):
    """The store cannot be read or written. The message is a reason, without the server's path."""


@dataclass(frozen=True)
class ScenarioEntry:
    """What a list shows of a scenario. Every change gives it a new, random `revision`."""

    key: str
    revision: str
    name: str
    sizes: str
    digest: str
    saved_at: float


class StoredScenario(NamedTuple):
    """A scenario's row: its revision, the text of its file, and its receipts as JSON."""

    revision: str
    body: str
    receipts: str


class Usage(NamedTuple):
    """The bytes of one row, of all that its owner keeps, and of the whole store."""

    row: int
    own: int
    whole: int


def store_path() -> Path:
    return data_folder() / "work.sqlite"


def owner_of(token: str) -> str:
    """Return a token's digest, which names its workspace or link in the store.

    Tokens themselves are never stored, so a copy of the store opens nobody's workspace.
    """
    return hashlib.sha256(token.encode()).hexdigest()


def usual_store() -> "Store":
    """Return the store in the data folder. All callers in a process share one object."""
    return _store_at(store_path())


@cache
def _store_at(path: Path) -> "Store":
    return Store(path)


class Store:
    """Reads and writes the SQLite file.

    Every method may raise `StoreError`. One that takes an `owner` reaches only that owner's rows.
    """

    def __init__(self, path: Path) -> None:
        self._path = path
        self._checked = False

    def entries(self, owner: str) -> list[ScenarioEntry]:
        """Return an owner's scenarios, in the order in which they were added."""
        query = """SELECT key, revision, name, sizes, digest, saved_at FROM scenarios
            WHERE owner = ? ORDER BY rowid"""
        with self.connection() as db:
            return [ScenarioEntry(*row) for row in db.execute(query, [owner])]

    def scenario(self, owner: str, key: str) -> StoredScenario | None:
        """Return a scenario's row, or None if the owner has no scenario with this key."""
        row = self._first_row(f"SELECT revision, body, receipts FROM scenarios {_ONE}", owner, key)
        return StoredScenario(*row) if row else None

    def revision(self, owner: str, key: str) -> str | None:
        """Return the id of a scenario's stored revision, or None if the scenario is not stored."""
        return self._first_cell(f"SELECT revision FROM scenarios {_ONE}", owner, key)

    def comparison(self, owner: str, key: str) -> str | None:
        """Return a scenario's saved comparison of solvers as JSON, or None."""
        return self._first_cell(f"SELECT body FROM comparisons {_ONE}", owner, key)

    def order(self, owner: str, key: str) -> str | None:
        """Return the repair order that release 0.2 saved for a scenario, as JSON, or None."""
        return self._first_cell(f"SELECT body FROM orders {_ONE}", owner, key)

    def choices(self, owner: str, key: str) -> str | None:
        """Return what was chosen on the pages for a scenario, as JSON, or None."""
        return self._first_cell(f"SELECT body FROM choices {_ONE}", owner, key)

    def open_key(self, owner: str) -> str | None:
        """Return the key of the scenario that the owner had open last, or None."""
        return self._first_cell("SELECT open_key FROM workspaces WHERE owner = ?", owner)

    def name(self, owner: str) -> str | None:
        """Return the name that the owner has given for the history, or None."""
        return self._first_cell("SELECT name FROM names WHERE owner = ?", owner)

    def was_applied(self, owner: str, key: str, change_id: str) -> bool:
        """Return whether a change with this id has been saved in a scenario."""
        return bool(
            self._first_row(f"SELECT 1 FROM applied {_ONE} AND id = ?", owner, key, change_id)
        )

    def usage(self, owner: str, table: Literal["scenarios", "comparisons"], key: str) -> Usage:
        """Return the bytes of one row of a table, of the owner's rows, and of the store."""
        size = "SELECT total(length(CAST(body AS BLOB))) FROM {} WHERE owner = :owner"
        pages = "(SELECT * FROM pragma_page_count) - (SELECT * FROM pragma_freelist_count)"
        query = f"""SELECT ({size.format(table)} AND key = :key),
            ({size.format("scenarios")}) + ({size.format("comparisons")}),
            ({pages}) * (SELECT * FROM pragma_page_size)"""
        with self.connection() as db:
            return Usage(*map(int, db.execute(query, {"owner": owner, "key": key}).fetchone()))

    def put(
        self,
        owner: str,
        entry: ScenarioEntry,
        body: str,
        over: str | None,
        receipts: str = "{}",
        also: Callable[[sqlite3.Connection], object] | None = None,
    ) -> bool:
        """Save a scenario's `body` over the revision `over`, and return whether it was saved.

        Nothing is written if the store holds another revision. If it holds none, the scenario is
        added. After a write, `also` is called with the connection, within the same transaction.
        """
        query = """INSERT INTO scenarios
            VALUES (:owner, :key, :revision, :name, :sizes, :digest, :saved_at, :body, :receipts)
            ON CONFLICT (owner, key) DO UPDATE SET revision = :revision, name = :name,
                sizes = :sizes, digest = :digest, saved_at = :saved_at, body = :body,
                receipts = :receipts
            WHERE revision = :over"""
        values = asdict(entry) | {"owner": owner, "body": body, "over": over, "receipts": receipts}
        with self.transaction() as db:
            is_written = db.execute(query, values).rowcount == 1
            if is_written and also:
                also(db)
        return is_written

    def put_comparison(self, owner: str, key: str, body: str) -> None:
        """Save a scenario's comparison, unless the scenario has been deleted."""
        query = f"REPLACE INTO comparisons SELECT owner, key, ? FROM scenarios {_ONE}"
        self._first_row(query, body, owner, key)

    def put_order(self, owner: str, key: str, body: str) -> None:
        """Save the JSON that `order` returns, unless the scenario has been deleted."""
        query = f"REPLACE INTO orders SELECT owner, key, ? FROM scenarios {_ONE}"
        self._first_row(query, body, owner, key)

    def put_choices(self, owner: str, key: str, body: str) -> None:
        """Save the JSON that `choices` returns, unless the scenario has been deleted."""
        query = f"REPLACE INTO choices SELECT owner, key, ? FROM scenarios {_ONE}"
        self._first_row(query, body, owner, key)

    def put_open_key(self, owner: str, key: str) -> None:
        self._first_row("REPLACE INTO workspaces VALUES (?, ?)", owner, key)

    def put_name(self, owner: str, name: str) -> None:
        self._first_row("REPLACE INTO names VALUES (?, ?)", owner, name)

    def delete(self, owner: str, key: str) -> None:
        """Delete a scenario, and with it its comparison, choices, links and history."""
        self._first_row(f"DELETE FROM scenarios {_ONE}", owner, key)

    def _first_cell(self, query: str, *values: str) -> str | None:
        row = self._first_row(query, *values)
        return row[0] if row else None

    def _first_row(self, query: str, *values: str) -> Any:
        """Execute a statement, and return the first row of its result, or None."""
        with self.connection() as db:
            return next(db.execute(query, values), None)

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        """Yield a connection whose writes are saved together, or not at all."""
        with self.connection() as db, db:
            db.execute("BEGIN IMMEDIATE")
            yield db

    @contextmanager
    def connection(self) -> Iterator[sqlite3.Connection]:
        """Yield a new connection, so that any thread may call and a mended disk is noticed."""
        try:
            self._path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            with closing(
                sqlite3.connect(self._path, timeout=_PATIENCE_SECONDS, isolation_level=None)
            ) as db:
                self._prepare(db)
                yield db
        except OSError as error:
            raise StoreError(f"the data folder cannot be made ({error.strerror})") from error
        except sqlite3.OperationalError as error:
            raise StoreError(f'the store reports "{error}"') from error
        except sqlite3.DatabaseError as error:
            self._checked = False
            raise StoreError(_DAMAGED) from error

    def _prepare(self, db: sqlite3.Connection) -> None:
        """Refuse a damaged store, and bring an older one up to date."""
        version = _version(db)
        # SQLite reads a last page that was cut short as if it ended in zeros, and its check passes.
        if self._path.stat().st_size % db.execute("PRAGMA page_size").fetchone()[0]:
            raise StoreError(_DAMAGED)
        if not self._checked and db.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
            raise StoreError(_DAMAGED)
        self._checked = True
        if version < len(MIGRATIONS):
            _migrate(db)
        db.execute("PRAGMA foreign_keys = ON")


def _version(db: sqlite3.Connection) -> int:
    """Return the store's version, or raise `StoreError` if it is from a later release."""
    version: int = db.execute("PRAGMA user_version").fetchone()[0]
    if version > len(MIGRATIONS):
        raise StoreError("the store is from a later version of TRP Planner, and is left as it is")
    return version


def _migrate(db: sqlite3.Connection) -> None:
    """Bring the store to the latest version, in one transaction."""
    with db:
        db.execute("BEGIN IMMEDIATE")
        version = _version(db)  # Again: somebody else may have been first.
        if version <= 0 and db.execute("SELECT 1 FROM sqlite_master").fetchone():
            raise StoreError(_DAMAGED)
        for step in MIGRATIONS[version:]:
            for statement in step:
                db.execute(statement)
        db.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")
