"""Fields that correct a reader's guesses about an uploaded file, and remember the corrections."""

import hashlib
import re
import secrets
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from html import escape
from typing import Any, Literal

import streamlit as st

from trpcore.edit.names import joined, split
from trpcore.formats import File, Guesses, read
from trpcore.formats.parsing.guesses import Category, Excerpt, Guess
from trpcore.formats.tables.columns import NO_COLUMN
from trpcore.model import TrpError
from trpcore.model.words import count, isolated
from trpcore.store.mappings import ColumnMappings
from trpcore.store.repository import ScenarioRepository
from trpcore.ui.reruns import entered
from trpcore.ui.text import say

# These corrections are not saved: the next file may be written another way, or have other faults.
_NOT_REMEMBERED = {"encoding", "file", "decimal_mark", "odd_rows", "all_failed"}
_CHOOSE_A_COLUMN = re.compile(r"Choose it among .*? \(--set \S+=TITLE\)")
_UNUSED = ""
_COLUMNS_SHOWN = 100
_ROWS_SHOWN = 4
_COLUMN_PX = 150
_TWO_TABLES_PX = 360


class Corrections:
    """The user's corrections to the guesses about one upload.

    They start from those that were saved for the last table with the same header.
    `kind` is what to read the files as if there is a choice, such as "failures".
    """

    def __init__(
        self, files: Sequence[File], kind: str | None, repository: ScenarioRepository
    ) -> None:
        self._mappings = ColumnMappings(repository.store, repository.owner)
        self._header = _header_digest(files, kind)
        self.values = self._mappings.get(self._header) if self._header else {}
        self._remembered = bool(self.values)
        # The guesses that any warning has named. Their fields stay first once they are corrected.
        self._doubted: set[str] = set()
        self.key = secrets.token_hex(4)  # Tells this upload's widgets from those of any other.

    def guesses(self) -> Guesses:
        """Return fresh `Guesses` for a reader, which hold the corrections made so far."""
        return Guesses(self.values)

    def remember(self) -> None:
        """Save the corrections for the next file that has the same header."""
        if self._header and (self.values or self._remembered):
            kept = {key: value for key, value in self.values.items() if key not in _NOT_REMEMBERED}
            self._mappings.save(self._header, kept)

    def drop_stale(self, guesses: Guesses) -> bool:
        """Drop a correction that is no longer a valid choice, and return whether there was one.

        This happens when, for example, a column was chosen and then another sheet.
        """
        for key, value in self.values.items():
            guess = guesses.made.get(key)
            if guess and guess.choices and value != guess.value and value not in guess.choices:
                del self.values[key]
                return True
        return False

    def show_columns(self, guesses: Guesses) -> None:
        """Show the top of each table, with a menu above each column for what it holds."""
        if self._remembered:
            say("The choices are those that you made for the last file with this header.", "small")
        height: Literal["content"] | int = (
            _TWO_TABLES_PX if len(guesses.excerpts) > 2 else "content"
        )
        with st.container(height=height, border=False):
            for table, excerpt in enumerate(guesses.excerpts):
                key = f"trp-columns-{table}"
                with st.container(key=key, horizontal=True, wrap=False, gap="xxsmall"):
                    for column in range(min(len(excerpt.labels), _COLUMNS_SHOWN)):
                        self._show_column(excerpt, table, column)

    def show_fields(self, guesses: Guesses, doubts: str) -> None:
        """Show the values of each column of categories, and then a field for each other guess.

        `doubts` are the warnings or the error. The guesses that they name come first.
        """
        self._doubted |= {key for key in guesses.made if f'guess "{key}"' in doubts}
        mapped = {key for excerpt in guesses.excerpts for key in excerpt.choices}
        categories: dict[str, list[tuple[Guess, Category]]] = defaultdict(list)
        others = []
        for guess in guesses.made.values():
            if guess.category:
                categories[guess.category.column].append((guess, guess.category))
            elif guess.key not in mapped:
                others.append(guess)
        with st.container(key="trp-categories", gap="xxsmall"):
            for title, values in categories.items():
                first_guess, _ = values[0]
                is_status = bool(first_guess.choices)
                say(f"{title}: {'what each value means' if is_status else 'the weights'}", "title")
                for guess, category in values:
                    self._show_category(guess, category)
        if others:
            expander = st.expander("Correct what was guessed", expanded=bool(doubts or self.values))
            with expander, st.container(gap="xsmall"):
                for guess in sorted(others, key=lambda each: each.key not in self._doubted):
                    say(guess.label, "small")  # It may hold a sheet's name, so it is no Markdown.
                    self._show_field(guess)

    def _show_column(self, excerpt: Excerpt, table: int, column: int) -> None:
        """Show one column's first cells under the menu that says what it holds.

        `table` is the excerpt's index among the upload's tables, and `column` an index within it.
        """
        label = excerpt.labels[column]
        chosen = excerpt.roles.get(column, _UNUSED)
        names = {_UNUSED: "Not used", **excerpt.choices}
        key = f"column {self.key} {table} {column} {chosen}"

        def correct() -> None:
            if chosen != _UNUSED:
                self.values[chosen] = NO_COLUMN
            if (new := entered(key, chosen)) != _UNUSED:
                self.values[new] = label

        with st.container(width=_COLUMN_PX, gap="xxsmall"):
            st.selectbox(
                f"What column {column + 1} holds",
                list(names),
                list(names).index(chosen),
                names.__getitem__,
                key=key,
                on_change=correct,
                label_visibility="collapsed",
            )
            cells = [label, *(row[column] for row in excerpt.rows[:_ROWS_SHOWN])]
            lines = "".join(f"<div>{escape(isolated(cell[:80]))}</div>" for cell in cells)
            look = "trp-cells trp-unused" if chosen == _UNUSED else "trp-cells"
            st.html(f'<div class="{look}">{lines}</div>')

    def _show_category(self, guess: Guess, category: Category) -> None:
        """Show one value of a column of categories, with the field for its meaning or weight."""
        is_unknown = not category.known and guess.key not in self.values
        words = f"{category.value[:60]} · {count(category.rows, 'row')}"
        with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
            say(f"{words} · not known" if is_unknown else words, "title" if is_unknown else "text")
            with st.container(width=_COLUMN_PX):
                self._show_field(guess)

    def _show_field(self, guess: Guess) -> None:
        """Show the widget that suits a guess: a list, a menu, a text or a number."""
        # The value is part of the key, so a guess that another correction changes shows anew.
        key = f"guess {self.key} {guess.key} {guess.value}"

        def correct() -> None:
            value = entered(key)
            self.values[guess.key] = (joined(value) or "") if guess.several else str(value)

        shared: dict[str, Any] = {"key": key, "on_change": correct, "label_visibility": "collapsed"}
        if guess.several:
            chosen = [each for each in guess.choices if each.strip() in split(guess.value)]
            st.multiselect(guess.label, list(guess.choices), chosen, **shared)
        elif guess.choices:
            options = list(guess.choices)
            index = options.index(guess.value) if guess.value in options else 0
            st.selectbox(guess.label, options, index, guess.choices.__getitem__, **shared)
        elif guess.is_text:
            st.text_input(guess.label, guess.value, **shared)
        else:
            st.number_input(guess.label, 0.0, value=float(guess.value), format="%g", **shared)


def _header_digest(files: Sequence[File], kind: str | None) -> str | None:
    """Return a hash of the files' column titles, or None if they have no titles."""
    guesses = Guesses()
    with suppress(TrpError):
        read(files, guesses, kind)
    titles = sorted(list(each.labels) for each in guesses.excerpts)
    if all(label.startswith("column ") for labels in titles for label in labels):
        return None
    return hashlib.sha256(repr(titles).encode()).hexdigest()


def in_page_words(message: str, guesses: Guesses) -> str:
    """Reword a file reader's message to name the preview's fields, not command-line options."""
    message = _CHOOSE_A_COLUMN.sub("Choose it in the menu above its column", message)
    message = re.sub(r" \(--set [^()]*\)", "", message)
    for key, guess in guesses.made.items():
        message = message.replace(f'guess "{key}"', f'field "{guess.label}"')
        message = message.replace(f'{key}: "', f'{guess.label}: "')
    return message
