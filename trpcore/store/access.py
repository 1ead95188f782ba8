"""All the scenarios that one browser can reach: its own, and those of the links that it has opened.

Each is named by a key. A shared scenario's key is made of its link's id, so it tells nothing about
the owner.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, Literal

from trpcore.model import Scenario, TrpError
from trpcore.store.changes import MAX_CHANGES, Change
from trpcore.store.database import StoreError, owner_of, usual_store
from trpcore.store.links import DeadLinkError, Links, find_link, link_id
from trpcore.store.repository import OWNER, SHARED_PREFIX, ScenarioRepository, is_shared_key
from trpcore.store.results import SavedComparison
from trpcore.store.revisions import Command, SavedScenario
from trpcore.store.sharing import NotAllowedError, SharedScenario
from trpcore.store.visitors import repository_of, repository_of_owner

Standing = Literal["own", "edit", "view"]


class Access:
    """One browser's way to its own scenarios and to those that are shared with it.

    Every method that takes a key raises `TrpError` if the browser may not do that, as when its link
    has been revoked.

    Args:
        repository: The browser's workspace.
        link_tokens: The tokens of the links that it has opened, the latest first.
        device_token: Its key to `repository`, if a link has let it in. That can be revoked.
    """

    def __init__(
        self,
        repository: ScenarioRepository,
        link_tokens: Sequence[str] = (),
        device_token: str | None = None,
    ) -> None:
        self._repository = repository
        self._device_token = device_token
        self._is_shut_out = False
        self._tokens = {SHARED_PREFIX + link_id(owner_of(each)): each for each in link_tokens}
        self._opened: dict[str, SharedScenario] = {}

    @classmethod
    def of_browser(cls, token: str, link_tokens: Sequence[str] = ()) -> "Access":
        """Return the access that the tokens in a browser's two cookies give."""
        repository = repository_of(token)
        came_by_link = repository.owner != owner_of(token)
        return cls(repository, link_tokens, token if came_by_link else None)

    @property
    def repository(self) -> ScenarioRepository:
        """The browser's workspace. Once its key to that is revoked, it has an empty one."""
        if token := self._device_token:
            try:
                find_link(self._repository.store, token)
            except DeadLinkError:
                self._repository = repository_of_owner(usual_store(), owner_of(token))
                self._device_token = None
                self._is_shut_out = True
            except StoreError:
                pass  # The work goes on in memory, as it does for any owner.
        return self._repository

    def knows(self, key: str) -> bool:
        """Return whether the browser has ever opened the link that a shared key stands for."""
        return key in self._tokens

    def shared(self) -> dict[str, SavedScenario]:
        """Return the shared scenarios whose links still work, by key, the latest opened first."""
        found = {}
        for key in self._tokens:
            with suppress(TrpError):
                found[key] = self.get(key)
        return found

    def standing(self, key: str) -> Standing:
        """Return whether a scenario is the browser's own, or else what its link allows."""
        if not is_shared_key(key):
            return "own"
        return "edit" if self._through_link(key).link.role == "edit" else "view"

    def check(self, key: str, *, to_change: bool = False) -> None:
        """Raise unless the browser may see a scenario now, and with `to_change` also change it."""
        if not is_shared_key(key):
            self._own()
        elif to_change:
            self._through_link(key).check("edit")
        else:
            self._through_link(key).check("view", "edit")

    def has_company(self, key: str) -> bool:
        """Return whether anybody can change or see a scenario from another browser."""
        if is_shared_key(key):
            return True
        own = self._own()
        return bool(own.links(key).working() or own.links().working())

    def get(self, key: str) -> SavedScenario:
        """Return the latest revision of a scenario."""
        if is_shared_key(key):
            self.check(key)
            return replace(self._through_link(key).latest(), key=key)
        return self._own().get(key)

    def latest(self, known: SavedScenario) -> SavedScenario:
        """Like `get`, but return `known` itself if it is the latest."""
        if is_shared_key(known.key):
            latest = self.get(known.key)
            return known if latest.revision == known.revision else latest
        return self._own().latest(known)

    def update(
        self, known: SavedScenario, change: Command, receipts: Mapping[str, int] | None = None
    ) -> SavedScenario:
        """Change a scenario, under the name that the visitor has given."""
        name = self.repository.name()
        if is_shared_key(known.key):
            saved = self._through_link(known.key).update(change, receipts, name=name)
            return replace(saved, key=known.key)
        return self._own().update(known, change, receipts, author=name or OWNER)

    def save_plan(self, known: SavedScenario, change: Command) -> SavedScenario:
        """Save the plan that a solve has found. The history does not list that as a change."""
        if is_shared_key(known.key):
            return replace(self._through_link(known.key).save_plan(change), key=known.key)
        return self._own().update(known, change, author=None)

    def choices(self, key: str) -> dict[str, Any]:
        """Return what was chosen on the pages. A guest's own choices override the owner's."""
        owners = {}
        if is_shared_key(key):
            with suppress(TrpError):
                owners = self._through_link(key).choices()
        return owners | self.repository.choices(key)

    def comparison(self, key: str) -> SavedComparison | None:
        """Return the last comparison of solvers that was saved for a scenario, if any."""
        if is_shared_key(key):
            return self._through_link(key).comparison()
        return self._own().comparison(key)

    def save_comparison(self, key: str, comparison: SavedComparison) -> None:
        """Save the comparison with the scenario, through its link if it is a shared one."""
        if is_shared_key(key):
            self._through_link(key).save_comparison(comparison)
        else:
            self.repository.save_comparison(key, comparison)

    def changes(self, key: str, most: int = MAX_CHANGES) -> list[Change]:
        """Return up to `most` entries of a scenario's history, the last change first."""
        if is_shared_key(key):
            return self._through_link(key).changes(most)
        return self._own().changes(key, most)

    def state_before(self, key: str, number: int) -> Scenario:
        """Return a scenario as it was just before the change with this number."""
        if is_shared_key(key):
            return self._through_link(key).state_before(number)
        return self._own().state_before(key, number)

    def links(self, key: str | None = None) -> Links:
        """Return the links to one of the browser's own scenarios, or to its workspace."""
        if key and is_shared_key(key):
            raise NotAllowedError("only its owner can share a scenario.")
        return self._own().links(key)

    def _own(self) -> ScenarioRepository:
        """Return the workspace. Raises `DeadLinkError` if the browser's key was revoked."""
        repository = self.repository
        if self._is_shut_out:
            raise DeadLinkError
        return repository

    def _through_link(self, key: str) -> SharedScenario:
        """Return the scenario behind a shared key, if the browser has opened its link."""
        if key not in self._tokens:
            raise DeadLinkError
        if key not in self._opened:
            self._opened[key] = SharedScenario(self._tokens[key], self._repository.store)
        return self._opened[key]
