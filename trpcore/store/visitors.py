"""Finds a visitor's repository by their token. A server has one object for each visitor."""

import threading
import weakref
from collections import OrderedDict
from contextlib import suppress

from trpcore.store.database import Store, StoreError, owner_of, usual_store
from trpcore.store.links import DeadLinkError, find_link
from trpcore.store.repository import WITH_UNWRITTEN_WORK, ScenarioRepository

_MAX_IDLE_REPOSITORIES = 200

_Whose = tuple[Store, str]
_IN_USE: "weakref.WeakValueDictionary[_Whose, ScenarioRepository]" = weakref.WeakValueDictionary()
_LAST_USED: OrderedDict[_Whose, ScenarioRepository] = OrderedDict()
_REPOSITORIES_LOCK = threading.Lock()


def owner_with(store: Store, token: str) -> str:
    """Return the owner of the workspace that a cookie's token opens."""
    with suppress(DeadLinkError, StoreError):
        if (link := find_link(store, token)).role == "device":
            return link.owner
    return owner_of(token)


def repository_of(token: str) -> ScenarioRepository:
    """Return the repository of the visitor whose cookie holds this token."""
    store = usual_store()
    return repository_of_owner(store, owner_with(store, token))


def repository_of_owner(store: Store, owner: str) -> ScenarioRepository:
    """Return the one repository that this server has for a workspace.

    It stays in memory while a tab uses it, while it holds work that the store could not take, and
    while it is among those used last, so that a refresh keeps the steps to undo.
    """
    whose = store, owner
    with _REPOSITORIES_LOCK:
        repository = _IN_USE.get(whose) or ScenarioRepository(store, owner)
        _IN_USE[whose] = repository
        _LAST_USED[whose] = repository
        _LAST_USED.move_to_end(whose)
        while len(_LAST_USED) > _MAX_IDLE_REPOSITORIES:
            _LAST_USED.popitem(last=False)
    _write_for_absent_visitors()
    return repository


def _write_for_absent_visitors() -> None:
    """Try to write the work that waits in any workspace, so that its owner need not return."""
    for repository in list(WITH_UNWRITTEN_WORK):
        if repository.store is usual_store():
            repository.flush()
            if repository.problem:  # The store is not mended yet.
                return
