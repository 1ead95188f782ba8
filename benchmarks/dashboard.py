"""How soon the dashboard starts, and how soon its pages and controls answer."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks import cases, report
from benchmarks.browsing import Dashboard, answer_seconds, new_context, page_seconds, serving
from tests.browser.driver import launch
from tests.browser.player import Player

_STARTS = 5
_EMPTY_TITLE = "the title of an empty Streamlit page"
_HOME_SIGNS = {
    "Home's map, with its names": ".trp-player .label",
    "all of Home, with the routes and the curve drawn": (
        "[data-test-script-state=notRunning] .trp-player[aria-busy=false]"
    ),
}
_SIZES = {
    "50 nodes, 10 failures": (50, 10),
    "800 nodes, 200 failures": (800, 200),
}
_PAGES = (
    *("Network", "Disaster", "Virtual networks", "Crews", "Compare"),
    *("What if", "Dispatch", "Briefing", "Classroom", "Home"),
)


def _another_vn(page: Page, turn: int) -> float:
    page.get_by_role("combobox", name="Show on the map").click()
    return answer_seconds(page, page.get_by_role("option", selected=False).nth(turn + 1).click)


def _another_hour(page: Page, turn: int) -> float:
    player, started = Player(page), time.perf_counter()
    player.go_to(0.3 + 0.2 * turn)
    return time.perf_counter() - started


def _another_tab(page: Page, turn: int) -> float:
    name = ("Two plans", "Trade-off")[turn % 2]
    return answer_seconds(page, page.get_by_role("tab", name=name).click)


_CONTROLS: dict[str, dict[str, Callable[[Page, int], float]]] = {
    "Virtual networks": {"show another VN": _another_vn},
    "Compare": {"move the map's hour": _another_hour, "open another tab": _another_tab},
}


def opening_seconds(browser: Browser, script: Path | None = None) -> dict[str, float]:
    """The seconds from a new process to each sign of Home, or to the title of `script`."""
    signs = {_EMPTY_TITLE: "h1"} if script else _HOME_SIGNS
    with new_context(browser) as context:
        page, seconds = context.new_page(), {}
        started = time.perf_counter()
        with serving(script) as dashboard:
            page.goto(dashboard.url, wait_until="commit")
            for name, selector in signs.items():
                _wait_for(page, selector)
                seconds[name] = time.perf_counter() - started
    return seconds


def _wait_for(page: Page, selector: str) -> None:
    """Playwright's own waiting looks only twice a second once a moment has passed."""
    deadline = time.monotonic() + 60
    while not page.locator(selector).count():
        if time.monotonic() > deadline:
            raise TimeoutError(selector)
        page.wait_for_timeout(40)


def opening_rows(browser: Browser) -> list[dict[str, str]]:
    """Start an empty Streamlit page and the dashboard by turns, and give the medians."""
    with tempfile.TemporaryDirectory() as folder:
        empty = Path(folder, "empty.py")
        empty.write_text("import streamlit as st\nst.title('Empty')\n")
        starts = [
            opening_seconds(browser, empty) | opening_seconds(browser) for _ in range(_STARTS)
        ]
    medians = {name: median(each[name] for each in starts) for name in starts[0]}
    return [
        {
            "From a new process, to": name,
            "Seconds": f"{seconds:.2f}",
            "Times the empty page": f"{seconds / medians[_EMPTY_TITLE]:.1f}",
        }
        for name, seconds in medians.items()
    ]


def solve_seconds() -> float:
    started = time.perf_counter()
    command = [sys.executable, "-m", "trpcore", "solve", "worked-example"]
    subprocess.run(command, check=True, capture_output=True, timeout=120)
    return time.perf_counter() - started


def warm_seconds(
    browser: Browser, dashboard: Dashboard, nodes: int, failures: int
) -> dict[str, float]:
    """The time for each page and control, after a round that is not counted."""
    visitor = dashboard.visit(browser, cases.scenario(failures, nodes=nodes), "")
    page, taken = visitor.page, dict[str, list[float]]()
    for turn in range(2):
        for title in _PAGES:
            taken.setdefault(title, []).append(page_seconds(page, title))
            for words, use in _CONTROLS.get(title, {}).items():
                taken.setdefault(f"{title}: {words}", []).append(use(page, turn))
    page.context.close()
    return {name: seconds[-1] for name, seconds in taken.items()}


def main() -> None:
    solve = median(solve_seconds() for _ in range(_STARTS))
    with sync_playwright() as playwright:
        browser = launch(playwright)
        starts = opening_rows(browser)
        with serving() as dashboard:
            warm = {size: warm_seconds(browser, dashboard, *_SIZES[size]) for size in _SIZES}
    answers = [
        {"Seconds, once warm": name} | {size: f"{warm[size][name]:.2f}" for size in warm}
        for name in next(iter(warm.values()))
    ]
    report.write_section(
        report.PAGE,
        "dashboard",
        "## The dashboard",
        f"`python -m benchmarks.dashboard` takes the median of {_STARTS} starts, and each other "
        "figure once, with the solvers compiled. A page or a control is timed from the press "
        "until the script has ended and its charts and maps are drawn.",
        report.table(starts),
        f"`trp solve worked-example` takes {solve:.2f} s from a new process.",
        report.table(answers),
    )


if __name__ == "__main__":
    main()
