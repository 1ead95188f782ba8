"""How the map editor keeps up on a large network, beside a small one."""

import statistics
import time

from playwright.sync_api import Browser, sync_playwright

from benchmarks import cases, report
from benchmarks.browsing import Dashboard, serving
from tests.browser.driver import launch
from tests.browser.mapping import Map

_MOVES = 60
_EDITS = 5


def measure(
    browser: Browser, dashboard: Dashboard, nodes: int, failures: int
) -> tuple[float, float]:
    """Pointer moves drawn a second while a node is dragged, and seconds until an edit is back."""
    hand = Map(dashboard.visit(browser, cases.scenario(failures, nodes=nodes, vns=200), "network"))
    hand.settle()
    rates, waits = [], []
    for x, y in hand.marks("nodes")[:_EDITS]:
        started = time.perf_counter()
        hand.drag((x, y), (x + 25, y + 15), steps=_MOVES)
        dropped = time.perf_counter()
        hand.confirmed()
        rates.append(_MOVES / (dropped - started))
        waits.append(time.perf_counter() - dropped)
        hand.settle()
    return statistics.median(rates), statistics.median(waits)


def main() -> None:
    with sync_playwright() as playwright, serving() as dashboard:
        browser = launch(playwright)
        small, large = measure(browser, dashboard, 50, 10), measure(browser, dashboard, 800, 200)
    titles = ("Nodes", "Frames a second while dragging", "Seconds until an edit is confirmed")
    rows = [
        ("50", f"{small[0]:.0f}", f"{small[1]:.2f}"),
        ("800", f"{large[0]:.0f}", f"{large[1]:.2f}"),
        ("800 ÷ 50", f"{large[0] / small[0]:.2f}", f"{large[1] / small[1]:.2f}"),
    ]
    report.write_section(
        report.PAGE,
        "editor",
        "## The map editor",
        "`python -m benchmarks.editor` drags nodes on a "
        f"generated network with 200 VNs. The figures are medians of {_EDITS} drags.",
        report.table([dict(zip(titles, row, strict=True)) for row in rows]),
    )


if __name__ == "__main__":
    main()
