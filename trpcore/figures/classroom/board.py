"""The puzzle on one screen: who is cut off, where the failures are, and the score as an area."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from trpcore.figures.classroom.networks import customer_tiles, physical_network
from trpcore.figures.classroom.svg import Markup, area, line, picture, tag, text
from trpcore.geo.geometry import Floats
from trpcore.model import Scenario
from trpcore.model.words import amount
from trpcore.teaching.puzzle import Attempt, Puzzle, attempt, order_of, short_names

_WIDTH = 380
_LEFT = 40
_TOP = 20
_BOTTOM_MARGIN = 16


class Board(NamedTuple):
    """What a player sees of a puzzle: the order so far, and a line of status.

    `action` labels the button that ends the attempt. Without one, the order is final. Once
    `revealed`, the optimum and the greedy plan are drawn too.
    """

    puzzle: Puzzle
    order: Sequence[str]
    status: str
    action: str | None
    revealed: bool = False


def puzzle_board(board: Board) -> Markup:
    """Return the markup of a board. Its buttons name what they do in `data-job` and `data-do`."""
    scenario, order = board.puzzle.scenario, board.order
    names = short_names(scenario)
    mine = attempt(scenario, order)
    rivals = {}
    if board.revealed:
        plans = {"optimum": board.puzzle.optimum, "greedy": board.puzzle.greedy}
        rivals = {name: attempt(scenario, order_of(plan)) for name, plan in plans.items()}
    end_hours = max(1.15 * board.puzzle.greedy.makespan_hours, mine.hours[-1])
    plots = [score_plot(mine, rivals, end_hours, height) for height in (84, 150)]
    parts = [
        tag("p", "status", board.status, role="status"),
        customer_tiles(scenario, order),
        tag("div", "map", physical_network(scenario, order)),
        tag("div", "plot", *plots),
        tag("p", "rule", _rule(scenario)),
    ]
    if board.action:
        jobs = [_job_button(scenario, order, job, name) for job, name in names.items()]
        whole = len(order) == len(names)
        actions = [
            _button("Take back", "back", bool(order)),
            _button("Start again", "clear", bool(order)),
            _button(board.action, "end", whole),
        ]
        parts += [tag("div", "jobs", *jobs), tag("div", "actions", *actions)]
    return tag("div", "board", *parts)


def _rule(scenario: Scenario) -> str:
    """Return the sentence that says what an hour of each kind of outage costs."""
    weights = scenario.weights
    prices = [f"{weights.subscribers:g} per subscriber"] if scenario.network.subscribers else []
    if scenario.virtual_networks:
        prices += [f"{weights.dvn:g} per VN cut off", f"{weights.fvl:g} per dashed link"]
    rule = f"An hour costs {', '.join(prices)}, {weights.fpl:g} per cut fibre."
    if any(vn.priority != 1 for vn in scenario.virtual_networks):
        rule += " A VN marked 3× counts three times."
    return rule


def _job_button(scenario: Scenario, order: Sequence[str], job: str, name: str) -> Markup:
    """Return a job's button, with its place in the order or the hours that it would take next."""
    if job in order:
        state = f"no. {order.index(job) + 1}"
    else:
        *_, now, then = attempt(scenario, [*order, job]).hours
        state = f"{amount(then - now).removesuffix('.0')} h"
    inside = tag("b", "", name), " ", tag("span", "", state)
    return tag("button", "", *inside, data_job=job, aria_disabled=str(job in order).lower())


def _button(label: str, action: str, enabled: bool) -> Markup:
    """Return a button with `action` as its CSS class and its `data-do` attribute."""
    return tag("button", action, label, data_do=action, aria_disabled=str(not enabled).lower())


def score_plot(
    mine: Attempt, rivals: Mapping[str, Attempt], end_hours: float, height: float
) -> Markup:
    """Return a plot of the damage per hour over time. The area under a curve is its score.

    `mine` is filled in. Each of `rivals` is a line, whose key is its label and CSS class. The time
    axis runs to `end_hours`, or to the end of the slowest rival if that is later.
    """
    end_hours = max([end_hours, *(rival.hours[-1] for rival in rivals.values())]) or 1.0
    floor = height - _BOTTOM_MARGIN
    scale = (_WIDTH - _LEFT - 8) / end_hours, (_TOP - floor) / (mine.rates[0] or 1)

    def stairs(played: Attempt) -> Floats:
        corners = np.column_stack([np.repeat(played.hours, 2)[1:], np.repeat(played.rates, 2)[:-1]])
        points: Floats = corners * scale + [_LEFT, floor]
        return points

    own = stairs(mine)
    parts = [
        line([(_LEFT, _TOP), (_LEFT, floor), (_WIDTH - 8, floor)], "axis"),
        text((_LEFT - 4, _TOP + 3), f"{mine.rates[0]:,.0f}", "tick end"),
        text((_LEFT - 4, floor), "0", "tick end"),
        text((_WIDTH - 8, height - 7), f"{end_hours:,.0f} h", "tick end"),
        text((0, 7), "Damage per hour. Keep the area small.", "tick start"),
        area([(_LEFT, floor), *own, (own[-1, 0], floor)], "mine"),
        *(line(stairs(played), f"curve {name}") for name, played in rivals.items()),
        line(own, "curve lit"),
        tag("circle", "now", cx=own[-1, 0], cy=own[-1, 1], r=3),
    ]
    for row, (name, played) in enumerate(rivals.items()):
        parts.append(
            text((_WIDTH - 8, 7 + 13 * row), f"{name} {amount(played.total)}", f"key {name}")
        )
    alt = f"The damage per hour over time. So far its area is {amount(mine.total)}."
    return picture("score", (_WIDTH, height), alt, parts)
