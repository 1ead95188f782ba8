import threading

import pytest

from tests.studies.toys import Squares
from trpcore import InputError
from trpcore.studies.executor import execute
from trpcore.studies.log import RunLog


def test_an_interrupted_study_resumes_and_gives_the_same_records(tmp_path):
    study, path, cancel = Squares(runs=400), tmp_path / "runs.jsonl", threading.Event()
    execute(
        RunLog(study, path), workers=1, cancel=cancel, progress=lambda s: s.done and cancel.set()
    )
    path.write_bytes(path.read_bytes()[:-7])  # As if killed in the middle of a line.
    log = RunLog(study, path)
    assert 0 < len(log) < 400
    execute(log, workers=2)
    assert list(log) == list(RunLog(study, path)) == [study.record(run) for run in range(400)]
    assert len(path.read_text().splitlines()) == 1 + 400 + 1


def test_a_failed_run_is_reported_with_its_seed(tmp_path):
    log = RunLog(study := Squares(fails_at=3), tmp_path / "runs.jsonl")
    execute(log, workers=1)
    assert len(log) == 12
    assert log.complaints()[1] == f"Run 3 (seed {study.seed_of(3)}) failed: ValueError: no"
    assert log.to_do() == [3]


def test_another_studys_file_is_left_alone(tmp_path):
    RunLog(Squares(), path := tmp_path / "runs.jsonl").add(Squares().record(0))
    with pytest.raises(InputError, match="another study"):
        RunLog(Squares(seed=1), path)
    assert len(RunLog(Squares(runs=99), path)) == 1
