import subprocess
import sys
from pathlib import Path

from trpcore.solvers import jit

CALLEE = "from solvers.jit import inner\n@inner\ndef callee():\n    return {}\n"
CALLER = """
from solvers.callee import callee
from solvers.jit import kernel
@kernel
def caller():
    return callee()
print(caller(), "loaded" if caller.stats.cache_hits else "compiled")
"""


def test_code_on_disk_is_kept_until_a_called_kernel_changes(tmp_path):
    files = {
        "solvers/jit.py": Path(jit.__file__).read_text(encoding="utf-8"),
        "solvers/caller.py": CALLER,
        "damage/schedule.py": "",
        "model/result.py": "",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text, encoding="utf-8")

    def call(answer):
        (tmp_path / "solvers/callee.py").write_text(CALLEE.format(answer))
        command = [sys.executable, "-c", "import solvers.caller"]
        return subprocess.check_output(command, cwd=tmp_path, text=True).strip()

    assert [call(1), call(1), call(22)] == ["1 compiled", "1 loaded", "22 compiled"]
