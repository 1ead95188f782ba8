"""The workspaces in a store, for whoever runs the server."""

from dataclasses import dataclass

from trpcore.store.database import ScenarioEntry, Store

_OWNERS = "SELECT owner FROM scenarios UNION SELECT owner FROM rounds"


@dataclass(frozen=True)
class StoredWorkspace:
    """A workspace with saved work: its owner's digest and given name, and its scenarios."""

    owner: str
    name: str
    scenarios: list[ScenarioEntry]
    """The last changed first."""

    @property
    def changed_at(self) -> float:
        """The Unix time of its last change, or 0 if it holds only class rounds."""
        return self.scenarios[0].saved_at if self.scenarios else 0


def has_work(store: Store, owner: str) -> bool:
    """Return whether a workspace holds a scenario or a class round."""
    with store.connection() as db:
        return bool(db.execute(f"SELECT 1 FROM ({_OWNERS}) WHERE owner = ?", [owner]).fetchone())


def stored_workspaces(store: Store) -> list[StoredWorkspace]:
    """Return the workspaces that hold work, the last changed first."""
    with store.connection() as db:
        owners = [owner for (owner,) in db.execute(_OWNERS)]
    found = []
    for owner in owners:
        scenarios = sorted(store.entries(owner), key=lambda entry: -entry.saved_at)
        found.append(StoredWorkspace(owner, store.name(owner) or "", scenarios))
    return sorted(found, key=lambda workspace: -workspace.changed_at)
