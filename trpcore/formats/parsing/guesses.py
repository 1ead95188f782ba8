"""What a reader had to guess, and the user's corrections."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import PurePath

from trpcore.edit.names import joined, split
from trpcore.model import InputError
from trpcore.model.words import count, listing


@dataclass(frozen=True)
class Category:
    """One value of a column of categories, such as "Closed" under "Status"."""

    column: str
    value: str
    rows: int
    known: bool
    """Whether the guess rests on a word that is known."""

    @property
    def label(self) -> str:
        """The text that names it for the user, such as 'Status "Closed" (3 rows)'."""
        return f'{self.column} "{self.value}" ({count(self.rows, "row")})'


@dataclass(frozen=True)
class Guess:
    """Something that a reader assumed, and that the user may correct.

    `key` names it in `--set`. `value` is one of `choices` or, if there are none, a number or any
    text.
    """

    key: str
    label: str
    value: str
    choices: Mapping[str, str] = field(default_factory=dict)
    """The label that a page shows for each choice."""
    several: bool = False
    """Whether `value` may list several choices, separated by commas."""
    is_text: bool = False
    category: Category | None = None
    """The value whose meaning this is, if it is one of a column of categories."""


@dataclass(frozen=True)
class Excerpt:
    """The top of a table, and the role that was given to each column that has one."""

    labels: Sequence[str]
    rows: Sequence[Sequence[str]]
    roles: Mapping[int, str]
    """A key of `choices` for each column that is used."""
    choices: Mapping[str, str]
    """The key of the guess that chooses each role's column, with the role's title."""


class Guesses:
    """The user's corrections, and a record of the guesses that readers made.

    Args:
        corrections: The value to use for each guess, by its key. A key such as
            "tickets.csv:id_column" applies only to the file or the sheet of that name.

    Attributes:
        made: Each guess that was made, by its key.
        excerpts: The top of each table that was read, for a preview.
    """

    def __init__(self, corrections: Mapping[str, str] | None = None) -> None:
        self._corrections = dict(corrections or {})
        self._used: set[str] = set()
        self.made: dict[str, Guess] = {}
        self.excerpts: list[Excerpt] = []
        self.files: Sequence[str] = ()
        """The names of the files and sheets that are being read."""

    def is_corrected(self, key: str) -> bool:
        return self._scoped_key(key) in self._corrections

    def is_corrected_for_file(self, key: str) -> bool:
        """Return whether a correction of this guess names the current file or sheet."""
        return self._scoped_key(key) != key

    def confirm(self, key: str, known: str) -> None:
        """Mark the correction of `key` as used if its value is `known`, without recording a guess.

        This keeps `unused` from reporting a correction that agrees with what the file already says.
        """
        if self._corrections.get(self._scoped_key(key), "").casefold() == known:
            self._used.add(self._scoped_key(key))

    def choice(self, key: str, label: str, guess: str, choices: Iterable[str]) -> str:
        """Return the user's choice, or else the guess. `choices` may map each to a label."""
        choices = choices if isinstance(choices, Mapping) else {each: each for each in choices}
        self.made[key] = Guess(key, label, guess, choices)
        given = self._given(key, guess)
        known = {each.casefold(): each for each in choices} | {each: each for each in choices}
        if (value := known.get(given, known.get(given.casefold()))) is None:
            raise InputError(f'{key}: "{given}" will not do. Use one of {listing(choices)}.')
        self.made[key] = Guess(key, label, value, choices)
        return value

    def several(
        self, key: str, label: str, guess: Iterable[str], choices: Iterable[str]
    ) -> list[str]:
        """Return the one or more choices that the user lists with commas, or else the guess."""
        menu, chosen = {each: each for each in choices}, list(guess)
        self.made[key] = Guess(key, label, joined(chosen) or "", menu, several=True)
        if self.is_corrected(key):
            given = self._given(key, "")
            known = {each.strip().casefold(): each for each in menu}
            names = [given] if given.casefold() in known else split(given) or [given]
            if unknown := [f'"{name}"' for name in names if name.casefold() not in known]:
                fix = f"List one or more of {listing(menu, 30)}, with commas."
                raise InputError(f"{key}: {listing(unknown)} will not do. {fix}")
            chosen = [name if name in menu else known[name.casefold()] for name in names]
            self.made[key] = Guess(key, label, joined(chosen) or "", menu, several=True)
        return chosen

    def yes(self, key: str, label: str, guess: bool) -> bool:
        """Return the user's answer to a question of yes or no, or else the guess."""
        return self.choice(key, label, "yes" if guess else "no", ("yes", "no")) == "yes"

    def number(self, key: str, label: str, guess: float) -> float:
        """Return the user's number, which must be 0 or more, or else the guess."""
        self.made[key] = Guess(key, label, f"{guess:g}")
        try:
            value = float(self._given(key, repr(guess)))
        except ValueError:
            value = math.nan
        if not 0 <= value < math.inf:
            raise InputError(f'{key}: "{self._given(key, "")}" will not do. Give 0 or more.')
        self.made[key] = Guess(key, label, f"{value:g}")
        return value

    def meaning(self, key: str, category: Category, guess: str, choices: Iterable[str]) -> str:
        """Return the user's choice of what a category means, or else the guess."""
        if (earlier := self.made.get(key)) and earlier.category:  # Another sheet has it too.
            category = replace(category, rows=category.rows + earlier.category.rows)
        value = self.choice(key, f"{category.label} means", guess, list(choices))
        self.made[key] = replace(self.made[key], category=category)
        return value

    def weight(self, key: str, category: Category, guess: float) -> float:
        """Return the user's weight for a priority or a tier, or else the guess."""
        value = self.number(key, f"{category.label} has the weight", guess)
        self.made[key] = replace(self.made[key], category=category)
        return value

    def text(self, key: str, label: str, guess: str) -> str:
        """Return the user's text, or else the guess."""
        self.made[key] = Guess(key, label, self._given(key, guess).strip(), is_text=True)
        return self.made[key].value

    def unused(self) -> list[str]:
        """Return the keys of the corrections that no reader used."""
        return [key for key in self._corrections if key not in self._used]

    def _given(self, key: str, guess: str) -> str:
        """Return the user's correction, or else the guess, and mark the key as used."""
        self._used.add(self._scoped_key(key))
        return self._corrections.get(self._scoped_key(key), guess)

    def _scoped_key(self, key: str) -> str:
        """Return the key with the current file's name before it, if such a correction exists."""
        scoped = (f"{name}:{key}" for file in self.files for name in (file, PurePath(file).name))
        return next((each for each in scoped if each in self._corrections), key)
