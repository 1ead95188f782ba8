"""An owner, an editor, a viewer and two crews' phones through the cyclone's first day."""

import re
from contextlib import ExitStack
from datetime import datetime

import pytest
from playwright.sync_api import expect

from tests.browser.board import job, set_clock
from tests.browser.driver import OUTSIDE
from tests.browser.mapping import downloaded, upload_scenario
from tests.browser.relay import Relay
from tests.browser.sharing import new_link
from tests.cases import followed_cyclone

pytestmark = pytest.mark.own_server

MARKUP = "<img src=x onerror=alert(1)> **slip**"
DELIVERED = "Your reports have reached the desk."


class Phone:
    """A phone whose clock says `today`, and whose `signal` a test can cut."""

    def __init__(self, browser, signal, link, today):
        screen = {"width": 360, "height": 640}
        self.context = browser.new_context(viewport=screen, is_mobile=True, has_touch=True)
        self.context.clock.set_system_time(today)
        self.signal, self.address, self.faults = signal, f"{signal.url}/{link}", []
        self.context.route(OUTSIDE, lambda route: self.faults.append(route.request.url))
        self.context.on("weberror", lambda error: self.faults.append(str(error.error)))
        self.open()

    def open(self):
        self.page = self.context.new_page()
        self.size = len(self.page.goto(self.address).body())
        self.status, self.next_job = self.page.get_by_role("status"), self.page.locator("article")

    def report(self, kind, note="", job=None):
        (job or self.next_job).get_by_role("button", name=kind).tap()
        self.page.get_by_role("textbox").fill(note)
        self.page.get_by_role("button", name="Send").tap()


@pytest.fixture
def phone(browser, server):
    phones, closing = [], ExitStack()

    def phone(link, today):
        phones.append(Phone(browser, closing.enter_context(Relay(server)), link, today))
        closing.callback(phones[-1].context.close)
        return phones[-1]

    with closing:
        yield phone
    assert [fault for each in phones for fault in each.faults] == []


def latest(desk):
    return desk.page.locator(".st-key-trp-latest")


def test_five_people_share_a_day_of_the_cyclone(visit, phone, server):
    owner = visit()
    upload_scenario(owner, followed_cyclone().to_dict())
    owner.go("Dispatch")
    owner.press("Share")
    to_view, to_edit = new_link(owner, "View"), new_link(owner, "Edit")
    # Both phones' clocks are years out.
    napier = phone(new_link(owner, "Crew", crew="Napier splice"), datetime(2001, 1, 1))
    to_gisborne = new_link(owner, "Crew", crew="Gisborne splice")
    gisborne = phone(to_gisborne, datetime(2040, 1, 1))
    owner.page.keyboard.press("Escape")
    editor = visit(to_edit)

    assert gisborne.size < 100_000
    expect(gisborne.next_job).to_contain_text("INC-104")
    expect(gisborne.next_job.get_by_role("button", name="Blocked")).to_be_in_viewport(ratio=1)
    for name, start in {"Android map": "geo:-38.", "iPhone map": "https://maps.apple.com/"}.items():
        assert gisborne.page.get_by_role("link", name=name).get_attribute("href").startswith(start)

    # 09:00. Both crews arrive, and one stray tap is taken back.
    set_clock(editor, "09:00")
    gisborne.next_job.get_by_role("button", name="Done").tap()
    gisborne.page.get_by_role("button", name="Cancel").tap()
    gisborne.report("Arrived")
    expect(gisborne.status).to_contain_text(DELIVERED)
    napier.report("Arrived", MARKUP)
    expect(latest(owner)).to_contain_text(MARKUP)
    expect(napier.page.locator("#reports")).to_contain_text(MARKUP)
    expect(job(owner, "INC-104")).to_have_accessible_name(re.compile(r"\(reported\)"))
    expect(napier.page.get_by_role("alert")).to_have_count(0)

    # Gisborne's phone loses its signal, and keeps its reports over a reload and a closed tab.
    gisborne.page.evaluate("navigator.serviceWorker.ready")
    gisborne.signal.cut()
    set_clock(editor, "12:00")
    gisborne.report("Need more time", "Two tubes are crushed")
    gisborne.page.reload()
    expect(gisborne.status).to_contain_text("No contact. 1 report saved")
    set_clock(editor, "16:00")
    gisborne.report("Done")
    expect(gisborne.next_job).to_contain_text("INC-113")
    gisborne.page.close()
    gisborne.open()
    expect(gisborne.status).to_contain_text("No contact. 2 reports saved")

    # Meanwhile Napier is held up, and is given one of Gisborne's jobs.
    napier.report("Blocked", "The river is rising")
    expect(latest(editor)).to_contain_text("The river is rising")
    editor.page.get_by_label("Show the whole plan").click()
    job(editor, "INC-103").click()
    editor.page.get_by_label("Give it to").select_option("Napier splice")
    editor.sees("Your change gives")
    editor.press("Give these orders")
    out_of_turn = gisborne.page.locator("details", has_text="Job INC-103")
    out_of_turn.locator("summary").tap()
    gisborne.report("Arrived", job=out_of_turn)
    expect(napier.page.get_by_role("alert")).to_contain_text(re.compile(r"New: .*\(INC-103\)"))
    expect(napier.page.locator("mark")).to_have_text("New")
    napier.page.get_by_role("button", name="Got it").tap()
    expect(napier.page.locator("mark")).to_have_count(0)

    # 18:00. The director's briefing follows the desk, and offers no way to it.
    viewer = visit(to_view)
    viewer.sees("Tue 14 Feb 2023, 16:00")
    expect(viewer.page.get_by_role("link", name="Dispatch")).to_have_count(0)
    set_clock(editor, "18:00")
    viewer.sees("Tue 14 Feb 2023, 18:00")
    viewer.page.close()

    # The signal is back, but the server's first answer is lost on the way.
    lost = []

    def lose_the_answer(route):
        lost.append(route.fetch(url=f"{server.url}/{to_gisborne}/reports").json()["outcome"])
        route.abort()

    gisborne.context.route("**/reports", lose_the_answer, times=1)
    gisborne.signal.mend()
    expect(gisborne.status).to_contain_text("A report was not accepted")
    expect(gisborne.page.locator("#reports")).to_contain_text("taken off your list")
    assert lost == ["delivered"]
    expect(gisborne.page.get_by_role("alert")).to_contain_text("(INC-103)")
    expect(gisborne.next_job).to_contain_text("INC-113")

    expect(latest(owner)).to_contain_text("Two tubes are crushed")
    reports = downloaded(owner)["dispatch"]["reports"]
    assert [(r["failure"], r.get("kind", r["status"]), r["hour"]) for r in reports] == [
        ("INC-104", "arrived", 3),
        ("INC-110", "arrived", 3),
        ("INC-110", "blocked", 10),
        ("INC-104", "more_time", 6),
        ("INC-104", "done", 10),
    ]

    # The newest link is Gisborne's.
    owner.press("Share")
    owner.page.get_by_role("button", name="Revoke").first.click()
    expect(gisborne.status).to_contain_text("This link no longer works.")
    expect(gisborne.next_job).to_have_count(0)
    expect(napier.status).to_contain_text(DELIVERED)
