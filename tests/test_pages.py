"""Every page stands on its own, in every state that a scenario can be in."""

from dataclasses import replace
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from tests.cases import line, line_data, random_scenario
from tests.ui.watching import watched
from trpcore import solve
from trpcore.analysis.whatif import add_preset
from trpcore.edit import Edit
from trpcore.edit.news import lose_crew
from trpcore.edit.progress import follow, set_hour
from trpcore.ui.workspace import Workspace

ROOT = Path(__file__).parents[1]
CUT = line_data()["failures"][0]
NOTHING = {"virtual_networks": [], "failures": [], "crews": []}
STATES = {
    "no network": lambda: line(
        network={"coordinates": "plane", "nodes": [], "links": []}, **NOTHING
    ),
    "no VNs": lambda: line(virtual_networks=[]),
    "no failures": lambda: line(failures=[]),
    "no crews": lambda: line(crews=[]),
    "one failure": lambda: line(failures=[CUT]),
    "nothing can be repaired": lambda: line(failures=[CUT | {"requires": ["diving"]}]),
    "every rule": lambda: random_scenario(3, 6, 2, rules=True, people=True).replace(
        objective="strict"
    ),
    "followed, with subscribers alone": lambda: followed(
        random_scenario(5, 5, 2, vns=0, people=True)
    ),
}


@pytest.fixture(autouse=True)
def no_quick_study(monkeypatch):
    """Its workers would outlast the test. The browser tests let it run."""
    monkeypatch.setattr("trpcore.ui.panels.risk_study._QUICK_RUNS", 0)


def followed(scenario):
    scenario = follow(scenario, solve(scenario, "greedy").routes).scenario
    return lose_crew(set_hour(scenario, 4).scenario, "crew-1").scenario


def shown(page, workspace, **query):
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    app.session_state["workspace"], app.session_state["navigated"] = workspace, True
    app.switch_page(f"pages/{page}.py").query_params.update(query)
    return app.run()


@pytest.mark.parametrize("state", [*STATES, "outdated"])
def test_no_page_fails(state):
    workspace = Workspace(STATES.get(state, line)())
    for page in sorted(path.stem for path in (ROOT / "pages").glob("*.py")):
        workspace.comparisons.start(["auto"], 5)
        workspace.comparisons.job.done.wait(120)
        if state == "outdated":
            workspace.edit(
                lambda s: s.replace(failures=s.failures[:1] if s.failures[1:] else line().failures)
            )
        app = shown(page, workspace)
        assert [(page, each.message) for each in app.exception] == []
        assert app.title


@pytest.mark.parametrize("state", STATES)
def test_no_tab_that_needs_a_plan_or_a_network_fails(state):
    workspace = solved(STATES[state]())
    tabs = {"dispatch": ["gantt", "outlook"], "what_if": ["risk", "delays"]}
    for page, names in tabs.items():
        for tab in names:
            assert [(tab, e.message) for e in shown(page, workspace, tab=tab).exception] == []


@pytest.mark.parametrize("following", [False, True])
def test_dispatch_has_the_gantt_chart_and_the_board_from_the_start(following):
    scenario = follow(line(), {"crew": ["P1", "P2"]}).scenario if following else line()
    workspace = solved(scenario)
    charts = shown("dispatch", workspace, tab="gantt").get("plotly_chart")
    assert ['"Repair"' in chart.proto.spec for chart in charts] == [True, True]  # Wide and narrow.
    components = shown("dispatch", workspace, tab="mine").get("bidi_component")
    assert "trp_dispatch_board" in [each.proto.component_name for each in components]


def test_the_old_address_of_studies_leads_to_risk_which_needs_no_failures():
    app = shown("studies", Workspace(line(failures=[])))
    assert app.title[0].value == "What if"
    assert field(app, "Disasters").value == 100


def test_a_plan_that_was_solved_again_is_told_once_in_the_message():
    workspace = solved(line())
    app = shown("dispatch", workspace)
    workspace.edit(lambda scenario: Edit(scenario.replace(failures=[CUT]), ("Removed P2.",)))
    app.run()
    assert workspace.comparisons.job.done.wait(120)
    app.run().run()
    assert app.session_state["bar"].message["text"] == "Removed P2. Plan updated."
    assert not any("Plan updated" in each.proto.body for each in app.get("html"))


def test_the_headline_counts_the_customers_that_stay_down():
    first, *others = line_data()["failures"]
    workspace = solved(line(failures=[first | {"requires": ["diving"]}, *others]))
    (lead,) = [
        e.proto.body
        for e in shown("home", workspace).get("html")
        if 'class="trp-lead' in e.proto.body
    ]
    assert "1 customer network stays down. Nobody else is cut off." in lead


def solved(scenario):
    workspace = Workspace(scenario)
    workspace.comparisons.start(["auto"], 5)
    assert workspace.comparisons.job.done.wait(120)
    return workspace


def briefed(app):
    """The words of the Briefing page, once its job has ended."""
    for name in ("briefing", "one more crew"):
        job = watched(app, name)
        assert job is None or job.done.wait(120)
        app.run()
    return " ".join(each.proto.body for each in app.get("html"))


def test_a_solve_that_was_cancelled_before_any_plan_can_be_run_again():
    workspace = solved(line())
    workspace.comparisons.job.comparison = None
    workspace.comparisons.job.cancel.set()
    shown("home", workspace).button("compare again").click().run()
    assert workspace.comparisons.job.done.wait(120)
    assert workspace.comparisons.finished.best.damage.total == 891


def test_the_briefing_follows_a_better_bound_for_the_same_plan(monkeypatch):
    offered = []
    monkeypatch.setattr("trpcore.ui.panels.briefing.downloads", lambda _, b: offered.append(b))
    workspace = solved(line())
    run, found = workspace.comparisons.job, workspace.comparisons.finished
    app = None
    for bound in (500, 800):
        best = replace(found.best, status="feasible", lower_bound=bound)
        run.comparison = replace(found, results={"auto": best})
        app = app.run() if app else shown("briefing", workspace)
        assert "Best found; not proven optimal." in briefed(app)
        assert offered[-1].plan.lower_bound == bound


def test_options_that_were_stopped_can_be_finished_from_the_briefing(monkeypatch):
    def stopped(study, cancel, **_):
        cancel.set()

    with monkeypatch.context() as patch:
        patch.setattr("trpcore.ui.panels.whatif.running.run_options", stopped)
        app = shown("briefing", solved(add_preset(line(), "One more crew").scenario))
        briefed(app)  # The study starts only once the briefing has its dates.
        assert watched(app, "options study").done.wait(120)
        assert "cutting the outage by 25%" not in briefed(app.run())
    app.button("go on with the options 0").click().run()
    assert watched(app, "options study").done.wait(120)
    assert "cutting the outage by 25%" in briefed(app.run())


def test_the_briefing_quotes_the_options_as_the_what_if_page_answered_them():
    crew = {"name": "Crew", "cost": 10, "changes": [{"kind": "extra_crew", "crew": "crew"}]}
    workspace = solved(line(variants=[crew]))
    workspace.save_solved_plan()
    app = shown("what_if", workspace)
    field(app, "Budget (€)").set_value(5).run()
    job = watched(app, "options study")
    assert job.done.wait(120)
    assert "Nothing within 5 € makes a clear" in briefed(app.switch_page("pages/briefing.py").run())
    assert watched(app, "options study") is job


@pytest.mark.parametrize("state", STATES)
def test_what_to_buy_is_answered_or_says_why_not(state):
    options = [
        {"name": "Crew", "cost": 10, "changes": [{"kind": "extra_crew", "crew": "crew"}]},
        {"name": "Nothing", "cost": 0, "changes": []},
        {"name": "Weights", "changes": [{"kind": "weights", "dvn": 1, "fvl": 1, "fpl": 1}]},
    ]
    app = shown("what_if", Workspace(STATES[state]().replace(variants=options)))
    if state not in ("no network", "no failures", "no crews"):
        assert watched(app, "options study").done.wait(120)
    assert [each.message for each in app.run().exception] == []


def test_picked_nodes_stay_with_their_scenario():
    workspace = Workspace(line())
    app = shown("virtual_networks", workspace).toggle[0].set_value(True).run()
    assert app.multiselect[0].set_value(["A", "B"]).run().multiselect[0].value == ["A", "B"]
    workspace.open(line(name="Another"))
    assert app.run().multiselect[0].value == []


def field(app, label):
    return next(each for each in app.number_input if each.label == label)


def test_a_shift_is_set_beside_the_map():
    workspace = Workspace(line())
    app = field(shown("crews", workspace), "Works (h)").set_value(10).run()
    app = field(app, "Then rests (h)").set_value(14).run()
    assert workspace.scenario.crews[0].shift.to_dict() == {"work_hours": 10, "rest_hours": 14}
    field(app, "Works (h)").set_value(0).run()
    assert workspace.scenario.crews[0].shift is None


def test_a_zones_radius_starts_at_an_eighth_of_the_network():
    assert field(shown("disaster", Workspace(line())), "Radius (km)").value == 2.5
