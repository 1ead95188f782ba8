import itertools

import pytest

from tests.cases import all_results, line, line_data, random_scenario
from trpcore.damage import evaluate, impact, timeline
from trpcore.formats.catalogue import load_sample
from trpcore.model import Damage, InputError

PLAN = {"crew": ["P1", "P2"]}


def with_crew(**rules):
    return line(crews=[{"id": "crew", "depot": "A", "mode": "truck", **rules}])


def with_first_failure(**rules):
    first, second = line_data()["failures"]
    return line(failures=[first | rules, second])


def finishes(scenario):
    return [step.finish_hours for step in evaluate(scenario, PLAN).steps]


def test_the_worked_example_gives_the_papers_dvn():
    result = evaluate(load_sample("worked-example"), {"crew-1": ["P1", "P2", "P3"]})
    damage = result.damage
    assert (damage.dvn, damage.fvl, damage.fpl) == pytest.approx((11.0, 40.9, 22.3))
    assert result.makespan_hours == pytest.approx(11.3)


def test_a_path_waits_for_its_last_link():
    assert evaluate(line(), PLAN).damage == Damage(total=891, dvn=8, fvl=8, fpl=3 + 8)


def test_a_failed_node_takes_all_its_links_down():
    scenario = line(failures=[{"id": "N", "node": "B", "repair_hours": 1}])
    assert set(impact(scenario).links) == {"AB", "BC"}
    assert evaluate(scenario, {"crew": ["N"]}).damage.fpl == 2 * 3


def test_a_link_cut_twice_counts_once():
    assert evaluate(with_first_failure(link="BC"), PLAN).damage.fpl == 8


def test_a_crew_may_start_late_or_wait_at_a_site():
    assert finishes(with_crew(available_from_hours=10)) == [13, 18]
    assert finishes(with_first_failure(accessible_from_hours=4)) == [6, 11]


def test_work_pauses_for_a_rest_but_may_end_with_the_shift():
    assert finishes(with_crew(shift={"work_hours": 3, "rest_hours": 10})) == [3, 28]


@pytest.mark.parametrize(
    ("scenario", "plan", "message"),
    [
        (line(), {"crew": ["P1"]}, "nobody repairs P2"),
        (line(), {"crew": ["P1", "P2", "P1"]}, "more than one visit to P1"),
        (line(), {"other": ["P1", "P2"]}, "no crew is called other"),
        (with_crew(first=["P2"]), PLAN, "must start with P2"),
        (with_first_failure(requires=["splice"]), PLAN, "needs a skill"),
    ],
)
def test_a_plan_that_breaks_a_rule_is_refused(scenario, plan, message):
    with pytest.raises(InputError, match=message):
        evaluate(scenario, plan)


def test_the_timeline_tells_travel_from_repair_and_rest():
    scenario = with_crew(shift={"work_hours": 4, "rest_hours": 10})
    played = timeline(scenario, evaluate(scenario, PLAN))
    assert [(a.doing, a.end_hours, a.way[1]) for a in played.activities] == [
        ("travel", 1, 1),
        ("repair", 3, 1),
        ("travel", 4, 0.5),
        ("rest", 14, 0.5),
        ("travel", 15, 1),
        ("repair", 18, 1),
    ]
    assert played.counts_at(5) == {"dvn": 1, "fvl": 1, "fpl": 1}
    assert played.hours_until_back(1.0) == 18


@pytest.mark.parametrize("seed", range(20))
def test_the_area_under_each_curve_is_its_damage(seed):
    scenario = random_scenario(seed, 4, crews=2, rules=True)
    result = next(all_results(scenario))
    played = timeline(scenario, result)
    widths = [b - a for a, b in itertools.pairwise(played.hours)]
    for name, counts in played.counts.items():
        area = sum(width * count for width, count in zip(widths, counts, strict=False))
        assert area == pytest.approx(getattr(result.damage, name))
