"""Adopting an option asks before it replaces an order that a person chose."""

from types import SimpleNamespace

import pytest
from streamlit.testing.v1 import AppTest

from tests.cases import line
from trpcore.analysis.record import with_plan
from trpcore.damage import evaluate
from trpcore.store.database import Store
from trpcore.store.repository import ScenarioRepository
from trpcore.ui.panels.whatif import answers
from trpcore.ui.workspace import Workspace

MINE, SHOWN = ("P1", "P2"), ("P2", "P1")


def page():
    from trpcore.analysis.whatif import apply_variants
    from trpcore.damage import evaluate
    from trpcore.ui.dialogs import show_open_dialog
    from trpcore.ui.panels.whatif.adopting import adopt_button
    from trpcore.ui.workspace import current_workspace

    workspace = current_workspace()
    show_open_dialog("What if")
    options = workspace.scenario.variants
    plan = evaluate(apply_variants(workspace.scenario, options).scenario, {"crew": ["P2", "P1"]})
    adopt_button(workspace, options, plan, "Adopt", "adopt")


@pytest.mark.parametrize(
    ("answer", "order"), [("Keep my order", MINE), ("Take the new plan", SHOWN), (None, SHOWN)]
)
def test_only_a_plan_that_nobody_chose_is_replaced_unasked(tmp_path, answer, order):
    at_c = {"name": "At C", "changes": [{"kind": "depot", "crew": "crew", "node": "C"}]}
    base = line(variants=[at_c])
    base = with_plan(base, evaluate(base, {"crew": MINE}), provisional=answer is None)
    workspace = Workspace(base, ScenarioRepository(Store(tmp_path / "work.sqlite"), "me"))
    app = AppTest.from_function(page, default_timeout=60)
    app.session_state["workspace"] = workspace
    app.run().button[0].click().run()
    if answer:
        assert workspace.scenario == base
        next(button for button in app.button if button.label == answer).click().run()
    adopted = workspace.scenario
    assert (adopted.crews[0].depot, adopted.recorded_routes["crew"]) == ("C", order)


@pytest.mark.parametrize(("on_offer", "offers"), [(None, 1), (SHOWN, 0)])
def test_a_sweep_offers_its_plan_only_if_no_other_is_on_offer(monkeypatch, on_offer, offers):
    offered = []
    monkeypatch.setattr(answers, "offer_plan", lambda *arguments: offered.append(arguments))
    comparison = SimpleNamespace(better=on_offer and evaluate(line(), {"crew": on_offer}))
    sweep = SimpleNamespace(better=evaluate(line(), {"crew": MINE}), problems=(), outcomes=())
    answers.show_caveats(None, comparison, sweep)
    assert len(offered) == offers
