"""Names that differ only in case or spacing."""

from collections import defaultdict
from collections.abc import Iterable

from trpcore.edit.names import folded
from trpcore.formats.parsing.guesses import Guesses
from trpcore.model.words import listing

_SHORTEST_WORD = 3  # "a" and "A" may well be two nodes.


def one_spelling(names: Iterable[str], guesses: Guesses, warnings: list[str]) -> dict[str, str]:
    """Return the spelling to use for each name.

    Names that differ only in case or spacing all get the first of their spellings, if the guess
    "merge_spellings" is yes. That is the default unless one of them is very short.
    """
    spellings = defaultdict(list)
    for name in dict.fromkeys(names):
        spellings[folded(name)].append(name)
    twins = [each for each in spellings.values() if len(each) > 1]
    same = False
    if twins:
        words = all(len(each[0]) >= _SHORTEST_WORD for each in twins)
        same = guesses.yes("merge_spellings", "Names that differ in case are one", words)
        named = listing(f'"{name}"' for each in twins for name in each)
        start = "Taken as one, as" if same else "Kept apart, though"
        warnings.append(f"{start} only their case or spacing differs: {named}.")
    return {name: each[0] if same else name for each in spellings.values() for name in each}
