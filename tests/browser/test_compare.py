"""The paper's four solvers, by name, side by side and moving."""

import pytest
from playwright.sync_api import expect

from tests.browser.driver import SOLVING_MS, Server
from tests.browser.player import Player


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    server = Server(tmp_path_factory.mktemp("server"), "--", "paper-disaster-1").start()
    yield server
    server.kill()


def titles(player):
    return player.root.locator(".panel .title")


def test_the_first_screen_holds_all_four_and_their_totals_run_up(visit):
    user = visit("replay")
    expect(user.page.locator("h1")).to_have_text("Compare")
    user.waits_for_solvers()
    player = Player(user.page)
    expect(titles(player)).to_have_text(["Greedy", "Annealing λ=0.9= DP", "DP", "MILP= DP"])
    for part in ("surface", "strip", "plot", "play"):
        for each in player.part(part).all():
            expect(each).to_be_in_viewport(ratio=0.99)
    user.sees("do 16% less weighted damage than Greedy. They part at the start: G – J instead of")
    expect(player.part("status")).to_have_text(["0"] * 4)
    expect(player.part("parting")).to_have_count(3)
    key = player.part("key-entry").filter(visible=True)
    assert "mended" not in key.all_inner_texts()
    player.sees_crews_move(maps=4)
    player.go_to(1)
    expect(player.part("status")).to_have_text(["141,461", *["118,747"] * 3])
    assert "mended" in key.all_inner_texts() and "broken" not in key.all_inner_texts()


@pytest.mark.thorough
def test_settings_survive_an_edit_a_page_switch_and_a_reload_and_run_by_themselves(visit):
    user = visit("compare")
    page = user.page
    user.press("MILP")
    user.press("Settings")
    user.type("Annealing cools by (λ)", 0.5)
    page.keyboard.press("Escape")
    user.type("Cuts", 6)
    user.has("6 failures")
    user.go("Crews")
    user.go("Compare")
    page.reload()
    user.waits_for_solvers()
    player = Player(page)
    expect(titles(player).locator("b")).to_have_text(["Greedy", "Annealing λ=0.5", "DP"])
    expect(player.part("strip").last.locator(".job")).to_have_count(6)
    user.type("Cuts", 1)
    user.press("More")
    page.get_by_text("Show equal plans in one panel").click()
    expect(titles(player)).to_have_text(["Greedy = Annealing λ=0.5 = DP"], timeout=SOLVING_MS)


def test_a_slow_solver_holds_up_no_other_and_one_that_refuses_offers_a_copy(visit):
    user = visit("crews")
    page = user.page
    user.press("Add")
    user.go("Compare")
    user.waits_for_solvers()
    player = Player(page)
    expect(player.part("card").first).to_contain_text(
        "DP plans for one crew, and this scenario has 2."
    )
    user.press("Settings")
    user.type("Time for each solver (s)", 600)
    page.keyboard.press("Escape")
    user.press("More (1)")
    user.press("Local search")  # The one solver that never ends before its time limit.
    page.keyboard.press("Escape")
    expect(player.part("card.busy")).to_have_text(
        "Local searchSolving, for up to 600 s.", timeout=SOLVING_MS
    )
    player.sees_crews_move(maps=3)
    user.press("Stop")
    expect(player.part("panel")).to_have_count(4)
    user.sees("Run Local search again")

    player.root.get_by_role("button", name="Open a copy that it can take").first.dblclick()
    user.has("1 crew")
    user.waits_for_solvers()
    expect(titles(player).locator("b")).to_have_text(["Greedy", "Annealing λ=0.9", "DP", "MILP"])
    expect(page.get_by_test_id("stSidebar")).to_contain_text("(reconstruction) (one crew)")
    expect(page.get_by_test_id("stSidebar")).not_to_contain_text("(one crew) (one crew)")


@pytest.mark.thorough
def test_on_a_phone_nothing_is_wider_than_the_screen_and_the_curves_are_stacked(visit):
    user = visit("compare", viewport=(390, 844), is_mobile=True, has_touch=True)
    user.waits_for_solvers()
    main = user.page.get_by_test_id("stMain")
    assert main.evaluate("main => main.scrollWidth") <= 390
    user.page.get_by_role("tab", name="Curves").tap()
    captions = user.page.get_by_test_id("stPlotlyChart").filter(visible=True).locator(".annotation")
    expect(captions).to_have_count(3)
    tops = [caption.bounding_box()["y"] for caption in captions.all()]
    assert min(tops[1] - tops[0], tops[2] - tops[1]) > 150
    user.page.get_by_role("tab", name="Repair order").tap()
    user.settle()
    tab = user.page.get_by_role("tab", name="Trade-off").bounding_box()
    toolbar = user.page.get_by_test_id("stElementToolbarButtonContainer").bounding_box()
    assert toolbar["y"] >= tab["y"] + tab["height"]
    user.page.get_by_role("tab", name="Trade-off").tap()
    user.sees("last repair finished")
    assert user.page.locator(".st-key-trp-details .nsewdrag").bounding_box()["width"] > 200


@pytest.mark.thorough
def test_the_plans_come_even_if_the_pages_timers_never_start(visit):
    user = visit("crews")
    user.page.evaluate("() => { window.setInterval = () => 0 }")
    user.go("Compare")
    user.waits_for_solvers()
    expect(Player(user.page).part("status")).to_have_count(4)
