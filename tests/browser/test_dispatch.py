"""Following a plan through an aftershock, and a day of the cyclone on the board."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.board import crew_news, drag, job, orders
from tests.browser.driver import SOLVING_MS, double_click
from tests.browser.mapping import Map, downloaded, upload_scenario
from tests.browser.sharing import new_link
from tests.cases import FIXTURES, followed_cyclone, line_data
from trpcore.edit.progress import set_hour


@pytest.mark.thorough
def test_through_an_aftershock(visit):
    user = visit("dispatch")
    user.press("Follow this plan")
    user.type("Hour now", 5)
    user.sees("Hour 5:")

    user.press("New failures")
    user.page.get_by_text("All in a circle").click()
    user.choose("Centre", "Aachen")
    user.type("Radius (km)", 400)
    user.press("Add the failures")
    user.sees("new failures at hour 5")
    user.sees("less weighted damage", SOLVING_MS)
    expect(user.page.locator(".key-entry", has_text="new failure")).to_be_visible()

    user.press("Adopt the new plan")
    user.sees("Adopted the new plan at hour 5")
    user.press("Start over")
    user.sees("Carry on", SOLVING_MS)  # The solve behind the dialog has ended, and left it open.
    user.settle()
    user.sees("Forget the progress?")  # Left unanswered, it forgets nothing.
    user.page.reload()
    user.settle()
    assert user.page.get_by_label("Hour now", exact=True).input_value() == "5"
    user.go("Compare")
    user.sees("At hour 5, 0 of")
    user.go("Virtual networks")
    customers = downloaded(user)["virtual_networks"]
    user.press("Generate")
    user.sees("Replace the customers?")
    user.page.keyboard.press("Escape")
    assert downloaded(user)["virtual_networks"] == customers


@pytest.mark.thorough
def test_an_aftershock_is_marked_on_the_map(visit):
    user = visit()
    upload_scenario(user, line_data())
    user.go("Dispatch")
    user.press("Follow this plan")
    user.type("Hour now", 1000)
    user.press("New failures")
    hand = Map(user)
    hand.settle()
    assert hand.strokes("down") == []  # All is mended by now.
    (x, y), (end, _) = hand.strokes("links")[0]
    middle = ((x + end) / 2, y)

    user.page.get_by_text("All in a circle").click()
    user.sees("Drag from the centre of the new damage")
    hand.drag((end, y), middle)
    user.sees("2 links marked")

    user.page.get_by_text("These links").click()
    user.sees("Click each link")
    hand.click(middle)
    user.sees("1 link marked")
    user.press("Add the failures")
    expect(user.page.get_by_role("dialog")).to_have_count(0)
    after, before = downloaded(user), line_data()
    (new,) = after["failures"][len(before["failures"]) :]
    assert new["link"] == before["network"]["links"][0]["id"]
    assert not after.get("zones")


def test_a_day_of_the_cyclone_on_the_board(visit):
    user = visit()
    upload_scenario(user, set_hour(followed_cyclone(), 8).scenario.to_dict())
    user.go("Dispatch")
    page, before = user.page, orders(user)
    for part in (".board .card", ".board .now", ".trp-player .frame"):
        expect(page.locator(part)).to_be_in_viewport(ratio=0.99)

    page.get_by_label("Show the whole plan").click()
    drag(user, "INC-115", ahead_of="INC-108")
    user.sees("Your change gives")
    expect(page.locator(".lane .beside").first).to_be_visible()
    assert orders(user) == before  # No crew has heard of it yet.
    job(user, "INC-115").press("Enter")
    for key in ("Tab",) * 4 + ("Enter",):  # Past the facts, the crew and Earlier, to Later.
        page.keyboard.press(key)
    user.sees("Your 2 changes give")
    double_click(user, "Pin")
    user.sees("Your 3 changes give")
    double_click(user, "Give these orders")
    own = orders(user)["Gisborne splice"]
    assert own[own.index("INC-108") + 1] == "INC-115"

    # Another desk's news moves nothing under the pointer, and wipes nothing that is being typed.
    user.press("Share")
    link = new_link(user, "Edit", label="Night shift")
    user.press("Close")
    other = visit(link)
    job(user, "INC-112").click()
    page.get_by_label("Note", exact=True).fill("<b>Gate</b> locked")
    place, card = job(user, "INC-112").bounding_box(), page.locator(".board .card").bounding_box()
    crew_news(other, "Away until")
    other.choose("Crew", "Napier splice")
    other.page.get_by_role("group", name="Back at").get_by_role("spinbutton").first.click()
    other.page.keyboard.type("202302151200")
    other.page.keyboard.press("Enter")
    other.press("Set the return")
    other.sees("Napier splice is away until Wed 15 Feb 12:00.")
    page.bring_to_front()
    user.sees("Show the news")
    assert job(user, "INC-112").bounding_box() == place
    assert page.locator(".board .card").bounding_box() == card
    page.get_by_label("Report", exact=True).select_option("Blocked until")
    page.get_by_label("Time", exact=True).fill("2023-02-16T09:00")
    double_click(user, "Save")
    user.sees("away until Wed 15 Feb 12:00")
    latest = page.locator(".st-key-trp-latest")
    expect(latest.get_by_text("INC-112 blocked. “<b>Gate</b> locked”")).to_be_visible()

    user.press("Tickets")
    page.locator("input[type=file]").set_input_files(FIXTURES / "cyclone/tickets-next-day.csv")
    user.sees("INC-111 is cancelled, as of Tue 14 Feb 19:50.")
    user.press("Make these changes")
    expect(job(user, "INC-110")).to_have_accessible_name(re.compile(r"Done \(reported\)"))
    expect(job(user, "INC-111")).to_have_count(0)
    expect(job(user, "INC-117")).to_have_count(1)
    assert [each.get("kind") for each in downloaded(user)["dispatch"]["reports"]].count(
        "blocked"
    ) == 1
