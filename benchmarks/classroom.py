"""A class of thirty hands in at the same moment, each from a browser of its own."""

import argparse
import time
from pathlib import Path

from playwright.sync_api import Page, expect, sync_playwright

from benchmarks.browsing import serving
from benchmarks.report import PAGE, table, write_section
from tests.browser.driver import launch

_PATIENCE_MS = 180_000
_PRESS_AT = "(button, at) => { setTimeout(() => button.click(), at - Date.now()); }"


def _prepare(phone: Page, link: str, number: int) -> None:
    """Join and make an order, which differs from the last student's."""
    phone.goto(link)
    phone.get_by_label("Nickname").fill(f"Student {number}")
    phone.get_by_role("button", name="Join").click()
    for turn in range(5):
        phone.locator(".jobs button").nth((number + turn) % 5).click()
    expect(phone.get_by_role("button", name="Hand in")).to_be_enabled()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=30)
    parser.add_argument("--output", type=Path, default=PAGE, help="the page to write into")
    options = parser.parse_args()
    size = options.students
    expect.set_options(timeout=_PATIENCE_MS)
    with sync_playwright() as playwright, serving() as dashboard:
        browser = launch(playwright)
        projector = browser.new_page()
        projector.goto(f"{dashboard.url}/classroom")
        projector.get_by_role("tab", name="Class round").click()
        projector.get_by_role("button", name="Start the round").click()
        link = f"{dashboard.url}/join?round={projector.locator('.round-code').inner_text()}"
        phones = [browser.new_page(viewport={"width": 375, "height": 600}) for _ in range(size)]
        for number, phone in enumerate(phones):
            _prepare(phone, link, number)
        pressed = time.time() + 0.2 * size
        for phone in phones:
            phone.get_by_role("button", name="Hand in").evaluate(_PRESS_AT, 1000 * pressed)
        expect(projector.get_by_text(f"{size} of {size} have handed in")).to_be_visible()
        seconds = time.time() - pressed
        for phone in phones:
            expect(phone.get_by_text("Handed in.")).to_be_visible()
        with projector.expect_download() as download:
            projector.get_by_role("button", name="Scores (CSV)").click()
        rows = Path(download.value.path()).read_text(encoding="utf-8-sig").splitlines()
    orders = (" > ".join(f"P{(n + turn) % 5 + 1}" for turn in range(5)) for n in range(size))
    kept = sum(
        any(f'"Student {n}"' in row and f'"{order}","yes"' in row for row in rows)
        for n, order in enumerate(orders)
    )
    figures = {"Students": size, "Orders kept as made": kept}
    figures_row = table([figures | {"Seconds until the projector has all": f"{seconds:.1f}"}])
    print(figures_row)
    write_section(options.output, "classroom", figures_row)


if __name__ == "__main__":
    main()
