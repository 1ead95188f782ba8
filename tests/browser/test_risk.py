"""From a sample to its worst drawn disaster."""

import pytest

from tests.browser.driver import SOLVING_MS
from tests.browser.mapping import downloaded

pytestmark = pytest.mark.own_server


@pytest.mark.thorough
def test_the_worst_run_opens_as_a_scenario(visit):
    user = visit("studies")  # The address of release 0.2.
    assert "/what_if?" in user.page.url
    user.sees("in each, on average", SOLVING_MS)
    user.press("More")
    user.type("Seed", 1)
    user.page.keyboard.press("Escape")
    user.type("Disasters", 8)
    user.sees("Press Run to simulate")
    user.press("Run")
    user.sees("Over 8 disasters", SOLVING_MS)
    user.sees("Which links should we harden?")
    user.page.get_by_role("button", name="Add as an option").first.click()
    user.press("See it among the options")
    user.sees("A · Harden ", SOLVING_MS)
    user.page.get_by_role("tab", name="Risk with no option").click()
    user.sees("Over 8 disasters")
    user.press("Open as a scenario")
    user.sees('Opened "')
    user.waits_for_solvers()
    assert ", run " in downloaded(user)["name"]
