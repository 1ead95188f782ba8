"""What lists show for nodes, links and the like.

Streamlit tells a list's entries apart by their words. Of two towns called Jasper it would take the
last, whichever was meant, and so move a depot that nobody touched.
"""

from collections import Counter
from collections.abc import Mapping

from trpcore.model import Network


def distinct(labels: Mapping[str, str]) -> dict[str, str]:
    """Return the labels by id, with the id added to any label that several ids share."""
    shown = dict(labels)
    while shared := {label for label, uses in Counter(shown.values()).items() if uses > 1}:
        shown = {key: f"{text} ({key})" if text in shared else text for key, text in shown.items()}
    return shown


def node_names(network: Network) -> dict[str, str]:
    """Return each node's label by id, with the id added where labels are alike."""
    return distinct({node.id: node.label for node in network.nodes})


def link_names(network: Network) -> dict[str, str]:
    """Return each link's label by id, with the id added where labels are alike."""
    return distinct({link.id: network.link_label(link) for link in network.links})
