from functools import reduce

from trpcore.figures import palette
from trpcore.figures.improvement import extended, improvement_data, improvement_spec
from trpcore.solvers import COMPARED, Progress

REPORTS = [(None, None), (9, None), (9, 2), (9, 2), (9, 2), (9, 2), (8, 2)]
CURVE = reduce(extended, (Progress(i, 0, *each) for i, each in enumerate(REPORTS)), ())


def test_a_curve_keeps_every_change_and_the_ends_of_level_stretches():
    assert [each.elapsed_seconds for each in CURVE] == [1, 2, 5, 6]


def test_plan_and_bound_are_drawn_in_the_solvers_colour():
    data = improvement_data({"search": CURVE, "dp": ()})
    assert (list(data.best), list(data.bound.dropna())) == ([9, 9, 9, 8], [2, 2, 2])
    scale = improvement_spec(COMPARED)["encoding"]["color"]["scale"]
    assert scale["range"][scale["domain"].index(data.solver[0])] == palette.solver_colour("search")


def test_a_far_worse_first_plan_is_left_out_unless_another_solver_ends_there():
    steep = (Progress(0, 0, 100, 2), Progress(1, 0, 9, 2))
    assert list(improvement_data({"search": steep}).best.dropna()) == [9]
    assert list(improvement_data({"search": steep, "greedy": steep[:1]}).best) == [100, 9, 100]


def test_compared_solvers_differ_in_both_colour_and_dash():
    for style in (palette.solver_colour, palette.solver_dash):
        assert len(set(map(style, COMPARED))) == len(COMPARED)
