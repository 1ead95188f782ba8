"""A student alone, the algorithms step by step, and a teacher with three phones."""

import csv
import io
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.driver import SOLVING_MS, Server, Visitor, double_click
from tests.browser.mapping import downloaded
from tests.browser.relay import Relay
from trpcore.store.database import Store
from trpcore.store.rounds import Rounds
from trpcore.teaching.puzzle import draw_puzzle, order_of

pytestmark = pytest.mark.own_server

PHONE = {"viewport": (375, 600), "has_touch": True, "is_mobile": True}


def test_a_student_finds_the_optimum(visit):
    first, *rest = order_of(draw_puzzle(7).optimum)
    user = visit("classroom?seed=7")
    page, own = user.page, downloaded(user)
    user.sees("An hour costs 100 per VN cut off")
    page.locator(f"svg [data-job={rest[0]}]").click()
    user.sees(f"{rest[0]} no. 1")
    user.press("Take back")
    for number, name in enumerate([first, *rest], 1):
        page.get_by_role("button", name=name).press("Enter")
        user.sees(f"{name} no. {number}")
    user.sees("You beat greedy's")
    expect(page.get_by_text(re.compile(r"optimum[ !]"))).to_have_count(0)
    user.press("Show the optimum")
    user.sees("You found the optimum")
    page.get_by_role("tab", name="Worked example").click()
    page.get_by_text("3. Damage is an area").click()
    user.sees("7.4 + 3.6 + 0.0 = 11.0 VN-hours")
    user.settle()
    expect(page.get_by_text("12.4")).to_have_count(0)
    page.get_by_text("Show the answer").first.click()
    user.sees("12.4 VN-hours")
    assert downloaded(user) == own


@pytest.mark.thorough
def test_a_reload_keeps_the_tab_and_the_order_in_progress(visit):
    first, second, *_ = order_of(draw_puzzle(7).optimum)
    user = visit("classroom?seed=7")
    page = user.page
    page.get_by_role("button", name=first).click()
    user.sees(f"{first} no. 1")
    page.reload()
    user.sees(f"{first} no. 1")
    page.get_by_role("button", name=second).click()
    user.sees(f"{second} no. 2")
    for tab, text in (("Class round", "Start the round"), ("Beat the solver", f"{second} no. 2")):
        page.get_by_role("tab", name=tab).click()
        user.sees(text)
        user.settle()
        assert "scenario=" in page.url
        page.reload()
        user.sees(text)


def test_an_algorithm_steps_forwards_and_back(visit):
    user = visit("classroom")
    page, lit = user.page, user.page.locator(".code [aria-current]")
    page.get_by_role("tab", name="Inside the algorithms").click()
    expect(lit).to_contain_text("here ← P0", timeout=SOLVING_MS)
    user.press("Next")
    expect(lit).to_contain_text("weigh each arc")
    user.sees("w(P0, P1) = ")
    page.keyboard.press("PageUp")
    expect(lit).to_contain_text("here ← P0")


@pytest.mark.thorough
def test_a_teacher_steps_through_a_scenario_of_their_own(visit):
    user = visit("classroom?tab=inside")
    user.choose("Step through", "My open scenario")
    user.sees("Hours are rounded to tenths", SOLVING_MS)
    user.press("Next")
    user.sees("w(P0, ")
    user.page.get_by_text("Dynamic programming").click()
    user.sees("It has 8 failures, and this picture has room for 2 to 4. Remove 4 on Disaster.")
    user.page.reload()
    user.sees("It has 8 failures")


def choose(phone, order):
    for job in order:  # Without waiting: quick taps must all count, and in turn.
        box = phone.page.locator(f"svg [data-job={job}]").bounding_box()
        phone.page.touchscreen.tap(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def tap(phone, name):
    phone.page.get_by_role("button", name=name, exact=True).tap()


def join(phone, nickname):
    phone.page.get_by_label("Nickname").fill(nickname)
    tap(phone, "Join")


@pytest.mark.parametrize("outage", ["short", "long", "restart"])
@pytest.mark.thorough
def test_taps_and_a_hand_in_outlast_a_broken_connection(browser, tmp_path, outage):
    def interrupted(act):
        relay.go_silent()  # The phone does not know yet, and takes the taps.
        act()
        relay.cut()
        expect(phone.page.get_by_role("alertdialog")).to_be_visible()
        if outage == "restart":
            server.kill()
            server.start()
        relay.mend()
        expect(phone.page.get_by_role("alertdialog")).to_be_hidden(timeout=SOLVING_MS)

    puzzle, rounds = draw_puzzle(12), Rounds("teacher", Store(tmp_path / "work.sqlite"))
    order, code = order_of(puzzle.optimum), rounds.start(puzzle.scenario).code
    session_kept_seconds = 0 if outage == "long" else 120
    server = Server(tmp_path, f"--server.disconnectedSessionTTL={session_kept_seconds}").start()
    screen = {"viewport": {"width": 375, "height": 600}, "has_touch": True, "is_mobile": True}
    try:
        with Relay(server) as relay, browser.new_context(**screen) as context:
            phone = Visitor(context, relay, f"join?round={code}")
            join(phone, "Ada")
            phone.sees("Tap the failures")
            choose(phone, order[:1])
            phone.sees(f"{order[0]} no. 1")
            interrupted(lambda: choose(phone, order[1:]))
            expect(phone.page.get_by_text(f"{order[-1]} no. 5").first).to_be_visible()
            assert [(e.order, e.handed_in_at) for e in rounds.entries(code)] == [(order, None)]
            interrupted(lambda: tap(phone, "Hand in"))
            expect(phone.page.get_by_text("Handed in.")).to_be_visible()
            assert rounds.entries(code)[0].handed_in_at
            assert phone.faults == []
    finally:
        server.kill()


@pytest.mark.thorough
def test_a_double_click_starts_one_round_removes_one_student_and_deletes_one_round(visit):
    teacher = visit("classroom?tab=round")
    page = teacher.page
    teacher.press("Start the round")
    first = page.locator(".round-code").inner_text()
    teacher.press("New round")
    double_click(teacher, "Start the round")
    code = page.locator(".round-code").inner_text()
    ada, bo = (visit(f"join?round={code}", **PHONE) for _ in range(2))
    join(ada, "Ada")
    join(bo, "Bo")
    teacher.sees("0 of 2 have handed in")

    teacher.press("Remove a student")
    teacher.choose("Nickname", "Ada")
    double_click(teacher, "Remove", in_dialog=True)
    teacher.sees("0 of 1 have handed in")
    ada.sees("The teacher has removed you")

    double_click(teacher, "Delete")
    double_click(teacher, "Delete", in_dialog=True)
    bo.sees("The teacher has deleted this round")
    expect(page.locator(".round-code")).to_have_count(0)
    expect(page.get_by_role("button", name=re.compile("^Round "))).to_contain_text([first])
    expect(page.get_by_role("button", name=re.compile("^Round "))).to_have_count(1)


def test_a_teacher_and_three_phones_play_a_round(visit, server):
    puzzle = draw_puzzle(12)
    best, greedy = order_of(puzzle.optimum), order_of(puzzle.greedy)
    teacher = visit("classroom")
    projector = teacher.page
    projector.get_by_role("tab", name="Class round").click()
    teacher.sees("Phones cannot join: this server listens only on this computer")
    teacher.type("Seed", 12)
    teacher.press("Start the round")
    code = projector.locator(".round-code").inner_text()
    link = projector.locator(".qr").get_attribute("aria-label").rpartition(" ")[2]
    assert link == f"{server.url}/join?round={code}"

    ada, bo = (visit(f"join?round={code}", **PHONE) for _ in range(2))
    cy = visit("join", **PHONE)
    join(ada, "=Ada")
    ada.sees("Tap the failures")
    join(bo, "=ADA")
    bo.sees("Somebody has the nickname")
    join(bo, "<b>Bo</b> :smile:")
    cy.page.get_by_label("The code on the projector").fill(code.lower())
    join(cy, "Cy")
    teacher.sees("0 of 3 have handed in")
    for part in (".status", ".tiles", ".network", ".plot", ".jobs", ".actions"):
        expect(ada.page.locator(f".board {part}")).to_be_in_viewport(ratio=1)

    choose(ada, best)
    ada.sees(f"{best[-1]} no. 5")
    tap(ada, "Hand in")
    ada.sees("Handed in.")
    choose(bo, greedy[:3])
    bo.sees(f"{greedy[2]} no. 3")
    server.kill()
    server.start()
    bo.page.reload()
    bo.sees(f"{greedy[2]} no. 3", SOLVING_MS)
    choose(bo, greedy[3:])
    bo.sees(f"{greedy[-1]} no. 5")
    tap(bo, "Hand in")
    teacher.sees("2 of 3 have handed in", SOLVING_MS)
    expect(projector.locator(".scores bdi")).to_have_text(["=Ada", "<b>Bo</b> :smile:"])
    split = [str([best[0], greedy[0]].count(job)) for job in puzzle.scenario.failure]
    expect(projector.locator(".moves span")).to_have_text(split)

    peek = visit("classroom?seed=12", beside=cy)
    for job in greedy:
        peek.page.get_by_role("button", name=job).click()
    peek.press("Show the optimum")
    peek.sees("A class is at work on this puzzle")
    peek.page.get_by_role("tab", name="Class round").click()
    peek.sees("Start the round")
    expect(peek.page.get_by_text(code)).to_have_count(0)
    for user in (teacher, ada, bo, cy):
        expect(user.page.get_by_text("The optimum is")).to_have_count(0)

    teacher.press("Reveal the optimum")
    teacher.sees("Of 2 who handed in, 1 found it and 1 beat greedy.")
    ada.sees("You found the optimum!")
    bo.sees(f"The optimum is {' → '.join(best)}")
    cy.sees("The round ended before you handed in")  # Without a tap.
    with projector.expect_download() as download:
        projector.get_by_role("button", name="Scores (CSV)").click()
    text = Path(download.value.path()).read_text(encoding="utf-8-sig")
    assert [
        (r["rank"], r["nickname"], r["handed_in"]) for r in csv.DictReader(io.StringIO(text))
    ] == [
        ("1", "'=Ada", "yes"),
        ("2", "<b>Bo</b> :smile:", "yes"),
        ("", "Cy", "no"),
    ]
