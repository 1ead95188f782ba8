"""Virtual networks as a table, with one row for each virtual link or protected circuit."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from trpcore.edit.names import Names
from trpcore.formats.network.spellings import one_spelling
from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.parsing.odd_rows import OddRows
from trpcore.formats.parsing.table import Row, Table, title_key
from trpcore.formats.parsing.vocabulary import SERVICE
from trpcore.formats.reading import Reader, Reading
from trpcore.formats.services.links import ServiceLink
from trpcore.formats.services.readings import services_reading
from trpcore.formats.tables.categories import in_force
from trpcore.formats.tables.circuits import service_links
from trpcore.formats.tables.column_lists import LINKS, VIRTUAL_LINKS, VN_TITLES
from trpcore.formats.tables.columns import Block
from trpcore.formats.tables.dated import DatedRecords
from trpcore.formats.tables.durations import with_durations_in_hours
from trpcore.formats.tables.money import currencies_in
from trpcore.formats.tables.records import Record
from trpcore.formats.tables.schemas import VN_TABLE
from trpcore.model import InputError, Network, Scenario
from trpcore.model.words import listing

if TYPE_CHECKING:
    from trpcore.edit import Edit

_CIRCUITS = {"workingpath", *VIRTUAL_LINKS.titles["protection_path"]}
_LENGTHS = set(LINKS.titles["length"])


def _holds_vns(table: Table) -> bool:
    """Return whether the table lists VNs. A table of fibres may name customers, but has lengths."""
    header = VN_TABLE.header(table)
    titles = set(map(title_key, header.row.cells)) if header else set()
    return bool(titles & set(VN_TITLES) or (titles and not titles & _LENGTHS) or titles & _CIRCUITS)


def _read(documents: Sequence[Document], guesses: Guesses) -> Reading:
    """Read a table of virtual links as virtual networks, with their SLAs, to add to a scenario."""
    warnings: list[str] = []
    block = _filled_down(VN_TABLE.block(documents[0].tables, guesses, warnings), guesses, warnings)
    block, odd_rows = in_force(block, SERVICE, guesses, warnings), OddRows.chosen(guesses)
    records = VN_TABLE.records(block, warnings, lambda _: (), odd_rows)
    records = with_durations_in_hours(records, block, VIRTUAL_LINKS, guesses, warnings)
    spelling = one_spelling((record.text["vn"] for record in records), guesses, warnings)
    records = [replace(r, text={**r.text, "vn": spelling[r.text["vn"]]}) for r in records]
    links = service_links(records, block, guesses, warnings)
    if "circuitid" in map(title_key, block.titles) and block.title("vn") != "circuitid":
        rows = Counter(record.text["vn"] for record in records)
        if several := [vn for vn, circuits in rows.items() if circuits > 1]:
            warnings.append(
                "A customer's circuits make one VN, which is back when all its sites are: "
                f"{listing(several)}. For a VN a circuit, choose the circuit's id as the customer."
            )
    dated = DatedRecords(VIRTUAL_LINKS, records, guesses, documents[0].name)
    currency = _currency(block, records)
    reading = services_reading("csv", links, warnings)

    def apply(scenario: Scenario) -> "Edit":
        from trpcore.edit import Edit  # Planning is slow to import.
        from trpcore.formats.services.fitting import add_services, with_known_ends

        timed, notes = dated.in_hours(scenario)
        due = {record.place: record.numbers.get("due_hours") for record in timed}
        with_slas = [replace(link, due_hours=due[link.place]) for link in links]
        known, left_out = with_known_ends(scenario.network, with_slas, odd_rows)
        changed, said = add_services(scenario, _with_paths_split(known, scenario.network))
        notes += left_out
        if idle := [v.id for v in changed.virtual_networks if v.late_cost and v.due_hours is None]:
            notes.append(f"A penalty without an SLA is never due: {listing(idle)}.")
        if currency:
            changed = _in_currency(changed, currency, notes)
        return Edit(changed, (*said, *notes))

    return replace(reading, apply=apply, needs_start=dated.needs_start)


def _currency(block: Block, records: Sequence[Record]) -> str | None:
    """Return the currency that the title of the penalties names, or else their cells."""
    cells = [record.text["late_cost"] for record in records if "late_cost" in record.text]
    if len(in_cells := currencies_in(cells)) > 1:
        raise InputError(f"the penalties are in {listing(in_cells)}. Give them in one currency.")
    named = [*currencies_in([block.label("late_cost")]), *in_cells]
    return named[0] if named and cells else None


def _in_currency(scenario: Scenario, currency: str, notes: list[str]) -> Scenario:
    """Return the scenario with its currency set to `currency`, and add a note of the change.

    A scenario that already has a cost in another currency is returned as it is, with a note that
    nothing was converted.
    """
    shown = scenario.presentation
    if shown.currency == currency:
        return scenario
    if shown.cost_per_vn_hour is not None:
        notes.append(
            f"The penalties are in {currency}, but the scenario's costs are in {shown.currency}. "
            "Nothing is converted."
        )
        return scenario
    notes.append(f"Money is now counted in {currency}.")
    return scenario.replace(presentation=shown.replace(currency=currency))


def _filled_down(block: Block, guesses: Guesses, warnings: list[str]) -> Block:
    """Return the block with each empty VN cell filled from above, as a merged cell means."""
    column, rows, filled = block.columns["vn"], list(block.rows), []
    for i, row in enumerate(rows[1:], 1):
        is_link = all(row.cell(block.columns[end]) for end in ("source", "target"))
        if is_link and not row.cell(column) and rows[i - 1].cell(column):
            cells = [*row.cells, *[""] * (column - len(row.cells))]
            rows[i] = Row(
                row.number, (*cells[:column], rows[i - 1].cells[column], *cells[column + 1 :])
            )
            filled.append(f"row {row.number}")
    if not (filled and guesses.yes("fill_down", "A row with no VN belongs to the one above", True)):
        return block
    warnings.append(f"Taken as part of the VN above, as they name none: {listing(filled)}.")
    return replace(block, rows=rows)


def _with_paths_split(links: Sequence[ServiceLink], network: Network) -> list[ServiceLink]:
    """Return the links with a path such as "A > B" split into the network's links or nodes."""
    nodes, spans = Names.of_nodes(network), Names("link", dict.fromkeys(network.link))

    def fitted(link: ServiceLink) -> ServiceLink:
        ways = [list(link.path)]
        if len(link.path) == 1:
            marks = (r"-?>|→|–| - ", r"\s", "-")
            ways += [[s.strip() for s in re.split(m, link.path[0]) if s.strip()] for m in marks]
        for steps in ways:
            if all(step in network.link for step in steps) or all(map(nodes.matches, steps)):
                return replace(link, path=steps)
        for steps in ways:
            if all(len(spans.matches(step)) == 1 for step in steps):
                return replace(link, path=list(map(spans.find, steps)))
        return link

    return [fitted(link) for link in links]


READER = Reader(
    "services",
    'a table of virtual links with the columns "vn", "from" and "to"',
    lambda document: any(map(_holds_vns, document.tables)),
    _read,
    rank=82,
    fit=lambda document, guesses: VN_TABLE.fit(document.tables, guesses),
)
