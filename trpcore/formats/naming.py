"""Names a scenario that is made from network files."""

import re
from collections import Counter
from collections.abc import Iterable
from pathlib import PurePath

from trpcore.model import Network

_PART = "(?:sites|nodes|pops|spans|links|edges|fibres|fibers|cables|network|topology)"
_ONLY_PARTS = re.compile(rf"(?:{_PART}|and|[\W\d_])*", re.IGNORECASE)
_ENDS_IN_PART = re.compile(r"[\W_]+(?:sites|nodes|spans|links|edges)$", re.IGNORECASE)


def scenario_name(file_names: Iterable[str], network: Network) -> str:
    """Return a name for a scenario: "Brittany" for the file "Brittany sites.csv".

    Generic file names such as "sites.csv" are passed over. If all are generic, the name is "Network
    around" and the node with the most links.
    """
    for name in file_names:
        if not _ONLY_PARTS.fullmatch(stem := PurePath(name).stem):
            return _ENDS_IN_PART.sub("", stem)
    ends = Counter(end for link in network.links for end in (link.source, link.target))
    hub = max(network.nodes, key=lambda node: ends[node.id], default=None)
    return f"Network around {hub.label}" if hub else "Empty network"
