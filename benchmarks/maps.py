"""How fluidly the replay plays, and how the time for slides grows with the links in view.

`python -m benchmarks.maps [SCENARIO ...]` also plays the scenario files that it is given.
"""

import sys
import time

from playwright.sync_api import Browser, sync_playwright

from benchmarks import cases, report
from benchmarks.browsing import Dashboard, serving
from tests.browser.driver import launch
from tests.browser.player import Player
from trpcore import compare, load, solve
from trpcore.analysis.forecast import Forecast
from trpcore.model import CircleZone, Scenario
from trpcore.model.words import tally
from trpcore.reports import FORMATS
from trpcore.reports.compose import Studies, compose
from trpcore.solvers import refusal

_PLAY_SECONDS = 10
_SOLVE_SECONDS = 2.0
_SOLVERS = ("greedy", "annealing", "dp", "milp", "auto", "payoff")
_COUNT_FRAMES = """async ({ player }, seconds) => {
    const [before, began] = [player.frames, performance.now()]
    await new Promise(resolve => setTimeout(resolve, 1000 * seconds))
    return (1000 * (player.frames - before)) / (performance.now() - began)
}"""


def frame_rates(browser: Browser, dashboard: Dashboard, scenario: Scenario) -> dict[str, str]:
    """Play four panels: the paper's solvers, or others in the place of those that refuse."""
    able = [name for name in _SOLVERS if not refusal(scenario, name)]
    choices = {"solvers": able[:4], "solver seconds": _SOLVE_SECONDS}
    visitor = dashboard.visit(browser, scenario, "compare", choices)
    visitor.waits_for_solvers()
    page, rates = visitor.page, {}
    player = Player(page)
    for view in ("Plotly", "pydeck"):
        player.go_to(0)
        player.press("Play")
        rates[view] = f"{player.root.evaluate(_COUNT_FRAMES, _PLAY_SECONDS):.0f}"
        player.go_to(0)
        player.press("3D")
    page.context.close()
    nodes, failures, crews = scenario.network.nodes, scenario.failures, scenario.crews
    sizes = tally({"node": nodes, "failure": failures, "crew": crews})
    return {"Frames a second, four panels": f"{scenario.name}: {sizes}"} | rates


def slide_seconds(nodes: int) -> tuple[int, float]:
    """The links, all of which a zone around the network brings into view, and the time."""
    scenario = cases.scenario(20, nodes=nodes, vns=20)
    x, y = scenario.position("P0")
    scenario = scenario.replace(zones=[CircleZone(id="all", x=x, y=y, radius_km=1500)])
    forecast = Forecast(scenario, solve(scenario, "greedy"))
    briefing = compose(
        forecast, forecast.with_plan(compare(scenario, ["greedy"]).baseline), Studies()
    )
    started = time.perf_counter()
    FORMATS["pptx"].write(briefing)
    return len(scenario.network.links), time.perf_counter() - started


def main() -> None:
    slide_seconds(50)  # The libraries and the base map are loaded.
    (few, short), (many, long) = slide_seconds(1_600), slide_seconds(16_000)
    scenarios = [*map(load, ["paper-contest", *sys.argv[1:]]), cases.scenario(500, crews=20)]
    with sync_playwright() as playwright, serving() as dashboard:
        browser = launch(playwright)
        rates = [frame_rates(browser, dashboard, scenario) for scenario in scenarios]
    slides = [
        {"Links in view": links, "Seconds to write the PowerPoint file": seconds}
        for links, seconds in (
            (f"{few:,}", f"{short:.1f}"),
            (f"{many:,}", f"{long:.1f}"),
            (f"× {many / few:.1f}", f"× {long / short:.1f}"),
        )
    ]
    report.write_section(
        report.PAGE,
        "maps",
        "## The replay and the slides",
        f"`python -m benchmarks.maps [SCENARIO ...]` counts the frames of {_PLAY_SECONDS} s of "
        "play on Compare at 1366 × 768.",
        report.table(rates),
        report.table(slides),
    )


if __name__ == "__main__":
    main()
