"""What every edit uses: its result type, look-ups by id, and new ids."""

import itertools
from collections.abc import Container, Iterator, Mapping
from typing import NamedTuple, TypeVar

from trpcore.model import InputError, Scenario
from trpcore.model.words import suggestion

T = TypeVar("T")


class Edit(NamedTuple):
    """The changed scenario, and plain sentences that say what was done.

    A file's preview shows them beforehand, so the edits that a file can make avoid the past tense.
    """

    scenario: Scenario
    notes: tuple[str, ...]


def find(kind: str, name: str, known: Mapping[str, T]) -> T:
    """The entry called `name`, or an error that says there is no such `kind` of thing."""
    if name not in known:
        fix = suggestion(name, known) or " Choose another."
        raise InputError(f'{kind} "{name}" does not exist.{fix}')
    return known[name]


def fresh_ids(prefix: str, *taken: Container[str]) -> Iterator[str]:
    """The prefix with 1, 2, ..., without the ids that are taken."""
    names = (f"{prefix}{number}" for number in itertools.count(1))
    return (name for name in names if not any(name in ids for ids in taken))


def fresh_failure_ids(scenario: Scenario, *taken: Container[str]) -> Iterator[str]:
    """P1, P2, ... without the nodes' ids, or those of failures whose rules a new one would get."""
    return fresh_ids("P", scenario.failure, scenario.network.node, *taken)
