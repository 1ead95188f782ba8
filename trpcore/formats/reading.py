"""What a reader is, and what it hands back."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from trpcore.formats.document import Document
from trpcore.model import Network, Scenario


@dataclass(frozen=True)
class Reading:
    """What a file held. Whatever was dropped, merged or guessed has a line in `warnings`."""

    kind: str
    format: str
    warnings: tuple[str, ...] = ()
    network: Network | None = None
    scenario: Scenario | None = None
    nodes_without_coordinates: int = 0

    def to_dict(self) -> dict[str, Any]:
        """The summary that `trp inspect` prints."""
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
        return summary | {"warnings": list(self.warnings)}


@dataclass(frozen=True)
class Reader:
    """One format. `read` gets up to `most_files` documents, all of which it `recognises`."""

    description: str
    recognises: Callable[[Document], bool]
    read: Callable[[Sequence[Document]], Reading]
    most_files: int = 1
