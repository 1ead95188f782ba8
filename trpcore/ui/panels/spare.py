"""The "Spare capacity" tab of the What-if page."""

from trpcore.ui.comparison import Comparison
from trpcore.ui.text import say
from trpcore.ui.workspace import Workspace


def spare_capacity(workspace: Workspace, comparison: Comparison) -> None:
    say("Re-route failed virtual links over the links that survive.")
