import pytest

import run


@pytest.fixture
def steps(tmp_path, monkeypatch):
    """The steps that `run.set_up` takes in a scratch project, recorded instead of run."""
    taken = []

    def must(*command, otherwise):
        taken.append(command[2] if command[1] == "-m" else "compile")
        (tmp_path / ".venv").mkdir(exist_ok=True)

    (tmp_path / "pyproject.toml").write_text("one")
    monkeypatch.setattr(run, "ROOT", tmp_path)
    monkeypatch.setattr(run, "VENV", tmp_path / ".venv")
    monkeypatch.setattr(run, "must", must)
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
    must = run.must

    def interrupted(*command, otherwise):
        if "pip" in command:
            raise KeyboardInterrupt
        must(*command, otherwise=otherwise)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(run, "must", interrupted)
        run.set_up()
    run.set_up()
    assert steps == ["venv", "venv", "pip", "compile"]
