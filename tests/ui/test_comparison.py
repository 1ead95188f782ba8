import json

import pytest

from tests.cases import line
from trpcore.model import TrpError
from trpcore.ui.comparison import Comparison


def test_the_curves_end_at_the_plans_and_survive_saving():
    comparison = Comparison.start(line(), ["dp"], 5, 0, lambda _: None)
    assert comparison.job.done.wait(120)
    ends = {name: curve[-1].best_total for name, curve in comparison.curves.items()}
    assert ends == pytest.approx({"greedy": 891, "dp": 891})
    assert Comparison.from_json(comparison.to_json()).curves == comparison.curves


def test_saved_results_of_the_wrong_shape_are_called_damaged():
    with pytest.raises(TrpError, match="damaged"):
        Comparison.from_json(json.dumps({"results": []}))
