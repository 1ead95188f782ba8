"""Take the manual's pictures from the running dashboard: `python -m scripts.make_pictures`."""

import io
import re
import tempfile
from collections.abc import Iterator

from PIL import Image
from playwright.sync_api import Page, sync_playwright

from tests.browser.board import set_clock
from tests.browser.driver import ROOT, SOLVING_MS, Server, Visitor, launch
from tests.browser.mapping import upload_scenario
from tests.browser.player import Player
from tests.browser.sharing import new_link
from tests.cases import cyclone_with_options, followed_cyclone

FOLDER = ROOT / "docs" / "pictures"
STILLS = 40


def still(page: Page) -> Image.Image:
    return Image.open(io.BytesIO(page.screenshot())).convert("RGB")


def record_play(user: Visitor) -> None:
    """Save the README's moving picture of what is playing on the page."""
    player, stills = Player(user.page), []
    for number in range(STILLS + 1):
        player.go_to(number / STILLS)
        stills.append(still(user.page))
    palette = stills[STILLS // 2].quantize(255, Image.Quantize.FASTOCTREE)
    first, *others = (each.quantize(palette=palette, dither=Image.Dither.NONE) for each in stills)
    milliseconds = [2000, *[250] * (STILLS - 1), 2000]
    path = FOLDER / "dashboard.gif"
    first.save(path, save_all=True, append_images=others, duration=milliseconds, loop=0)


def ask_what_to_buy(user: Visitor) -> None:
    upload_scenario(user, cyclone_with_options().to_dict())
    user.go("What if")
    user.type("Budget (NZD)", 500_000)
    user.sees("affordable sets were tried", SOLVING_MS)
    user.sees("Adopt the best", SOLVING_MS)
    user.page.locator("h1").click()  # No field keeps the focus.


def run_an_event(user: Visitor, server: Server) -> Page:
    """Take the cyclone to the evening of its first day, and return a crew's phone."""
    upload_scenario(user, followed_cyclone().to_dict())
    user.go("Dispatch")
    user.press("Share")
    link = new_link(user, "Crew")  # The dialog starts on the first crew.
    user.page.keyboard.press("Escape")
    phone: Page = user.page.context.new_page()
    phone.set_viewport_size({"width": 360, "height": 640})
    set_clock(user, "16:00")
    phone.goto(f"{server.url}/{link}")
    phone.locator("article").get_by_role("button", name="Done").click()
    phone.get_by_role("button", name="Send").click()
    user.sees("1 reported")
    user.page.reload()  # The report's toast would cover the map.
    user.sees(re.compile("Carry on|New orders"), SOLVING_MS)
    return phone


def walk(user: Visitor, server: Server) -> Iterator[tuple[str, Page]]:
    """Yield the name of each picture with its page, when that is ready."""
    page = user.page
    yield "home", page
    user.go("What if")
    user.page.get_by_role("tab", name="Risk with no option").click()
    user.sees("Press Run to go on", SOLVING_MS)
    yield "studies", page
    user.go("Classroom")
    yield "classroom", page
    user.go("Home")
    user.press("Compare the four")
    user.waits_for_solvers()
    page.mouse.move(0, 0)
    record_play(user)
    Player(page).go_to(0.45)
    yield "compare", page
    ask_what_to_buy(user)
    yield "what-if", page
    user.go("Briefing")
    user.sees("PowerPoint", SOLVING_MS)
    yield "briefing", page
    for title in ("Disaster", "Crews"):
        user.go(title)
        yield title.lower(), page
    phone = run_an_event(user, server)
    yield "dispatch", page
    yield "crew", phone


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        server = Server(folder).start()
        try:
            context = launch(playwright).new_context(viewport={"width": 1366, "height": 768})
            user = Visitor(context, server)
            for name, page in walk(user, server):
                page.mouse.move(0, 0)
                page.wait_for_timeout(1500)
                picture = still(page).quantize(255, Image.Quantize.FASTOCTREE)
                picture.save(FOLDER / f"{name}.png", optimize=True)
        finally:
            server.kill()


if __name__ == "__main__":
    main()
