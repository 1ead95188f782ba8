"""A hand on the Share dialog."""

import re

from playwright.sync_api import expect

from tests.browser.driver import double_click


def new_link(owner, kind, *, label=None, crew=None):
    """Make a link in the open dialog, and return its path. A double click must make only one."""
    dialog = owner.page.get_by_role("dialog")
    choice = dialog.get_by_role("radio", name=kind)
    if not choice.is_checked():
        choice.click()
        owner.settle()
    if crew:
        owner.choose("Crew", crew)
    if label:
        dialog.get_by_label("For whom").fill(label)
    double_click(owner, "Make link")
    expect(dialog.get_by_role("img", name="The link as a QR code")).to_be_visible()
    return re.search(r"s/[\w-]{43}", dialog.locator("code").inner_text())[0]
