import json

import pytest

from tests.cases import line
from trpcore.model import TrpError
from trpcore.store.results import SavedComparison
from trpcore.ui.workspace import Workspace


def test_the_curves_end_at_the_plans_and_survive_saving():
    workspace = Workspace(line())
    workspace.comparisons.start(["dp"], 5)
    assert workspace.comparisons.job.done.wait(120)
    assert workspace.comparisons.job.curves["dp"][-1].best_total == pytest.approx(891)
    assert workspace.repository.comparison(workspace.key).curves == workspace.comparisons.job.curves


def test_saved_results_of_the_wrong_shape_are_called_damaged():
    with pytest.raises(TrpError, match="damaged"):
        SavedComparison.from_json(json.dumps({"results": []}))
