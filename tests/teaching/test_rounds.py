import csv
import re
from xml.etree import ElementTree

import pytest

from tests.cases import line, metro
from trpcore.figures.classroom import Board, customer_tiles, physical_network, puzzle_board
from trpcore.figures.classroom.projector import standings
from trpcore.formats.catalogue import load_sample
from trpcore.model import InputError
from trpcore.store.rounds import Rounds
from trpcore.teaching.puzzle import Puzzle, attempt, order_of
from trpcore.teaching.rounds import Entry, first_moves, nickname_from, obstacles, scoreboard
from trpcore.text.rounds import round_headline, scores_csv

EXAMPLE = load_sample("worked-example")
BEST, PAPERS = ("P2", "P3", "P1"), ("P1", "P2", "P3")


@pytest.mark.parametrize("typed", ["", " \u200b\u202e ", "x" * 21])
def test_a_nickname_must_be_visible_and_short(typed):
    with pytest.raises(InputError, match="1 to 20"):
        nickname_from(typed)


def test_scores_share_ranks_and_keep_the_optimum_back():
    puzzle = Puzzle.of(EXAMPLE)
    entries = [
        Entry("c", PAPERS, 1),
        Entry("b", BEST, 3),
        Entry("=a", BEST, 2),
        Entry("d", ("P3",)),
    ]
    scores = scoreboard(puzzle, entries)
    assert [(s.rank, s.entry.nickname) for s in scores] == [(1, "=a"), (1, "b"), (3, "c")]
    assert first_moves(puzzle, scores) == {"P1": 1, "P2": 2, "P3": 0}
    assert round_headline(puzzle, 4, scores, False) == "3 of 4 have handed in."
    assert round_headline(puzzle, 4, scores, True) == (
        "The optimum is P2 → P3 → P1, with damage 1,424.9. "
        "Of 3 who handed in, 2 found it and 2 beat greedy."
    )
    assert round_headline(puzzle, 4, [], True).endswith("1,424.9. Nobody handed in.")
    assert scores_csv(puzzle, entries).decode().splitlines()[3:] == [
        '3,"c",1531.3,7.5,"P1 > P2 > P3","yes"',
        '"","d","","","P3","no"',
    ]
    unrevealed = puzzle_board(Board(puzzle, PAPERS, "", None)) + standings(puzzle, [], [], False)
    assert "1,424.9" not in unrevealed
    assert "1,424.9" in puzzle_board(Board(puzzle, PAPERS, "", None, revealed=True))


def test_a_scenario_that_will_not_do_says_why():
    assert obstacles(load_sample("usa-hurricane"))[:2] == [
        "It has 2 crews, and a round takes one.",
        "It has 12 failures, and a round takes 2 to 8.",
    ]
    pinned = line(crews=[line().crews[0].replace(first=["P2"])])
    assert "free to take any order" in obstacles(pinned)[0]


def test_subscribers_and_shifts_are_scored_and_names_stay_text():
    scenario = line()
    nodes = [
        node.replace(name=f"<i>{node.id}", subscribers=50, gateway=node.id == "A")
        for node in scenario.network.nodes
    ]
    scenario = scenario.replace(
        network=scenario.network.replace(nodes=nodes),
        failures=[job.replace(id=f'"><i>{job.id}') for job in scenario.failures],
        crews=[scenario.crews[0].replace(shift={"work_hours": 4, "rest_hours": 8})],
    )
    puzzle = Rounds("teacher").start(scenario).puzzle
    order = order_of(puzzle.optimum)
    assert attempt(scenario, order).total == pytest.approx(puzzle.optimum.damage.total)
    markup = puzzle_board(Board(puzzle, order[:1], "<i>", "Hand in"))
    assert "50</b> subscribers" in markup
    assert "<i>" not in markup


def test_both_paths_of_a_protected_circuit_show():
    tiles = customer_tiles(metro("circuits", "cuts"))
    for tile in tiles.split("<svg")[1:]:
        places = re.findall(r'class="waits halo" (x="[^"]*" y="[^"]*")', tile)
        assert len(set(places)) == len(places)
    assert tiles.count("waits halo") > tiles.count("<svg")


def with_tickets(scenario):
    jobs = [job.replace(id=f"INC-{40 + i}") for i, job in enumerate(scenario.failures, 1)]
    return scenario.replace(failures=jobs)


def test_the_scores_name_the_failures_as_the_screens_do():
    puzzle = Puzzle.of(with_tickets(line()))
    entries = [Entry("a", ("INC-42", "INC-41"), 1), Entry("b", ("INC-41",))]
    rows = csv.DictReader(scores_csv(puzzle, entries).decode("utf-8-sig").splitlines())
    assert [row["order"] for row in rows] == ["P2 > P1", "P1"]
    assert "P1 is INC-41, P2 is INC-42." in standings(puzzle, entries, [], False)


@pytest.mark.parametrize("scenario", [metro("circuits", "cuts"), load_sample("germany-storm")])
def test_no_marker_or_name_covers_a_name_on_the_map(scenario):
    picture = ElementTree.fromstring(physical_network(scenario))
    boxes = [
        (float(disc[0].get("cx")), float(disc[0].get("cy")), 14, 14)
        for disc in picture.findall("g")
        if disc.get("class") in ("disc broken", "disc depot")
    ]
    names = picture.findall("text")
    assert len(boxes) == 1 + len(scenario.failures)
    assert len(names) >= 3
    for name in names:
        x, y, half_width = float(name.get("x")), float(name.get("y")), 2.9 * len(name.text)
        assert all(abs(x - a) >= half_width + w or abs(y - b) >= 5.5 + h for a, b, w, h in boxes)
        boxes.append((x, y, half_width, 5.5))
