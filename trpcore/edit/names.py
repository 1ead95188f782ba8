"""Lists and nodes as they are typed into one cell, in a file or on a page."""

import csv
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from typing import Any
from unicodedata import normalize

from trpcore.model import InputError, Network, Scenario
from trpcore.model.words import listing

Cells = Mapping[str, Any]
"""A table's row: text or a number for each column's key, and None where the cell is empty."""

_SEPARATORS = ",;|"


class UnknownNameError(InputError):
    """A cell names something that the scenario lacks."""


def joined(names: Iterable[str]) -> str | None:
    """Return names as the text of one cell, such as "a, b", or None if there are none.

    A name that `split` would take apart is quoted.
    """

    def quoted(name: str) -> str:
        return '"' + name.replace('"', '""') + '"' if set(name) & {*_SEPARATORS, '"'} else name

    return ", ".join(map(quoted, names)) or None


def split(text: str | None) -> list[str]:
    """Return the names in a cell, which are parted by commas, semicolons, bars or line breaks."""
    text = text or ""
    used = (each for each in _SEPARATORS if each in text and '"' not in text)
    lines = csv.reader(text.splitlines(), delimiter=next(used, ","), skipinitialspace=True)
    return [name.strip() for line in lines for name in line if name.strip()]


def folded(name: str) -> str:
    """Return a name without the differences that a reader overlooks: case, width and spacing."""
    return " ".join(normalize("NFKC", name).casefold().split())


def skill_reader(scenario: Scenario) -> Callable[[str | None], list[str]]:
    """Return a function that reads the skills in a cell.

    It spells each as the scenario or an earlier cell does, so that "Splice" is not a new skill.
    """
    known = {skill for crew in scenario.crews for skill in crew.skills}
    known |= {skill for failure in scenario.failures for skill in failure.requires}
    spelling = {folded(skill).rstrip("."): skill for skill in sorted(known)}

    def spelt(skill: str) -> str:
        return skill if skill in known else spelling.setdefault(folded(skill).rstrip("."), skill)

    return lambda text: list(map(spelt, split(text)))


class Names:
    """Finds an entry by its exact id, or else by its id or name in upper or lower case.

    `kind` is what errors call an entry, such as "node". `names` maps each id to its name, or to
    None if it has none.
    """

    def __init__(self, kind: str, names: Mapping[str, str | None]) -> None:
        self._kind = kind
        self._ids = names.keys()
        self._aliases: dict[str, set[str]] = defaultdict(set)
        for each, name in names.items():
            self._aliases[folded(each)].add(each)
            self._aliases[folded(name or each)].add(each)

    @classmethod
    def of_nodes(cls, network: Network) -> "Names":
        return cls("node", {node.id: node.name for node in network.nodes})

    def matches(self, text: str) -> list[str]:
        """Return the ids of all the entries that a text may mean."""
        if text in self._ids:
            return [text]
        # Spreadsheets and pandas save the id 3 as 3.0.
        spellings = (folded(text), text.removesuffix(".0"), f"{text}.0")
        return sorted(next(filter(None, map(self._aliases.get, spellings)), ()))

    def find(self, text: str) -> str:
        """Return the id of the one entry that a text means, or raise `InputError`."""
        matches = self.matches(text)
        if len(matches) > 1:
            raise InputError(f'"{text}" may be {self._kind} {listing(matches)}. Give its id.')
        if not matches:
            fix = f"Use one of {listing(self._ids, most=5)}, or add" if self._ids else "Add"
            raise UnknownNameError(f'{self._kind} "{text}" does not exist. {fix} it first.')
        return matches[0]
