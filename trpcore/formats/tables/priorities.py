"""The weight of each customer, from a column of numbers, ranks or tiers."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise

from trpcore.formats.parsing.guesses import Category, Guesses
from trpcore.formats.parsing.vocabulary import TIERS, is_among, words_of, yes_or_no
from trpcore.formats.tables.categories import MAX_VALUES, counted, unknown_warning, value_key
from trpcore.formats.tables.columns import Block
from trpcore.formats.tables.records import Record
from trpcore.model.words import listing

_ORDERS = {"weights": "the highest number", "ranks": "the lowest number"}
_RANK = re.compile(r"(?:[^\W\d_]+\W*)?0?(\d)(?:\.0)?(?:\s*[^\w\s.,].*|\.?\s*[^\W\d].*)?")
_LETTER = re.compile(r"(?i)(?:(?:class|tier|cat|category|prio|priority)\W+)?([a-e])(?:\W.*)?")
_WEIGHT_OF_RANK = {0: 20.0, 1: 10.0, 2: 3.0}
_WEIGHT_OF_ANSWER = {True: 10.0, False: 1.0}


def numbers_as_weights(
    records: Sequence[Record], block: Block, guesses: Guesses, warnings: list[str]
) -> dict[float, float]:
    """Return the weight for each plain number under "priority".

    By default a number is its own weight. The user may say that the numbers are ranks, so that the
    lowest weighs most, and may set the weight of each number.
    """
    customers: dict[float, list[str]] = defaultdict(list)
    for record in records:
        if "priority" in record.numbers:
            customers[record.numbers["priority"]].append(record.text["vn"])
    weights = {number: number for number in sorted(customers)}
    if len(weights) < 2:
        return weights
    low, high = min(weights), max(weights)
    least, most = f"{customers[low][0]} ({low:g})", f"{customers[high][0]} ({high:g})"
    if guesses.choice("priority_order", "The top priority is", "weights", _ORDERS) == "ranks":
        weights = {number: high - number + 1 for number in weights}
        warnings.append(f"A lower priority number counts for more: {least} outweighs {most}.")
    elif not guesses.is_corrected("priority_order"):
        warnings.append(
            f"A higher priority number counts for more: {most} outweighs {least}. "
            f'If {low:g} is the most urgent, correct the guess "priority_order" '
            "(--set priority_order=ranks)."
        )
    if len(weights) > MAX_VALUES:
        return weights
    title = block.label("priority") or "Priority"
    for number, rows in sorted(customers.items()):
        category = Category(title, f"{number:g}", len(rows), known=True)
        weights[number] = guesses.weight(f"priority_{number:g}", category, weights[number])
    return weights


def tiers_as_weights(
    records: Sequence[Record], block: Block, guesses: Guesses, warnings: list[str]
) -> dict[str, float]:
    """Return the weight of each customer with a tier, such as Gold: the highest among its rows."""
    numbered = {record.text["vn"] for record in records if "priority" in record.numbers}
    rows = [(r.text["vn"], r.text.get("priority") or r.text.get("tier")) for r in records]
    worded = [(vn, name) for vn, name in rows if name and vn not in numbered]
    values = counted(name for _, name in worded)
    if len(values) > MAX_VALUES:
        warnings.append(f"The tiers were left out, as there are {len(values):,} different ones.")
        return {}
    is_priority = any("priority" in r.text and "priority" not in r.numbers for r in records)
    title = block.label("priority" if is_priority else "tier") or "Tier"
    known = _usual_weights({key: value.text for key, value in values.items()})
    weights, unknown = {}, {}
    for key in sorted(values, key=lambda key: -known.get(key, 0)):
        name, value = f"priority_{key}", values[key]
        category = Category(title, value.text, value.rows, key in known)
        weights[key] = guesses.weight(name, category, known.get(key, 1))
        if key not in known and not guesses.is_corrected(name):
            unknown[name] = value
    if recognised := [key for key in weights if f"priority_{key}" not in unknown]:
        taken = listing(
            (f"{values[key].text} as {weights[key]:g}" for key in recognised), MAX_VALUES
        )
        warnings.append(f"Tiers were taken as priorities: {taken}.")
    if unknown:
        warnings.append(unknown_warning(title, unknown, "priority 1"))
    own = defaultdict(set)
    for vn, name in worded:
        own[vn].add(weights.get(value_key(name), 1))
    if mixed := [vn for vn, each in own.items() if len(each) > 1]:
        warnings.append(f"Of a customer's several tiers, the highest was taken: {listing(mixed)}.")
    return {vn: max(each) for vn, each in own.items()}


def _usual_weights(tiers: Mapping[str, str]) -> dict[str, float]:
    """Return the weights of those tiers that are known, by their words or by their ranks.

    In "1 - Critical" and the like, the ranks decide, since they order every tier. The words show
    which way the ranks count.
    """
    worded = {key: weight for key, text in tiers.items() if (weight := _word_weight(text))}
    ranks = {key: rank for key, text in tiers.items() if (rank := _rank(text)) is not None}
    both = sorted((ranks[key], worded[key]) for key in ranks.keys() & worded.keys())
    if len({weight for _, weight in both}) == len(ranks):
        return worded
    if both and both[0][1] < both[-1][1]:
        ranks = {key: max(ranks.values()) + 1 - rank for key, rank in ranks.items()}
    return worded | {key: _WEIGHT_OF_RANK.get(n, 0.5 ** (n - 3)) for key, n in ranks.items()}


def _word_weight(text: str) -> float | None:
    """Return the weight of a tier's words, such as "Gold" or "Very high", or else None."""
    if not text[0].isdigit() and (answer := yes_or_no(text)) is not None:
        return _WEIGHT_OF_ANSWER[answer]
    words = words_of(text)
    if words and words[0].casefold() in ("not", "non"):
        return 1
    pairs = map("".join, pairwise(words))
    singles = (word for word in words if word != "or")  # Alone, or as "Or", it is French for gold.
    for phrase in ("".join(words), *pairs, *singles):
        for weight, known in TIERS.items():
            if is_among(phrase, known):
                return weight
    return None


def _rank(text: str) -> int | None:
    """Return the rank in "P1", "Tier 2", "3 - Medium" or "Class B" (which is 2), or else None."""
    if digit := _RANK.fullmatch(text):
        return int(digit[1])
    if letter := _LETTER.fullmatch(text):
        return "abcde".index(letter[1].casefold()) + 1
    return None
