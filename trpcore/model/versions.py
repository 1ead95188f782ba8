"""Which version of the scenario file a scenario needs.

A *part* is a model within the scenario, such as a crew. A *later field* is one that format 1 lacks,
declared with `since_format_2` or `since_format_3`. The version follows from the later fields that
differ from their defaults, and from each part's `first_format`.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from typing import get_args

from trpcore.model.base import FrozenModel, LaterField


def version_needed(scenario: FrozenModel) -> int:
    """Return the lowest version of the file that can hold all of the scenario."""
    return max(_versions_used([scenario]), default=1)


def _versions_used(parts: Iterable[FrozenModel]) -> Iterator[int]:
    """Yield the versions needed by these parts, the later fields they set, and nested parts."""
    by_class: dict[type[FrozenModel], list[FrozenModel]] = defaultdict(list)
    for part in parts:
        by_class[type(part)].append(part)
    for model, alike in by_class.items():
        yield model.first_format
        for name, field in model.model_fields.items():
            later = field.exclude_if
            if isinstance(later, LaterField) and any(
                getattr(part, name) != later.default for part in alike
            ):
                yield later.version
        for name in _fields_to_search(model):
            yield from _versions_used(
                inner for part in alike for inner in _parts_in(getattr(part, name))
            )


def _parts_in(value: object) -> Iterable[FrozenModel]:
    """Return the parts that a field's value holds: itself, a mapping's values or a tuple's."""
    if isinstance(value, FrozenModel):
        return [value]
    if isinstance(value, Mapping):
        return value.values()
    return value if isinstance(value, tuple) else ()


@cache
def _fields_to_search(model: type[FrozenModel]) -> list[str]:
    """Return the names of the fields that can hold, at any depth, what format 1 lacks."""
    fields = model.model_fields
    return [name for name, field in fields.items() if _exceeds_format_1(field.annotation)]


def _exceeds_format_1(annotation: object) -> bool:
    """Return whether a type holds, at any depth, a part or a field that format 1 lacks."""
    if isinstance(annotation, type) and issubclass(annotation, FrozenModel):
        if annotation.first_format > 1:
            return True
        own = (field.exclude_if for field in annotation.model_fields.values())
        return any(isinstance(each, LaterField) for each in own) or bool(
            _fields_to_search(annotation)
        )
    return any(_exceeds_format_1(inner) for inner in get_args(annotation))
