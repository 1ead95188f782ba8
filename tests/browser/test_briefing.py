"""The briefing: downloaded from its page, and played from the disk with no network."""

import re

from tests.browser.test_main_job import play_and_see_crews_move


def test_the_briefing_plays_offline_and_prints_to_a_few_pages(visit, browser, tmp_path):
    user = visit("briefing")
    user.sees("How sure we are")
    with user.page.expect_download() as download:
        user.press("Web page, with the replay")
    download.value.save_as(path := tmp_path / "briefing.html")

    page, asked = browser.new_page(offline=True), []
    page.on("request", lambda request: asked.append(request.url))
    page.goto(path.as_uri())
    play_and_see_crews_move(page, crews=2)
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format="A4"))) in (2, 3)
    assert asked == [path.as_uri()]
    page.close()
