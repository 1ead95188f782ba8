"""A first visit, and the three ways in."""

import pytest
from playwright.sync_api import expect

from tests.browser.driver import Server, double_click
from tests.browser.player import Player


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    server = Server(tmp_path_factory.mktemp("server")).start()
    yield server
    server.kill()


def test_one_click_and_play_lead_from_a_first_visit_to_four_playing_panels(visit):
    user = visit()
    for way_in in ("Compare the four", "Open the storm", "Draw or pick one"):
        expect(user.page.get_by_text(way_in)).to_be_in_viewport(ratio=1)
    user.press("Compare the four")
    expect(user.page.locator("h1")).to_have_text("Compare")
    user.waits_for_solvers()
    player = Player(user.page)
    titles = player.root.locator(".panel .title")
    expect(titles).to_contain_text(["Greedy", "Annealing λ=0.9", "DP", "MILP"])
    player.sees_crews_move(maps=4)
    player.go_to(1)
    # How far the MILP gets within its time limit depends on the machine.
    expect(player.part("status")).to_contain_text(["368,114", "289,573", "281,993"])


def test_the_storm_opens_on_home_and_a_double_click_saves_it_once(visit):
    user = visit()
    double_click(user, "Open the storm")
    user.has("5 crews")
    user.page.get_by_role("tab", name="Your scenarios").click()
    expect(user.page.locator("[class*=st-key-saved-]")).to_have_count(2)


@pytest.mark.thorough
def test_a_sample_that_is_opened_from_the_gallery_comes_into_view(visit):
    user = visit()
    user.page.locator(".st-key-sample-paper-disaster-3 button").click()
    user.has("5 failures")
    expect(user.page.get_by_text("Repair first:")).to_be_in_viewport()
