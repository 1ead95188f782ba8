"""A visitor's corrections to how their tables are read, kept for the next table of that kind."""

import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

from trpcore.store.database import Store, StoreError


@dataclass(frozen=True)
class ColumnMappings:
    """One workspace's corrections, by the digest of a table's header.

    They only save typing, so a store that fails is taken to have none, and to keep none.
    """

    store: Store
    owner: str

    def get(self, header: str) -> dict[str, str]:
        """Return the corrections that were last made to a table with this header."""
        query = "SELECT body FROM mappings WHERE owner = ? AND key = ?"
        with suppress(StoreError), self.store.connection() as db:
            if row := db.execute(query, [self.owner, header]).fetchone():
                return dict(json.loads(row[0]))
        return {}

    def save(self, header: str, corrections: Mapping[str, str]) -> None:
        """Remember the corrections to a table with this header, in place of any earlier ones."""
        body = json.dumps(dict(corrections))
        with suppress(StoreError), self.store.connection() as db:
            db.execute("REPLACE INTO mappings VALUES (?, ?, ?)", [self.owner, header, body])
