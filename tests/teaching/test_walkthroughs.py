import math
from dataclasses import replace
from pathlib import Path

import pytest

from trpcore.figures.classroom import frame_markup
from trpcore.formats.catalogue import load_sample
from trpcore.solvers.trace import State, Swap
from trpcore.teaching.example import exercises, travel_limit_hours
from trpcore.teaching.puzzle import attempt, draw_puzzle, in_turn, order_of, play
from trpcore.teaching.walkthroughs import WALKTHROUGHS, walkthrough
from trpcore.teaching.walkthroughs.frames import traced
from trpcore.ui.panels.classroom import inside

EXAMPLE = load_sample("worked-example")


def value(text):
    return float(text.replace(",", "").replace("−", "-"))


@pytest.mark.parametrize("name", WALKTHROUGHS)
@pytest.mark.parametrize("seed", [1, 2, 3])
def test_every_frame_lights_one_line_and_draws(name, seed):
    steps = walkthrough(name, seed)
    for frame in steps.frames:
        markup = frame_markup(steps, frame)
        assert markup.count("aria-current") == 1
        assert "nan" not in markup


@pytest.mark.parametrize("seed", range(4))
def test_the_tables_sums_add_up_to_the_solvers_cells(seed):
    frames = walkthrough("Dynamic programming", seed).frames
    cells = [frame.formula for frame in frames if frame.line == 4]
    assert len(cells) == 28
    for *sums, result in cells:
        totals = []
        for _, _, before, _, rate, _, hours, _, total in map(str.split, sums):
            assert value(before) + value(rate) * value(hours) == value(total)
            totals.append(value(total))
        assert min(totals) == value(result.split()[-1])
    best = draw_puzzle(seed, 4).optimum
    assert value(frames[-1].formula[-1].split()[-1]) == best.damage.total


@pytest.mark.parametrize("seed", range(4))
def test_pruning_skips_cells_and_ends_on_the_same_order(seed):
    frames = walkthrough("DP with our pruning", seed).frames
    assert in_turn(order_of(draw_puzzle(seed, 4).optimum)) in frames[-1].sentence
    assert len(frames) - 2 < 32
    for frame in frames[1:-1]:
        promise, sign, to_beat = frame.formula[-1].split()
        assert (value(promise) > value(to_beat)) == (sign == ">") == (frame.line == 4)


def test_the_exhaustive_table_has_every_cell_at_its_least():
    _, states = traced(EXAMPLE, "dp:exhaustive=1", State)
    assert len(states) == 12
    costs = {state[:2]: state.cost for state in states}
    ways = (attempt(EXAMPLE, order).total for order in (["P1", "P2", "P3"], ["P2", "P1", "P3"]))
    assert costs[("P1", "P2", "P3"), "P3"] == pytest.approx(min(ways))


def test_a_swap_is_kept_by_the_papers_rule():
    scenario = draw_puzzle(1).scenario
    _, swaps = traced(
        scenario, "annealing:trace_swaps=1:temperature=3000:moves_per_temperature=5", Swap
    )
    assert {swap.taken for swap in swaps if swap.rise > 0} == {True, False}
    for swap in swaps:
        assert swap.total == pytest.approx(play(scenario, swap.order).damage.total)
        assert swap.taken == (swap.draw <= math.exp(min(0, -swap.rise / swap.temperature)))


def test_a_run_that_timed_out_is_not_kept_for_the_next_visitor(monkeypatch):
    whole = iter([False, True])
    steps = walkthrough("Greedy", 1)
    monkeypatch.setattr(inside, "walkthrough", lambda *_: replace(steps, whole=next(whole)))
    assert [inside._puzzle_frames("made up", 1).whole for _ in range(3)] == [False, True, True]


def test_the_lesson_prints_the_exercises_true_answers():
    found = exercises(EXAMPLE)
    assert [each.answer for each in found.values()] == [
        "P2",
        "13.1 h",
        "12.4 VN-hours",
        "P2 → P3 → P1, with 1,424.9",
        "over 3.36 h",
        "10,485,760",
        "61%, then 1%",
    ]
    lesson = (Path(__file__).parents[2] / "docs/guide/class.md").read_text(encoding="utf-8")
    for number, (question, _, answer) in found.items():
        assert f"| {number} | {question} | {answer} |" in lesson


def test_the_better_order_rests_on_our_way_to_p2():
    assert travel_limit_hours(EXAMPLE) == pytest.approx(2.5 + 106.4 / 253)
