"""What each role may and may not do, while its link works and afterwards.

Every action is called as a page's button would call it, whether or not the role is shown one.
"""

import time
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import pytest
from streamlit.testing.v1 import AppTest

from tests.cases import line
from trpcore.edit import add_crew, rename_node, set_broken_links, set_vns
from trpcore.edit.crew_reports import done
from trpcore.edit.news import cut_links
from trpcore.edit.progress import follow, set_hour
from trpcore.model import TrpError
from trpcore.model.variants import Variant
from trpcore.store.access import Access
from trpcore.store.database import Store, owner_of
from trpcore.store.links import DeadLinkError, find_link, new_token
from trpcore.store.mappings import ColumnMappings
from trpcore.store.repository import SHARED_PREFIX
from trpcore.store.sharing import OPTIONS_QUESTION, NotAllowedError, SharedScenario
from trpcore.store.visitors import repository_of_owner
from trpcore.ui import downloads
from trpcore.ui.workspace import Workspace

APP = str(Path(__file__).parents[2] / "app.py")
ENDINGS = ["revoked", "expired", "scenario deleted"]


@pytest.fixture
def owner(tmp_path):
    scenario = follow(line(name="Storm"), {"crew": ["P1", "P2"]}).scenario
    repository = repository_of_owner(Store(tmp_path / "work.sqlite"), "owner")
    repository.add(line(name="Secret"))
    workspace = Workspace(scenario, repository)
    workspace.edit(lambda latest: latest.replace(description="first"))
    return workspace


def invite(owner, role):
    """Return a link's token and a tab in another browser, whose cookie holds the token."""
    token = owner.links_to_share().make(role, crew="crew" if role == "crew" else None, seconds=60)
    store = owner.repository.store
    access = Access(repository_of_owner(store, f"{role} guest"), [token])
    return token, Workspace.resume(access, key=SHARED_PREFIX + find_link(store, token).id)


def end(owner, token, how, monkeypatch):
    if how == "revoked":
        owner.links_to_share().revoke(owner_of(token))
    elif how == "expired":
        later = time.time() + 61
        monkeypatch.setattr("trpcore.store.links.time", SimpleNamespace(time=lambda: later))
    else:
        owner.repository.delete(owner.key)


def owners_rows(owner):
    with owner.repository.store.connection() as db:
        tables = ("scenarios", "comparisons", "choices", "orders", "links", "changes", "workspaces")
        return [db.execute(f"SELECT * FROM {t} WHERE owner = 'owner'").fetchall() for t in tables]


def edit(command):
    return lambda tab, key: tab.edit(command)


def save_an_option(tab, key):
    option = Variant(name="Option", changes=())
    tab.enter_option()
    tab.leave_option(lambda scenario: scenario.replace(variants=[option]))


def share(tab, key):
    with pytest.raises(TrpError):
        tab.links_to_share().make("edit")
    with pytest.raises(TrpError):  # The owner's key names nothing in the guest's workspace.
        tab.access.links(key).make("edit")


def revoke_all(tab, key):
    for link in repository_of_owner(tab.repository.store, "owner").links(key).working():
        tab.access.links(key).revoke(link.digest)


EDITS = {
    "network": edit(lambda scenario: rename_node(scenario, "A", "Aachen")),
    "disaster": edit(partial(set_broken_links, link_ids=["AB"])),
    "virtual networks": edit(lambda scenario: set_vns(scenario, [])),
    "crews": edit(add_crew),
    "weights": edit(lambda scenario: scenario.replace(objective="strict")),
    "orders": edit(lambda scenario: follow(scenario, {"crew": ["P2", "P1"]})),
    "clock": edit(lambda scenario: set_hour(scenario, 1)),
    "news": edit(lambda scenario: cut_links(scenario, ["AB"], 1)),
    "report": edit(lambda scenario: done(scenario, "crew", "P1", 3)),
    "rename": lambda tab, key: tab.rename(tab.key, "Mine"),
    "restore": lambda tab, key: tab.restore(1, "then"),
    "option": save_an_option,
    "script's command": lambda tab, key: tab.run_once("map", 1, partial(tab.edit, add_crew)),
}
OWNERS_ALONE = {
    "delete": lambda tab, key: [tab.delete(key), tab.delete(tab.key)],
    "rename by the owner's key": lambda tab, key: tab.rename(key, "Mine"),
    "duplicate": lambda tab, key: tab.duplicate(key),
    "choose": lambda tab, key: tab.choose("solvers", ["dp"]),
    "open another": lambda tab, key: tab.open(line(name="Another")),
    "share": share,
    "revoke": revoke_all,
}
ACTIONS = EDITS | OWNERS_ALONE


@pytest.mark.parametrize("role", ["view", "edit", "crew"])
@pytest.mark.parametrize("action", ACTIONS)
def test_only_an_editor_changes_the_scenario_and_only_its_owner_the_rest(owner, role, action):
    _, tab = invite(owner, role)
    before = owners_rows(owner)
    ACTIONS[action](tab, owner.key)
    assert (owners_rows(owner) != before) == (role == "edit" and action in EDITS)


@pytest.mark.parametrize("action", EDITS)
def test_the_owner_makes_every_change(owner, action):
    before = owner.scenario
    EDITS[action](owner, owner.key)
    assert owner.repository.get(owner.key).scenario != before


@pytest.mark.parametrize("how", ENDINGS)
@pytest.mark.parametrize("role", ["view", "edit", "crew"])
def test_an_open_tab_can_do_nothing_once_its_link_has_ended(owner, role, how, monkeypatch):
    token, tab = invite(owner, role)
    phone = SharedScenario(token, owner.repository.store)
    tab.edit(add_crew)
    end(owner, token, how, monkeypatch)
    before = owners_rows(owner)
    for action in (*EDITS.values(), lambda *_: tab.undo()):
        action(tab, owner.key)
    for call in (
        phone.latest,
        phone.changes,
        phone.comparison,
        partial(phone.report, add_crew, "1"),
    ):
        with pytest.raises(DeadLinkError):
            call()
    assert owners_rows(owner) == before
    tab.catch_up()
    assert tab.closed
    assert Workspace.resume(tab.access, key=SHARED_PREFIX + phone.link.id).closed


def test_a_tab_whose_link_has_ended_is_told_to_run_again_and_gets_no_copy(owner, monkeypatch):
    token, tab = invite(owner, "view")
    end(owner, token, "revoked", monkeypatch)
    tab.take_copy()
    assert (tab.freshness(), tab.repository.entries()) == ("behind", [])


@pytest.mark.parametrize("role", ["view", "edit", "crew"])
def test_only_a_crew_reports_and_only_an_editor_reads_the_history(owner, role):
    shared = SharedScenario(invite(owner, role)[0], owner.repository.store)
    report = partial(shared.report, lambda scenario: done(scenario, "crew", "P1", 3), "1")
    allowed = set()
    calls = {"report": report, "history": shared.changes, "comparison": shared.comparison}
    for name, call in (calls | {"state": partial(shared.state_before, 1)}).items():
        try:
            call()
        except NotAllowedError:
            continue
        allowed.add(name)
    may = {"view": {"comparison"}, "edit": {"history", "state", "comparison"}, "crew": {"report"}}
    assert allowed == may[role]


@pytest.mark.parametrize("how", ENDINGS)
def test_a_download_is_checked_at_the_click(owner, how, monkeypatch):
    token, tab = invite(owner, "view")
    buttons = []
    monkeypatch.setattr(downloads, "current_workspace", lambda: tab)
    monkeypatch.setattr("streamlit.download_button", lambda _, make, *a, **k: buttons.append(make))
    downloads.download_button("File", lambda: "contents", "file.txt", "text/plain")
    assert buttons[0]() == "contents"
    end(owner, token, how, monkeypatch)
    with pytest.raises(DeadLinkError):
        buttons[0]()


@pytest.mark.parametrize(("role", "is_saved"), [("view", False), ("edit", True)])
def test_only_an_editors_solve_is_saved_for_everybody(owner, role, is_saved):
    owner.open(line(name="Unsolved"))
    _, tab = invite(owner, role)
    tab.comparisons.start(["greedy"], 1)
    assert tab.comparisons.job.done.wait(120)
    tab.save_solved_plan()
    assert tab.scenario.plan
    assert bool(owner.repository.get(owner.key).scenario.plan) == is_saved
    assert bool(owner.repository.comparison(owner.key)) == is_saved
    assert owner.repository.changes(owner.key) == []


def test_a_link_gives_nothing_of_its_owners_other_work(owner):
    owner.choose(OPTIONS_QUESTION, {"budget": 5})
    owner.choose("game", {"seed": 7})
    ColumnMappings(owner.repository.store, owner.repository.owner).save("header", {"id": "Ticket"})
    owner.background.add_ended(
        "study", "inputs", SimpleNamespace(done=SimpleNamespace(is_set=bool))
    )
    _, tab = invite(owner, "edit")
    drafting = Workspace.resume(owner.repository, key=owner.key)
    drafting.enter_option()
    tab.catch_up()
    assert tab.access.choices(tab.key) == {OPTIONS_QUESTION: {"budget": 5}}
    assert tab.repository.entries() == []
    assert ColumnMappings(tab.repository.store, tab.repository.owner).get("header") == {}
    assert tab.background.find("study", "inputs") is None
    for entry in owner.repository.entries():
        tab.open_saved(entry.key)
        assert (tab.key.startswith(SHARED_PREFIX), tab.message[1]) == (True, "error")
    owner.open_saved(next(e.key for e in owner.repository.entries() if e.name == "Secret"))
    owner.edit(add_crew)
    assert not tab.restore(owner.repository.changes(owner.key)[0].number, "then")


def test_an_address_without_the_link_opens_nothing(owner):
    _, tab = invite(owner, "edit")
    stranger = Workspace.resume(repository_of_owner(owner.repository.store, "x"), key=tab.key)
    assert ("/s/" in stranger.closed, stranger.scenario.name != "Storm") == (True, True)


def test_a_viewers_private_copy_is_their_own(owner):
    _, tab = invite(owner, "view")
    before = owners_rows(owner)
    tab.take_copy()
    assert tab.edit(add_crew)
    assert [entry.name for entry in tab.repository.entries()] == ["Storm (copy)"]
    assert (tab.standing, owners_rows(owner)) == ("own", before)


def test_each_desk_learns_who_changed_what(owner):
    assert owner.freshness() == "alone"
    (_, editor), (_, viewer) = invite(owner, "edit"), invite(owner, "view")
    owner.take_message()
    editor.repository.set_name("Ana")
    editor.edit(add_crew)
    assert [tab.freshness() for tab in (owner, editor, viewer)] == ["behind", "current", "behind"]
    owner.catch_up()
    viewer.catch_up()
    assert owner.take_message() == ("Ana (editor): Added crew-1.", "info")
    assert viewer.take_message() == ("The scenario has just been updated.", "info")
    assert (viewer.scenario, viewer.freshness()) == (editor.scenario, "current")


def test_a_browser_whose_key_is_revoked_loses_the_workspace_at_once():
    first = Workspace(line(name="Mine"), Access.of_browser(new_token()))
    key = first.access.links().make("device")
    second = Workspace.resume(Access.of_browser(key))
    assert second.edit(add_crew)
    first.access.links().revoke(owner_of(key))
    assert not second.edit(add_crew)
    second.delete(first.key)
    assert len(first.repository.get(first.key).scenario.crews) == 2
    second.catch_up()
    assert second.closed
    assert Workspace.resume(Access.of_browser(key)).scenario.name != "Mine"


def test_a_viewer_is_shown_no_editors_page(owner):
    app = AppTest.from_file(APP, default_timeout=120)
    app.session_state["workspace"], app.session_state["navigated"] = invite(owner, "view")[1], True
    app.switch_page("pages/crews.py").run()
    assert "Your link is for viewing" in " ".join(each.proto.body for each in app.get("html"))
    assert [each.label for each in app.button] == ["Take a private copy", "Go to your own work"]
