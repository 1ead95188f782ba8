"""Every page stands on its own, in every state that a scenario can be in."""

from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from tests.cases import line, line_data, random_scenario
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
    "every rule": lambda: random_scenario(3, 6, 2, rules=True).replace(objective="strict"),
}


def shown(page, workspace):
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    app.session_state["workspace"], app.session_state["navigated"] = workspace, True
    return app.switch_page(f"pages/{page}.py").run()


@pytest.mark.parametrize("state", [*STATES, "outdated"])
def test_no_page_fails(state):
    workspace = Workspace(STATES.get(state, line)())
    for page in sorted(path.stem for path in (ROOT / "pages").glob("*.py")):
        workspace.compare(["auto"], 5)
        workspace.comparison.job.done.wait(120)
        if state == "outdated":
            workspace.edit(
                lambda s: s.replace(failures=s.failures[:1] if s.failures[1:] else line().failures)
            )
        app = shown(page, workspace)
        assert [(page, each.message) for each in app.exception] == []
        assert app.title


def test_the_headline_counts_the_customers_that_stay_down():
    first, *others = line_data()["failures"]
    workspace = Workspace(line(failures=[first | {"requires": ["diving"]}, *others]))
    workspace.compare(["auto"], 5)
    assert workspace.comparison.job.done.wait(120)
    (lead,) = [
        e.proto.body
        for e in shown("home", workspace).get("html")
        if 'class="trp-lead' in e.proto.body
    ]
    assert " down. Of the rest, " in lead
