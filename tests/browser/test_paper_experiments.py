"""One repeat of the paper's experiments, from the button to the figures."""


def test_one_repeat_gives_findings_and_figures(visit):
    user = visit("studies")
    user.page.get_by_role("tab", name="The paper's experiments").click()
    user.sees("The network is a reconstruction")
    user.type("Repeats", 1)
    user.page.get_by_role("button", name="Run the experiments").click()
    user.sees("Equal totals in 27 of 27 runs.")
    user.page.get_by_text("More cuts").click()
    user.sees("Fig. 14. Total time")
