"""The interface of a reader, and the result that it returns."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.guesses import Guess, Guesses
from trpcore.model import InputError, Network, Scenario

if TYPE_CHECKING:
    from trpcore.edit import Edit

NO_GROUND = (
    "the map has only points and lines, which have no footprint. If it is a storm's track, give "
    "its wind radii or its wind swath. Otherwise give the hazard as polygons, or draw a zone."
)


@dataclass(frozen=True)
class Reading:
    """What a file held.

    Attributes:
        kind: What it is, such as "network", "scenario", "services", "failures" or "hazard".
        format: The key of the file's format, such as "graphml".
        warnings: A sentence on each thing that was dropped, merged or guessed.
        network: The network, if the file holds one.
        scenario: The scenario, if it is a scenario file.
        nodes_without_coordinates: How many nodes the file gave no position.
        counts: The numbers of whatever else it holds, such as {"failures": 12}.
        apply: Takes a scenario and returns an `Edit` that adds those contents. It raises
            `InputError` if they do not fit the scenario.
        guesses: The guesses that were made, each of which `Guesses` can correct.
        prepare: If `apply` needs the failures, this adds beforehand what those may refer to.
        needs_start: A date or a time of day in the file, if `apply` needs the scenario's start to
            read it.
    """

    kind: str
    format: str
    warnings: tuple[str, ...] = ()
    network: Network | None = None
    scenario: Scenario | None = None
    nodes_without_coordinates: int = 0
    counts: Mapping[str, int] = field(default_factory=dict)
    apply: "Callable[[Scenario], Edit] | None" = None
    guesses: tuple[Guess, ...] = ()
    prepare: "Callable[[Scenario], Edit] | None" = None
    needs_start: str | None = None

    def as_new_failures(self, scenario: Scenario) -> "Edit":
        """Add the failures of a ticket table or a hazard map to a scenario under repair.

        A hazard adds all that it breaks, whatever was broken or repaired before it. A file of any
        other kind raises `InputError`.
        """
        from trpcore.edit.news import strike_hazard  # Editing is slow to import.

        if self.apply is None or self.kind not in ("hazard", "failures"):
            if self.format == "route_map":
                raise InputError(NO_GROUND)
            raise InputError(f"the file holds {self.kind}. Give a ticket table or a hazard map.")
        if self.kind == "hazard":
            return strike_hazard(scenario, self.apply)
        return self.apply(scenario)

    def to_dict(self) -> dict[str, Any]:
        """Return the summary that `trp inspect` prints."""
        summary: dict[str, Any] = {"kind": self.kind, "format": self.format}
        if self.network is not None:
            summary |= {
                "nodes": len(self.network.nodes),
                "links": len(self.network.links),
                "nodes_without_coordinates": self.nodes_without_coordinates,
                "coordinates": self.network.coordinates,
                "schematic": bool(self.network.schematic),
            }
        if self.scenario is not None:
            summary |= {
                "name": self.scenario.name,
                "virtual_networks": len(self.scenario.virtual_networks),
                "failures": len(self.scenario.failures),
                "crews": len(self.scenario.crews),
            }
        guesses = {guess.key: guess.value for guess in self.guesses}
        return summary | dict(self.counts) | {"guesses": guesses, "warnings": list(self.warnings)}


@dataclass(frozen=True)
class Reader:
    """The reader of one format. `read` gets up to `max_files` documents that it `recognises`."""

    kind: str
    description: str
    recognises: Callable[[Document], bool]
    read: Callable[[Sequence[Document], Guesses], Reading]
    max_files: int = 1
    rank: int = 0
    """Of the readers that recognise a file, the lowest rank reads it. Catch-alls rank high."""
    fit: Callable[[Document, Guesses], int | None] | None = None
    """Counts the signs that a table is of this reader's kind, or returns None if it is no table.
    Only readers that accept any table, once the user has mapped its columns, have it."""
    takes_tables: bool = False
    """Whether `read` may also get tables of its kind, along with the files that it recognises."""
