"""Thirty browsers on one server open Compare at once, each on a scenario of its own."""

import os
import statistics
import time
from collections import Counter
from contextlib import suppress
from itertools import cycle
from pathlib import Path

import psutil
from playwright.sync_api import Browser, ConsoleMessage, Page, sync_playwright

from benchmarks import cases, report
from benchmarks.browsing import page_seconds, serving
from tests.browser.driver import launch
from trpcore.model import Scenario
from trpcore.solvers import BASELINE, solve, solver_label

_VISITORS = 30
_FAILURES = 18
_SECONDS_A_SOLVER = 1.0
_MAX_SECONDS = 240
_READING_SECONDS = 1.0  # The bystander's time on a page, in which the crowd's browsers can draw.

_TOTAL_COLUMN = -5
# Each page presses by its own clock, and says when it has its answer. To ask a busy page takes
# many seconds, in which the other visitor's pages would not be timed.
_PRESS_AT = """(button, moment) => {
    const seen = (window.seen = {});
    new MutationObserver(() => {
        const bar = document.querySelector("[data-testid=stProgress]");
        if (/umber \\d+ in the queue/.test(document.body.textContent)) seen.place = true;
        const hasAll = document.querySelector("table")?.textContent.includes("MILP");
        if (hasAll && !bar && !seen.ended) {
            seen.ended = (Date.now() - moment) / 1000;
            console.log("answered");
        }
    }).observe(document.body, {subtree: true, childList: true, characterData: true});
    setTimeout(() => button.click(), moment - Date.now());
}"""


def _press_together(pages: list[Page]) -> float:
    """Make all pages open Compare at one moment, and return that moment once it has come."""
    moment = time.time() + 0.2 * len(pages)
    for page in pages:
        link = page.get_by_test_id("stSidebarNavLink").filter(has_text="Compare")
        link.evaluate(_PRESS_AT, moment * 1000)
    time.sleep(moment - time.time())  # Raises if a page was told too late.
    return moment


def _answers_meanwhile(bystander: Page, pages: list[Page], moment: float) -> list[float]:
    """Return the seconds that each of the bystander's pages takes, until all have an answer."""
    waiting = set(pages)

    def note_answer(message: ConsoleMessage) -> None:
        if message.text == "answered":
            waiting.discard(message.page)

    for page in pages:
        page.on("console", note_answer)
    titles = cycle(["Crews", "Network"])
    seconds = []
    while waiting:
        if time.time() - moment > _MAX_SECONDS:
            raise TimeoutError(f"{len(waiting)} visitors have no answer.")
        seconds.append(page_seconds(bystander, next(titles)))
        bystander.wait_for_timeout(_READING_SECONDS * 1000)
    return seconds


def _verdict(page: Page, scenario: Scenario) -> str:
    """How the page's totals compare with a direct solve's. A time limit may cut a proof short."""
    shown = {}
    for solver in (BASELINE, "dp"):
        row = page.locator("tr", has_text=solver_label(solver)).first
        total = float(row.locator("td").all_text_contents()[_TOTAL_COLUMN].replace(",", ""))
        shown[solver] = total - solve(scenario, solver).damage.total
    if not abs(shown[BASELINE]) < 0.1 or shown["dp"] < -0.1:
        return "wrong"
    if "proven best" not in (row.text_content() or ""):
        return "cut short"
    return "right" if shown["dp"] < 0.1 else "wrong"


def _peak_megabytes(pid: int) -> str:
    """The most that the process has ever held, which Linux keeps count of."""
    status = Path(f"/proc/{pid}/status").read_text().splitlines()
    kilobytes = next(line.split()[1] for line in status if line.startswith("VmHWM"))
    return f"{int(kilobytes) * 1024 / 1e6:,.0f}"


def _give_way(browser: Browser) -> None:
    """Real visitors have processors of their own, so this browser gets only what is left over.

    `nice` would not do, since Chromium sets the priorities of its threads itself.
    """
    processes = browser.new_browser_cdp_session().send("SystemInfo.getProcessInfo")["processInfo"]
    for process in processes:
        with suppress(psutil.NoSuchProcess, ProcessLookupError):
            for thread in psutil.Process(process["id"]).threads():
                os.sched_setscheduler(thread.id, os.SCHED_IDLE, os.sched_param(0))


def measure() -> dict[str, str]:
    scenarios = [cases.scenario(_FAILURES, seed=seed) for seed in range(_VISITORS)]
    with serving() as dashboard, sync_playwright() as playwright:
        browser = launch(playwright)
        bystander = dashboard.visit(launch(playwright), scenarios[0], "network").page
        pages = []
        for scenario in scenarios:
            choices = {"solver seconds": _SECONDS_A_SOLVER}
            pages.append(dashboard.visit(browser, scenario, "crews", choices).page)
        _give_way(browser)
        quiet = [page_seconds(bystander, title) for title in ["Crews", "Network"] * 3][2:]
        before = psutil.Process(dashboard.pid).memory_info().rss
        busy = _answers_meanwhile(bystander, pages, _press_together(pages))
        seen = [page.evaluate("seen") for page in pages]
        placed = sum("place" in each for each in seen)
        verdicts = Counter(map(_verdict, pages, scenarios))
        return {
            "Saw their place in the queue": f"{placed} of {len(seen)}",
            "Got their own right answer": f"{verdicts['right']} of {len(pages)}",
            "Got their own, with the proof cut short by the limit": str(verdicts["cut short"]),
            "Got a wrong answer": str(verdicts["wrong"]),
            "Seconds until the last answer": f"{max(each['ended'] for each in seen):.0f}",
            "Server's MB before the press": f"{before / 1e6:,.0f}",
            "Server's peak MB": _peak_megabytes(dashboard.pid),
            "Seconds for a page before, median": f"{statistics.median(quiet):.2f}",
            "Seconds for a page meanwhile, median": f"{statistics.median(busy):.2f}",
            "Seconds for a page meanwhile, worst": f"{max(busy):.2f}",
        }


def main() -> None:
    rows = [{"Figure": name, "Measured": value} for name, value in measure().items()]
    report.write_section(
        report.PAGE,
        "crowd",
        "## A crowd on one server",
        f"`python -m benchmarks.crowd` (Linux): {_VISITORS} browser profiles, each with its own "
        f"scenario of {_FAILURES} failures, open Compare at the same moment, with the paper's four "
        f"solvers and {_SECONDS_A_SOLVER:g} s for each. An answer is right if greedy's and "
        "`dp`'s totals are those of a direct solve. One more visitor goes to and fro between "
        f"Network and Crews, in a browser of its own, and stays {_READING_SECONDS:g} s on each. "
        "All share the machine with the server. The "
        "crowd's browsers get only the processor time that is left over, so the last answer "
        "shows later than it would on separate machines.",
        report.table(rows),
    )


if __name__ == "__main__":
    main()
