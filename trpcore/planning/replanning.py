"""Release 0.1's names for following a plan and re-planning."""

from collections.abc import Callable
from dataclasses import astuple

from trpcore.analysis import dispatch
from trpcore.analysis.dispatch import adopt, keep
from trpcore.analysis.forecast import Forecast
from trpcore.analysis.reach import Plannable
from trpcore.damage.state import DispatchState as Standing
from trpcore.edit.news import cut_links as aftershock
from trpcore.edit.news import cut_links_in as aftershock_in
from trpcore.edit.news import gain_crew, lose_crew, set_estimate
from trpcore.edit.progress import follow, mark_done, mark_open, mark_under_way, set_hour
from trpcore.model import Result, Scenario
from trpcore.text.dispatch import STATUS_QUO as CARRYING_ON
from trpcore.text.dispatch import advice_sentence, change_in_words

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


class CrewChange(dispatch.CrewChange):
    """A `trpcore.analysis.dispatch.CrewChange` that can also put itself into words."""

    @property
    def words(self) -> str:
        """A sentence on how the crew's orders change."""
        return change_in_words(self)


class Proposal(dispatch.Proposal):
    """A `trpcore.analysis.dispatch.Proposal`, with release 0.1's attributes.

    Args:
        standing: What is done, and where the crews are.
        rest: The part of the scenario that can be planned.
        old: The work that is left, in the present order.
        new: The plan that is advised for that work.
        best: The best plan found. By default it is `new`.
    """

    def __init__(
        self,
        standing: Standing,
        rest: Plannable,
        old: Result,
        new: Result,
        best: Result | None = None,
    ) -> None:
        super().__init__(standing, rest, old, new, best or new)

    @property
    def standing(self) -> Standing:
        """What is done, and where the crews are. It is the same as `state`."""
        return self.state

    @property
    def headline(self) -> str:
        """The advice, in words."""
        return advice_sentence(self, Forecast.current(self.state.scenario))

    @property
    def changes(self) -> list[dispatch.CrewChange]:
        """The old and the new orders of each crew."""
        return [CrewChange(*astuple(change)) for change in super().changes]


def replan(scenario: Scenario, solve: Callable[[Scenario], Result]) -> Proposal:
    """Plan the work that is left, and advise a change of orders if one is worth making.

    Args:
        scenario: A scenario whose repairs are being followed.
        solve: A function that plans a scenario, such as `trpcore.solve`.

    Returns:
        The proposal, to pass to `adopt` or `keep`.

    Raises:
        InputError: If the repairs are not being followed.
        NoPlanError: If neither the present orders nor `solve` give a complete plan.
    """
    found = dispatch.replan(scenario, solve)
    return Proposal(found.state, found.rest, found.old, found.new, found.best)
