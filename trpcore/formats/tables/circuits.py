"""From a table's rows to virtual links, with protection as a second link."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from trpcore.edit.names import split
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.services.links import ServiceLink
from trpcore.formats.tables.column_lists import VIRTUAL_LINKS
from trpcore.formats.tables.columns import Block
from trpcore.formats.tables.priorities import numbers_as_weights, tiers_as_weights
from trpcore.formats.tables.records import Record
from trpcore.model.words import listing

_PROTECTED = re.compile(
    r"yes|y|true|x|1|protected|dual.*|diverse|redundant|ring|sncp|msp|aps|.*\b1 ?[+:] ?[1n]\b.*"
)
_UNPROTECTED = re.compile(r"(none?|no|n|false|n/?a|-|un.*|not .*|linear|1 ?\+ ?0|)")
_DENIAL = re.compile(r"(no|not|unprotected|without)\b")
_NO_PATH = re.compile("(?i)no|unprotected|not protected")
_PATH_SEPARATOR = re.compile("[;,|>→]")


def service_links(
    records: Sequence[Record], block: Block, guesses: Guesses, warnings: list[str]
) -> list[ServiceLink]:
    """Return each row's working link, followed by its protection if it has any."""
    records = _with_one_penalty(records, warnings)
    weights = numbers_as_weights(records, block, guesses, warnings)
    tiers = tiers_as_weights(records, block, guesses, warnings)
    links: list[ServiceLink] = []
    unclear: dict[str, None] = {}  # The unknown kinds of protection, each once and in order.
    for record in records:
        number = record.numbers.get("priority")
        priority = tiers.get(record.text["vn"]) if number is None else weights[number]
        links += _links(record, priority, unclear)
    if unclear:
        warnings.append(f'Taken as unprotected: {listing(unclear)}. For protection, write "yes".')
    return links


def _with_one_penalty(records: Sequence[Record], warnings: list[str]) -> list[Record]:
    """Return the records, each with the highest penalty among its customer's rows."""
    penalties = defaultdict(set)
    for record in records:
        if "late_cost" in record.numbers:
            penalties[record.text["vn"]].add(record.numbers["late_cost"])
    if mixed := [vn for vn, each in penalties.items() if len(each) > 1]:
        warnings.append(f"Of a customer's several penalties, the highest counts: {listing(mixed)}.")
    updated = []
    for record in records:
        if costs := penalties.get(record.text["vn"]):
            record = replace(record, numbers={**record.numbers, "late_cost": max(costs)})
        updated.append(record)
    return updated


def _links(
    record: Record, priority: float | None, unclear: dict[str, None]
) -> Iterator[ServiceLink]:
    """Yield a row's working link, and then the link that protects it, if it has one.

    `priority` is the weight of the row's VN, if known. If the row gives no protection path and its
    protection cell is not understood, the cell's text is added to `unclear` as a key, in quotes.
    """
    text, numbers = record.text, record.numbers
    filled = {role: cell for role, cell in record.cells.items() if cell is not None}
    working = ServiceLink(
        record.place,
        text["vn"],
        text["source"],
        text["target"],
        path=split(text.get("path")),
        priority=priority,
        bandwidth=numbers.get("bandwidth"),
        due_hours=numbers.get("due_hours"),
        link_fields=VIRTUAL_LINKS.fields(filled, within="link"),
        vn_fields=VIRTUAL_LINKS.fields(filled, within="network"),
    )
    yield working
    kind, path = text.get("protection", ""), text.get("protection_path", "")
    if _NO_PATH.fullmatch(path):
        path = ""
    if not path and _PATH_SEPARATOR.search(kind) and not _PROTECTED.fullmatch(kind.casefold()):
        path = kind  # A column of paths that is titled "Protection".
    if path:
        yield replace(working, path=split(path), protects=True)
    elif _PROTECTED.fullmatch(kind.casefold()) and not _DENIAL.match(kind.casefold()):
        yield replace(working, path=(), protects=True)
    elif kind != "0" and not _UNPROTECTED.fullmatch(kind.casefold()):
        unclear[f'"{kind}"'] = None
