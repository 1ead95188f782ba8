"""Write requirements.txt: the dependencies of pyproject.toml, pinned for all systems.

Needs uv. Pass `--upgrade` to move to the newest versions, and then run the tests.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[1]
_HEAD = "# The tested versions of pyproject.toml's dependencies. scripts/write_requirements.py\n"
_HEAD += "# writes this file. Those with `via trp-planner` are the direct ones.\n"


def _compile(*options: str) -> None:
    command = ["uv", "pip", "compile", "pyproject.toml", "--universal", "--python-version=3.11"]
    command += ["--no-header", "--annotation-style=line", "--quiet", *options]
    subprocess.check_call(command, cwd=ROOT)


def main(arguments: list[str]) -> None:
    target = ROOT / "requirements.txt"
    with tempfile.TemporaryDirectory() as folder:
        # First with the extras, so that the tests can be installed beside these versions.
        whole = Path(folder, "whole.txt")
        whole.write_text(target.read_text(encoding="utf-8"), encoding="utf-8")
        _compile("--extra=test", "--extra=bench", f"--output-file={whole}", *arguments)
        _compile(f"--output-file={whole}")
        lines = whole.read_text(encoding="utf-8").splitlines()
    pins = []
    for line in lines:
        pin, _, via = line.partition("  #")
        if "trp-planner" in via:
            pins.append(f"{pin.strip()}  # via trp-planner")
        else:
            pins.append(pin.strip())
    target.write_text(_HEAD + "\n".join(pins) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1:])
