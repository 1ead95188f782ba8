"""The dashboard as `trp dashboard` starts it, and a stopwatch inside the browser."""

import os
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from unittest import mock

from playwright.sync_api import Browser, BrowserContext, Page

from tests.browser.driver import Visitor
from trpcore.model import Scenario
from trpcore.store.links import new_token
from trpcore.store.visitors import repository_of

_START_WATCH = """() => {
    const app = document.querySelector("[data-testid=stApp]");
    const watch = (window.watch = {});
    for (const type of ["pointerdown", "keydown"])
        addEventListener(type, () => (watch.began ??= performance.now()), {capture: true});
    new MutationObserver(() => (watch.ran = true))
        .observe(app, {attributeFilter: ["data-test-script-state"]});
    new MutationObserver(() => (watch.changed = performance.now()))
        .observe(app, {subtree: true, childList: true, characterData: true});
}"""
# A very short run may never show as running. Then the page's last change counts as its end.
_READ_WATCH = """() => document.querySelector("h1")
    && (watch.ran || (watch.changed > watch.began && performance.now() - watch.changed > 2000))
    && document.querySelector("[data-test-script-state=notRunning]")
    && !document.querySelector("[data-testid=stSkeleton]")
    && !document.querySelector("[data-testid=stProgress]")
    && [...document.querySelectorAll("[data-testid=stPlotlyChart]")]
        .every((chart) => chart.querySelector(".main-svg"))
    && [...document.querySelectorAll("[data-testid^=stBidiComponent]")]
        .map((each) => each.shadowRoot?.querySelector(".trp-player"))
        .every((player) => !player || player.ariaBusy === "false")
    && ((watch.ran ? performance.now() : watch.changed) - watch.began) / 1000"""


@dataclass(frozen=True)
class Dashboard:
    url: str
    folder: str
    pid: int

    def visit(
        self,
        browser: Browser,
        scenario: Scenario,
        path: str,
        choices: Mapping[str, object] | None = None,
    ) -> Visitor:
        """A new visitor, whose workspace holds `scenario`, with these choices on its pages."""
        token, context = new_token(), new_context(browser)
        with mock.patch.dict(os.environ, TRP_DATA_DIR=self.folder):
            repository = repository_of(token)
            key = repository.add(scenario).key
            for name, value in (choices or {}).items():
                repository.save_choice(key, name, value)
        context.add_cookies([{"name": "trp_workspace", "value": token, "url": self.url}])
        return Visitor(context, self, path)


def new_context(browser: Browser) -> BrowserContext:
    return browser.new_context(viewport={"width": 1366, "height": 768})


@contextmanager
def serving(script: Path | None = None) -> Iterator[Dashboard]:
    """A server on loopback with an empty store, from the moment that it listens.

    With `script`, Streamlit serves that in the place of the dashboard.
    """
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "trpcore", "dashboard", "--no-browser", f"--port={port}"]
    if script:
        options = [f"--server.port={port}", "--server.address=127.0.0.1", "--server.headless=true"]
        command = [sys.executable, "-m", "streamlit", "run", str(script), *options]
    with tempfile.TemporaryDirectory() as folder:
        environment = os.environ | {"TRP_DATA_DIR": folder}
        with subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL) as process:
            try:
                _wait_for(port)
                yield Dashboard(f"http://127.0.0.1:{port}", folder, process.pid)
            finally:
                process.kill()


def answer_seconds(page: Page, act: Callable[[], object]) -> float:
    """From the press of a button or key until the script has ended and its charts are drawn."""
    page.evaluate(_START_WATCH)
    act()
    return float(page.wait_for_function(_READ_WATCH, timeout=120_000).json_value())


def page_seconds(page: Page, title: str) -> float:
    link = page.get_by_test_id("stSidebarNavLink").get_by_text(title, exact=True)
    return answer_seconds(page, link.click)


def _wait_for(port: int) -> None:
    for _ in range(3000):
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.02)
    raise TimeoutError("The dashboard did not start.")
