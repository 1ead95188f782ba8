"""Rows that do not fit the network. A few are left out with a warning, and many are an error."""

from collections.abc import Mapping
from dataclasses import dataclass

from trpcore.formats.parsing.guesses import Guesses
from trpcore.model import InputError
from trpcore.model.words import count, listing

_CHOICES = {"few": "left out, if they are few", "skip": "always left out", "refuse": "refused"}
_FEW_SHARE = 0.1
_ROWS_NAMED = 10


@dataclass(frozen=True)
class OddRows:
    """What to do about rows that lack an end or a place, or name one that the network lacks."""

    choice: str

    @classmethod
    def chosen(cls, guesses: Guesses) -> "OddRows":
        """Return the user's choice, or else that of leaving out a few."""
        return cls(guesses.choice("odd_rows", "Rows that do not fit are", "few", _CHOICES))

    def left_out(self, odd: Mapping[str, str], rows: int, source: str | None = None) -> list[str]:
        """Return the warnings that the odd rows are left out. Only the first few give a reason.

        Args:
            odd: What is wrong with each odd row, by its place.
            rows: How many rows the table has, the odd ones included.
            source: The file's name, for the error.

        Raises:
            InputError: Every row is odd, or more are than the choice allows.
        """
        problems = [f"{place}: {problem}" for place, problem in odd.items()]
        if odd and (len(odd) == rows or self.choice == "refuse"):
            raise InputError(problems, source)
        if self.choice == "few" and len(odd) > max(1, _FEW_SHARE * rows):
            way_out = (
                f"Of {count(rows, 'row')}, {len(odd):,} do not fit. To go on without them, "
                'correct the guess "odd_rows" (--set odd_rows=skip).'
            )
            raise InputError([way_out, *problems], source)
        warnings = [f"Left out {problem}" for problem in problems[:_ROWS_NAMED]]
        if more := list(odd)[_ROWS_NAMED:]:
            warnings.append(f"Left out for such reasons too: {listing(more, 100)}.")
        return warnings


def named_row(place: str, name: str | None) -> str:
    """Return a row's place with the id or the customer that it has, as in "row 3 (Mill)"."""
    return f"{place} ({name})" if name else place
