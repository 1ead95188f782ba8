"""How the map editor keeps up on a large network, beside a small one."""

import statistics
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

from benchmarks import cases
from tests.browser.driver import Server, Visitor, launch
from tests.browser.mapping import Map
from trpcore import save

_MOVES = 60
_EDITS = 5


def measure(browser: Browser, nodes: int, failures: int) -> tuple[float, float]:
    """Pointer moves drawn a second while a node is dragged, and seconds until an edit is back."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "case.json"
        save(cases.scenario(failures, nodes=nodes, vns=200), path)
        server = Server(folder, "--", str(path)).start()
        try:
            context = browser.new_context(viewport={"width": 1366, "height": 768})
            hand = Map(Visitor(context, server, "network"))
            hand.settle()
            rates, waits = [], []
            for [(x, y)] in hand.strokes("nodes")[:_EDITS]:
                started = time.perf_counter()
                hand.drag((x, y), (x + 25, y + 15), steps=_MOVES)
                dropped = time.perf_counter()
                hand.confirmed()
                rates.append(_MOVES / (dropped - started))
                waits.append(time.perf_counter() - dropped)
                hand.settle()
            return statistics.median(rates), statistics.median(waits)
        finally:
            server.kill()


def main() -> None:
    with sync_playwright() as playwright:
        browser = launch(playwright)
        small, large = measure(browser, 50, 10), measure(browser, 800, 200)
    print("| Nodes | Frames a second while dragging | Seconds until an edit is confirmed |")
    print("|---|---|---|")
    for name, (rate, wait) in {"50": small, "800": large}.items():
        print(f"| {name} | {rate:.0f} | {wait:.2f} |")
    print(f"| 800 ÷ 50 | {large[0] / small[0]:.2f} | {large[1] / small[1]:.2f} |")


if __name__ == "__main__":
    main()
