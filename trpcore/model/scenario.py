"""The scenario: every input of a repair plan."""

import hashlib
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from trpcore.geo.geometry import XY
from trpcore.model.arguments import expect
from trpcore.model.base import FrozenModel, NonNegative, since_format_2, since_format_3
from trpcore.model.briefed import Briefed
from trpcore.model.checks import find_problems
from trpcore.model.crews import Crew, Transport
from trpcore.model.disaster import Failure, Zone, ZoneRules
from trpcore.model.dispatch import Dispatch, SavedPlan
from trpcore.model.errors import InputError
from trpcore.model.frozen import FrozenMapping
from trpcore.model.network import Network, VirtualNetwork
from trpcore.model.presentation import Presentation
from trpcore.model.result import Damage, Objective, Plan, Result, rank
from trpcore.model.roads import ROADS_CREDIT, RoadTransport
from trpcore.model.uncertainty import Uncertainty
from trpcore.model.variants import Variant
from trpcore.model.versions import version_needed
from trpcore.model.words import count, tally

FORMAT_VERSION = 3
"""The latest version of the scenario file."""

WEIGHT_OF_FIGURE = {
    "dvn": "dvn",
    "fvl": "fvl",
    "fpl": "fpl",
    "subscriber_hours": "subscribers",
    "late_cost": "late",
}
"""For each field of `Damage` that is part of the total, its field of `Weights`."""

_NOT_SOLVER_INPUTS = {
    "name",
    "description",
    "variants",
    "plan",
    "dispatch",
    "uncertainty",
    "presentation",
    "briefed",
}


class Weights(FrozenModel):
    """How much each figure counts in the total damage, which solvers minimise."""

    dvn: NonNegative = 100
    """The weight of an hour for which a virtual network of priority 1 is cut off."""
    fvl: NonNegative = 10
    """The weight of an hour for which a virtual link of priority 1 has failed."""
    fpl: NonNegative = 1
    """The weight of an hour for which a physical link is down."""
    subscribers: NonNegative = since_format_2(1)
    """The weight of an hour for which one subscriber is cut off."""
    late: NonNegative = since_format_3(1)
    """The weight of one unit of money in SLA penalties."""

    def weigh(
        self,
        dvn: float,
        fvl: float,
        fpl: float,
        vn_hours: float = 0.0,
        subscriber_hours: float = 0.0,
    ) -> Damage:
        """Return a `Damage` with these figures, in its units, and their weighted total."""
        return self.reweigh(Damage(0.0, dvn, fvl, fpl, vn_hours, subscriber_hours))

    def reweigh(self, damage: Damage) -> Damage:
        """Return the same figures, with the total that they have under these weights."""
        total = 0.0
        for field, value in vars(damage).items():
            if weight := WEIGHT_OF_FIGURE.get(field):
                total += getattr(self, weight) * value
        return replace(damage, total=total)


class Scenario(FrozenModel):
    """A network, its customers, a disaster and the crews. Validated once, then immutable.

    Make one with `load`, `read_network`, `from_networkx` or `Scenario.from_dict(data)`, and a
    changed copy with `replace(**fields)`. The fields are the keys of the scenario file; times are
    in hours and lengths in km.

    Raises:
        InputError: With every problem of the data, each with its place and fix.
    """

    format: Literal["trp-scenario"] = "trp-scenario"
    """Marks the file as a scenario."""
    version: Literal[1, 2, 3] = 1
    """The version of the file format. A file is saved in the lowest that can hold it."""
    name: str
    """The scenario's name."""
    description: str | None = None
    """A free-text description."""
    network: Network
    """The physical network."""
    virtual_networks: tuple[VirtualNetwork, ...] = ()
    """The customers' virtual networks (VNs), which run over the physical one."""
    zones: tuple[Zone, ...] = ()
    """The areas that the disaster hit. Edits turn them into failures."""
    zone_rules: ZoneRules = Field(default_factory=ZoneRules)
    """How the zones are turned into failures."""
    failures: tuple[Failure, ...] = ()
    """What is broken. Each failure is a job for a crew."""
    crews: tuple[Crew, ...]
    """The repair crews."""
    transport: FrozenMapping[Transport]
    """The ways of travelling, by the names that the crews give as their `mode`."""
    weights: Weights = Field(default_factory=Weights)
    """How much each figure counts in the total damage."""
    objective: Objective = "weighted"
    """How plans are ranked. "weighted" ranks them by their total damage.

    "strict" ranks them by subscriber-hours, and breaks ties by the hours of cut-off VNs, then of
    failed virtual links, then of physical links.
    """
    variants: tuple[Variant, ...] = ()
    """The options and what-if questions that are kept with the scenario."""
    dispatch: Dispatch | None = None
    """The progress of the repairs, once a plan is being followed."""
    uncertainty: Uncertainty | None = None
    """How far the times may be off. Without it, usual spreads are assumed."""
    presentation: Presentation = Field(default_factory=Presentation)
    """The clock, the prices and the briefing's settings."""
    plan: SavedPlan | None = since_format_2(None)
    """The current plan, until the repairs are followed."""
    briefed: tuple[Briefed, ...] = since_format_3(())
    """The record of the last briefing, preceded by the one with which it was compared."""

    @model_validator(mode="before")
    @classmethod
    def _refuse_later_versions(cls, data: object) -> object:
        version = data.get("version") if isinstance(data, Mapping) else None
        if isinstance(version, int | float) and version > FORMAT_VERSION:
            raise InputError(
                f"version {version} is later than this release reads (version {FORMAT_VERSION}). "
                "Upgrade TRP Planner to open it."
            )
        return data

    @model_validator(mode="after")
    def _check(self) -> Self:
        """Raise an `InputError` with every problem, or else set `version` to the lowest needed."""
        if problems := find_problems(self):
            raise InputError(problems)
        self.__dict__["version"] = version_needed(self)
        return self

    @cached_property
    def failure(self) -> Mapping[str, Failure]:
        """The failures by id."""
        return {failure.id: failure for failure in self.failures}

    @cached_property
    def crew(self) -> Mapping[str, Crew]:
        """The crews by id."""
        return {crew.id: crew for crew in self.crews}

    @cached_property
    def bypasses(self) -> frozenset[str]:
        """The ids of the failures on temporary links: the jobs that build those links."""
        temporary = {link.id for link in self.network.links if link.temporary}
        return frozenset(failure.id for failure in self.failures if failure.link in temporary)

    @cached_property
    def optional(self) -> frozenset[str]:
        """The ids of the jobs that a plan may leave out: bypasses, and what ends by itself."""
        return self.bypasses | {job.id for job in self.failures if job.until_hours is not None}

    @cached_property
    def fingerprint(self) -> str:
        """A digest of what solvers read: results hold for any scenario with the same one."""
        inputs = self.model_copy(update={"version": 1})  # A plan in the file changes no input.
        text = inputs.model_dump_json(exclude=_NOT_SOLVER_INPUTS, exclude_none=True)
        if self.dispatch:
            no_inputs = {"revision"}
            if self.dispatch.reckoned is None:  # Else the orders decide what is done by now.
                no_inputs |= {"plan", "decided_hours"}
            text += self.dispatch.model_dump_json(exclude=no_inputs)
        return hashlib.sha256(text.encode()).hexdigest()

    @property
    def recorded_routes(self) -> Plan | None:
        """The current plan's routes as they were saved or reported, or None if there is no plan.

        They may miss failures that were added since.
        """
        # This is the model's one import from a higher layer, and serves only this released name.
        # The routes must show the latest reports applied, which takes timing the crews' trips.
        from trpcore.damage.state import recorded_routes

        return recorded_routes(self)

    def rank(self, result: Result) -> Any:
        """Return a sort key that puts the better plan first, under this scenario's objective."""
        return rank(self.objective, result.damage)

    @cached_property
    def preparations(self) -> frozenset[str]:
        """The ids of the jobs that only prepare another at the same site, as a dig does."""
        found = set()
        for later in self.failures:
            for job in later.after:
                earlier = self.failure[job]
                if (earlier.link, earlier.node) == (later.link, later.node):
                    found.add(job)
        return frozenset(found) - self.optional

    def is_break(self, failure: Failure) -> bool:
        """Return whether a failure is real damage: not a power cut, a bypass or a preparation."""
        is_other = failure.id in self.bypasses or failure.id in self.preparations
        return not (failure.is_power_cut or is_other)

    def position(self, place: str) -> XY:
        """Return the coordinates of a node or a failure, by its id."""
        failure = self.failure.get(place)
        if failure is None:
            return self.network.node[place].xy
        if failure.x is None or failure.y is None:
            return self.network.node[str(failure.node)].xy
        return (failure.x, failure.y)

    @property
    def roads_credit(self) -> str:
        """Whom to credit where the crews' routes are shown; empty unless they follow a road map."""
        modes = (self.transport[crew.mode] for crew in self.crews)
        return ROADS_CREDIT if any(isinstance(m, RoadTransport) and m.map for m in modes) else ""

    def links_cut_by(self, failure: Failure) -> list[str]:
        """Return the ids of the links that are down until the failure is repaired."""
        ends = self.network.links_at[failure.node] if failure.node else ()
        return list(dict.fromkeys([*(link.id for link in ends), *failure.cut_links]))

    def site_label(self, failure: Failure) -> str:
        """Return what is broken, in words: "Bonn – Essen", "node Bonn" or "duct D1 (2 spans)".

        A power cut is "mains at Bonn", and a temporary link is "bypass Bonn – Essen".
        """
        network = self.network
        more = sum(link != failure.link for link in failure.cut_links)
        if failure.link is None:
            kind = "mains at" if failure.is_power_cut else "node"
            label = f"{kind} {network.node[str(failure.node)].label}"
        elif failure.id in self.bypasses:
            label = f"bypass {network.link_label(network.link[failure.link])}"
        else:
            link = network.link[failure.link]
            label = network.link_label(link)
            ducts = {network.link[each].duct for each in failure.cut_links}
            if more and link.duct and ducts == {link.duct}:
                return f"duct {link.duct} ({more + 1} spans)"
        return f"{label} and {count(more, 'more span')}" if more else label

    def __repr__(self) -> str:
        parts = {
            "node": self.network.nodes,
            "link": self.network.links,
            "VN": self.virtual_networks,
            "failure": self.failures,
            "crew": self.crews,
        }
        return f"<Scenario {self.name!r}: {tally(parts)}>"

    __str__ = __repr__


def expect_scenario(value: object) -> None:
    """Raise a `TypeError` unless a public function's `scenario` argument is one."""
    expect("scenario", value, Scenario, "a Scenario, such as trpcore.load(path) returns")
