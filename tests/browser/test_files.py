"""Files dropped on the page."""

import pytest
from playwright.sync_api import expect

from tests.browser.mapping import downloaded, drop, upload_scenario
from tests.cases import line_data

LINKS = "From;To;km\nA;<b>x</b>;10,5\n<b>x</b>;A;10,5\n<b>x</b>;<b>x</b>;1\n"


def test_an_upload_is_previewed_corrected_and_only_then_used(visit):
    user = visit("network")
    drop(user, "broken.graphml", b"<graphml><graph>\n<node></graph>")
    user.sees("line 2: not valid XML")
    user.page.keyboard.press("Escape")
    user.settle()
    user.has("50 nodes")

    drop(user, "links.csv", LINKS.encode("utf-16"))
    dialog = user.page.get_by_role("dialog")
    expect(dialog).to_contain_text("2 nodes and 1 link")
    expect(dialog).to_contain_text("to itself: <b>x</b>")
    user.choose("direction", "no")  # The file is read again on this rerun, and must not be empty.
    expect(dialog).to_contain_text("2 nodes and 2 links")
    user.press("Open as a new scenario")
    assert [link["length_km"] for link in downloaded(user)["network"]["links"]] == [10.5, 10.5]


def tickets(name, row):
    return {"name": name, "mimeType": "text/csv", "buffer": f"id,node,hours\n{row}\n".encode()}


def failure_ids(user):
    return [job["id"] for job in downloaded(user)["failures"]]


@pytest.mark.thorough
def test_a_double_click_on_add_does_not_accept_the_next_file(visit):
    user = visit()
    upload_scenario(user, line_data(failures=[]))
    user.go("Disaster")
    files = [tickets("monday.csv", "T1,A,2"), tickets("tuesday.csv", "T2,B,2")]
    files.append(tickets("friday.csv", "T3,C,2"))
    user.page.locator("input[type=file]").set_input_files(files)
    user.sees("After this: tuesday.csv and friday.csv")
    user.settle()
    user.page.get_by_role("button", name="Add to this scenario").dblclick(delay=40)
    user.sees('Added "monday.csv".')
    user.settle()
    user.sees("After this: friday.csv")
    # Escape must also work when the focus has fallen from the replaced button to the body.
    user.page.locator("body").dispatch_event("keydown", {"key": "Escape"})
    assert failure_ids(user) == ["T1"]


@pytest.mark.thorough
def test_dispatch_previews_a_file_and_adds_it_to_what_another_tab_has_saved(visit):
    user = visit()
    upload_scenario(user, line_data())
    user.go("Dispatch")
    user.press("Follow this plan")
    other = visit("disaster", beside=user)
    other.page.locator("input[type=file]").set_input_files(tickets("theirs.csv", "T1,A,2"))
    other.sees("The changes, none of them made yet")

    user.press("New failures")
    user.page.get_by_text("From a file").click()
    user.page.locator("input[type=file]").set_input_files(tickets("mine.csv", "T2,B,2"))
    user.sees("What the file holds")
    user.sees("The changes, none of them made yet")
    other.press("Add to this scenario")
    user.press("Make these changes")
    user.sees('Added "mine.csv".')
    expect(user.page.get_by_role("dialog")).to_have_count(0)
    assert failure_ids(user) == ["P1", "P2", "T1", "T2"]
