import sqlite3
import threading
from contextlib import closing
from functools import partial

import pytest

from tests.cases import line
from trpcore.analysis import compare
from trpcore.edit import add_crew, remove_crew, set_broken_links, set_depot
from trpcore.edit.news import cut_links
from trpcore.edit.progress import follow, set_hour
from trpcore.formats import save
from trpcore.store import database as store
from trpcore.store import history
from trpcore.store.database import Store
from trpcore.store.links import new_token
from trpcore.store.repository import ScenarioRepository
from trpcore.store.visitors import repository_of
from trpcore.ui.identity import token_from
from trpcore.ui.workspace import Workspace, if_unchanged


@pytest.fixture
def path(tmp_path):
    return tmp_path / "data" / "work.sqlite"


@pytest.fixture
def workspace(path):
    return Workspace(line(name="Line"), ScenarioRepository(Store(path), "me"))


def restarted(path, owner="me"):
    return Workspace.resume(ScenarioRepository(Store(path), owner))


def describe(workspace, text):
    workspace.edit(lambda scenario: scenario.replace(description=text))


def names(workspace):
    return sorted(entry.name for entry in workspace.repository.entries())


def sql(path, statement):
    with closing(sqlite3.connect(path, isolation_level=None)) as db:
        return db.execute(statement).fetchall()


def limit_store(patch, pragma):
    """Make SQLite itself refuse, as file modes do not stop an administrator."""
    connect = sqlite3.connect

    def limited(*arguments, **options):
        db = connect(*arguments, **options)
        db.execute(f"PRAGMA {pragma}")
        return db

    patch.setattr(sqlite3, "connect", limited)


def test_work_and_outdated_results_come_back_for_their_owner_only(workspace, path):
    workspace.comparisons.start(["auto"], 1)
    assert workspace.comparisons.job.done.wait(120)
    results = workspace.comparisons.job.comparison.results
    workspace.edit(lambda scenario: scenario.replace(failures=scenario.failures[:1]))
    back = restarted(path)
    assert (back.key, back.scenario) == (workspace.key, workspace.scenario)
    assert back.comparisons.job is None
    back.edit(lambda scenario: scenario.replace(failures=line().failures))
    assert back.comparisons.job.comparison.results == results != {}
    stranger = restarted(path, "you")
    stranger.delete(workspace.key)
    stranger.open_saved(workspace.key)
    assert "Line" not in names(stranger)
    assert names(workspace) == ["Line"]


def test_a_refresh_finds_the_solve_still_running(workspace, monkeypatch):
    release, solve = threading.Event(), compare.solve
    monkeypatch.setattr(compare, "solve", lambda *a, **k: release.wait(60) and solve(*a, **k))
    workspace.comparisons.start(["dp"], 1)
    job = Workspace.resume(workspace.repository).comparisons.job
    assert job is workspace.comparisons.job and not job.done.is_set()
    release.set()
    assert job.done.wait(120)


def test_opening_again_adds_an_entry_only_after_a_change(workspace):
    workspace.open(line(name="Line"))
    assert names(workspace) == ["Line"]
    describe(workspace, "mine")
    workspace.open(line(name="Line"))
    assert names(workspace) == ["Line", "Line"]


def test_rename_duplicate_and_delete(workspace, path):
    workspace.duplicate(workspace.key)
    workspace.duplicate(workspace.key)
    assert names(workspace) == ["Line", "Line (copy 2)", "Line (copy)"]
    workspace.rename(workspace.repository.entries()[0].key, "東京")
    workspace.rename(workspace.key, " ")
    assert workspace.message[1] == "error"
    workspace.delete(workspace.key)
    assert workspace.scenario.name == "東京"
    assert names(restarted(path)) == ["Line (copy)", "東京"]


def test_history_is_bounded_and_saved_and_an_edit_ends_redo(workspace, path, monkeypatch):
    monkeypatch.setattr(history, "MAX_STEPS", 2)
    workspace = restarted(path)
    for text in "abcc":
        describe(workspace, text)
    for _ in range(3):
        workspace.undo()
    assert restarted(path).scenario.description == "a"
    workspace.redo()
    assert workspace.scenario.description == "b"
    describe(workspace, "d")
    workspace.redo()
    assert workspace.scenario.description == "d"


def test_undo_survives_a_refresh(workspace):
    describe(workspace, "a")
    describe(workspace, "b")
    refreshed = Workspace.resume(workspace.repository)
    refreshed.writer = workspace.writer
    refreshed.undo()
    assert refreshed.scenario.description == "a"


def test_undo_and_redo_never_give_two_sets_of_orders_one_revision(workspace):
    workspace.edit(lambda scenario: follow(scenario, {"crew": ["P1", "P2"]}))
    workspace.edit(lambda scenario: cut_links(scenario, ["AB"], 1))
    describe(workspace, "no news")
    revisions = []
    for step in (workspace.undo, workspace.undo, workspace.redo):
        step()
        revisions.append(workspace.scenario.dispatch.revision)
    assert revisions == [2, 3, 4]


def test_a_refreshed_tab_stays_on_its_scenario_and_the_address_gives_no_access(workspace, path):
    key = workspace.key
    Workspace.resume(workspace.repository).open(line(name="Other"))
    assert Workspace.resume(workspace.repository, key=key).scenario.name == "Line"
    stranger = Workspace.resume(ScenarioRepository(Store(path), "you"), key=key)
    assert stranger.scenario.name != "Line"
    assert "not saved for this browser" in stranger.take_message()[0]


def test_a_solve_stores_a_plan_of_record_and_leaves_nothing_to_undo(workspace, path):
    workspace.comparisons.start(["dp"], 5)
    assert workspace.comparisons.job.done.wait(120)
    workspace.save_solved_plan()
    assert restarted(path).scenario.plan.routes == {"crew": ("P1", "P2")}
    assert not workspace.history.done


def test_two_writers_both_land_and_an_idle_tab_is_told_what_changed(workspace, path):
    stale, idle = restarted(path), restarted(path)
    describe(workspace, "first")
    assert stale.edit(add_crew)
    assert stale.take_message()[0] == "Another tab changed the description. Added crew-1."
    idle.catch_up()
    assert (idle.scenario.description, list(idle.scenario.crew)) == ("first", ["crew", "crew-1"])
    assert idle.take_message()[0] == 'Another tab changed the description and crew "crew-1".'
    assert names(workspace) == ["Line"]


def test_editing_what_the_other_writer_has_deleted_is_refused_by_name(workspace, path):
    workspace.edit(add_crew)
    stale = restarted(path)
    workspace.edit(lambda scenario: remove_crew(scenario, "crew-1"))
    assert not stale.edit(lambda scenario: set_depot(scenario, "crew-1", "B"))
    words, level = stale.take_message()
    assert 'Nothing was changed: crew "crew-1" does not exist' in words and level == "error"
    assert stale.scenario == workspace.scenario


def test_undo_takes_back_ones_own_change_and_not_the_other_writers(workspace):
    other = Workspace.resume(workspace.repository)
    workspace.edit(add_crew)
    describe(other, "theirs")
    workspace.undo()
    assert (workspace.scenario.description, list(workspace.scenario.crew)) == ("theirs", ["crew"])
    assert workspace.message[0] == "Undone: Added crew-1."
    workspace.undo()
    assert workspace.message[0] == "There is nothing to undo."
    other.undo()
    workspace.redo()
    assert (workspace.scenario.description, len(workspace.scenario.crews)) == (None, 2)


def test_an_undo_that_the_other_writer_has_built_on_is_refused_and_passed_over(workspace):
    other = Workspace.resume(workspace.repository)
    describe(workspace, "mine")
    workspace.edit(add_crew)
    other.edit(lambda scenario: set_depot(scenario, "crew-1", "B"))
    workspace.undo()
    assert (
        workspace.message[0] == 'The change was not undone: crew "crew-1" has been changed since.'
    )
    workspace.undo()
    assert (workspace.scenario.description, workspace.scenario.crew["crew-1"].depot) == (None, "B")


def test_a_numbered_command_is_applied_once_also_after_a_restart(workspace, path):
    assert workspace.run_once("map", 1, lambda: workspace.edit(add_crew))
    back = restarted(path)
    for tab in (workspace, back):
        assert not tab.run_once("map", 1, partial(tab.edit, add_crew))
    assert back.run_once("map", 2, lambda: back.edit(add_crew))
    assert len(restarted(path).scenario.crews) == 3


def test_a_numbered_command_that_was_cut_short_is_taken_again(workspace):
    def cut_short():
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        workspace.run_once("map", 1, cut_short)
    assert workspace.receipt("map") == 0


def test_a_plan_for_an_earlier_state_is_not_adopted(workspace):
    workspace.edit(lambda scenario: follow(scenario, {"crew": ["P1", "P2"]}))
    swap = partial(follow, plan={"crew": ["P2", "P1"]})
    command = if_unchanged(workspace.scenario, swap, "this advice")
    workspace.edit(lambda scenario: set_hour(scenario, 1))
    assert not workspace.edit(command)
    assert "this advice was worked out before the last change" in workspace.message[0]
    assert workspace.scenario.dispatch.hour == 1


def test_a_solve_does_not_overwrite_what_another_tab_saved_meanwhile(workspace, path):
    workspace.comparisons.start(["dp"], 5)
    assert workspace.comparisons.job.done.wait(120)
    restarted(path).edit(add_crew)
    workspace.save_solved_plan()
    saved = restarted(path).scenario
    assert (len(saved.crews), saved.plan) == (2, None)


def test_a_pages_choice_stays_with_its_scenario_over_a_restart(workspace, path):
    workspace.choose("plans", ["dp"])
    back = restarted(path)
    assert back.choice("plans") == ["dp"]
    back.open(line(name="Other"))
    assert back.choice("plans", "none") == "none"


def test_an_edit_of_a_scenario_that_was_just_deleted_is_refused_once(workspace, path):
    restarted(path).delete(workspace.key)
    describe(workspace, "kept")
    assert '"Line" was deleted in another tab' in workspace.take_message()[0]
    describe(workspace, "kept")
    assert restarted(path).scenario.description == "kept"


def test_a_scenario_deleted_in_another_tab_is_saved_again_by_an_edit(workspace, path):
    restarted(path).delete(workspace.key)
    workspace.catch_up()
    assert "deleted in another tab" in workspace.take_message()[0]
    describe(workspace, "kept")
    assert restarted(path).scenario.description == "kept"


@pytest.mark.parametrize(
    ("pragma", "reason"), [("query_only = ON", "readonly"), ("max_page_count = 1", "full")]
)
def test_work_waits_in_memory_for_the_disk(workspace, path, pragma, reason):
    text = "long " * 10_000
    with pytest.MonkeyPatch.context() as patch:
        limit_store(patch, pragma)
        describe(workspace, text)
        workspace.catch_up()
        assert reason in workspace.repository.problem
        assert Workspace.resume(workspace.repository).scenario.description == text
    workspace.catch_up()
    assert workspace.repository.problem is None
    assert restarted(path).scenario.description == text


def test_waiting_work_does_not_overwrite_another_servers(workspace, path):
    with pytest.MonkeyPatch.context() as patch:
        limit_store(patch, "query_only = ON")
        describe(workspace, "waited")
    describe(restarted(path), "theirs")
    workspace.catch_up()
    kept = {
        workspace.repository.get(e.key).scenario.description for e in workspace.repository.entries()
    }
    assert kept == {"waited", "theirs"}


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda path: sql(path, "PRAGMA user_version = 99"), "later version"),
        (lambda path: sql(path, "PRAGMA user_version = 0"), "another program"),
        (lambda path: path.write_bytes(b"not a database" * 99), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:-4096] + b"\xff" * 4096), "damaged"),
    ],
)
def test_a_store_that_cannot_be_read_is_left_alone(workspace, path, spoil, reason):
    spoil(path)
    before = path.read_bytes()
    workspace = restarted(path)
    describe(workspace, "goes on")
    workspace.catch_up()
    assert reason in workspace.repository.problem
    assert workspace.scenario.description == "goes on"
    assert path.read_bytes() == before


def test_a_damaged_scenario_is_named_and_kept(workspace, path):
    sql(path, "UPDATE scenarios SET body = '{'")
    back = restarted(path)
    assert '"Line" was not opened' in back.take_message()[0]
    assert "Line" in names(back)


def test_my_order_comes_back_and_goes_with_its_scenario(workspace, path):
    key, order = workspace.key, {"crew": ("P2", "P1")}
    workspace.repository.save_order(key, order)
    assert restarted(path).repository.order(key) == order
    assert restarted(path, "you").repository.order(key) == {}
    workspace.delete(key)
    assert workspace.repository.order(key) == {}


def test_an_older_store_is_migrated(workspace, path, monkeypatch):
    monkeypatch.setattr(store, "MIGRATIONS", (*store.MIGRATIONS, ("CREATE TABLE later (x)",)))
    assert restarted(path).scenario == workspace.scenario
    assert sql(path, "SELECT * FROM later") == []


def test_the_command_lines_scenario_opens_once_and_a_bad_one_is_a_message(workspace, path):
    file = path.with_name("named.json")
    save(line(name="Named"), file)
    tab = Workspace.resume(workspace.repository, str(file))
    assert tab.scenario.name == "Named"
    tab.open_saved(workspace.key)
    assert Workspace.resume(workspace.repository, str(file)).scenario.name == "Line"
    file.write_text("{")
    tab = Workspace.resume(ScenarioRepository(Store(path), "me"), str(file))
    assert tab.scenario.name == "Line"
    assert "named.json" in tab.take_message()[0]


def test_a_token_is_checked_and_never_stored():
    token = new_token()
    assert token_from(token) == token
    for cookie in (None, "", "short", token + "\n", "é" * 43):
        assert token_from(cookie) != cookie
    Workspace(line(name="Hashed"), repository_of(token))
    saved = store.store_path().read_bytes()
    assert b"Hashed" in saved and token.encode() not in saved


def test_scenarios_of_one_name_are_numbered_from_the_oldest(workspace):
    first = workspace.key
    describe(workspace, "mine")
    assert workspace.title == "Line"
    workspace.open(line(name="Line (2)"))
    workspace.open(line(name="Line"))
    assert (workspace.scenario.name, workspace.take_message()[0]) == ("Line", 'Opened "Line (3)".')
    workspace.open_saved(first)
    describe(workspace, "changed last")
    assert list(workspace.repository.titles().values()) == ["Line (1)", "Line (2)", "Line (3)"]
    assert workspace.title == "Line (1)"


def test_a_refusal_that_was_shown_ends_and_one_that_was_not_is_told(workspace):
    workspace.rename(workspace.key, " ")
    assert workspace.take_message()[1] == "error"
    workspace.rename(workspace.key, "Mine")
    assert workspace.take_message() == ('Renamed to "Mine".', "info")
    workspace.edit(partial(remove_crew, crew_id="nobody"))
    workspace.edit(add_crew)
    words, level = workspace.take_message()
    assert words.startswith('One entry was refused: crew "nobody" does not exist.')
    assert (words.endswith("Added crew-1."), level) == (True, "warning")


def test_undo_passes_over_a_plan_that_a_solve_has_saved_since(workspace):
    workspace.comparisons.start(["greedy"], 1)
    workspace.comparisons.job.done.wait()
    workspace.save_solved_plan()
    workspace.edit(partial(set_broken_links, link_ids=[]))
    workspace.edit(partial(set_broken_links, link_ids=[workspace.scenario.network.links[0].id]))
    workspace.comparisons.start(["greedy"], 1)
    workspace.comparisons.job.done.wait()
    workspace.save_solved_plan()
    workspace.undo()
    workspace.undo()
    assert workspace.scenario.failures == line().failures
