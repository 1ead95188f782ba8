"""The rules of a class round: which scenarios can be played, who may join, and how they score."""

import secrets
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from trpcore.damage import impact
from trpcore.model import InputError, Result, Scenario
from trpcore.model.result import saving
from trpcore.model.words import count
from trpcore.solvers import auxiliary_graph
from trpcore.teaching.puzzle import Puzzle, play

MAX_STUDENTS = 200
MAX_NICKNAME = 20
MAX_FAILURES = 8
MAX_CUSTOMERS = 12
MAX_NODES = 200
CODE_LENGTH = 5
_CODE_CHARACTERS = "BCDFGHJKMNPQRSTVWXZ23456789"  # They spell no word, and none looks like another.


@dataclass(frozen=True)
class Entry:
    """A student's order as far as it goes. It counts once it is handed in."""

    nickname: str
    order: tuple[str, ...] = ()
    handed_in_at: float | None = None


class Score(NamedTuple):
    """A row of the scoreboard: an entry, its result, and its rank from 1."""

    rank: int
    entry: Entry
    result: Result


def new_code() -> str:
    """Return a random code by which students join a round."""
    return "".join(secrets.choice(_CODE_CHARACTERS) for _ in range(CODE_LENGTH))


def code_from(typed: str) -> str:
    """Return a typed code in capitals and without spaces, cut short if it is far too long."""
    return "".join(typed.split()).upper()[: 2 * CODE_LENGTH]


def nickname_from(typed: str) -> str:
    """Return a typed nickname tidied up, or raise an `InputError` if it is empty or too long.

    Control characters are removed, since they could hide it or reverse the text around it.
    """
    shown = (char for char in " ".join(typed.split()) if unicodedata.category(char)[0] != "C")
    nickname = unicodedata.normalize("NFKC", "".join(shown)).strip()
    if not 0 < len(nickname) <= MAX_NICKNAME:
        raise InputError(f"Give a nickname of 1 to {MAX_NICKNAME} characters.")
    return nickname


def obstacles(scenario: Scenario) -> list[str]:
    """Return the reasons why a class cannot play the scenario, each with its fix."""
    crews, failures = len(scenario.crews), len(scenario.failures)
    nodes = len(scenario.network.nodes)
    down = impact(scenario)
    customers = len({vn for vn, _ in down.virtual_links}) + len(down.nodes)
    found = []
    if crews != 1:
        found.append(f"It has {count(crews, 'crew')}, and a round takes one.")
    if not 2 <= failures <= MAX_FAILURES:
        found.append(f"It has {count(failures, 'failure')}, and a round takes 2 to {MAX_FAILURES}.")
    if nodes > MAX_NODES:
        found.append(f"It has {count(nodes, 'node')}, and a round takes up to {MAX_NODES}.")
    if not 0 < customers <= MAX_CUSTOMERS:
        hit = f"{customers:,} VNs and places with subscribers"
        found.append(f"Its failures hit {hit}, and a round takes 1 to {MAX_CUSTOMERS}.")
    return found + unplayable_rules(scenario, check_order=not found)


def unplayable_rules(scenario: Scenario, *, check_order: bool) -> list[str]:
    """Return a message, with its fix, for each setting that makes the scenario unfit for a lesson.

    These are a strict objective, and repairs that have begun. With `check_order` it also checks
    that the crew may take any order. That works out every leg, so use it only on a small scenario
    with one crew.
    """
    found = []
    if scenario.objective == "strict":
        found.append("Its objective is strict. On Compare, choose the least weighted damage.")
    if scenario.dispatch:
        found.append("Its repairs have begun. Press Start over on Dispatch.")
    if check_order and not found:
        arcs = auxiliary_graph(scenario).edges
        if scenario.crews[0].first or len(arcs) < len(scenario.failures) ** 2:
            found.append(
                "Its crew must be free to take any order. On Crews, remove its first jobs, "
                "give it every skill that is needed, and fill in any missing legs."
            )
    return found


def checked_order(scenario: Scenario, order: Iterable[object]) -> tuple[str, ...]:
    """Return an order that a browser sent, without repeats or items that are not failure ids."""
    jobs = (job for job in order if isinstance(job, str) and job in scenario.failure)
    return tuple(dict.fromkeys(jobs))


def scoreboard(puzzle: Puzzle, entries: Iterable[Entry]) -> list[Score]:
    """Return the scores of the entries that are handed in, least damage first.

    Entries with equal damage share a rank, and the one handed in earlier is listed first.
    """
    handed_in = sorted((e for e in entries if e.handed_in_at), key=lambda e: e.handed_in_at or 0)
    results = {order: play(puzzle.scenario, order) for order in {e.order for e in handed_in}}
    ranks = {
        order: 1 + sum(saving(results[other.order], result).share > 0 for other in handed_in)
        for order, result in results.items()
    }
    scores = (Score(ranks[entry.order], entry, results[entry.order]) for entry in handed_in)
    return sorted(scores, key=lambda score: score.rank)


def first_moves(puzzle: Puzzle, scores: Sequence[Score]) -> dict[str, int]:
    """Return how many of the orders that were handed in begin with each failure."""
    begun = Counter(score.entry.order[0] for score in scores)
    return {job: begun[job] for job in puzzle.scenario.failure}
