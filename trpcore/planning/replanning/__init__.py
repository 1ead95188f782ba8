"""Following a plan, taking in news, and planning what is left from where the crews are."""

from trpcore.planning.replanning.news import (
    aftershock,
    aftershock_in,
    gain_crew,
    lose_crew,
    set_estimate,
)
from trpcore.planning.replanning.progress import (
    follow,
    mark_done,
    mark_open,
    mark_under_way,
    set_hour,
)
from trpcore.planning.replanning.proposal import (
    CARRYING_ON,
    CrewChange,
    Proposal,
    adopt,
    keep,
    replan,
)
from trpcore.planning.replanning.standing import Standing

__all__ = [
    "CARRYING_ON",
    "CrewChange",
    "Proposal",
    "Standing",
    "adopt",
    "aftershock",
    "aftershock_in",
    "follow",
    "gain_crew",
    "keep",
    "lose_crew",
    "mark_done",
    "mark_open",
    "mark_under_way",
    "replan",
    "set_estimate",
    "set_hour",
]
