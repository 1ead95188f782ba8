"""The briefing: downloaded from its page, and played from the disk with no network."""

import re

from playwright.sync_api import expect

from tests.browser.test_main_job import play_and_see_crews_move


def test_the_briefing_plays_offline_and_prints_to_a_few_pages(visit, browser, tmp_path):
    user = visit("briefing")
    user.sees("How sure we are")
    user.settle()
    with user.page.expect_download() as download:
        user.press("Web page, with the replay")
    download.value.save_as(path := tmp_path / "briefing.html")

    page, asked, errors = browser.new_page(offline=True), [], []
    page.on("pageerror", lambda error: errors.append(error))
    page.on("request", lambda request: asked.append(request.url))
    page.goto(path.as_uri())
    play_and_see_crews_move(page, crews=2)
    page.keyboard.press("Shift")  # Any key makes the controls known to the keyboard.
    page.get_by_role("button", name="Pause").press("Enter")
    page.get_by_role("slider").press("Home")
    expect(page.locator(".slider-group > .slider-label")).to_have_text("0 h")
    assert errors == []
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format="A4"))) in (2, 3)
    assert asked == [path.as_uri()]
    page.close()
