"""Numbers and lists as they read in a sentence."""

import difflib
import re
from collections.abc import Iterable, Mapping, Sized

_RTL = "\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\U00010800-\U00010fff\U0001e800-\U0001efff"
_RTL_NAME = re.compile(f"(\u2068.*?\u2069)|[{_RTL}](?:[{_RTL}0-9 '\"./\u200c\u200d-]*[{_RTL}])?")


def count(number: int, noun: str, plural: str | None = None) -> str:
    """Return a number with its noun: `count(2, "link")` is "2 links"."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def tally(parts: Mapping[str, Sized]) -> str:
    """Return the sizes of several lists by their nouns, as in "50 nodes, 1 crew"."""
    return ", ".join(count(len(entries), noun) for noun, entries in parts.items())


def listing(names: Iterable[str], most: int = 8) -> str:
    """Return names as "a, b and c". Those beyond the first `most` are only counted."""
    shown = list(names)
    if len(shown) > most:
        shown[most:] = [f"{len(shown) - most:,} more"]
    if not shown:
        return ""
    *others, last = shown
    return " and ".join(part for part in (", ".join(others), last) if part)


def isolated(words: str) -> str:
    """Return words in which each right-to-left name stands between Unicode's isolates.

    Without them, a number that follows such a name is shown on the name's left.
    """
    return _RTL_NAME.sub(lambda found: found[1] or f"\u2068{found[0]}\u2069", words)


def isolated_name(name: str) -> str:
    """Return the name between Unicode's isolates if it has right-to-left letters, else unchanged.

    Unlike `isolated`, this wraps all of the name, so digits at its end stay with it.
    """
    return f"\u2068{name}\u2069" if _RTL_NAME.search(name) else name


def capital(words: str) -> str:
    """Return words with a capital first letter. Unlike `str.capitalize`, it lowers no other."""
    return words[:1].upper() + words[1:]


def amount(value: float) -> str:
    """Return a number as text with the digits worth reading: "0.012", "1,234.5" or "12,346"."""
    if 0 < abs(value) < 0.1 or abs(value) >= 1e15:
        return f"{value:.2g}"
    return f"{value:,.1f}" if abs(value) < 10_000 else f"{value:,.0f}"


def suggestion(name: str, known: Iterable[str]) -> str:
    """Return ' Did you mean "x"?' for the nearest known name, or "" if none is near."""
    by_folded = {each.casefold(): each for each in known}
    near = difflib.get_close_matches(name.casefold(), by_folded, n=1, cutoff=0.55)
    return f' Did you mean "{by_folded[near[0]]}"?' if near else ""


def hours_and_minutes(hours: float) -> str:
    """Return a duration as in "30 h 15 min" or "6 h"."""
    whole, minutes = divmod(round(60 * hours), 60)
    return f"{whole:,} h {minutes} min" if minutes else f"{whole:,} h"


def rough_duration(hours: float) -> str:
    """Return a duration as a person would round it: "40 minutes", "7 hours" or "5 days"."""
    if hours < 1.5:
        return count(round(60 * hours), "minute")
    if hours < 72:
        return count(round(hours), "hour")
    return count(round(hours / 24), "day")


def rounded(value: float) -> str:
    """Return an estimate as a person would say it: "8.4", "210,000" or "1.3 million"."""
    value = float(f"{value:.2g}")
    for size, word in ((1e9, "billion"), (1e6, "million")):
        if abs(value) >= size:
            return f"{value / size:,g} {word}"
    return f"{value:,g}"
