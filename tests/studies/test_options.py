"""Options alone and in sets, against one disaster and against drawn ones."""

import json
import threading
from itertools import combinations

import numpy as np
import pytest
from scipy import stats

import trpcore
from tests.cases import brute_force, cyclone_with_options, random_scenario
from trpcore.analysis.whatif import apply_variants
from trpcore.analysis.whatif.money import plans_for_money, weigh_by_money
from trpcore.cli.app import run
from trpcore.damage import evaluate
from trpcore.edit.progress import follow, set_hour
from trpcore.model import InputError, Scenario
from trpcore.studies.options import MONEY, OptionStudy, run_options, trials
from trpcore.studies.options import study as study_module
from trpcore.studies.risk import RiskStudy, summarise


@pytest.fixture(autouse=True)
def fresh_data(tmp_path, monkeypatch):
    monkeypatch.setenv("TRP_DATA_DIR", str(tmp_path / "data"))


@pytest.fixture
def planned(monkeypatch):
    """The requests for which a trial is really done."""
    requests, do = [], trials.TrialRunner.do
    monkeypatch.setattr(
        trials.TrialRunner, "do", lambda *both: requests.append(both[1]) or do(*both)
    )
    return requests


def option(name, cost, kind, **fields):
    return {"name": name, "cost": cost, "changes": [{"kind": kind, **fields}]}


OPTIONS = [
    option("Bury GA", 60, "hardened_link", link="GA"),
    option("Bury AB", 60, "hardened_link", link="AB"),
    option("Dear route", 50, "new_link", id="dear", source="G", target="T"),
    option("Cheap route", 40, "new_link", id="cheap", source="G", target="T"),
]


def towns(*variants, **changes):
    """B's 100 subscribers hang on two cuts in a row, and T's 30 on one. All are back at hour 10."""
    nodes = [("G", 0, 0), ("A", 10, 0), ("B", 20, 100), ("T", -10, 30)]
    cuts = {"GA": 5, "AB": 15, "GT": -5}
    data = {
        "name": "Towns",
        "network": {
            "coordinates": "plane",
            "nodes": [
                {"id": name, "x": x, "y": 0, "subscribers": people, "gateway": name == "G"}
                for name, x, people in nodes
            ],
            "links": [{"id": link, "source": link[0], "target": link[1]} for link in cuts],
        },
        "failures": [
            {"id": f"on {link}", "link": link, "x": x, "y": 0, "repair_hours": 10}
            for link, x in cuts.items()
        ],
        "zone_rules": {"repair": {"min_hours": 10, "max_hours": 10}},
        "crews": [{"id": f"crew {i}", "depot": "G", "mode": "jet"} for i in range(3)],
        "transport": {"jet": {"kind": "direct", "speed_kmh": 1e12}},
        "weights": {"dvn": 0, "fvl": 0, "fpl": 0, "subscribers": 1},
        "variants": variants or OPTIONS,
    }
    return Scenario.from_dict(data | changes)


def stormy(*variants):
    return towns(
        *variants, zones=[{"id": "all", "kind": "circle", "x": 5, "y": 0, "radius_km": 30}]
    )


def answer(scenario, budget=None, runs=None, **settings):
    return run_options(OptionStudy(scenario, budget, runs, **settings), workers=0)


@pytest.mark.parametrize(
    ("budget", "names", "saved"),
    [
        (39, (), 0),
        (119, ("Cheap route",), 300),
        (120, ("Bury GA", "Bury AB"), 1000),
        (None, ("Bury GA", "Bury AB", "Cheap route"), 1300),
    ],
)
def test_routes_overlap_and_links_in_a_row_pay_only_jointly(budget, names, saved):
    found = answer(towns(), budget)
    assert found.base.total == pytest.approx(1300)
    assert [each.saved for each in found.options] == pytest.approx([0, 0, 300, 300], abs=1e-6)
    assert (found.best.names, found.best.saved) == (names, pytest.approx(saved))
    assert found.tried_all
    assert found.finished


def test_the_best_set_at_each_budget_comes_with_its_plan():
    found = answer(towns(), 160)
    assert [each.cost for each in found.frontier] == [0, 40, 120, 160]
    assert [each.plan.damage.total for each in found.frontier] == pytest.approx(
        [1300, 1000, 300, 0]
    )


@pytest.mark.parametrize("searching", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_the_best_set_is_that_of_trying_every_set_with_every_plan(seed, searching, monkeypatch):
    if searching:
        monkeypatch.setattr(study_module, "_NEVER_FEASIBLE", 1)
    base, costs = random_scenario(seed, 4), np.random.default_rng(seed).integers(1, 6, 5).tolist()
    links = dict.fromkeys(job.link for job in base.failures if job.link)
    variants = [
        option(x, cost, "hardened_link", link=x) for x, cost in zip(links, costs, strict=False)
    ]
    variants.append(option("crew", costs[-1], "extra_crew", crew=base.crews[0].id))
    scenario = base.replace(variants=variants)
    sets = (each for size in range(6) for each in combinations(scenario.variants, size))
    least = min(
        (round(brute_force(apply_variants(scenario, each).scenario), 6), cost)
        for each in sets
        if (cost := sum(variant.cost for variant in each)) <= 7
    )
    found = answer(scenario, 7)
    assert (found.best.total, found.best.cost) == pytest.approx(least)
    assert found.tried_all != searching


def test_savings_over_drawn_disasters_are_paired():
    study = OptionStudy(stormy(*OPTIONS[:2]), runs=30, seed=4)
    risk = RiskStudy(study.scenario, 30, seed=4)
    cut = [{job.link for job in risk.scenario_of(run).failures} for run in range(30)]
    base = np.array([1000 * bool(links - {"GT"}) + 300 * ("GT" in links) for links in cut])
    saved = np.array([1000 * (links - {"GT"} == {"GA"}) for links in cut])
    found = run_options(study, workers=0)
    gain = found.options[0].gain()
    interval = stats.t.interval(0.95, 29, saved.mean(), stats.sem(saved))
    assert gain[:4] == pytest.approx((saved.mean(), *interval, saved.mean() / base.mean()))
    assert found.best.gain()[4:] == pytest.approx((1000, 1000 / 1300))
    summary = summarise(risk, map(risk.record, range(30)))
    assert summary.spread("damage").mean == pytest.approx(found.base.total)


def test_a_cancelled_study_goes_on_to_the_same_answer_on_any_workers(
    tmp_path, monkeypatch, planned
):
    study, cancel = OptionStudy(stormy(), 120, runs=6), threading.Event()
    first = run_options(study, workers=0, partial=lambda _: cancel.set(), cancel=cancel)
    assert (len(first.options), first.finished, first.tried_all) == (4, False, False)
    assert run_options(study, cancel=cancel).to_dict() == first.to_dict()
    resumed = run_options(study, workers=0).to_dict()
    in_two_goes = len(planned)
    monkeypatch.setenv("TRP_DATA_DIR", str(tmp_path / "other"))
    assert run_options(study, workers=0).to_dict() == resumed
    assert len(planned) == 2 * in_two_goes
    monkeypatch.setenv("TRP_DATA_DIR", str(tmp_path / "third"))
    assert run_options(study, workers=2).to_dict() == resumed


def test_only_what_is_new_is_planned(planned):
    answer(towns(*OPTIONS[1:]))
    planned.clear()
    cheaper = [each | {"name": each["name"] + "!", "cost": 1} for each in OPTIONS[1:]]
    assert answer(towns(*cheaper), 2).best.cost == 1
    assert not planned
    answer(towns())
    assert planned
    assert all(0 in request.chosen or not request.search for request in planned)


def test_bad_options_are_named_and_the_others_answered():
    found = answer(
        towns(
            *OPTIONS[:2],
            option("Refund", -5, "hardened_link", link="GT"),
            option("Gone", 5, "hardened_link", link="XY"),
            option("To A", 1, "depot", crew="crew 0", node="A"),
            option("To B", 1, "depot", crew="crew 0", node="B"),
            option("Cheat", 0, "weights", dvn=0, fvl=0, fpl=1),
            option("Unpriced", None, "hardened_link", link="GT"),
        )
    )
    clash, refund, gone = found.problems
    assert '"To A" and "To B" contradict each other' in clash
    assert refund.startswith('"Refund" was not tried: its cost is -5')
    assert '"Gone"' in gone
    assert "XY" in gone
    assert len(found.options) == 6
    assert [each.name for each in found.options if not each.can_be_bought] == ["Cheat"]
    assert not any({"Cheat", "Unpriced"} & {*each.names} for each in found.sets)
    assert found.best.saved == pytest.approx(1000)


@pytest.mark.parametrize(
    "bad", [{"budget": -1}, {"budget": np.nan}, {"runs": 0}, {"track_km": 5}, {"time_limit": -1}]
)
def test_bad_settings(bad):
    with pytest.raises(InputError):
        OptionStudy(towns(), **bad)


def test_a_site_that_no_crew_can_do_is_counted_and_not_left_out():
    scenario = towns(OPTIONS[3], OPTIONS[0])
    *others, on_gt = scenario.failures
    found = answer(scenario.replace(failures=[*others, on_gt.replace(requires=["diving"])]))
    assert found.base.total == pytest.approx(1000 + 30 * 720)
    assert [each.saved for each in found.options] == pytest.approx([30 * 720, 0], abs=1e-6)
    assert "30 days" in found.assumptions[0]


def test_planning_afresh_is_not_credited_to_an_option():
    scenario = towns(OPTIONS[0])
    found = answer(trpcore.adopt(scenario, {"crew 0": ["on GT", "on GA", "on AB"]}))
    assert found.current.total == pytest.approx(30 * 10 + 100 * 30)
    assert (found.base.total, found.options[0].saved) == (pytest.approx(1300), 0)


def test_during_an_event_a_crew_that_is_lent_helps_from_now_on():
    scenario = towns(option("Crew", 1, "extra_crew", crew="crew 0"))
    scenario = scenario.replace(crews=scenario.crews[:1])
    under_way = set_hour(follow(scenario, {"crew 0": ["on GA", "on AB", "on GT"]}).scenario, 2)
    found = answer(under_way.scenario)
    assert (found.base.total, found.best.total) == pytest.approx((2000 + 900, 1200 + 600))


def test_the_luck_of_a_search_is_no_gain_and_no_loss():
    idle = [option(f"{h} h", 1, "batteries", nodes=["Taupo"], hours=h) for h in (1, 2, 3)]
    found = answer(cyclone_with_options().replace(variants=idle), runs=2, time_limit=0.0005)
    assert [each.gain()[:3] for each in found.sets] == [(0, 0, 0)] * 8
    assert found.best.names == ()


def test_money_and_payback_need_the_users_values():
    assert answer(towns(), 40).best.money_saved is None
    valued = towns(presentation={"cost_per_subscriber_hour": 0.5})
    best = answer(valued, 40).best
    assert (best.money_saved, best.payback_years) == (pytest.approx(150), None)
    often = valued.presentation.replace(years_between_disasters=15)
    assert answer(valued.replace(presentation=often), 40).best.payback_years == pytest.approx(4)


def test_money_values_become_the_weights():
    scenario = cyclone_with_options()
    values = scenario.presentation.replace(cost_per_subscriber_hour=2, cost_per_vn_hour=300)
    scenario = scenario.replace(presentation=values, variants=())
    weighed = weigh_by_money(scenario).scenario
    assert (plans_for_money(scenario), plans_for_money(weighed)) == (False, True)
    base = answer(weighed).base
    money = 2 * base.damage.subscriber_hours + 300 * base.damage.dvn + base.damage.late_cost
    assert base.damage.late_cost > 0
    assert (base.total, base.mean(MONEY)) == pytest.approx((money, money))


def test_the_cyclones_question_from_python_and_the_command_line(tmp_path, capsys):
    scenario = cyclone_with_options()
    found = trpcore.what_if(scenario, 500_000)
    route, *_ = found.ranking()
    assert route.gain("subscriber_hours").share > 0.55
    assert found.best.names == (route.name, "Batteries on the coast", "Two more generators")
    assert (len(found.sets), found.tried_all) == (38, True)
    bought = apply_variants(scenario, found.best.variants).scenario
    assert evaluate(bought, found.best.routes).damage.total == pytest.approx(found.best.total)

    trpcore.save(scenario, tmp_path / "cyclone.json")
    command = ["whatif", str(tmp_path / "cyclone.json"), "--budget", "500000"]
    with pytest.raises(SystemExit, match="0"):
        run([*command, "--json"])
    printed = json.loads(capsys.readouterr().out)
    assert printed == found.to_dict()
    first = printed["options"][0]
    assert first["saved_low"] == first["saved"] == first["saved_high"] > 0
    assert first["total"] + first["saved"] == pytest.approx(printed["base"]["total"])
    with pytest.raises(SystemExit, match="0"):
        run(command)
    table = capsys.readouterr().out
    assert all(variant.name in table for variant in scenario.variants)
