import sys
import tomllib

import pytest
from packaging.requirements import Requirement

import run


@pytest.fixture
def steps(tmp_path, monkeypatch):
    """The steps that `run.set_up` takes in a scratch project, recorded instead of run."""
    taken = []

    def run_step(title, command, **options):
        taken.append(command[2] if command[1] == "-m" else "compile")
        (tmp_path / ".venv").mkdir(exist_ok=True)

    (tmp_path / "pyproject.toml").write_text("one")
    (tmp_path / "requirements.txt").write_text("one")
    monkeypatch.setattr(run, "ROOT", tmp_path)
    monkeypatch.setattr(run, "VENV", tmp_path / ".venv")
    monkeypatch.setattr(run, "run_step", run_step)
    monkeypatch.setattr(run, "succeeds", lambda *command: True)
    return taken


def test_it_installs_again_only_when_the_project_changed(steps):
    for extra in ("test", "test", ""):
        run.set_up(extra)
    assert steps == ["venv", "pip", "compile"]
    (run.ROOT / "pyproject.toml").write_text("two")
    run.set_up()
    assert steps[3:] == ["pip", "compile"]


def test_an_interrupted_install_starts_afresh(steps, monkeypatch):
    run_step = run.run_step

    def interrupted(title, command, **options):
        if "pip" in command:
            raise KeyboardInterrupt
        run_step(title, command, **options)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(run, "run_step", interrupted)
        run.set_up()
    run.set_up()
    assert steps == ["venv", "venv", "pip", "compile"]


@pytest.mark.parametrize(
    ("said", "advice"),
    [
        ("Retrying after NewConnectionError. No matching distribution", "Check the connection"),
        ("No matching distribution found for llvmlite", "no ready-made build"),
        ("[Errno 28] No space left on device", "disk is full"),
        ("Something new", "Look above"),
    ],
)
def test_the_advice_fits_the_failure(said, advice, capsys):
    with pytest.raises(SystemExit, match=advice):
        command = [sys.executable, "-c", f"raise SystemExit({said!r})"]
        run.run_step("Trying", command, advice="Look above.")
    told = capsys.readouterr().err
    assert said in told and "Trying: failed" in told


def test_a_step_shows_its_progress_while_it_runs_and_hides_its_chatter(
    tmp_path, capsys, monkeypatch
):
    seen = tmp_path / "seen"
    script = f"""import os, time
print("Collecting numpy\\n  Downloading numpy.whl\\nCollecting pulp")
while not os.path.exists({str(seen)!r}): time.sleep(0.05)"""

    def progress(printed):
        if len(printed) == 3:
            seen.touch()
        return run.installation_progress(printed)

    monkeypatch.setattr(run, "SECONDS_BETWEEN_LOG_LINES", 0)
    run.run_step("Installing", [sys.executable, "-c", script], advice="", progress=progress)
    told = capsys.readouterr()
    assert "Installing: 2 found so far" in told.err
    assert told.err.splitlines()[-1].startswith("Installing: done")
    assert "numpy" not in told.out + told.err


def test_progress_counts_the_libraries_that_pip_unpacks():
    printed = ["Collecting numpy", "Installing collected packages: numpy, pulp, rich"]
    assert run.installation_progress(printed) == "unpacking all 3"


def test_requirements_pin_every_dependency_of_the_project():
    project = tomllib.loads((run.ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    asked = [Requirement(line) for line in project["dependencies"]]
    lines = (run.ROOT / "requirements.txt").read_text(encoding="utf-8").splitlines()
    pins = [Requirement(line.partition("#")[0]) for line in lines if line.endswith("trp-planner")]
    assert {pin.name for pin in pins} == {each.name for each in asked}, "write_requirements"
    for each in (each for each in asked if not each.marker):
        versions = [next(iter(pin.specifier)).version for pin in pins if pin.name == each.name]
        assert all(version in each.specifier for version in versions), each
