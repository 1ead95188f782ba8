"""Files dropped on the page."""

from playwright.sync_api import expect

from tests.browser.mapping import downloaded, drop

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
