"""What the board's commands do. On the line, P1 ends at 3 and P2 at 8."""

from datetime import UTC, datetime, timedelta
from functools import partial

import pytest

from tests.cases import line
from tests.edit.test_storm_news import at, storm
from tests.test_pages import shown
from trpcore import solve
from trpcore.analysis.arranging import open_orders
from trpcore.analysis.forecast import Forecast
from trpcore.analysis.record import with_plan
from trpcore.damage import evaluate
from trpcore.edit.crew_reports import done
from trpcore.edit.progress import follow, set_hour
from trpcore.figures.board import board_data
from trpcore.text.board import standing_sentence
from trpcore.text.dispatch import cost_words
from trpcore.ui.panels.dispatch.board import carry_out
from trpcore.ui.panels.dispatch.trial import Trial
from trpcore.ui.workspace import Workspace

PLAN = {"crew": ["P1", "P2"]}
TWO = [{"id": name, "depot": depot, "mode": "truck"} for name, depot in (("crew", "A"), ("b", "C"))]


class Desk:
    def __init__(self, scenario):
        self.workspace, self.trial = Workspace(scenario), Trial()

    def send(self, kind, job, **more):
        carry_out(self.workspace, self.trial, {"kind": kind, "job": job, **more})
        return self.tried

    @property
    def tried(self):
        return self.trial.outcome(self.workspace.scenario)

    def press(self, label):
        app = shown("dispatch", self.workspace)
        next(button for button in app.button if button.label == label).click().run()
        return app


def followed(**changes):
    return follow(line(**changes), PLAN).scenario


@pytest.mark.parametrize("start", [followed(), with_plan(line(), evaluate(line(), PLAN))])
def test_a_move_shows_its_cost_and_is_saved_only_when_confirmed(start):
    desk = Desk(start)
    tried, current = (
        Forecast.current(desk.send("later", "P1", crew="crew")),
        Forecast.current(start),
    )
    # P2 ends at 6 and P1 at 10: 110 × 10 + 16 against 110 × 8 + 11.
    assert (
        cost_words(tried, current)
        == "25% more weighted damage: customers wait 2 hours longer on average"
    )
    assert desk.workspace.scenario == start
    (row,) = board_data(tried, current, "before")["rows"]
    assert (row["jobs"], [each["id"] for each in row["beside"]]) == (["P2", "P1"], ["P1", "P2"])
    desk.workspace.edit(desk.trial.applied_to)
    assert open_orders(desk.workspace.scenario) == {"crew": ["P2", "P1"]}


def test_a_pin_holds_against_a_solve_and_goes_with_its_job():
    desk = Desk(followed(crews=TWO))
    desk.send("pin", "P2", crew="crew")
    assert "P2" in solve(desk.tried, "greedy").routes["crew"]
    moved = desk.send("assign", "P2", crew="b")
    assert (moved.failure["P2"].crew, moved.crew["b"].first) == ("b", ("P2",))
    ahead = desk.send("move", "P1", crew="b", before="P2")
    assert (open_orders(ahead)["b"], ahead.crew["b"].first) == (["P1", "P2"], ())
    assert desk.send("unpin", "P2").failure["P2"].crew is None
    assert desk.trial.applied_to(desk.workspace.scenario).scenario.dispatch.revision == 2


def test_a_job_is_assigned_at_its_best_turn():
    desk = Desk(follow(line(crews=TWO), {"crew": ["P2"], "b": ["P1"]}).scenario)
    assert open_orders(desk.send("assign", "P1", crew="crew"))["crew"] == ["P1", "P2"]


@pytest.mark.parametrize(
    ("job", "crew", "before", "why"),
    [
        ("dig", "power", None, 'dig needs "dig", which power lacks'),
        ("mains-D", "power", None, 'needs 1 more of "generator"'),
        ("splice", "digger", "dig", '"digger" waits at "splice" for "dig"'),
    ],
)
def test_a_move_that_breaks_a_rule_says_which(job, crew, before, why):
    digger, *others = storm().crews
    desk = Desk(at(0, storm().replace(crews=[digger.replace(skills=["dig", "splice"]), *others])))
    desk.send("move", job, crew=crew, before=before)
    assert why in desk.workspace.message[0]
    assert not desk.trial.changes


def test_a_generator_is_swapped_and_a_splice_is_cancelled_with_its_dig():
    desk = Desk(at(0))
    desk.send("leave_out", "mains-B")
    desk.send("assign", "mains-D", crew="power")
    orders = open_orders(desk.send("cancel", "splice"))
    assert orders == {"digger": [], "splicer": [], "power": ["mains-D"]}


def test_a_trial_takes_in_a_report_and_drops_what_no_longer_fits():
    desk = Desk(followed(crews=TWO))
    desk.send("assign", "P2", crew="b")
    desk.send("pin", "P1")
    desk.workspace.edit(lambda scenario: done(scenario, "crew", "P1", 2))
    assert open_orders(desk.tried) == {"crew": [], "b": ["P2"]}
    assert (len(desk.trial.changes), len(desk.trial.dropped)) == (1, 1)


def test_reported_and_assumed_are_counted_apart():
    desk = Desk(at(20))
    now = desk.send("report", "dig", says="done", crew="digger", time="2023-02-14T20:30")
    forecast = Forecast.current(now)
    assert (forecast.plan.finish_hours["dig"], forecast.plan.finish_hours["splice"]) == (14.5, 17.5)
    assert standing_sentence(forecast).startswith("3 of 3 jobs done: 1 reported, 2 assumed.")
    reported = {job["id"] for job in board_data(forecast)["jobs"] if job["reported"]}
    assert reported == {"dig"}


def test_an_implausible_report_is_questioned_until_it_is_confirmed():
    desk = Desk(followed())

    def question():
        return board_data(Forecast.current(desk.tried))["jobs"][0]["question"]

    desk.send("report", "P1", says="done", crew="crew")
    assert "which left crew 0 h for a repair estimated at 2 h" in question()
    desk.send("report", "P1", says="confirm")
    assert not question()


def test_now_sets_the_clock_to_the_real_time_but_asks_in_a_drill():
    start = datetime.now(UTC).replace(tzinfo=None) - timedelta(hours=30)
    desk = Desk(set_hour(followed(presentation={"start": start}), 2).scenario)
    desk.press("Now")
    assert round(desk.workspace.scenario.dispatch.hour) == 30
    drill = Desk(at(2))
    assert "Move it" in [button.label for button in drill.press("Now").button]
    assert drill.workspace.scenario.dispatch.hour == 2


def test_an_order_that_an_earlier_release_saved_can_be_tried():
    desk = Desk(followed())
    desk.workspace.repository.save_order(desk.workspace.key, {"crew": ("P2", "gone", "P1")})
    app = desk.press("Try my saved order")
    next(button for button in app.button if button.label == "Give these orders").click().run()
    assert open_orders(desk.workspace.scenario) == {"crew": ["P2", "P1"]}


def test_a_report_that_comes_just_before_restore_is_shown_first():
    desk = Desk(followed())
    desk.workspace.edit(lambda scenario: set_hour(scenario, 3))
    app = desk.press("History")

    def press(label):
        next(button for button in app.button if button.label == label).click().run()

    press("Restore to before")
    repository = desk.workspace.repository
    report = partial(done, crew="crew", job="P1", hour=3)
    repository.update_once(desk.workspace.key, report, "once", "crew (crew)")
    press("Restore")
    said = " ".join(each.proto.body for each in app.get("html"))
    assert "That includes 1 report from the crews." in said
    assert "would be taken back too: crew finished P1 at hour 3." in said
    assert len(repository.get(desk.workspace.key).scenario.dispatch.reports) == 1
    press("Restore")
    assert (desk.workspace.scenario.dispatch.hour, desk.workspace.scenario.dispatch.reports) == (
        0,
        (),
    )
