"""A hand on the dispatcher's board."""

from tests.browser.mapping import downloaded


def job(user, name):
    return user.page.locator(f'.board .job[value="{name}"]')


def drag(user, name, ahead_of):
    target = job(user, ahead_of).bounding_box()
    job(user, name).hover()
    user.page.mouse.down()
    user.page.mouse.move(target["x"] + 2, target["y"] + 10, steps=4)
    user.page.mouse.up()
    user.settle()


def crew_news(user, kind):
    user.page.get_by_role("button", name="Crew news").click()
    user.page.get_by_role("radiogroup").get_by_text(kind, exact=True).click()
    user.settle()


def orders(user):
    """The orders in force, by crew."""
    return {each["crew"]: each.get("jobs", []) for each in downloaded(user)["dispatch"]["plan"]}


def set_clock(desk, time):
    """Set the clock to a time, such as "16:00", on the first day of the cyclone."""
    desk.page.get_by_role("group", name="Clock").get_by_role("spinbutton").first.click()
    desk.page.keyboard.type(f"20230214{time.replace(':', '')}")
    desk.page.keyboard.press("Enter")
    desk.sees(f"Tue 14 Feb {time}:")
