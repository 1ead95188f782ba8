"""Input past a limit is refused in words, within a cap on memory and time."""

import json
import subprocess
import sys

import pytest

import trpcore
from tests.cases import line
from tests.fuzz.oversized import CASES
from trpcore.edit import set_failures
from trpcore.model import Failure, InputError
from trpcore.studies.planning import plan_own


def test_input_past_each_limit_is_refused(pytestconfig):
    done = subprocess.run(
        [sys.executable, "-m", "tests.fuzz.oversized"],
        cwd=pytestconfig.rootpath,
        stdout=subprocess.PIPE,
        timeout=120,
        check=True,
    )
    messages = json.loads(done.stdout)
    assert {name: text for name, text in messages.items() if CASES[name][1] not in text} == {}


def test_an_edit_cannot_make_more_failures_than_a_scenario_file_may_hold():
    failures = [Failure(id=f"F{i}", node="A", repair_hours=1) for i in range(10_001)]
    with pytest.raises(InputError, match="limit is 10,000"):
        set_failures(line(), failures)


def test_a_new_scenario_may_have_more_crews_than_any_has_failures():
    assert len(trpcore.new_scenario(line().network, crews=10_001).crews) == 10_001


def test_a_huge_time_limit_of_a_study_still_gives_a_plan():
    assert plan_own(line(), seed=0, seconds=1e308).status == "optimal"
