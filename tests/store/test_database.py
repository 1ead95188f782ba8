"""The SQLite file: whose rows are whose, what a write may replace, and a file that is damaged."""

import sqlite3
from contextlib import closing

import pytest

from trpcore.store import database
from trpcore.store.database import MIGRATIONS, ScenarioEntry, Store, StoreError


def entry(revision, key="key"):
    return ScenarioEntry(key, revision, "Storm", "3 nodes", "digest", 1.0)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "data" / "trp" / "work.sqlite"


@pytest.fixture
def store(path):
    store = Store(path)
    store.put("me", entry("first"), "é" * 10_000, None)
    return store


def sql(path, statement):
    with closing(sqlite3.connect(path)) as db, db:
        return db.execute(statement).fetchall()


def test_a_write_replaces_only_the_revision_that_it_names(store):
    assert not store.put("me", entry("second"), "stale", None)
    assert not store.put("me", entry("second"), "stale", "another")
    assert store.revision("me", "key") == "first"
    assert store.put("me", entry("second"), "new", "first")
    assert store.scenario("me", "key")[:2] == ("second", "new")
    assert store.entries("me") == [entry("second")]


def test_an_owner_reaches_no_row_of_another(store):
    store.put_comparison("me", "key", "mine")
    store.put_comparison("you", "key", "yours")
    store.delete("you", "key")
    assert store.entries("you") == []
    assert (store.scenario("you", "key"), store.comparison("you", "key")) == (None, None)
    assert store.comparison("me", "key") == "mine"


@pytest.mark.parametrize("part", ["comparison", "order", "choices"])
def test_what_belongs_to_a_scenario_goes_with_it(store, part):
    put, get = getattr(store, f"put_{part}"), getattr(store, part)
    put("me", "key", "kept")
    assert get("me", "key") == "kept"
    store.delete("me", "key")
    put("me", "key", "too late")
    assert get("me", "key") is None


def test_usage_counts_bytes(store, path):
    store.put("me", entry("first", "other"), "x" * 300, None)
    store.put_comparison("me", "key", "x" * 20)
    store.put("you", entry("first"), "x" * 5000, None)
    assert store.usage("me", "scenarios", "key") == (20_000, 20_320, path.stat().st_size)
    assert store.usage("me", "comparisons", "key").row == 20
    store.delete("me", "key")
    assert store.usage("me", "scenarios", "key").whole < path.stat().st_size - 15_000


@pytest.mark.parametrize("lost_bytes", [1, 100, 4096, 5000])
@pytest.mark.parametrize("restarted", [False, True])
def test_a_store_that_lacks_its_end_is_damaged_and_left_alone(store, path, lost_bytes, restarted):
    whole = path.read_bytes()
    path.write_bytes(whole[:-lost_bytes])
    store = Store(path) if restarted else store
    with pytest.raises(StoreError, match="damaged"):
        store.put("me", entry("second"), "new", "first")
    assert path.read_bytes() == whole[:-lost_bytes]
    path.write_bytes(whole)
    assert store.revision("me", "key") == "first"


def test_damage_in_one_table_stops_writes_to_the_others(store, path):
    ((page,),) = sql(path, "SELECT rootpage FROM sqlite_master WHERE name = 'scenarios'")
    ((size,),) = sql(path, "PRAGMA page_size")
    spoilt = bytearray(path.read_bytes())
    spoilt[(page - 1) * size : page * size] = b"\xff" * size
    path.write_bytes(spoilt)
    with pytest.raises(StoreError, match="damaged"):
        store.entries("me")
    for each in (store, Store(path)):
        with pytest.raises(StoreError, match="damaged"):
            each.put_open_key("me", "key")
    assert path.read_bytes() == spoilt


def test_another_programs_database_and_a_later_releases_are_left_alone(store, path, tmp_path):
    sql(tmp_path / "other.sqlite", "CREATE TABLE theirs (x)")
    sql(path, f"PRAGMA user_version = {len(MIGRATIONS) + 1}")
    for file, reason in ((tmp_path / "other.sqlite", "another program's"), (path, "later version")):
        before = file.read_bytes()
        with pytest.raises(StoreError, match=reason):
            Store(file).put_open_key("me", "key")
        assert file.read_bytes() == before


def test_a_migration_is_done_whole_or_not_at_all(store, path, monkeypatch):
    monkeypatch.setattr(database, "MIGRATIONS", (*MIGRATIONS, ("CREATE TABLE later (x)", "?")))
    with pytest.raises(StoreError):
        store.entries("me")
    monkeypatch.setattr(database, "MIGRATIONS", (*MIGRATIONS, ("CREATE TABLE later (x)",)))
    assert store.entries("me") == [entry("first")]
    assert sql(path, "SELECT * FROM later") == []
    assert sql(path, "PRAGMA user_version") == [(len(MIGRATIONS) + 1,)]


def test_a_folder_that_cannot_be_made_is_told_without_its_path(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(StoreError, match="data folder cannot be made") as caught:
        Store(tmp_path / "file" / "data" / "work.sqlite").entries("me")
    assert str(tmp_path) not in str(caught.value)
