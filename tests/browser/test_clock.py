"""A storm on the clock: the start is corrected, and a dispatcher enters news by date."""

import json

from playwright.sync_api import expect

from tests.browser.driver import double_click
from tests.browser.mapping import downloaded, upload_scenario
from tests.edit.test_storm_news import at
from trpcore.formats import scenario_json


def date_field(user, label):
    return user.page.get_by_role("group", name=label, exact=True)


def type_time(user, label, digits):
    date_field(user, label).get_by_role("spinbutton").first.click()
    user.page.keyboard.type(digits)
    user.page.keyboard.press("Enter")
    user.settle()


def test_dates_are_typed_and_kept(visit):
    user = visit()
    upload_scenario(user, json.loads(scenario_json(at(0))))
    user.page.reload()
    user.settle()
    expect(date_field(user, "Starts").get_by_role("spinbutton").first).to_have_text("2023")
    type_time(user, "Starts", "202302140800")
    user.press("Keep their dates")

    user.go("Dispatch")
    type_time(user, "Clock", "202302142300")
    user.sees("Tue 14 Feb 23:00: 3 jobs done")
    calendar = user.page.get_by_test_id("stDateTimeInputCalendar")
    expect(calendar).to_be_hidden()
    user.page.get_by_role("button", name="Choose date and time").click()
    expect(calendar).to_be_visible()
    user.page.keyboard.press("Escape")
    user.page.get_by_role("button", name="Roads").click()
    type_time(user, "Opens", "202302150600")
    double_click(user, "Set the opening")
    user.sees("So dig and splice are still to do.")

    saved = downloaded(user)
    assert saved["transport"]["truck"]["closures"][0]["until_hours"] == 22
    assert saved["failures"][-1]["until_hours"] == 46
    assert saved["dispatch"]["revision"] == 2
