import gc
import sqlite3

import pytest

from tests.cases import line
from trpcore.edit import add_crew
from trpcore.model import InputError
from trpcore.store import visitors
from trpcore.store.database import Store, StoreError, owner_of, usual_store
from trpcore.store.mappings import ColumnMappings
from trpcore.store.repository import ScenarioRepository
from trpcore.store.revisions import DeletedError, sizes
from trpcore.store.visitors import repository_of


@pytest.fixture
def server(tmp_path):
    """Makes the repository that a server of its own has for one visitor, on a shared store."""
    return lambda: ScenarioRepository(Store(tmp_path / "work.sqlite"), "me")


@pytest.fixture
def full_disk():
    """A context in which SQLite refuses every write."""
    connect = sqlite3.connect

    def read_only(*arguments, **options):
        db = connect(*arguments, **options)
        db.execute("PRAGMA query_only = ON")
        return db

    class FullDisk(pytest.MonkeyPatch):
        def __enter__(self):
            self.setattr(sqlite3, "connect", read_only)

        def __exit__(self, *_):
            self.undo()

    return FullDisk()


def described(text):
    return lambda scenario: scenario.replace(description=text)


def with_a_crew(scenario):
    return add_crew(scenario).scenario


def test_a_change_is_applied_to_the_latest_revision(server):
    stale = server().add(line())
    server().update(stale, described("theirs"))
    saved = server().update(stale, with_a_crew)
    assert (saved.scenario.description, len(saved.scenario.crews)) == ("theirs", 2)
    assert server().get(stale.key) == saved


def test_a_change_is_made_again_if_another_server_saves_first(server):
    known, seen = server().add(line()), []

    def overtaken(scenario):
        if not seen:
            server().update(known, described("theirs"))
        seen.append(scenario.description)
        return with_a_crew(scenario)

    saved = server().update(known, overtaken)
    assert seen == [None, "theirs"]
    assert len(server().get(saved.key).scenario.crews) == 2


def test_no_change_and_a_refused_one_keep_the_revision(server):
    known = server().add(line())
    assert server().update(known, described(None)) is known
    with pytest.raises(InputError):
        server().update(known, lambda scenario: scenario.replace(crews=None))
    assert server().get(known.key).revision == known.revision


def test_a_deleted_scenario_is_not_changed(server):
    known = server().add(line())
    server().delete(known.key)
    with pytest.raises(DeletedError):
        server().update(known, with_a_crew)
    assert server().entries() == []


def test_the_receipts_of_the_latest_senders_are_saved(server, monkeypatch):
    monkeypatch.setattr("trpcore.store.repository._MAX_RECEIPTS", 2)
    known = server().add(line())
    for receipts in ({"a": 1}, {"b": 4}, {"a": 2}, {"c": 1}):
        server().update(known, with_a_crew, receipts)
    assert server().get(known.key).receipts == {"a": 2, "c": 1}


def test_work_that_waited_joins_what_another_server_has_saved(server, full_disk):
    mine = server()
    known = mine.add(line())
    with full_disk:
        mine.update(known, with_a_crew)
        mine.update(known, with_a_crew)
        mine.save_choice(known.key, "crew", "crew-2")
        assert mine.problem
    server().update(known, described("theirs"))
    mine.flush()
    saved = server().get(known.key).scenario
    assert (saved.description, len(saved.crews), len(server().entries())) == ("theirs", 3, 1)
    assert (server().choices(known.key), mine.problem) == ({"crew": "crew-2"}, None)


def overtaken_while_waiting(server, full_disk, their_change):
    """Return a repository whose new description waits, while another server has saved a change."""
    mine = server()
    known = mine.add(line())
    with full_disk:
        mine.update(known, described("mine"), {"map": 3})
    server().update(known, their_change)
    return mine


def descriptions(repository):
    return {repository.get(entry.key).scenario.description for entry in repository.entries()}


JOINED_OR_COPIED = [(with_a_crew, {"mine"}), (described("theirs"), {"mine", "theirs"})]


@pytest.mark.parametrize(("their_change", "kept"), JOINED_OR_COPIED)
def test_work_that_waited_is_not_lost_to_the_quota(
    server, full_disk, monkeypatch, their_change, kept
):
    mine = overtaken_while_waiting(server, full_disk, their_change)
    monkeypatch.setenv("TRP_QUOTA_MB", "0.0001")
    mine.flush()
    assert (descriptions(server()), mine.problem) == (kept, None)


@pytest.mark.parametrize(("their_change", "kept"), JOINED_OR_COPIED)
@pytest.mark.parametrize("good_calls", range(4))
def test_work_that_waited_outlasts_a_store_that_fails_at_any_step_of_joining_it(
    server, full_disk, monkeypatch, their_change, kept, good_calls
):
    mine = overtaken_while_waiting(server, full_disk, their_change)
    connections = [mine.store.connection() for _ in range(good_calls)]

    def failing():
        if not connections:
            raise StoreError("the disk is gone.")
        return connections.pop()

    with monkeypatch.context() as patch:
        patch.setattr(mine.store, "connection", failing)
        mine.flush()
    assert "mine" in descriptions(mine)
    mine.flush()
    assert (descriptions(server()), mine.problem) == (kept, None)


def test_work_that_joins_another_servers_keeps_its_receipts(server, full_disk):
    overtaken_while_waiting(server, full_disk, with_a_crew).flush()
    (entry,) = server().entries()
    assert server().get(entry.key).receipts == {"map": 3}


def test_unwritten_work_outlasts_any_number_of_visitors(full_disk, monkeypatch):
    monkeypatch.setattr(visitors, "_MAX_IDLE_REPOSITORIES", 2)
    known = repository_of("absent").add(line())
    with full_disk:
        repository_of("absent").update(known, described("unwritten"))
        for number in range(5):
            repository_of(f"visitor {number}")
        gc.collect()
    repository_of("one more")
    owner = owner_of("absent")
    assert "unwritten" in usual_store().scenario(owner, known.key).body


def test_all_tabs_of_a_visitor_share_one_repository(monkeypatch):
    monkeypatch.setattr(visitors, "_MAX_IDLE_REPOSITORIES", 1)
    in_a_tab = repository_of("staying")
    repository_of("passing")
    assert repository_of("staying") is in_a_tab


def test_a_writer_with_steps_is_not_crowded_out_by_idle_tabs(server):
    repository = server()
    mine = repository.history("key", "me")
    mine.record("a step")
    for number in range(20):
        repository.history("key", f"idle {number}")
    assert repository.history("key", "me") is mine
    assert not repository.history("other key", "me").done


def test_deleting_a_scenario_keeps_the_steps_of_the_others(server):
    repository = server()
    kept, gone = (repository.add(line(name=name)).key for name in ("kept", "gone"))
    histories = {key: repository.history(key, "tab") for key in (kept, gone)}
    repository.delete(gone)
    assert repository.history(kept, "tab") is histories[kept]
    assert repository.history(gone, "tab") is not histories[gone]


def test_a_tables_corrections_are_kept_by_its_header():
    ColumnMappings(usual_store(), "me").save("header", {"id": "Ticket"})
    mappings = ColumnMappings(usual_store(), "me")
    assert (mappings.get("header"), mappings.get("other")) == ({"id": "Ticket"}, {})


def test_the_sizes_count_the_vns():
    assert "1 VN, 2 failures" in sizes(line(virtual_networks=line().virtual_networks[:1]))
