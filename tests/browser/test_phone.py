"""What if, Dispatch, the crew sheet and the Classroom on a phone, by touch."""

import time

import pytest
from playwright.sync_api import expect

from tests.browser.driver import SOLVING_MS

WIDTH, HEIGHT = 390, 844
# Streamlit closes the sidebar after a choice only for a browser that says it is a phone's.
ANDROID = (
    "Mozilla/5.0 (Linux; Android 14; Pixel 7) AppleWebKit/537.36 (KHTML, like Gecko) "
    "Chrome/130.0.0.0 Mobile Safari/537.36"
)
MISFITS = """(root, width) => {
  const boxes = (selector) => [...root.querySelectorAll(selector)]
    .map((each) => [each.textContent || each.outerHTML, each.getBoundingClientRect()])
    .filter(([, box]) => box.width > 1);
  const outside = boxes("h1, h2, h3, p, dd, button, input, canvas, .js-plotly-plot")
    .filter(([, box]) => box.left < 0 || box.right > width);
  const small = boxes("button, a, [role=tab], [role=radiogroup] label")
    .filter(([, box]) => Math.min(box.width, box.height) < 40);
  const scrolls = root.scrollWidth > width ? [["sideways scroll"]] : [];
  return [...outside, ...small, ...scrolls].map(([words]) => words);
}"""


@pytest.fixture
def phone(visit):
    def phone(path, theme):
        touch = {"is_mobile": True, "has_touch": True, "user_agent": ANDROID}
        return visit(path, viewport=(WIDTH, HEIGHT), color_scheme=theme, **touch)

    return phone


def tap(user, name, role="button"):
    user.page.get_by_role(role, name=name).tap()
    user.settle()


def assert_fits(user):
    main = user.page.get_by_test_id("stMain")
    deadline = time.monotonic() + 10  # Charts take their size after the page is drawn.
    while (misfits := main.evaluate(MISFITS, WIDTH)) and time.monotonic() < deadline:
        user.page.wait_for_timeout(100)
    assert misfits == []
    assert user.page.locator(".st-key-trp-head").bounding_box()["height"] < 100


def assert_stacked(user):
    first, last = (
        user.page.locator(".annotation-text", has_text=title).filter(visible=True).bounding_box()
        for title in ("Customer networks cut off", "Physical links down")
    )
    assert last["y"] > first["y"] + 400


@pytest.mark.thorough
def test_the_curves_of_what_if_stand_one_below_the_other(phone):
    user = phone("what_if", "light")
    tap(user, "One more crew")
    tap(user, "Add the option")
    user.sees("Adopt the best option", SOLVING_MS)
    assert_fits(user)
    tap(user, "If repairs take longer", "tab")
    user.sees("Each order is kept", SOLVING_MS)
    assert_stacked(user)
    tap(user, "Spare capacity", "tab")
    tap(user, "Re-route")
    user.sees("New paths", SOLVING_MS)
    assert_stacked(user)


def test_a_dispatcher_follows_the_repairs(phone, tmp_path):
    user = phone("classroom", "dark")
    page = user.page
    page.get_by_test_id("stExpandSidebarButton").tap()
    page.get_by_test_id("stSidebarNavLink").get_by_text("Dispatch").tap()
    expect(page.get_by_test_id("stSidebar")).not_to_be_in_viewport()
    user.sees("Send the crews out", SOLVING_MS)
    assert_fits(user)

    tap(user, "Follow this plan")
    page.get_by_test_id("stNumberInputStepUp").tap()
    user.sees("Hour 1: 0 jobs done, 1 under way.")
    message = page.locator(".st-key-trp-browser .bar")
    assert message.bounding_box()["y"] + message.bounding_box()["height"] < 50
    assert_fits(user)

    page.locator(".board .job").nth(1).tap()
    tap(user, "Later")
    expect(page.get_by_text("Your change gives")).to_be_in_viewport(ratio=1)
    tap(user, "Discard")
    page.locator(".board .job").first.tap()
    tap(user, "Save")
    user.sees("1 of 8 jobs done: 1 reported, 0 assumed.")
    assert_fits(user)
    page.get_by_label("Report", exact=True).select_option("Needs more time")
    tap(user, "Save")
    user.sees("0 of 8 jobs done")

    tap(user, "Outlook", "tab")
    assert_stacked(user)
    assert_fits(user)
    tap(user, "Gantt chart", "tab")
    expect(page.locator(".annotation-text").filter(visible=True)).to_have_text("now")
    assert_fits(user)

    tap(user, "Crew sheets", "tab")
    user.sees("As of hour 1, revision 4")
    assert_fits(user)
    with page.expect_download() as download:
        tap(user, "This sheet")
    download.value.save_as(tmp_path / "sheet.html")
    page.goto((tmp_path / "sheet.html").as_uri())
    expect(page.get_by_role("link", name="Android")).to_have_count(8)
    assert page.locator("html").evaluate(MISFITS, WIDTH) == []


@pytest.mark.thorough
def test_a_tap_takes_the_cut_under_the_finger(phone):
    user = phone("classroom?seed=7", "light")
    page = user.page
    for number, name in enumerate(["P4", "P2", "P3"], 1):
        page.locator(f"svg [data-job={name}]").tap()
        user.sees(f"{name} no. {number}")
    assert_fits(user)

    tap(user, "Worked example", "tab")
    user.sees("VN1 cut off")
    assert_fits(user)
    tap(user, "Inside the algorithms", "tab")
    page.get_by_text("Dynamic programming").tap()
    user.sees("A cell is a set of repairs", SOLVING_MS)
    assert_fits(user)


@pytest.mark.thorough
def test_the_briefings_figures_line_up_with_its_text_and_its_last_link_is_whole(phone):
    user = phone("briefing", "light")
    user.sees("Appendix", SOLVING_MS)
    user.settle()
    title, figure = (user.page.locator(f".brief-stand {each}").first for each in ("h2", "dt"))
    assert figure.bounding_box()["x"] == title.bounding_box()["x"]
    link = user.page.get_by_text("are on Dispatch")
    assert link.evaluate("words => words.scrollWidth <= words.clientWidth")
