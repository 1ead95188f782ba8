"""The main job with no pointer."""

import pytest
from playwright.sync_api import expect

from tests.browser.player import Player

FOCUSED = """() => {
    const element = document.activeElement.shadowRoot?.activeElement ?? document.activeElement
    return element.ariaLabel || element.labels?.[0]?.textContent || element.textContent
}"""


def tab_to(user, words):
    """Press Tab until the focus is on a control whose name ends so."""
    for _ in range(120):
        user.page.keyboard.press("Tab")
        if user.page.evaluate(FOCUSED).replace("arrow_forward", "").strip().endswith(words):
            return
    raise AssertionError(f"Tab never reaches {words}")


def press(user, words):
    tab_to(user, words)
    user.page.keyboard.press("Enter")
    user.settle()


def go_on(user, title):
    tab_to(user, f"Next: {title}")
    expect(user.page.locator("a:focus")).to_have_css("outline-style", "solid")
    user.page.keyboard.press("Enter")
    expect(user.page.locator("h1")).to_have_text(title)
    user.settle()


def choose(user, label, text):
    tab_to(user, label)
    user.page.keyboard.press("ControlOrMeta+a")
    user.page.keyboard.type(text)
    expect(user.page.get_by_role("option")).to_have_count(1)
    user.page.keyboard.press("ArrowDown")
    user.page.keyboard.press("Enter")
    user.settle()


@pytest.mark.thorough
def test_from_a_backbone_to_a_replay_that_plays_pauses_and_steps(visit):
    user = visit("network")
    keys = user.page.keyboard
    choose(user, "A backbone, or the paper's network", "polska")
    user.has("12 nodes")
    go_on(user, "Disaster")
    choose(user, "Centre of a round zone", "Warsaw")
    press(user, "Add zone")
    go_on(user, "Virtual networks")
    press(user, "Generate")
    user.has("30 VNs")
    go_on(user, "Crews")
    go_on(user, "Compare")
    user.waits_for_solvers()
    user.sees("rule of thumb")

    clock = Player(user.page).hours
    tab_to(user, "Play")
    keys.press("Enter")
    expect(clock).not_to_have_text("0.0 h")
    keys.press("Space")
    tab_to(user, "Hour of the replay")
    keys.press("Home")
    expect(clock).to_have_text("0.0 h")
    keys.press("Shift+Tab")
    keys.press("Enter")  # The next event.
    expect(clock).not_to_have_text("0.0 h")
