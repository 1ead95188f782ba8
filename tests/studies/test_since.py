from datetime import datetime

import pytest

from tests.cases import line
from tests.studies.test_ranges import CERTAIN, POWER_CUT, towns
from trpcore.analysis.forecast import Forecast
from trpcore.edit.news import cut_links, lose_crew, set_estimate
from trpcore.edit.progress import follow, mark_done, set_hour
from trpcore.edit.start import set_start
from trpcore.edit.storm_news import mains_back, road_opens
from trpcore.model import Scenario
from trpcore.studies.ranges import date_ranges
from trpcore.studies.since import record_briefing, since_last_briefing
from trpcore.text.since import since_finding, since_rows, since_sentence

AT_B = {"id": "NB", "node": "B", "repair_hours": 10}
AT_C = {"id": "NC", "node": "C", "repair_hours": 10}
FIRST_LINK = line().network.links[0].id


def given(scenario):
    forecast = Forecast.current(scenario)
    return record_briefing(scenario, forecast, date_ranges(forecast))


def event(failures=(AT_B, AT_C), jobs=("NB", "NC"), **changes):
    """Briefed at hour 0, and now at hour 1. As it is, B is back at hour 12 and C at hour 24."""
    scenario = towns(failures=failures, virtual_networks=[], uncertainty=CERTAIN, **changes)
    return set_hour(given(follow(scenario, {"crew": jobs}).scenario), 1).scenario


def told(scenario):
    forecast = Forecast.current(scenario)
    since = since_last_briefing(forecast, date_ranges(forecast))
    rows = [" | ".join(map(str, row.values())) for row in since_rows(forecast, since)]
    return [since_finding(forecast, since), since_sentence(forecast, since), *rows]


def test_a_longer_repair_moves_its_town_and_those_that_the_crew_does_next():
    assert told(set_estimate(event(), "NB", 15).scenario) == [
        "2 towns are back later than last briefed",
        "The last briefing was at hour 0. What changed: 1 new estimate.",
        "C | hour 24 | hour 29 | Repair at B takes 5 hours longer",
        "B | hour 12 | hour 17 | Repair at B takes 5 hours longer",
    ]


def test_keeping_to_the_plan_or_four_minutes_more_moves_nothing():
    scenario = set_hour(set_estimate(event(), "NC", 10 + 4 / 60).scenario, 20).scenario
    assert told(scenario) == [
        "Back since the last briefing: 100 subscribers",
        "The last briefing was at hour 0. The other dates hold.",
    ]


def test_a_new_cut_a_lost_crew_a_report_and_mains_are_named():
    assert told(cut_links(event(), [FIRST_LINK], 3).scenario)[-1].endswith("New cut at A – B")
    lost = told(lose_crew(event(), "crew").scenario)
    assert lost[-1] == "B | hour 12 | not in this plan | Crew is lost"
    early = mark_done(set_hour(event(), 9).scenario, "NB", finish_hours=9).scenario
    assert told(early)[-1] == "C | hour 24 | hour 21 | Repair at B is done 3 hours sooner"
    sooner = told(mains_back(event([POWER_CUT], []), "C", 30).scenario)
    assert sooner[0] == "C is back sooner than last briefed"
    assert sooner[-1] == "C | hour 40 | hour 30 | Mains at C is back 10 hours sooner"


@pytest.mark.parametrize(("hours", "words"), [(26, "6 hours later"), (15, "5 hours sooner")])
def test_a_road_is_named(hours, words):
    closure = {"until_hours": 20, "links": [FIRST_LINK]}
    way = {"kind": "roads", "speed_kmh": 10, "off_road_kmh": 0.01, "closures": [closure]}
    scenario = event([AT_C], ["NC"], transport={line().crews[0].mode: way})
    rows = told(road_opens(scenario, FIRST_LINK, hours).scenario)
    assert rows[-1] == f"C | hour 32 | hour {hours + 12} | The road along A – B opens {words}"


@pytest.mark.parametrize(("now", "moved"), [(1, 0), (60, 1)])
def test_without_news_only_a_large_drift_of_the_likely_date_is_a_move(now, moved):
    """B waits for two repairs, of which the first then ends as planned."""
    jobs = [AT_B | {"repair_hours": 50}, AT_B | {"id": "NA", "node": "A", "repair_hours": 20}]
    scenario = towns(failures=jobs, virtual_networks=[], uncertainty={"repair_factor": 8})
    scenario = given(follow(scenario, {"crew": ["NB", "NA"]}).scenario)
    rows = [row for row in told(set_hour(scenario, now).scenario) if row.startswith("B |")]
    assert [row.rpartition("| ")[2] for row in rows] == ["No delays there so far"] * moved


def test_a_new_plan_is_named():
    assert told(follow(event(), {"crew": ["NC", "NB"]}).scenario)[-1] == (
        "B | hour 12 | hour 26 | A new plan"
    )


def test_giving_a_briefing_changes_neither_what_it_says_nor_what_solvers_read():
    scenario = set_estimate(event(), "NB", 15).scenario
    once = given(scenario)
    assert given(once) == once and told(once) == told(scenario)
    assert once.fingerprint == scenario.fingerprint
    assert Scenario.from_dict(once.to_dict()) == once and once.version == 3
    assert told(set_hour(once, 2).scenario)[0] == "No date has moved since the last briefing"
    first = set_hour(event(), 0).scenario
    forecast = Forecast.current(first)
    assert since_last_briefing(forecast, date_ranges(forecast)) is None


@pytest.mark.parametrize("keep_dates", [True, False])
def test_another_start_time_is_no_news_of_mains(keep_dates):
    scenario = event([POWER_CUT], [], presentation={"start": "2023-02-14T06:00"})
    scenario = set_hour(scenario, 0).scenario
    moved = set_start(scenario, datetime(2023, 2, 14, 12), keep_dates=keep_dates).scenario
    assert told(set_hour(moved, 1).scenario)[0] == "No date has moved since the last briefing"


def test_a_new_cut_is_named_although_its_town_comes_back_by_another_way():
    """In a ring, B and C are cut off by a second cut, and are back when the first is mended."""
    network = towns().network
    ring = network.replace(links=[*network.links, {"id": "AC", "source": "A", "target": "C"}])
    first_cut = {"id": "old", "link": "AC", "x": 10, "y": 0, "repair_hours": 10}
    scenario = line(network=ring, failures=[first_cut], virtual_networks=[], uncertainty=CERTAIN)
    scenario = set_hour(given(follow(scenario, {"crew": ["old"]}).scenario), 1).scenario
    rows = told(cut_links(scenario, [FIRST_LINK], 3).scenario)[2:]
    assert [row.rpartition("| ")[2] for row in rows] == ["New cut at A – B"] * 2
