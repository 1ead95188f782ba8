"""One revision of a saved scenario, and how it is read from the store and listed there."""

import hashlib
import json
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from trpcore.damage.state import state_of
from trpcore.edit import Edit
from trpcore.formats import File, load, scenario_json
from trpcore.model import Scenario, TrpError
from trpcore.model.words import count
from trpcore.store.database import ScenarioEntry, StoredScenario

Command = Callable[[Scenario], Edit | Scenario]
"""A change. It is given the latest saved scenario, and finds what it changes there by id."""


class DeletedError(TrpError):
    """The scenario is no longer in the repository."""


@dataclass(frozen=True)
class SavedScenario:
    """One revision of a saved scenario. Without a `revision` it is not saved yet.

    Attributes:
        receipts: For each of the latest senders of numbered commands, the last number applied.
            They are saved with the scenario, so no command is applied twice after a restart.
    """

    key: str
    revision: str | None
    scenario: Scenario
    receipts: Mapping[str, int] = field(default_factory=dict)

    @cached_property
    def body(self) -> str:
        """The text of the scenario's file."""
        return scenario_json(self.scenario)


def read_revision(key: str, stored: StoredScenario | None) -> SavedScenario:
    """Return the revision in a row of the store. Raises `DeletedError` if there is no row."""
    if stored is None:
        raise DeletedError("it has been deleted.")
    return SavedScenario(
        key, stored.revision, read_scenario(stored.body), json.loads(stored.receipts)
    )


def read_scenario(body: str) -> Scenario:
    """Return the scenario in a text that the store holds."""
    return load(File("the saved scenario", body.encode(), "utf-8"))


def entry_of(saved: SavedScenario) -> ScenarioEntry:
    """Return what a list shows of a revision that is being saved now."""
    scenario = saved.scenario
    digest = content_digest(scenario)
    return ScenarioEntry(
        saved.key, str(saved.revision), scenario.name, sizes(scenario), digest, time.time()
    )


def content_digest(scenario: Scenario) -> str:
    """Return a digest of a scenario that ignores its plan and its format's version."""
    content = scenario_json(scenario.unchecked(plan=None, version=1))
    return hashlib.sha256(content.encode()).hexdigest()


def sizes(scenario: Scenario) -> str:
    """Return a scenario's size in words, as in "14 nodes, 3 VNs, 5 failures, 2 crews"."""
    subscribers = round(sum(scenario.network.subscribers.values()))
    vns = scenario.virtual_networks
    parts = [count(len(scenario.network.nodes), "node")]
    if subscribers:
        parts.append(count(subscribers, "subscriber"))
    if vns or not subscribers:
        parts.append(count(len(vns), "VN"))
    parts.append(count(sum(map(scenario.is_break, scenario.failures)), "failure"))
    if power_cuts := sum(failure.is_power_cut for failure in scenario.failures):
        parts.append(count(power_cuts, "power cut"))
    return ", ".join([*parts, count(len(state_of(scenario).crews), "crew")])
