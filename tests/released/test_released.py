"""What users stored with a release opens, whole, in every later one.

Each folder here was written by the release that it is named after. Never change or remove one.
"""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

import jsonschema
import pytest

from scripts import make_schema
from trpcore import evaluate, load, plan_of_record
from trpcore.formats import scenario_json
from trpcore.formats.catalogue import sample_path, samples
from trpcore.store.database import Store
from trpcore.store.drafts import left_draft
from trpcore.store.links import find_link
from trpcore.store.mappings import ColumnMappings
from trpcore.store.repository import ScenarioRepository
from trpcore.store.rounds import Rounds
from trpcore.store.sharing import OPTIONS_QUESTION, SharedScenario
from trpcore.ui.panels.whatif.question import Question
from trpcore.ui.workspace import Workspace

FORMAT_2 = Path(__file__).parent / "v0.2" / "scenario.json"
FORMAT_3 = Path(__file__).parent / "format-3.json"
RELEASES = [folder for folder in Path(__file__).parent.glob("v*") if folder.is_dir()]
RELEASE_0_3 = Path(__file__).parent / "v0.3"
every_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def read_json(path):
    return json.loads(path.read_text(encoding="utf-8"))


def store_of(release, folder):
    with closing(sqlite3.connect(folder / "work.sqlite")) as store:
        store.executescript((release / "workspace.sql").read_text(encoding="utf-8"))
    return Store(folder / "work.sqlite")


@every_release
def test_a_scenario_file_keeps_all_that_it_holds(release):
    path = release / "scenario.json"
    assert json.loads(scenario_json(load(path))) == read_json(path)


def test_a_file_of_format_2_keeps_its_figures():
    plan = plan_of_record(load(FORMAT_2))
    assert (plan.status, plan.damage.total) == ("optimal", pytest.approx(957054.447))


def test_a_file_of_format_3_keeps_all_that_it_holds_and_its_figures():
    scenario = load(FORMAT_3)
    assert json.loads(scenario_json(scenario)) == read_json(FORMAT_3)
    damage = plan_of_record(scenario).damage
    assert (damage.total, damage.late_cost) == pytest.approx((2961408.25, 217982.89))


@every_release
def test_a_saved_workspace_opens_with_its_results(release, tmp_path):
    workspace = Workspace.resume(ScenarioRepository(store_of(release, tmp_path), "visitor"))
    assert (workspace.repository.problem, workspace.take_message()) == (None, None)
    assert len(workspace.repository.entries()) == (3 if release == RELEASE_0_3 else 2)
    assert workspace.scenario == load(release / "scenario.json")
    found = workspace.repository.comparison(workspace.key).comparison
    if release != RELEASE_0_3:  # Its board of crews has replaced "My order".
        assert workspace.repository.order(workspace.key) == found.rules_of_thumb["greedy"].routes
    assert found.asked.replace(dispatch=None) == workspace.scenario.replace(dispatch=None)
    assert evaluate(found.scenario, found.best.routes).damage == found.best.damage


@every_release
def test_a_migration_keeps_every_value_and_the_scenarios_can_then_be_shared(release, tmp_path):
    store = store_of(release, tmp_path)
    with closing(sqlite3.connect(tmp_path / "work.sqlite")) as db:
        tables = db.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
        before = {}
        for (table,) in tables:
            rows = db.execute(f"SELECT * FROM {table}")
            columns = ", ".join(column[0] for column in rows.description)
            before[f"SELECT {columns} FROM {table}"] = rows.fetchall()
    with store.connection() as db:
        assert {query: db.execute(query).fetchall() for query in before} == before
    repository = ScenarioRepository(store, "visitor")
    key = repository.open_key()
    editor = SharedScenario(repository.links(key).make("edit"), store)
    editor.update(lambda scenario: scenario.replace(name="Renamed"))
    change = repository.changes(key)[0]
    assert repository.state_before(key, change.number) == load(release / "scenario.json")


def test_an_event_of_release_0_3_keeps_its_figures():
    damage = plan_of_record(load(RELEASE_0_3 / "scenario.json")).damage
    assert (damage.total, damage.late_cost) == pytest.approx((2965144.387, 218200))


def test_the_links_of_release_0_3_work_and_a_report_still_counts_once(tmp_path):
    store = store_of(RELEASE_0_3, tmp_path)
    for role in ("view", "edit", "crew", "workspace"):
        assert find_link(store, f"{role}-token").role == role
    crew = SharedScenario("crew-token", store)
    saved, is_new = crew.report(lambda scenario: scenario.replace(name="Twice"), "report-1")
    assert (saved.scenario.name, saved.receipts, is_new) == ("Release 0.3", {"tab": 1}, False)


def test_the_history_choices_and_unsaved_option_of_release_0_3_open(tmp_path):
    repository = ScenarioRepository(store_of(RELEASE_0_3, tmp_path), "visitor")
    key = repository.open_key()
    changes = repository.changes(key)
    authors = [change.author for change in changes]
    assert authors == ["Digger (crew)", "Night desk (editor)", repository.name()]
    assert repository.state_before(key, changes[-1].number).dispatch is None
    assert Question(**repository.choices(key)[OPTIONS_QUESTION]).budget == 20_000
    option = left_draft(repository, key, None).scenario
    assert option.network.link["Le Faou-Crozon"].hardened


@pytest.mark.parametrize("release", [FORMAT_2.parent, RELEASE_0_3], ids=lambda folder: folder.name)
def test_a_saved_round_and_a_saved_mapping_open(release, tmp_path):
    store = store_of(release, tmp_path)
    (found,) = Rounds("teacher", store).taught()
    (entry,) = Rounds("teacher", store).entries(found.code)
    assert (entry.nickname, entry.order) == ("Zoë", ("P2", "P3", "P1"))
    assert found.puzzle.optimum.damage.total == pytest.approx(1424.9)
    assert ColumnMappings(store, "visitor").get("header") == {"link_column": "Span"}


def test_the_published_schema_describes_the_model_and_takes_our_files():
    published, current = read_json(make_schema.PATH), make_schema.schema()

    def keys(schema):  # Pydantic's releases word the rest differently.
        parts = {"": schema, **schema["$defs"]}
        return {name: set(part.get("properties", ())) for name, part in parts.items()}

    assert keys(published) == keys(current), "run python -m scripts.make_schema"
    for part in (published, *published["$defs"].values()):
        assert all(field["description"] for field in part["properties"].values())
    files = [folder / "scenario.json" for folder in RELEASES] + [FORMAT_3]
    for path in (*files, *(sample_path(sample.key) for sample in samples())):
        jsonschema.validate(read_json(path), published)
