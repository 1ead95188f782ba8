import pytest

from tests.cases import cyclone, line, line_data
from tests.text.test_subscribers import towns
from trpcore.edit.interruptions import cancel_job
from trpcore.edit.progress import follow, set_hour
from trpcore.text.assumptions import assumptions

CREW = line_data()["crews"][0]
RESTING = CREW | {"id": "resting", "shift": {"work_hours": 8, "rest_hours": 4}}
TABLE = {"kind": "matrix", "places": ["A", "P1", "P2"], "hours": [[0, 1, 1], [1, 0, 1], [1, 1, 0]]}


def test_the_line():
    assert assumptions(line()) == [
        "1 crew, by truck at 5 km/h in straight lines. Work goes on round the clock.",
        "A repair is estimated at 2 to 3 h. No customer is moved to another route.",
        "Each hour, weighted damage counts 100 for a customer network cut off (DVN), 10 for a "
        "failed virtual link (FVL) and 1 for a physical link down (FPL).",
    ]


@pytest.mark.parametrize(
    ("truck", "words"),
    [
        ({"kind": "direct", "speed_kmh": 5, "detour": 2}, "over 2 times the straight distance"),
        ({"kind": "roads", "speed_kmh": 40}, "at 40 km/h along the fibre"),
        (TABLE, "with given travel times"),
    ],
)
def test_each_way_of_travel_is_named(truck, words):
    assert words in assumptions(line(transport={"truck": truck}))[0]


def test_rests_are_of_some_crews_or_of_all():
    assert assumptions(line(crews=[CREW, RESTING]))[0].endswith("1 of them rests between shifts.")
    assert assumptions(line(crews=[RESTING]))[0].endswith("Work stops for rests between shifts.")


def test_overtime_is_named():
    crew = RESTING | {"shift": RESTING["shift"] | {"overtime_hours": 2}}
    assert assumptions(line(crews=[crew]))[0].endswith("up to 2 h longer to finish a repair.")


def test_subscribers_priorities_and_the_strict_order_are_said():
    vn = line().virtual_networks[0].replace(priority=2)
    *_, damage, served = assumptions(towns(True, virtual_networks=[vn], objective="strict"))
    assert "1 for a subscriber cut off, 100 for a customer network cut off (DVN) times" in damage
    assert damage.endswith("(FPL). Plans are ranked by subscriber downtime first.")
    assert "to a gateway: A. Those of 3 nodes are an estimate" in served


def test_a_penalty_counts_once_and_not_each_hour():
    damage = next(each for each in assumptions(cyclone()) if each.startswith("Each hour"))
    assert damage.endswith("link down (FPL). It adds 1 for a unit of SLA penalty.")


def test_the_jobs_that_wait_for_others_are_counted():
    words = "4 jobs must wait for other work, such as a dig before a splice."
    assert words in assumptions(cyclone())


def test_a_cancelled_job_is_not_said_to_end_by_itself():
    first, second = line().failures
    scenario = line().replace(failures=[first, second.replace(until_hours=9)])
    scenario = set_hour(follow(scenario, {"crew": ["P1", "P2"]}).scenario, 2).scenario
    assert "1 failure ends by itself in time." in assumptions(cancel_job(scenario, "P1").scenario)
