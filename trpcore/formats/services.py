"""Virtual networks as files state them, to be fitted onto the open scenario's network."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class ServiceLink:
    """One virtual link. Nodes may be given by id or by name; `place` is for messages.

    The route is `path` (link ids), or else leads through `via` (nodes, in order) by the shortest
    ways between them.
    """

    place: str
    vn: str
    source: str
    target: str
    path: Sequence[str] = ()
    via: Sequence[str] = ()
    priority: float | None = None
    bandwidth: float | None = None
