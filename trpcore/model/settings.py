"""A single value that an option sets in a scenario, and the path that leads to it."""

import json
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

from pydantic import Field, PlainSerializer, PlainValidator, WithJsonSchema, model_validator

from trpcore.model.base import FrozenModel, Id, since_format_3

ENTRY_KINDS = {
    ("network", "nodes"): "node",
    ("network", "links"): "link",
    ("zones",): "zone",
    ("virtual_networks",): "VN",
    ("failures",): "failure",
    ("crews",): "crew",
    ("transport",): "mode",
}
"""The places of the lists whose entries have ids, and what such an entry is called."""

_OTHER_PARTS = ("network", "zone_rules", "weights", "objective")


@dataclass(frozen=True)
class FrozenJson:
    """JSON data that cannot change, and so can be hashed."""

    text: str

    @classmethod
    def of(cls, data: object) -> "FrozenJson":
        """Return frozen data. Raises `ValueError` if it is not JSON."""
        if isinstance(data, FrozenJson):
            return data
        try:
            return cls(json.dumps(data, allow_nan=False))
        except (TypeError, ValueError):
            raise ValueError("it must be JSON data with finite numbers.") from None

    @property
    def data(self) -> Any:
        """A fresh copy of the data."""
        return json.loads(self.text)


Value = Annotated[
    FrozenJson,
    PlainValidator(FrozenJson.of),
    PlainSerializer(lambda value: value.data),
    WithJsonSchema({}),
]


class Setting(FrozenModel):
    """One value that an option sets or removes in the scenario."""

    place: Annotated[tuple[Id, ...], Field(min_length=1)]
    """The field names and ids that lead to the value, such as `["crews", "Digger", "depot"]`."""
    value: Value | None = None
    """The new value, in the unit of its field. Without it, what is at that place is removed."""
    new: bool = since_format_3(False)
    """Whether it adds an entry, which is given another id if this one is taken."""
    site: tuple[Literal["link", "node", "mains"], Id] | None = None
    """The kind and id of a changed failure's site, which tell it from a later one with its id."""

    @model_validator(mode="after")
    def _check_place(self) -> Self:
        """Refuse a place that no option can change, and a `new` or `site` that does not suit it."""
        if self.entry is None and self.place[0] not in _OTHER_PARTS:
            raise ValueError(
                'its place is none that an option can change. Give one like ["crews", "A"].'
            )
        if self.new and not (self.is_whole_entry and self.value):
            raise ValueError("only a whole entry, with its value, can be new. Remove new.")
        if self.site and self.place[0] != "failures":
            raise ValueError("only a failure has a site. Remove it.")
        return self

    @property
    def entry(self) -> tuple[str, str] | None:
        """The kind and the id of the entry that it changes, such as `("crew", "Digger")`."""
        for start, kind in ENTRY_KINDS.items():
            if self.place[: len(start)] == start and len(self.place) > len(start):
                return kind, self.place[len(start)]
        return None

    @property
    def is_whole_entry(self) -> bool:
        """Whether it adds, replaces or removes an entry, and not just one of its fields."""
        return self.place[:-1] in ENTRY_KINDS

    @property
    def removes_entry(self) -> bool:
        return self.is_whole_entry and self.value is None
