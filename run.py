"""Set up TRP Planner in .venv, then start it. Only Python 3.11 to 3.14 is needed.

python run.py [SCENARIO] [--port N] [--host H]    start the dashboard
python run.py test [pytest arguments]             run the tests
python run.py test --quick                        run only the quick ones
"""

import hashlib
import math
import os
import re
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST, NEWEST = (3, 11), (3, 14)
SECONDS_BETWEEN_LOG_LINES = 30

# In this order, since without a connection pip also finds no matching version.
ADVICE = (
    ("No space left|Errno 28", "The disk is full. Free about 2 GB, and run this again."),
    ("CERTIFICATE_VERIFY", "A proxy signs the traffic. Set PIP_CERT to its certificate's file."),
    (
        "ConnectionError|ProxyError|Timeout|timed out|name resolution",
        "The package index cannot be reached. Check the connection, or set HTTPS_PROXY.",
    ),
    (
        "No matching distribution|ResolutionImpossible",
        "A tested library has no ready-made build for this system and this Python. Use a 64-bit "
        "Python 3.11 to 3.13, or a newer operating system.",
    ),
    ("Permission denied|Access is denied", "Move this folder to a place where you may write."),
)
BROWSER_COMMANDS = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
    "chrome",
)
BROWSER_PLACES = (
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"%ProgramFiles%\Google\Chrome\Application\chrome.exe",
    r"%LocalAppData%\Google\Chrome\Application\chrome.exe",
    r"%ProgramFiles(x86)%\Microsoft\Edge\Application\msedge.exe",
)
TRY_PLAYWRIGHTS_BROWSER = """
from playwright.sync_api import sync_playwright
with sync_playwright() as playwright:
    playwright.chromium.launch().close()
"""


def main(arguments: list[str]) -> int:
    if arguments in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    if arguments[:1] == ["test"]:
        set_up(extra="test,bench")
        if "--quick" not in arguments:
            provide_chromium()
        pytest = [str(PYTHON), "-m", "pytest", "-n", "auto", "--maxprocesses=4", "--dist=worksteal"]
        return subprocess.call([*pytest, *arguments[1:]], cwd=ROOT)
    set_up()
    command = [str(PYTHON), "-P", "-m", "trpcore", "dashboard", *arguments]
    if os.name == "posix":
        os.execv(command[0], command)  # So that whatever stops this process stops the server.
    return subprocess.call(command)


def set_up(extra: str = "") -> None:
    """Make .venv, install the libraries and compile the solvers, as far as that is not done.

    Each step leaves a stamp file once it has finished, so an interrupted one is done again.

    Args:
        extra: The optional groups of dependencies to install too, as in "test,bench".
    """
    installed, compiled = VENV / "trp-installed", VENV / "trp-compiled"
    if not (installed.exists() and succeeds(PYTHON, "-c", "pass")):
        check_python_version()
        tell("Setting up TRP Planner. This takes a few minutes, and happens only once.")
        make_environment()

    # The folder's path counts too, because an editable install points at it.
    project = f"{digest([ROOT / 'pyproject.toml', ROOT / 'requirements.txt'])} {ROOT} with {extra}"
    if not (installed.exists() and installed.read_bytes().startswith(os.fsencode(project))):
        # pip may take a half-written library for a whole one, so after a kill we start afresh.
        installed.unlink(missing_ok=True)
        compiled.unlink(missing_ok=True)
        install_libraries(extra)
        installed.write_bytes(os.fsencode(project))

    solvers = digest(sorted((ROOT / "trpcore" / "solvers").rglob("*.py")))
    if not (compiled.exists() and compiled.read_text() == solvers):
        compile_solvers()
        compiled.write_text(solvers)


def digest(files: list[Path]) -> str:
    return hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()


def check_python_version() -> None:
    version = sys.version.split()[0]
    if sys.version_info[:2] < OLDEST:
        sys.exit(f"This is Python {version}. Run it with Python 3.11 to 3.14.")
    if sys.version_info[:2] > NEWEST:
        tell(f"Python {version} is untested. If the set-up fails, use 3.11 to 3.14.")


def make_environment() -> None:
    # Started from inside .venv, this interpreter is about to be cleared away.
    base = getattr(sys, "_base_executable", sys.executable)
    run_step(
        "Making a Python environment in .venv",
        [base, "-m", "venv", "--clear", VENV],
        advice="On Debian and Ubuntu, install python3-venv first.",
    )


def install_libraries(extra: str) -> None:
    options = [
        "--disable-pip-version-check",
        "--only-binary=:all:",
        "--constraint=requirements.txt",
    ]
    run_step(
        "Installing the libraries",
        [PYTHON, "-m", "pip", "install", *options, "-e", f".[{extra}]" if extra else "."],
        advice="pip's own words are above.",
        progress=installation_progress,
    )


def installation_progress(printed: list[str]) -> str:
    """Return how far pip has come, given the lines that it has printed."""
    for line in printed:
        if line.startswith("Installing collected packages"):
            return f"unpacking all {len(line.split(','))}"
    return f"{sum(line.startswith('Collecting') for line in printed)} found so far"


def compile_solvers() -> None:
    run_step(
        "Compiling the solvers",
        [PYTHON, "-c", "from trpcore.solvers import warm_up; warm_up(progress=print)"],
        advice="Delete .venv, and run this again.",
        progress=lambda printed: printed[-1],
    )


def provide_chromium() -> None:
    """Leave TRP_CHROMIUM naming a browser, or else Playwright's own in working order."""
    if os.environ.get("TRP_CHROMIUM") or adopt_installed_chromium():
        return
    if succeeds(PYTHON, "-c", TRY_PLAYWRIGHTS_BROWSER):
        return
    tell("Downloading Chromium for the browser tests.")
    subprocess.call([PYTHON, "-m", "playwright", "install", "chromium"])
    if succeeds(PYTHON, "-c", TRY_PLAYWRIGHTS_BROWSER):
        return
    if sys.platform == "linux" and os.geteuid() == 0 and shutil.which("apt-get"):
        tell("Installing Chromium with apt.")
        unattended = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
        subprocess.call(["apt-get", "update", "-qq"])
        subprocess.call(["apt-get", "install", "-qqy", "chromium"], env=unattended)
    if not adopt_installed_chromium():
        sys.exit("No Chromium could be had. Install one, or set TRP_CHROMIUM to its path.")


def adopt_installed_chromium() -> bool:
    """Set TRP_CHROMIUM to an installed browser, and return whether there is one."""
    for candidate in (*BROWSER_COMMANDS, *BROWSER_PLACES):
        if found := shutil.which(os.path.expandvars(candidate)):
            os.environ["TRP_CHROMIUM"] = found
            return True
    return False


def succeeds(*command: "str | Path") -> bool:
    try:
        return subprocess.run(command, capture_output=True).returncode == 0
    except OSError:
        return False


def run_step(
    title: str,
    command: "list[str | Path]",
    *,
    advice: str,
    progress: "Callable[[list[str]], str] | None" = None,
) -> None:
    """Run a command behind one line that says how far it has come. Exit if it fails.

    Args:
        title: What the command does.
        command: The program and its arguments.
        advice: What to say after a failure for which `ADVICE` has nothing.
        progress: Turns the lines that the command has printed so far into a few words.
    """
    status = StatusLine(title)
    printed: list[str] = []
    unbuffered = {**os.environ, "PYTHONUNBUFFERED": "1"}
    with tempfile.TemporaryFile("w+", errors="replace") as log:
        with subprocess.Popen(
            command, cwd=ROOT, env=unbuffered, stdout=subprocess.PIPE, stderr=log, errors="replace"
        ) as step:
            reader = threading.Thread(target=printed.extend, args=[step.stdout], daemon=True)
            reader.start()
            while reader.is_alive():
                status.show(progress(printed).strip() if progress and printed else "starting")
                reader.join(timeout=1)
        log.seek(0)
        errors = log.read()
    status.end("failed" if step.returncode else "done")
    sys.stderr.write(errors)
    if step.returncode:
        fitting = (words for signs, words in ADVICE if re.search(signs, errors))
        sys.exit(next(fitting, advice))


class StatusLine:
    """A step's line, which a terminal redraws in place. A log gets a new one now and then."""

    def __init__(self, title: str) -> None:
        self._title = title
        self._began = time.monotonic()
        self._logged = -math.inf

    def show(self, state: str) -> None:
        if sys.stderr.isatty():
            print(f"\r{self._text(state):<79}", end="", file=sys.stderr, flush=True)
        elif time.monotonic() - self._logged >= SECONDS_BETWEEN_LOG_LINES:
            self._logged = time.monotonic()
            tell(self._text(state))

    def end(self, state: str) -> None:
        if sys.stderr.isatty():
            tell(f"\r{self._text(state):<79}")
        else:
            tell(self._text(state))

    def _text(self, state: str) -> str:
        return f"{self._title}: {state} ({time.monotonic() - self._began:.0f} s)"


def tell(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
