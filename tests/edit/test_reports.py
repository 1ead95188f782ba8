"""On the line, the crew reaches P1 at 1 and ends it at 3, reaches P2 at 5 and ends it at 8."""

import pytest

from tests.cases import fixture, line, metro
from trpcore import InputError, edit, plan_of_record
from trpcore.damage.state import state_of
from trpcore.edit import news
from trpcore.edit.progress import (
    confirm_report,
    follow,
    mark_done,
    mark_open,
    mark_under_way,
    set_hour,
    with_past_fixed,
)
from trpcore.edit.undoing import applied_again
from trpcore.formats import File, read
from trpcore.model import DirectTransport
from trpcore.model.difference import Difference
from trpcore.model.errors import ConflictError

CREW = {"id": "crew", "depot": "A", "mode": "truck"}


def at(hour, scenario=None, **changes):
    scenario = scenario or follow(line(**changes), {"crew": ["P1", "P2"]}).scenario
    return set_hour(scenario, hour).scenario


def ends(scenario):
    return plan_of_record(scenario).finish_hours


def reported_at_10_and_30():
    scenario = mark_done(at(10), "P1", finish_hours=10).scenario
    return mark_done(at(30, scenario), "P2", finish_hours=30).scenario


def in_format_2(scenario):
    """The event as release 0.2 held it, with marks on the work and no list of reports."""
    scenario = scenario.replace(dispatch=with_past_fixed(scenario).dispatch.replace(reports=()))
    assert scenario.version == 2
    return scenario


@pytest.mark.parametrize("held", [lambda scenario: scenario, with_past_fixed, in_format_2])
def test_a_mistyped_hour_loses_no_report(held):
    scenario = held(reported_at_10_and_30())
    mistyped = at(3, scenario)
    assert state_of(mistyped).warnings() == [
        "The clock is behind 2 reports, on P1 and P2. "
        "Set it to hour 30 or later to count all that was reported."
    ]
    assert at(31, mistyped) == at(31, scenario)
    edited = edit.rename_node(mistyped, "A", "Aston").scenario
    for corrected in (at(31, mistyped), at(31, edited)):
        assert ends(corrected) == {"P1": 10, "P2": 30}
        assert all(map(state_of(corrected).is_reported, ["P1", "P2"]))


def test_what_the_clock_assumes_is_told_from_what_was_reported():
    assumed = at(4)
    assert not any(map(state_of(assumed).is_reported, ["P1", "P2"]))
    reported = mark_under_way(mark_done(assumed, "P1").scenario, "P2").scenario
    assert all(map(state_of(reported).is_reported, ["P1", "P2"]))
    later = state_of(at(9, reported))
    assert [(job, later.is_reported(job)) for job in later.done] == [("P1", True), ("P2", False)]


def test_a_report_that_arrives_late_gives_what_a_prompt_one_does():
    prompt = at(6, mark_done(at(2.5), "P1").scenario)
    for waiting in (at(6), with_past_fixed(at(6))):
        late = mark_done(waiting, "P1", finish_hours=2.5).scenario
        assert state_of(late).work == state_of(prompt).work
        assert ends(late) == {"P1": 2.5, "P2": 7.5}


def test_a_correction_is_a_further_report():
    scenario = mark_done(at(9), "P1", finish_hours=6).scenario
    corrected = mark_done(scenario, "P1", finish_hours=4).scenario
    assert [report.hour for report in corrected.dispatch.reports] == [6, 4]
    assert ends(corrected) == {"P1": 4, "P2": 9}
    reopened, notes = mark_open(corrected, "P1")
    assert notes == ("P1 has not been started.", "Not done after all: P2.")
    assert ends(reopened) == {"P1": 12, "P2": 17}


def test_reopening_a_job_leaves_a_later_one_that_was_reported_done():
    scenario = mark_open(mark_done(at(9), "P2").scenario, "P1").scenario
    assert ends(scenario) == {"P2": 8, "P1": 13}


def test_a_crew_that_did_another_job_has_left_its_trip():
    scenario = follow(fixture("dispatch/done-elsewhere"), {"crew-1": ["A", "B", "C"]}).scenario
    scenario, notes = mark_done(at(4, scenario), "B")
    assert notes == ("crew-1 finished B at hour 4.", "Not begun after all: A.")
    assert not state_of(scenario).under_way


def test_a_crew_that_is_reported_at_work_does_not_wait_for_its_start():
    scenario = fixture("dispatch/not-yet-available")
    scenario = mark_under_way(at(2, follow(scenario, scenario.plan.routes).scenario), "B").scenario
    totals = [plan_of_record(at(hour, scenario)).damage.total for hour in (2, 3, 4, 7)]
    assert totals == pytest.approx([484.5] * 4, abs=0.05)


def test_an_edit_does_not_time_the_past_again():
    faster = edit.set_transport(at(4), "truck", DirectTransport(speed_kmh=50)).scenario
    assert ends(faster) == {"P1": 3, "P2": 8}


def test_a_report_on_a_deleted_job_does_not_hold_for_a_new_one_with_its_id():
    scenario = mark_done(at(4), "P1").scenario
    first, second = scenario.failures
    again = edit.set_failures(edit.set_failures(scenario, [second]).scenario, [first, second])
    assert "P1" not in state_of(at(5, again.scenario)).done


def test_a_reported_dig_stays_done_when_one_link_of_its_duct_is_deleted():
    scenario = edit.set_broken_links(metro(), ["S01"]).scenario
    scenario = mark_done(at(30, follow(scenario, {"crew-1": ["P1"]}).scenario), "P1").scenario
    state = state_of(edit.delete_link(scenario, "S01").scenario)
    assert (state.is_reported("P1"), state.warnings()) == (True, [])


def slow_job(**changes):
    first, second = line().failures
    return {"failures": [first.replace(**{"repair_hours": 38, **changes}), second]}


@pytest.mark.parametrize(
    ("hour", "changes", "doubt"),
    [
        (0, slow_job(), "which left crew 0 h for a repair estimated at 38 h"),
        (12, slow_job(), "which left crew 12 h for a repair estimated at 38 h"),
        (13, slow_job(), None),
        (20, slow_job(accessible_from_hours=24), "but its site only opens at hour 24"),
        (20, {"crews": [CREW | {"available_from_hours": 24}]}, "but crew only starts at hour 24"),
        (20, slow_job(requires=["diving"]), "but crew lacks a skill that it needs"),
    ],
)
def test_an_implausible_report_counts_and_is_questioned_until_confirmed(hour, changes, doubt):
    scenario = mark_done(at(hour, **changes), "P1", "crew").scenario
    asked = {"P1": f"P1 is reported done at hour {hour}, {doubt}. Is that right?"} if doubt else {}
    later = at(hour + 1, scenario)
    assert state_of(scenario).questions == state_of(later).questions == asked
    confirmed = state_of(confirm_report(later, "P1").scenario)
    assert (confirmed.questions, confirmed.done["P1"].finish_hours) == ({}, hour)


def test_a_question_ends_with_a_correction_and_only_a_report_can_be_confirmed():
    scenario = mark_done(at(0, **slow_job()), "P1").scenario
    assert not state_of(mark_open(scenario, "P1").scenario).questions
    with pytest.raises(InputError, match="nothing has been reported of P2"):
        confirm_report(scenario, "P2")


def undone(before, after, latest):
    return applied_again(Difference(after, before), latest)


def test_undoing_a_report_leaves_a_later_one():
    start = with_past_fixed(at(9))
    mine = mark_done(start, "P1", finish_hours=2).scenario
    theirs = mark_done(mine, "P2", finish_hours=9).scenario
    for latest in (theirs, with_past_fixed(theirs)):
        state = state_of(undone(start, mine, latest))
        assert (state.is_reported("P1"), state.done["P2"].finish_hours) == (False, 9)
        assert state.dispatch.revision == latest.dispatch.revision + 1


def test_undo_takes_away_neither_a_job_that_was_reported_on_nor_the_hour_of_news():
    cut = news.cut_links(at(9), ["AB"], 1).scenario
    with pytest.raises(ConflictError, match="P3 has been reported on since"):
        undone(at(9), cut, mark_under_way(cut, "P3").scenario)
    with pytest.raises(ConflictError, match="entered at hour 9 since"):
        undone(at(2), at(9), cut)


def test_the_hour_that_is_advised_is_not_rounded_to_before_the_report():
    reported = mark_done(at(50, reported_at_10_and_30()), "P2", None, 42.26644).scenario
    assert "Set it to hour 42.27 or later" in state_of(at(35, reported)).warnings()[-1]


def test_an_edit_that_takes_a_reported_job_away_says_so():
    scenario, words = reported_at_10_and_30(), "What was reported of P1 no longer counts."
    first, second = scenario.failures[:2]
    assert words in edit.set_failures(scenario, scenario.failures[1:]).notes
    moved = first.replace(link=second.link, node=second.node, x=second.x, y=second.y)
    assert words in edit.set_failures(scenario, [moved, *scenario.failures[1:]]).notes
    assert len(edit.rename_node(scenario, "A", "Aston").notes) == 1


def test_a_ticket_list_that_comes_again_names_the_estimate_that_it_replaces():
    tickets = read([File("tickets.csv", b"id,node,hours\nT1,A,2\nT2,B,3\n")])
    typed = news.set_estimate(tickets.apply(line()).scenario, "T2", 40).scenario
    assert tickets.apply(typed).notes[1:] == (
        "Updated from the table: T2.",
        "Repair hours change: T2 from 40 to 3.",
    )
