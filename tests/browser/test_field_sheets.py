"""An operator's four sheets, a dragged cut and clicked subscribers, through to a plan."""

import pytest
from playwright.sync_api import expect

from tests.browser.driver import SOLVING_MS
from tests.browser.mapping import Map, downloaded, drop
from tests.cases import FIXTURES

METRO = FIXTURES / "metro"


@pytest.mark.thorough
def test_the_metro_sheets_give_a_plan_with_one_job_for_the_duct(visit):
    user = visit("network")
    user.page.locator("input[type=file]").first.set_input_files(
        [METRO / "sites.csv", METRO / "spans.csv"]
    )
    user.sees("12 nodes and 13 links")
    user.settle()
    user.press("Open as a new scenario")
    hand = Map(user)
    hand.settle()
    exchange, *_, hunslet = hand.marks("nodes")
    hand.click(exchange)
    user.page.get_by_label("Gateway", exact=True).check()
    hand.settle()
    hand.click(hunslet)
    user.page.locator("input.subscribers").fill("700")
    user.page.keyboard.press("Tab")
    hand.settle()

    for page, sheet in (("Virtual networks", "circuits.csv"), ("Disaster", "cuts.csv")):
        user.go(page)
        drop(user, sheet, (METRO / sheet).read_bytes())
        user.press("Add to this scenario")
    expect(user.metric("Subscribers cut off")).to_have_text("700")
    hand.settle()
    before = downloaded(user)["failures"]
    cut = hand.marks("cuts")[1]
    hand.drag(cut, (cut[0] - 30, cut[1] - 40))
    hand.settle()
    after = downloaded(user)["failures"]
    assert after[1]["x"] < before[1]["x"] and after[1]["link"] == "S08"
    assert [job.get("also_cuts") for job in after] == [["S12"], None, None]

    user.go("Compare")
    user.sees("700 subscribers are cut off", SOLVING_MS)
    user.waits_for_solvers()
    user.page.get_by_role("tab", name="Repair order").click()
    expect(user.page.get_by_test_id("stDataFrame").last).to_contain_text("duct D-CITY (2 spans)")


@pytest.mark.thorough
def test_sheets_that_are_dropped_together_are_previewed_in_turn(visit):
    user = visit()
    sheets = [METRO / f"{name}.csv" for name in ("cuts", "sites", "circuits", "spans")]
    user.page.locator("input[type=file]").first.set_input_files(sheets)
    user.sees("After this: circuits.csv and cuts.csv.")
    user.settle()
    user.press("Open as a new scenario")
    user.sees("6 VNs.")
    user.press("Skip to the next")
    user.sees("3 failures.")
    user.press("Add to this scenario")
    measure = user.page.locator(".trp-player select.measure")
    expect(measure).to_have_value("Physical links down (FPL)", timeout=SOLVING_MS)

    drop(user, "circuits.csv", (METRO / "circuits.csv").read_bytes())
    user.press("Add to this scenario")
    user.sees("customer networks are cut off", SOLVING_MS)
    expect(measure).to_have_value("Customer networks cut off")  # Nobody had chosen the other.


@pytest.mark.thorough
def test_closing_a_preview_names_the_files_that_were_still_waiting(visit):
    user = visit("network")
    sheets = [METRO / f"{name}.csv" for name in ("sites", "spans", "cuts")]
    user.page.locator("input[type=file]").first.set_input_files(sheets)
    user.sees("After this: cuts.csv.")
    user.settle()
    user.page.keyboard.press("Escape")
    user.sees("Not read: sites.csv, spans.csv and cuts.csv.")


@pytest.mark.thorough
def test_crews_and_failures_that_name_each_other_come_in_together(visit):
    user = visit("crews")
    tables = {
        "crews.csv": b"id,depot,first\nBlue,Berlin,T1\n",
        "cuts.csv": b"id,node,repair_hours,crew\nT1,Kiel,3,Blue\n",
    }
    files = [{"name": n, "mimeType": "text/csv", "buffer": data} for n, data in tables.items()]
    user.page.locator("input[type=file]").last.set_input_files(files)
    for sign in ("First jobs follow once", "A list of 1 failure.", "A list of 1 crew."):
        user.sees(sign)
        user.settle()
        user.press("Add to this scenario")
    saved = downloaded(user)
    assert (saved["crews"][0]["first"], saved["failures"][-1]["crew"]) == (["T1"], "Blue")
