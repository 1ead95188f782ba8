"""The paper's experiments, from the button to partial results."""

from tests.browser.driver import SOLVING_MS


def test_a_cancelled_study_shows_findings_and_figures(visit):
    user = visit("studies")
    user.page.get_by_role("tab", name="The paper's experiments").click()
    user.sees("The network is a reconstruction")
    user.page.get_by_role("button", name="Run the experiments").click()
    user.sees("Equal totals in", SOLVING_MS)
    user.page.get_by_role("button", name="Cancel").click()
    user.sees("Run it again to go on")
    user.page.get_by_text("More cuts").click()
    user.sees("Fig. 14. Total time")
