"""Which solvers Compare runs, and when it runs them again."""

from tests.cases import line
from tests.test_pages import shown
from tests.ui.watching import watched
from trpcore.store.database import Store
from trpcore.store.repository import ScenarioRepository
from trpcore.ui.workspace import Workspace

TITLES = ("Greedy", "Annealing λ=0.9", "DP", "MILP")


def at_rest(app):
    for _ in range(2):
        for name in (*(f"solver {title}" for title in TITLES), "comparison"):
            job = watched(app, name)
            assert job is None or job.done.wait(120)
        app.run()
    assert not app.exception
    return app


def field(app, label):
    return next(each for each in app.number_input if each.label == label)


def test_temperatures_in_the_wrong_order_are_remarked_on_and_can_be_emptied_again():
    def is_warned():
        return any("annealing tries no swap" in each.proto.body for each in app.get("html"))

    workspace = Workspace(line())
    workspace.choose("solvers", ["annealing"])
    app = shown("compare", workspace)
    field(app, "First temperature").set_value(1.0).run()
    field(app, "Last temperature").set_value(500.0).run()
    assert is_warned()
    # The browser lets a field be emptied only if it has no default.
    assert not field(app, "Last temperature").proto.HasField("default")
    field(app, "Last temperature").set_value(None).run()
    assert workspace.choice("solver stop_temperature") is None
    assert not is_warned()


def test_another_seed_runs_only_annealing_again():
    app = at_rest(shown("compare", Workspace(line())))
    before = [watched(app, f"solver {title}") for title in TITLES]
    field(app, "Seed").set_value(7).run()
    after = [watched(app, f"solver {title}") for title in TITLES]
    assert [new is old for new, old in zip(after, before, strict=True)] == [True, False, True, True]


def test_plans_are_saved_and_come_back_after_a_restart_without_a_solve(tmp_path):
    def repository():
        return ScenarioRepository(Store(tmp_path / "work.sqlite"), "me")

    at_rest(shown("compare", Workspace(line(), repository())))
    back = Workspace.resume(repository())
    app = at_rest(shown("compare", back))
    assert [watched(app, f"solver {title}") for title in TITLES] == [None] * 4
    assert back.comparisons.finished.results["milp"].damage.total == 891
