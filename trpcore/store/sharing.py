"""A scenario as the holder of a link may use it. This is where roles are enforced.

Every call looks the link up anew, so a link that is revoked or expires stops working at once.
"""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from trpcore.damage.state import state_of
from trpcore.model import Scenario, TrpError
from trpcore.store.changes import CREW_MARK, EDITOR_MARK, MAX_CHANGES, Change
from trpcore.store.database import Store, usual_store
from trpcore.store.links import AccessLink, DeadLinkError, Role, find_link
from trpcore.store.repository import ScenarioRepository
from trpcore.store.results import SavedComparison
from trpcore.store.revisions import Command, SavedScenario
from trpcore.store.visitors import repository_of_owner

OPTIONS_QUESTION = "question on options"
"""The name of the choice that holds the budget, on which a briefing's advice rests."""
_SHARED_CHOICES = ("solver", OPTIONS_QUESTION)
"""A guest gets the owner's choices whose names begin so: they shape Compare and the briefing."""
_MAY_ONLY: Mapping[Role, str] = {
    "view": "this link is for viewing. Take a private copy to make changes of your own.",
    "edit": "this link is for editing, and is no crew's.",
    "crew": "this link is for one crew's orders and reports.",
}


class NotAllowedError(TrpError):
    """The link works, but its role does not cover what was asked."""


class SharedScenario:
    """The one scenario that a link's token opens. Nothing here leads to its owner's other work.

    Making one, and every method, may raise `DeadLinkError` and `StoreError`.
    """

    def __init__(self, token: str, store: Store | None = None) -> None:
        self._token = token
        self._store = store or usual_store()
        self.link: AccessLink = find_link(self._store, token)
        if self.link.key is None:
            raise DeadLinkError
        self._key = self.link.key
        self._repository: ScenarioRepository = repository_of_owner(self._store, self.link.owner)

    def check(self, *roles: Role) -> None:
        """Refuse unless the link still works, and has one of these roles if any are given."""
        role = find_link(self._store, self._token).role
        if roles and role not in roles:
            raise NotAllowedError(_MAY_ONLY[role])

    def latest(self) -> SavedScenario:
        """Return the latest revision. It is parsed only if it has changed."""
        self.check()
        return self._repository.get(self._key)

    def update(
        self, change: Command, receipts: Mapping[str, int] | None = None, *, name: str = ""
    ) -> SavedScenario:
        """Change the scenario as an editor who has given this `name`."""
        self.check("edit")
        author = f"{name or self.link.label or 'Guest'}{EDITOR_MARK}"
        return self._repository.update(self.latest(), change, receipts, author=author)

    def report(self, change: Command, once: str) -> tuple[SavedScenario, bool]:
        """Save a crew's report, as `ScenarioRepository.update_once` does.

        `change` must be the server's own command for the link's crew. `once` need only be unique
        within that crew.
        """
        self.check("crew")
        crew = self.link.crew
        author = f"{crew}{CREW_MARK}"
        return self._repository.update_once(self._key, change, f"{crew}\n{once}", author)

    def hour_at(self, moment: float) -> float | None:
        """Return the hour that the scenario had reached at the Unix time `moment`.

        Returns None if the history no longer holds that state. Only a crew's link may ask.
        """
        self.check("crew")
        later = [each for each in self._repository.changes(self._key) if each.made_at > moment]
        if not later:
            return state_of(self.latest().scenario).hour
        if not later[-1].can_be_restored:
            return None
        return state_of(self._repository.state_before(self._key, later[-1].number)).hour

    def save_plan(self, change: Command) -> SavedScenario:
        """Save the plan that an editor's solve has left, which the history does not list."""
        self.check("edit")
        return self._repository.update(self.latest(), change, author=None)

    def choices(self) -> dict[str, Any]:
        """Return those of the owner's choices that a guest needs to see the same pages."""
        self.check("view", "edit")
        chosen = self._repository.choices(self._key)
        return {name: value for name, value in chosen.items() if name.startswith(_SHARED_CHOICES)}

    def comparison(self) -> SavedComparison | None:
        """Return the last saved comparison of solvers, or None. A crew's link may not ask."""
        self.check("view", "edit")
        return self._repository.comparison(self._key)

    def save_comparison(self, comparison: SavedComparison) -> None:
        """Save an editor's comparison for everybody. For any other role, do nothing."""
        with suppress(TrpError):
            self.check("edit")
            self._repository.save_comparison(self._key, comparison)

    def changes(self, most: int = MAX_CHANGES) -> list[Change]:
        """Return up to `most` entries of the history, the last first. Only an editor may ask."""
        self.check("edit")
        return self._repository.changes(self._key, most)

    def state_before(self, number: int) -> Scenario:
        """Return the scenario as it was just before change `number`. Only an editor may ask."""
        self.check("edit")
        return self._repository.state_before(self._key, number)
