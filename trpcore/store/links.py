"""Links that give access to one scenario, or to a whole workspace, to whoever has them.

A link's token is random, and is handed out once. The store keeps only its digest.
"""

import secrets
import time
from dataclasses import astuple, dataclass
from typing import Literal

from trpcore.model import InputError, TrpError
from trpcore.store.changes import checked_name
from trpcore.store.database import Store, owner_of

Role = Literal["view", "edit", "crew", "workspace", "device"]
"""A `workspace` link lets a browser in, whose cookie then holds the token of a `device` link."""

MAX_LINKS = 200
"""The most links to one scenario, links to one workspace, and browsers let into one workspace."""

_ID_LETTERS = 16
_SELECT = "SELECT digest, owner, key, role, crew, label, made_at, expires_at FROM links"
_WORKS = "(expires_at IS NULL OR expires_at > ?)"


class DeadLinkError(TrpError):
    """The link never worked, or no longer does. Its holder is not told which."""

    def __init__(self) -> None:
        super().__init__("this link has been revoked, has expired or is mistyped.")


@dataclass(frozen=True)
class AccessLink:
    """What a token gives. Times are Unix time.

    Attributes:
        key: The owner's scenario that it opens, or None if it opens the whole workspace.
        crew: The crew whose orders a `crew` link shows.
        label: Whom the owner made it for.
    """

    digest: str
    owner: str
    key: str | None
    role: Role
    crew: str | None
    label: str
    made_at: float
    expires_at: float | None

    @property
    def id(self) -> str:
        """The link's name in lists and addresses. Unlike its token, it opens nothing."""
        return link_id(self.digest)


def new_token() -> str:
    """Return 256 random bits, as 43 characters that suit an address and a cookie."""
    return secrets.token_urlsafe(32)


def link_id(digest: str) -> str:
    """Return the public id of a link, which is the start of its token's digest."""
    return digest[:_ID_LETTERS]


def find_link(store: Store, token: str) -> AccessLink:
    """Return what a token gives at this moment. Raises `DeadLinkError` if that is nothing."""
    query = f"{_SELECT} WHERE digest = ? AND {_WORKS}"
    with store.connection() as db:
        row = db.execute(query, [owner_of(token), time.time()]).fetchone()
    if row is None:
        raise DeadLinkError
    return AccessLink(*row)


class Links:
    """The links to one of an owner's scenarios, or without a `key` to the workspace itself.

    Every method may raise `StoreError`.
    """

    def __init__(self, store: Store, owner: str, key: str | None = None) -> None:
        self._store, self._owner, self._key = store, owner, key

    def working(self) -> list[AccessLink]:
        """Return the links that are neither revoked nor expired, the newest first."""
        query = f"{_SELECT} WHERE owner = ? AND key IS ? AND {_WORKS} ORDER BY rowid DESC"
        with self._store.connection() as db:
            return [
                AccessLink(*row) for row in db.execute(query, [self._owner, self._key, time.time()])
            ]

    def make(
        self,
        role: Role,
        *,
        crew: str | None = None,
        label: str = "",
        seconds: float | None = None,
        limited: bool = True,
    ) -> str:
        """Make a link, and return its token. It expires after `seconds`, if they are given.

        Raises:
            InputError: If the label is too long, or `limited` holds and there are `MAX_LINKS`.
        """
        if (self._key is None) != (role in ("workspace", "device")):
            raise ValueError(f"a {role} link cannot lead to {self._key or 'a workspace'}")
        token, now = new_token(), time.time()
        end = None if seconds is None else now + seconds
        label = checked_name(label)
        link = AccessLink(owner_of(token), self._owner, self._key, role, crew, label, now, end)
        count = """SELECT count(*) FROM links
            WHERE owner = ? AND key IS ? AND (role = 'device') = (? = 'device')"""
        with self._store.transaction() as db:
            db.execute("DELETE FROM links WHERE expires_at <= ?", [now])
            (made,) = db.execute(count, [self._owner, self._key, role]).fetchone()
            if limited and made >= MAX_LINKS:
                whose = "scenario" if self._key else "workspace"
                raise InputError(
                    f"a {whose} may have {MAX_LINKS} links. Revoke one that is no longer needed."
                )
            db.execute("INSERT INTO links VALUES (?, ?, ?, ?, ?, ?, ?, ?)", astuple(link))
        return token

    def revoke(self, digest: str) -> None:
        """Delete the link with this digest, if it is one of these."""
        query = "DELETE FROM links WHERE owner = ? AND key IS ? AND digest = ?"
        with self._store.connection() as db:
            db.execute(query, [self._owner, self._key, digest])
