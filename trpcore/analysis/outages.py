"""Who is cut off under a plan and for how long: towns, customer networks, and their SLAs."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from trpcore.damage.timeline import hours_until
from trpcore.model.rounding import is_noticeable

_ROUNDING_HOURS = 1e-6


def is_late(back_hours: float, due_hours: float | None) -> bool:
    """Return whether a VN that is back at this hour misses its SLA, if it has one."""
    return due_hours is not None and back_hours > due_hours + _ROUNDING_HOURS


@dataclass(frozen=True)
class Outage:
    """A town or a customer network that is cut off at some time of the event.

    Attributes:
        id: The id of the node or of the VN.
        size: A town's subscribers, or 1 for a VN.
        back_hours: When it is back for good. Infinity if it stays down.
        wait_hours: For how long it is cut off in all, so far and to come.
        is_down: Whether it is cut off at the present hour.
        due_hours: The hour by which its SLA says that it must be back, if it has one.
    """

    id: str
    size: float
    back_hours: float
    wait_hours: float
    is_down: bool
    due_hours: float | None = None

    @property
    def stays_down(self) -> bool:
        return math.isinf(self.back_hours)

    @property
    def late_hours(self) -> float:
        """By how much it misses its SLA: 0 if it does not, and infinity if it stays down."""
        if self.due_hours is None or not is_late(self.back_hours, self.due_hours):
            return 0.0
        return self.back_hours - self.due_hours


class RankedOutages(Mapping[str, Outage]):
    """The outages of towns, or of customer networks, by id and the most important first."""

    def __init__(self, outages: list[Outage]) -> None:
        self._by_id = {outage.id: outage for outage in outages}

    def __getitem__(self, id_: str) -> Outage:
        return self._by_id[id_]

    def __iter__(self) -> Iterator[str]:
        return iter(self._by_id)

    def __len__(self) -> int:
        return len(self._by_id)

    def where(self, test: Callable[[Outage], object]) -> "RankedOutages":
        """Return the outages that pass the test, in the same order."""
        return RankedOutages([outage for outage in self.values() if test(outage)])

    @cached_property
    def restorable(self) -> "RankedOutages":
        """The outages that have ended, or that the plan ends."""
        return self.where(lambda outage: not outage.stays_down)

    @cached_property
    def staying_down(self) -> "RankedOutages":
        return self.where(lambda outage: outage.stays_down)

    @cached_property
    def down_now(self) -> "RankedOutages":
        return self.where(lambda outage: outage.is_down)

    def yet_to_fail(self, now_hours: float) -> "RankedOutages":
        """Return those that work now and are cut off later, as when batteries run out."""
        return self.where(lambda outage: not outage.is_down and outage.back_hours > now_hours)

    @cached_property
    def late(self) -> "RankedOutages":
        """The outages that miss their SLA, the latest first."""
        late = (outage for outage in self.values() if outage.late_hours)
        return RankedOutages(sorted(late, key=lambda outage: -outage.late_hours))

    @property
    def size(self) -> float:
        """How many subscribers, or how many VNs, these are."""
        return sum(outage.size for outage in self.values())

    @property
    def total_wait_hours(self) -> float:
        """The hours cut off, summed over all subscribers or VNs."""
        return sum(outage.size * outage.wait_hours for outage in self.values())

    @property
    def mean_wait_hours(self) -> float:
        """The wait of the average subscriber or VN, or 0 if none is cut off."""
        return self.total_wait_hours / self.size if self else 0.0

    @property
    def longest_wait_hours(self) -> float:
        return max((outage.wait_hours for outage in self.values()), default=0.0)

    def back_hours(self, id_: str) -> float:
        """Return when a town or VN is back. One that is never cut off is back at hour 0."""
        return self[id_].back_hours if id_ in self else 0.0

    def hours_until(self, share: float) -> float:
        """Return when this share of the subscribers or VNs is back, or 0 if none is cut off."""
        outages = self.values()
        return hours_until(share, [o.back_hours for o in outages], [o.size for o in outages])

    def sooner_than(self, other: "RankedOutages") -> dict[str, float]:
        """Return how many hours less each town or VN waits than in `other`, the most first.

        A longer wait is negative. Differences that nobody would notice are left out.
        """
        sooner = {}
        for id_ in dict.fromkeys([*self, *other]):
            ours = self[id_].wait_hours if id_ in self else 0.0
            theirs = other[id_].wait_hours if id_ in other else 0.0
            if is_noticeable(ours, theirs):
                sooner[id_] = theirs - ours
        return dict(sorted(sooner.items(), key=lambda gain: -gain[1]))
