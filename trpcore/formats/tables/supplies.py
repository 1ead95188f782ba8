"""What a crew carries or a job uses, in one cell: "generator: 2, splice kit: 1"."""

import re
from collections import Counter
from collections.abc import Mapping

from trpcore.edit.names import joined, split
from trpcore.model import InputError
from trpcore.model.disaster import GENERATOR

_COUNTED = (
    re.compile(r"(?P<item>.+?) ?[:=] ?(?P<count>\S+)"),
    re.compile(r"(?P<count>[\d.-]+) ?[x×]? (?P<item>.+)"),
    re.compile(r"(?P<item>\D.*)(?P<count>)"),
)


def supplies_cell(supplies: Mapping[str, int]) -> str | None:
    """Return the supplies as text such as "generator: 2, splice kit: 1", or None if empty."""
    return joined(f"{item}: {number}" for item, number in supplies.items())


def read_supplies(cell: str | None) -> dict[str, int]:
    """Return the count of each item in a cell such as "generator: 2, splice kit: 1".

    "2 generators" is read too, and an item without a number counts as one. A count that is not a
    whole number raises `InputError`.
    """
    supplies: Counter[str] = Counter()
    for entry in split(cell):
        found = next(filter(None, (each.fullmatch(entry) for each in _COUNTED)), None)
        if found is None or not re.fullmatch(r"[0-9]{0,6}", found["count"]):
            raise InputError(
                f'"{entry[:40]}" is not an item with a whole number. Write it as in "generator: 2".'
            )
        is_generator = found["item"].casefold().removesuffix("s") == GENERATOR
        supplies[GENERATOR if is_generator else found["item"]] += int(found["count"] or 1)
    return dict(supplies)
