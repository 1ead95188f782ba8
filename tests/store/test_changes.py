"""The history, changes that count once, links' limits, and visitors who leave nothing."""

import sqlite3

import pytest

from tests.cases import line
from trpcore.edit import add_crew
from trpcore.edit.news import cut_links
from trpcore.edit.progress import follow
from trpcore.model import InputError
from trpcore.store import changes, links
from trpcore.store.database import Store, StoreError
from trpcore.store.repository import ScenarioRepository
from trpcore.ui.workspace import Workspace


@pytest.fixture
def server(tmp_path):
    """Makes the repository of a server that has just started."""
    return lambda: ScenarioRepository(Store(tmp_path / "work.sqlite"), "me")


def described(text):
    return lambda scenario: scenario.replace(description=text)


def log(repository, key):
    return [(change.author, change.words) for change in reversed(repository.changes(key))]


def refuse_writes(patch):
    connect = sqlite3.connect

    def read_only(*arguments, **options):
        db = connect(*arguments, **options)
        db.execute("PRAGMA query_only = ON")
        return db

    patch.setattr(sqlite3, "connect", read_only)


def test_the_history_outlasts_a_restart_and_a_restore_can_be_undone(server):
    tab = Workspace(line(), server())
    tab.edit(add_crew)
    tab.repository.set_name("  Zoë\n Lee ")
    tab.edit(described("second"))
    changed, back = tab.scenario, Workspace.resume(server())
    assert back.restore(back.repository.changes(back.key)[-1].number, "Monday")
    assert back.scenario == line()
    back.undo()
    assert back.scenario == changed
    assert log(server(), tab.key) == [
        ("Owner", "Added crew-1."),
        ("Zoë Lee", "Changed the description."),
        ("Zoë Lee", "Went back to just before the change of Monday."),
        ("Zoë Lee", "Undone: Went back to just before the change of Monday."),
    ]


def test_a_restore_takes_back_no_change_that_the_user_has_not_seen(server):
    tab = Workspace(line(), server())
    tab.edit(add_crew)
    tab.edit(described("unseen"))
    assert not tab.restore(1, "then", newest=1)
    assert tab.scenario.description == "unseen"
    assert tab.restore(1, "then", newest=2)


def test_restored_orders_get_a_revision_that_no_crew_has_seen(server):
    tab = Workspace(follow(line(), {"crew": ["P1", "P2"]}).scenario, server())
    tab.edit(lambda scenario: cut_links(scenario, ["AB"], 1))
    seen = tab.scenario.dispatch.revision
    tab.restore(1, "then")
    assert (len(tab.scenario.failures), tab.scenario.dispatch.revision) == (2, seen + 1)


def test_the_oldest_states_and_then_the_oldest_changes_give_way(server, monkeypatch):
    repository = server()
    known = repository.add(line())
    repository.update(known, described("0"))
    with repository.store.connection() as db:
        (size,) = db.execute("SELECT bytes FROM states").fetchone()
    monkeypatch.setattr(changes, "MAX_CHANGES", 3)
    monkeypatch.setattr(changes, "MAX_STATES_MB", 2.5 * size / 1e6)
    for text in "1234":
        repository.update(known, described(text))
    kept = repository.changes(known.key)
    assert [change.can_be_restored for change in kept] == [True, True, False]
    assert repository.state_before(known.key, kept[1].number).description == "2"
    with pytest.raises(InputError, match="no longer kept"):
        repository.state_before(known.key, kept[2].number)


def test_changes_that_waited_for_the_disk_are_listed_afterwards(server, monkeypatch):
    repository = server()
    known = repository.add(line())
    with monkeypatch.context() as patch:
        refuse_writes(patch)
        repository.update(known, add_crew, author="Ana")
        repository.update(known, add_crew, author="Ben")
    repository.flush()
    assert log(server(), known.key) == [("Ana", "Added crew-1."), ("Ben", "Added crew-2.")]


def test_a_change_with_an_id_is_on_the_disk_once_or_is_refused(server, monkeypatch):
    repository = server()
    key = repository.add(line()).key
    with monkeypatch.context() as patch, pytest.raises(StoreError):
        refuse_writes(patch)
        repository.update_once(key, add_crew, "tap", "North")
    applied = [
        each.update_once(key, add_crew, "tap", "North")[1] for each in (repository, server())
    ]
    assert applied == [True, False]
    assert (len(server().get(key).scenario.crews), len(log(server(), key))) == (2, 1)


def test_links_and_names_have_limits_and_a_token_is_not_stored(server, monkeypatch, tmp_path):
    monkeypatch.setattr(links, "MAX_LINKS", 2)
    repository = server()
    made = repository.links(repository.add(line()).key)
    made.make("view", seconds=-1)
    tokens = [made.make("view", label="x" * 60), made.make("edit")]
    assert not any(token.encode() in (tmp_path / "work.sqlite").read_bytes() for token in tokens)
    with pytest.raises(InputError, match="a scenario may have 2 links"):
        made.make("view")
    made.revoke(made.working()[0].digest)
    with pytest.raises(InputError, match="may have 60 characters, and this one has 61"):
        made.make("view", label="x" * 61)
    with pytest.raises(InputError, match="may have 60 characters"):
        repository.set_name("x" * 61)
    assert [link.role for link in made.working()] == ["view"]


def rows(store):
    with store.connection() as db:
        tables = db.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
        return {name for (name,) in tables if db.execute(f"SELECT 1 FROM {name}").fetchone()}


def test_a_visitor_leaves_nothing_until_the_first_change_which_saves_all(server):
    tab = Workspace.resume(server(), "worked-example")
    tab.choose("solvers", ["dp"])
    tab.comparisons.start(["greedy"], 1)
    assert tab.comparisons.job.done.wait(120)
    tab.save_solved_plan()
    tab.catch_up()
    assert rows(tab.repository.store) == set()
    refreshed = Workspace.resume(tab.repository, "worked-example", tab.key)
    assert (refreshed.choice("solvers"), refreshed.comparisons.job) == (["dp"], tab.comparisons.job)
    restarted = Workspace.resume(server(), "worked-example", tab.key)
    assert (restarted.key, restarted.take_message()) == (tab.key, None)
    tab.edit(described("mine"))
    back = Workspace.resume(server())
    assert (back.scenario.description, back.choice("solvers")) == ("mine", ["dp"])
    assert back.comparisons.job.comparison.results
