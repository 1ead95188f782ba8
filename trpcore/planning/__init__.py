"""Edits of a scenario. Each is a pure function that keeps it whole and says what it did."""

from trpcore.planning.crews import new_scenario, random_travel, set_crews, set_transport
from trpcore.planning.disaster import set_broken_links, set_broken_nodes, set_failures, set_zones
from trpcore.planning.edit import Edit, revise
from trpcore.planning.paper import PAPER_DISASTERS, paper_network
from trpcore.planning.routing import Router
from trpcore.planning.vns import VnRecipe, generate_vns

__all__ = [
    "PAPER_DISASTERS",
    "Edit",
    "Router",
    "VnRecipe",
    "generate_vns",
    "new_scenario",
    "paper_network",
    "random_travel",
    "revise",
    "set_broken_links",
    "set_broken_nodes",
    "set_crews",
    "set_failures",
    "set_transport",
    "set_zones",
]
