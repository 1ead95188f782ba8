import math
from statistics import NormalDist, fmean

import numpy as np
import pytest

from benchmarks import cases
from tests.cases import cyclone, line, line_data, random_scenario
from trpcore import evaluate, solve
from trpcore.analysis.forecast import Forecast
from trpcore.analysis.reach import plannable
from trpcore.damage.state import state_of
from trpcore.edit.progress import follow, mark_under_way, set_hour
from trpcore.model.uncertainty import Uncertainty, usual_uncertainty
from trpcore.studies.ranges import Range, date_ranges, range_of
from trpcore.studies.trials import affordable_trials
from trpcore.text.ranges import (
    chance_words,
    driver_finding,
    driver_rows,
    spreads_sentence,
    waits_for_words,
)

CERTAIN = {"repair_factor": 1, "travel_factor": 1, "draws": 10}
AT_THE_DEPOT = {"id": "N", "node": "A", "repair_hours": 10}
POWER_CUT = {"id": "M", "node": "C", "repair_hours": 1, "from_hours": 4, "until_hours": 40}


def towns(**changes):
    """The line with a gateway at A, 100 subscribers at B and 200 at C."""
    network = line_data()["network"]
    for node, more in zip(network["nodes"], [0, 100, 200], strict=True):
        node.update(subscribers=more, gateway=not more)
    return line(network=network, **changes)


def studied(scenario, jobs, **spreads):
    scenario = scenario.replace(uncertainty=CERTAIN | spreads)
    forecast = Forecast(scenario, evaluate(plannable(scenario).scenario, {"crew": jobs}))
    return forecast, date_ranges(forecast)


def test_a_range_is_the_median_and_the_rank_that_a_further_trial_keeps():
    assert range_of(range(1, 100)) == Range(50, 90)
    assert range_of(range(1, 21)) == Range(11, 19)


@pytest.mark.parametrize("seed", range(4))
def test_with_certain_times_the_ranges_are_the_plan(seed):
    scenario = random_scenario(seed, 6, 2, rules=True).replace(uncertainty=CERTAIN)
    forecast = Forecast(scenario, solve(scenario, "greedy"))
    ranges = date_ranges(forecast)
    for dates, planned in [(ranges.towns, forecast.towns), (ranges.customers, forecast.customers)]:
        assert {n: (d.likely, d.sure) for n, d in dates.items()} == {
            n: (o.back_hours, o.back_hours) for n, o in planned.items()
        }
    assert ranges.figures["total"].sure == pytest.approx(forecast.result.damage.total)
    assert not ranges.drivers


@pytest.mark.parametrize(
    ("failure", "jobs", "spread", "likely", "sure"),
    [
        (AT_THE_DEPOT, ["N"], "repair_factor", 10, 20),
        (AT_THE_DEPOT | {"accessible_from_hours": 30}, ["N"], "opening_factor", 40, 70),
        (AT_THE_DEPOT | {"accessible_from_hours": 30}, ["N"], "shared_factor", 40, 80),
        (POWER_CUT, [], "mains_factor", 40, 80),
    ],
)
def test_each_spread_doubles_its_time_in_one_case_of_ten(failure, jobs, spread, likely, sure):
    _, ranges = studied(towns(failures=[failure]), jobs, draws=1500, **{spread: 2})
    town = ranges.towns["C"]
    assert (town.likely, town.sure) == pytest.approx((likely, sure), rel=0.07)


def test_an_sla_that_is_due_at_the_likely_hour_is_missed_half_the_time():
    vn = line().virtual_networks[0].replace(due_hours=10, late_cost=100)
    scenario = line(failures=[AT_THE_DEPOT], virtual_networks=[vn])
    _, ranges = studied(scenario, ["N"], repair_factor=2, draws=1000)
    customer = ranges.customers[vn.id]
    assert chance_words(customer.late_chance) == "5 in 10"
    assert customer.penalty.sure == pytest.approx(100 * (customer.sure - 10))
    assert ranges.figures["late_cost"].sure == pytest.approx(customer.penalty.sure)
    assert ranges.most_back == ranges.all_back == Range(customer.likely, customer.sure)


@pytest.mark.parametrize(("now", "likely", "sure"), [(4, 10, 16), (15, 15, 17.5)])
def test_of_a_repair_under_way_only_what_is_left_is_uncertain(now, likely, sure):
    scenario = follow(towns(failures=[AT_THE_DEPOT]), {"crew": ["N"]}).scenario
    scenario = mark_under_way(set_hour(scenario, now).scenario, "N").scenario
    town = studied(scenario, ["N"], repair_factor=2, draws=1000)[1].towns["C"]
    assert (town.likely, town.sure) == pytest.approx((likely, sure), rel=0.06)


def test_what_is_back_is_certain_and_what_is_left_out_stays_down():
    beyond_us = {"id": "X", "node": "C", "repair_hours": 1, "requires": ["diving"]}
    scenario = follow(towns(failures=[AT_THE_DEPOT, beyond_us]), {"crew": ["N"]}).scenario
    forecast, ranges = studied(set_hour(scenario, 12).scenario, ["N"], shared_factor=3)
    assert [(t.likely, t.sure, waits_for_words(forecast, t)) for t in ranges.towns.values()] == [
        (math.inf, math.inf, "A crew for node C"),
        (10, 10, "Already back"),
    ]
    assert ranges.all_back == Range(10, 10)
    assert ranges.figures["subscriber_hours"].sure == pytest.approx(100 * 10 + 200 * 12)
    assert list(ranges.curves["subscriber_hours"][:, -1]) == [200] * 3


def test_what_each_town_waits_for_and_what_could_move_it():
    closed = AT_THE_DEPOT | {"accessible_from_hours": 6}
    scenario = towns(failures=[closed, POWER_CUT])
    spreads = {"repair_factor": 2, "opening_factor": 1.5, "mains_factor": 1.5}
    forecast, ranges = studied(scenario, ["N"], **spreads)
    waits = [waits_for_words(forecast, town) for town in ranges.towns.values()]
    assert waits == ["Mains at C", "Access to A"]
    assert driver_finding(forecast, ranges) == "The dates depend most on mains at C"
    assert [list(row.values()) for row in driver_rows(forecast, ranges)] == [
        ["Mains at C is 20 hours late", "C: 200 subscribers", "20 hours"],
        ["Repair at A takes 10 hours longer", "B: 100 subscribers", "10 hours"],
        ["Access to A is 3 hours late", "B: 100 subscribers", "3 hours"],
    ]


def test_a_closed_road_is_waited_for_and_may_open_late():
    first = line().network.links[0].id
    closure = {"until_hours": 20, "links": [first]}
    way = {"kind": "roads", "speed_kmh": 10, "off_road_kmh": 0.01, "closures": [closure]}
    failures = [{"id": "N", "node": "C", "repair_hours": 3}]
    scenario = towns(failures=failures, transport={line().crews[0].mode: way})
    forecast, ranges = studied(scenario, ["N"], opening_factor=2, draws=1000)
    town = ranges.towns["C"]
    assert (town.likely, town.sure) == pytest.approx((25, 45), rel=0.07)
    assert waits_for_words(forecast, town) == "Road along A – B"
    assert [driver.towns for driver in ranges.drivers] == [{"C": pytest.approx(20)}]


def test_spreads_of_an_older_file_gain_nothing_and_the_words_say_what_is_assumed():
    older = line(uncertainty={"repair_factor": 3})
    assert (older.version, older.uncertainty.shared_factor) == (1, 1)
    assert line(uncertainty=usual_uncertainty()).version == 3
    ranges = date_ranges(Forecast(line(), solve(line(), "greedy")))
    assert spreads_sentence(ranges) == (
        "The ranges come from 300 trials of the plan, on these assumptions. "
        "One time in ten, repairs take at least twice as long; trips, waits for a road or site and "
        "waits for mains take at least 50% longer. "
        "In one disaster of ten, all times also take at least 30% longer at once."
    )


def test_a_large_scenario_gets_fewer_trials():
    assert 40 <= affordable_trials(state_of(cases.scenario(500, 10)), Uncertainty().draws) < 300


def turned_out(scenario, rng):
    """The scenario with freshly drawn times as its estimates, by none of the study's code.

    A speed is all that a scenario can say of trips, so they have only the shared factor.
    """

    def factor(one_in_ten):
        return one_in_ten ** (rng.standard_normal() / NormalDist().inv_cdf(0.9))

    shared, opens, mains = factor(1.3), {}, {}

    def drawn(known, hours):
        return hours and known.setdefault(hours, hours * shared * factor(1.5))

    failures = [
        job.replace(
            repair_hours=job.repair_hours * shared * factor(2),
            accessible_from_hours=drawn(opens, job.accessible_from_hours),
            until_hours=job.until_hours
            and max(job.from_hours + 1e-6, drawn(mains, job.until_hours)),
        )
        for job in scenario.failures
    ]
    transport = {
        mode: way.replace(
            speed_kmh=way.speed_kmh / shared,
            off_road_kmh=way.off_road_kmh / shared,
            closures=[c.replace(until_hours=drawn(opens, c.until_hours)) for c in way.closures],
        )
        for mode, way in scenario.transport.items()
    }
    return scenario.replace(failures=failures, transport=transport)


def test_the_nine_in_ten_dates_hold_in_about_nine_of_ten_fresh_draws():
    scenario = cyclone().replace(uncertainty=usual_uncertainty().replace(travel_factor=1))
    plan = solve(scenario, "greedy")
    ranges, rng = date_ranges(Forecast(scenario, plan)), np.random.default_rng(27)
    reachable = plannable(scenario)
    worlds = (turned_out(scenario, rng) for _ in range(200))
    outcomes = [Forecast(world, evaluate(world, plan.routes), reachable) for world in worlds]

    def kept(which):
        towns = [
            fmean(each.towns.back_hours(node) <= getattr(dates, which) for each in outcomes)
            for node, dates in ranges.towns.items()
        ]
        return towns + [
            fmean(each.customers.back_hours(vn) <= getattr(dates, which) for each in outcomes)
            for vn, dates in ranges.customers.items()
        ]

    assert fmean(kept("sure")) == pytest.approx(0.9, abs=0.04)
    assert min(kept("sure")) > 0.82
    assert fmean(kept("likely")) == pytest.approx(0.5, abs=0.08)
    all_back = fmean(each.all_back_hours <= ranges.all_back.sure for each in outcomes)
    assert all_back == pytest.approx(0.9, abs=0.06)
    assert ranges.all_back.likely > Forecast(scenario, plan).all_back_hours
