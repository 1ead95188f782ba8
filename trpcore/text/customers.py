"""Customers with promises or protection: who is cut off, on a single path, or late."""

from typing import NamedTuple

from trpcore.analysis.reach import Plannable
from trpcore.damage.explain import by_priority
from trpcore.damage.protection import on_a_single_path, protected_pairs, shared_risks_sentence
from trpcore.damage.timeline import down_now, downtime_of
from trpcore.model import Result, Scenario
from trpcore.model.words import amount, count, listing

_NAMED = 5
_NOTICEABLE_HOURS = 1e-6


class CustomerState(NamedTuple):
    """A VN that the disaster cuts off or leaves on a single path, and until when."""

    vn: str
    cut_off: bool
    until_hours: float
    due_hours: float | None
    is_back: bool = False
    """It was cut off, and the repairs that are done have brought it back."""

    @property
    def late_hours(self) -> float:
        late = (
            self.until_hours - self.due_hours if self.cut_off and self.due_hours is not None else 0
        )
        return late if late > _NOTICEABLE_HOURS else 0.0


def has_service_terms(scenario: Scenario) -> bool:
    """Return whether any customer has a promised hour or a protection path."""
    vns = scenario.virtual_networks
    return any(vn.due_hours is not None or any(protected_pairs(vn)) for vn in vns)


def customer_states(scenario: Scenario, plan: Result) -> list[CustomerState]:
    """Return those that were or are cut off, then those on a single path now, each by priority."""
    downtime, vns = downtime_of(scenario, plan), by_priority(scenario)
    cut_off, single = downtime.back.vns, on_a_single_path(scenario, downtime.periods[-1].back)
    back = cut_off.keys() - down_now(scenario).vns
    return [
        CustomerState(
            vn.id, hours is cut_off, hours[vn.id], vn.due_hours, hours is cut_off and vn.id in back
        )
        for hours in (cut_off, single)
        for vn in vns
        if vn.id in hours
    ]


def customer_sentences(rest: Plannable, plan: Result, *, tabled: bool = False) -> list[str]:
    """Return what a plan means for promises and protection; nothing if the scenario has neither.

    If `tabled`, `customer_rows` stand beside the sentences, which do not list them again.
    """
    scenario = rest.scenario
    if not has_service_terms(scenario):
        return []
    states, sentences = customer_states(scenario, plan), []
    listed = [] if tabled else states
    waiting = (s for s in listed if s.cut_off and not s.is_back)
    if cut_off := [f"{s.vn} until hour {amount(s.until_hours)}" for s in waiting]:
        sentences.append(f"Cut off: {listing(cut_off, _NAMED)}.")
    if back := [f"{s.vn} since hour {amount(s.until_hours)}" for s in listed if s.is_back]:
        sentences.append(f"Back: {listing(back, _NAMED)}.")
    if rest.vns_down:
        sentences.append(f"Staying down: {listing(rest.vns_down, _NAMED)}.")
    if single := [f"{s.vn} until hour {amount(s.until_hours)}" for s in listed if not s.cut_off]:
        sentences.append(f"On a single path: {listing(single, _NAMED)}.")
    if promised := [each for each in states if each.cut_off and each.due_hours is not None]:
        late = sorted((s for s in promised if s.late_hours), key=lambda s: -s.late_hours)
        names = listing((f"{s.vn} by {amount(s.late_hours)} h" for s in late), _NAMED)
        miss = ("missed its", "missed their")
        miss = miss if all(s.is_back for s in late) else ("misses its", "miss their")
        verdict = f"{count(len(late), *miss)} promised hour: {names}."
        verdict = (
            verdict if late else f"No {'other ' * bool(rest.vns_down)}promised hour is missed."
        )
        sentences.append(f"{verdict} Promises are reported, not optimised.")
    risks = shared_risks_sentence(scenario.network, scenario.virtual_networks)
    return [*sentences, *filter(None, [risks])]


def customer_finding(rest: Plannable, plan: Result) -> str:
    """Return the counts behind `customer_sentences`, in a line."""
    states = customer_states(rest.scenario, plan)
    single, late = sum(not s.cut_off for s in states), sum(bool(s.late_hours) for s in states)
    back = sum(s.is_back for s in states)
    cut_off = count(len(states) - single - back + len(rest.vns_down), "customer")
    parts = [f"{cut_off} still cut off", f"{back:,} back"] if back else [f"{cut_off} cut off"]
    parts += [f"{single:,} on a single path"] * bool(single)
    parts += [f"{late:,} back later than promised"] * bool(late)
    parts += [f"{len(rest.vns_down):,} staying down"] * bool(rest.vns_down)
    return listing(parts)


def customer_rows(scenario: Scenario, plan: Result) -> list[dict[str, str]]:
    when = scenario.presentation.when
    return [
        {
            "Customer": each.vn,
            "State": ("was " * each.is_back + "cut off") if each.cut_off else "on a single path",
            "Until": when(each.until_hours),
            "Promised by": "–" if each.due_hours is None else when(each.due_hours),
            "Late by": f"{amount(each.late_hours)} h" if each.late_hours else "–",
        }
        for each in customer_states(scenario, plan)
    ]
