"""Share and History as people use them, and the ways back into a workspace."""

from playwright.sync_api import expect

from tests.browser.sharing import new_link

SPEED = "Speed (km/h)"


def test_an_editor_works_along_until_revoked_and_the_owner_moves_to_another_device(visit, server):
    owner = visit("crews")
    (cookie,) = (each for each in owner.page.context.cookies() if each["name"] == "trp_workspace")
    assert cookie["httpOnly"] and owner.page.evaluate("localStorage.trp_workspace") is None
    owner.press("Share")
    owner.sees("this server listens only on this computer")
    link = new_link(owner, "Edit", label="<b>Night</b> *shift*")
    expect(owner.page.get_by_role("button", name="Revoke")).to_have_count(1)
    spare_key = new_link(owner, "My other device", label="Laptop")
    owner.press("Close")

    editor = visit(link)
    editor.go("Crews")
    editor.type(SPEED, 61)
    expect(owner.page.get_by_label(SPEED, exact=True).first).to_have_value("61")
    owner.sees("<b>Night</b> *shift* (editor):")
    owner.press("History")
    owner.press("Restore to before")
    owner.press("Restore")
    expect(editor.page.get_by_label(SPEED, exact=True).first).to_have_value("50")
    owner.press("Add")

    owner.press("Share")
    owner.page.get_by_role("button", name="Revoke").first.click()
    editor.sees("has been revoked")
    expect(editor.page.get_by_label(SPEED, exact=True)).to_have_count(0)

    editor.page.goto(f"{server.url}/{spare_key}")
    editor.page.get_by_role("button", name="Open the workspace").click()
    editor.has("2 crews")

    # Release 0.2 kept the token in the local storage too, which can outlast the cookie.
    context = owner.page.context
    owner.page.evaluate("token => localStorage.trp_workspace = token", cookie["value"])
    owner.page.close()
    context.clear_cookies()
    returning = context.new_page()
    returning.goto(f"{server.url}/crews")
    expect(returning.get_by_test_id("stSidebar")).to_contain_text("2 crews")
    returning.wait_for_function("!localStorage.trp_workspace")
    assert link[2:] not in (server.folder / "server.log").read_text()
