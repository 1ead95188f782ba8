"""One current plan, which everything starts from."""

from dataclasses import replace

import pytest

from tests.cases import line, line_data, random_scenario
from trpcore import adopt, compare, evaluate, load, plan_of_record, save, solve
from trpcore.analysis import whatif
from trpcore.analysis.record import net_gain, record_of, saved_plan, with_plan
from trpcore.edit import set_depot
from trpcore.edit.progress import follow, set_hour
from trpcore.model import InputError
from trpcore.reports import brief
from trpcore.text.whatif import crews_verdict, depot_verdict, noise_note, outcome_rows

POOR = {"crew": ("P2", "P1")}


@pytest.fixture(scope="module")
def planned():
    """Too large to prove, with a plan that any search beats."""
    scenario = random_scenario(4, 30, 3, nodes=25, vns=20)
    return adopt(scenario, solve(scenario, "nearest"))


def test_the_file_keeps_the_plan_and_its_proof(tmp_path):
    scenario = adopt(line(), solve(line(), "dp"))
    save(scenario, tmp_path / "s.json")
    back = load(tmp_path / "s.json")
    assert back == scenario and back.fingerprint == line().fingerprint
    assert (plan_of_record(back).status, plan_of_record(back).damage.total) == ("optimal", 891)
    assert (line().to_dict()["version"], back.to_dict()["version"]) == (1, 2)


def test_an_edit_makes_the_plan_outdated_and_takes_its_proof():
    scenario = set_depot(adopt(line(), solve(line(), "dp")), "crew", "C").scenario
    record = record_of(scenario)
    assert (record.outdated, record.result.status) == (True, "feasible")
    assert record.result.damage == evaluate(scenario, {"crew": ["P1", "P2"]}).damage
    assert "outdated" in brief(scenario).warning


def test_a_proof_for_other_inputs_is_not_adopted():
    moved = set_depot(line(), "crew", "C").scenario
    assert plan_of_record(adopt(moved, solve(line(), "dp"))).status == "feasible"


def test_every_question_starts_from_the_plan_and_offers_a_better_one(planned):
    record, effort = plan_of_record(planned), whatif.Effort(0.05)
    varied = whatif.add_preset(planned, "One more crew").scenario
    answers = [
        whatif.compare_variants(varied, effort),
        whatif.rank_depots(planned, "crew-0", effort),
        whatif.crew_sweep(planned, effort),
    ]
    for each, index in zip(answers, (0, 0, 2), strict=True):
        assert each.outcomes[index].result.steps == each.better.steps
        assert each.better.damage.total < record.damage.total
    found = compare(planned, ["auto"], time_limit=0.1)
    assert found.plan.steps == brief(planned).plan.steps == record.steps
    assert found.better.damage.total < record.damage.total
    assert found.settled() is planned


def test_what_planning_again_would_gain_is_not_credited_to_a_change(planned):
    same = planned.replace(variants=[{"name": "Nothing", "changes": []}])
    outcomes = whatif.compare_variants(same, whatif.Effort(0.1)).outcomes
    assert outcomes[1].result.damage.total < plan_of_record(planned).damage.total
    assert outcomes[1].result.saving(outcomes[0].result) == 0
    assert "none is better than today's" in depot_verdict(outcomes)
    assert "Today's figures are for a fresh plan" in noise_note(outcomes[0])


def test_a_depot_is_worth_the_same_whatever_order_one_has_adopted():
    def depots(scenario):
        outcomes = whatif.rank_depots(scenario, "crew").outcomes
        return depot_verdict(outcomes), outcome_rows(outcomes, outcomes[0], "")

    at_c = set_depot(line(), "crew", "C").scenario
    good, poor = (adopt(at_c, {"crew": order}) for order in (["P2", "P1"], ["P1", "P2"]))
    assert plan_of_record(good).damage.total < plan_of_record(poor).damage.total
    assert depots(poor)[0] == depots(good)[0]
    assert [row["Change"] for row in depots(poor)[1]] == [row["Change"] for row in depots(good)[1]]


def test_a_gain_within_the_noise_is_not_offered_unless_it_is_proven():
    old = evaluate(line(), POOR)
    new = replace(old, damage=replace(old.damage, total=0.995 * old.damage.total))
    assert net_gain(line(), new, old) < 0 < net_gain(line(), replace(new, status="optimal"), old)


def test_an_adopted_plan_stays_and_a_provisional_one_follows_edits():
    for scenario, routes in (
        (adopt(line(), {"crew": ["P1", "P2"]}), {"crew": ("P1", "P2")}),
        (compare(line(), ["dp"]).settled(), POOR),
    ):
        moved = set_depot(scenario, "crew", "C").scenario
        assert compare(moved, ["dp"]).settled().plan.routes == routes


def test_while_repairs_are_followed_one_more_crew_joins_now():
    now = set_hour(follow(line(), {"crew": ["P1", "P2"]}).scenario, 2).scenario
    one, two = whatif.crew_sweep(now).outcomes
    assert (one.result.makespan_hours, two.result.makespan_hours) == (8, 8)
    varied = now.replace(
        variants=[{"name": "v", "changes": [{"kind": "extra_crew", "crew": "crew", "node": "C"}]}]
    )
    result = whatif.compare_variants(varied).outcomes[1].result
    assert result.finish_hours == {"P1": 3, "P2": 6}
    assert result.so_far == one.result.so_far


def test_a_depot_moves_with_all_its_crews():
    crews = [{"id": name, "depot": depot, "mode": "truck"} for name, depot in ("aA", "bA", "cB")]
    outcomes = whatif.rank_depots(line(crews=crews), "a").outcomes
    depots = {each.name: "".join(c.depot for c in each.rest.scenario.crews) for each in outcomes}
    assert depots == {"A": "AAB", "B": "BBB", "C": "CCB"}


@pytest.mark.parametrize(
    ("target", "words"),
    [(8, "It takes 1 crew"), (7, "It takes 2 crews"), (5, "The soonest is hour 6.0, with 2 crews")],
)
def test_the_team_for_a_target(target, words):
    outcomes = whatif.crew_sweep(line(), target_hours=target).outcomes
    assert words in crews_verdict(outcomes, target)


@pytest.mark.parametrize(
    ("totals", "words"),
    [
        ((100, 95, 70, 68), "Beyond 3 crews, one more saves under 10%: 4 crews give 2.9% less"),
        ((100, 95, 92, 90), "Beyond 1 crew, one more saves under 10%: 2 crews give 5.0% less"),
        ((100, 95, 92, 46), "The largest team tried still gains: 4 crews give 50% less"),
    ],
)
def test_the_crew_sweeps_verdict_holds_for_every_larger_team(totals, words):
    teams = whatif.crew_sweep(random_scenario(0, 4, 1), whatif.Effort(0)).outcomes
    results = (
        replace(team.result, damage=replace(team.result.damage, total=total))
        for team, total in zip(teams, totals, strict=True)
    )
    teams = [replace(team, result=result) for team, result in zip(teams, results, strict=True)]
    assert crews_verdict(teams).startswith(words)


def test_the_crew_sweeps_verdict_names_its_base():
    verdict = crews_verdict(whatif.crew_sweep(line()).outcomes)
    assert verdict.endswith("25% less weighted damage against 1 crew.")


def test_a_plan_is_neither_outdated_nor_provisional_once_it_is_saved():
    result = solve(line())
    saved = with_plan(line(), result)
    assert (record_of(saved).solved, record_of(saved).outdated) == (True, False)
    assert not saved.plan.provisional
    assert not saved_plan(line(), line(), result).provisional


def test_a_damage_too_large_to_save_names_its_cause():
    first, second = line_data()["failures"]
    endless = line(failures=[first | {"repair_hours": 1e50}, second])
    with pytest.raises(InputError, match=r'failure "P1": .* 1e\+50 h.* Correct its repair hours'):
        adopt(endless, solve(endless, "dp"))
    heavy = line(weights={"dvn": 1e50})
    with pytest.raises(InputError, match=r"weights: .* Lower the weights"):
        adopt(heavy, solve(heavy, "dp"))
