"""The cyclone's export of the next day: one resolved, one cancelled, one located and one new."""

from functools import cache

import pytest

from tests.cases import FIXTURES, added, cyclone, followed_cyclone
from trpcore.analysis.forecast import Forecast
from trpcore.damage.downtime import start_hours
from trpcore.damage.state import state_of
from trpcore.edit.crew_reports import arrived, blocked, done
from trpcore.edit.progress import set_hour
from trpcore.reports.compose import orders_only
from trpcore.reports.crew_sheets import write_crew_sheets

EXPORT = (FIXTURES / "cyclone/tickets-next-day.csv").read_text()
RESOLVED, CANCELLED, OPENED = (pytest.approx(h + m / 60) for h, m in ((13, 40), (13, 50), (10, 10)))
followed = cache(followed_cyclone)


@pytest.mark.parametrize("clock", [0, 26, 40])
def test_each_ticket_counts_from_its_own_time_wherever_the_clock_is(clock):
    scenario = added(set_hour(followed(), clock).scenario, EXPORT).scenario
    state, plan = state_of(scenario), Forecast.current(scenario).plan
    assert state.hour == (clock or CANCELLED)
    assert (state.finish_hours["INC-110"], state.is_reported("INC-110")) == (RESOLVED, True)
    assert scenario.failure["INC-111"].until_hours == CANCELLED
    assert "INC-111" not in plan.finish_hours
    assert next(s for s in plan.steps if s.failure == "INC-115").depart_hours == CANCELLED
    assert scenario.failure["INC-104"].repair_hours == 11
    assert start_hours(state, scenario.failure["INC-117"]) == OPENED
    assert next(s for s in plan.steps if s.failure == "INC-117").depart_hours >= state.hour
    assert added(scenario, EXPORT).scenario == scenario


def test_before_a_plan_is_followed_closed_tickets_are_no_jobs():
    scenario = added(cyclone(), EXPORT).scenario
    assert not {"INC-110", "INC-111"} & scenario.failure.keys()
    new = scenario.failure["INC-117"]
    assert (new.from_hours, new.accessible_from_hours) == (OPENED, OPENED)
    assert added(scenario, EXPORT).scenario == scenario


def test_what_a_crew_reported_outranks_a_ticket():
    scenario, notes = added(done(followed(), "Napier splice", "INC-110", 13).scenario, EXPORT)
    assert state_of(scenario).finish_hours["INC-110"] == 13
    assert "INC-110 stays as it was reported: done at Tue 14 Feb 19:00." in notes


def test_places_and_notes_reach_the_sheets_as_text():
    export = EXPORT.replace("Stopbank breach", "<b>Stopbank</b> breach")
    scenario = added(followed(), export.replace("OTDR from Whangara", "x" * 600)).scenario
    sheets = write_crew_sheets(orders_only(Forecast.current(scenario))).decode()
    assert "Waipawa river: " in sheets
    assert "&lt;b&gt;Stopbank&lt;/b&gt; breach; ask at the farm for the gate" in sheets
    assert scenario.failure["INC-104"].note == "x" * 499 + "…"


def test_a_closed_ticket_lifts_the_block_that_its_crew_reported():
    at_work = arrived(followed(), "Napier splice", "INC-110", 1.5).scenario
    held_up = blocked(at_work, "Napier splice", "INC-110", 10).scenario
    assert held_up.failure["INC-110"].accessible_from_hours == 14
    state = state_of(added(held_up, EXPORT).scenario)
    assert (state.finish_hours["INC-110"], state.questions) == (RESOLVED, {})
