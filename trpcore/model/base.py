"""The base class and the field types of a scenario's parts.

The docstring under a field is its description in the JSON Schema, so it names the field's unit.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError

from trpcore.model.errors import InputError
from trpcore.model.messages import explain

# Small enough that weight × priority × distance × detour ÷ speed stays a finite float.
LARGEST = 1e50


def _not_vanishing(value: float) -> float:
    """Return a positive value, or raise `ValueError` if it is too close to 0."""
    if value < 1 / LARGEST:
        raise ValueError(f"{value:g} is too close to 0. Give {1 / LARGEST:g} or more.")
    return value


Id = Annotated[str, Field(min_length=1)]
Number = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=-LARGEST, le=LARGEST)]
NonNegative = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=0, le=LARGEST)]
Positive = Annotated[
    float,
    Field(strict=True, allow_inf_nan=False, gt=0, le=LARGEST),
    AfterValidator(_not_vanishing),
]
Seed = Annotated[int, Field(ge=0)]
Count = Annotated[int, Field(strict=True, ge=0, le=1_000_000)]
Point = tuple[Number, Number]


@dataclass(frozen=True)
class LaterField:
    """Marks a field that came with a later version of the file format.

    Pydantic calls it as `exclude_if`, and leaves the field out of a file while it has its default.
    """

    version: int
    default: object

    def __call__(self, value: object) -> bool:
        """Return whether `value` is the default, so that the field is left out of the file."""
        return value == self.default


def since_format_2(default: Any) -> Any:
    """Declare a field that format 1 lacks. It is left out of files while it has its default."""
    return Field(default=default, exclude_if=LaterField(2, default))


def since_format_3(default: Any) -> Any:
    """Declare a field that format 2 lacks. It is left out of files while it has its default."""
    if isinstance(default, Mapping):  # The JSON Schema cannot state a frozen mapping as a default.
        return Field(default_factory=lambda: default, exclude_if=LaterField(3, default))
    return Field(default=default, exclude_if=LaterField(3, default))


if TYPE_CHECKING:
    _Base = BaseModel
else:

    class _PlainErrors(type(BaseModel)):
        """Makes `Crew(id=...)` report its problems as `from_dict` does."""

        def __call__(cls, *arguments, **fields):
            if arguments:
                raise TypeError(f"{cls.__name__} takes keywords: {', '.join(cls.model_fields)}.")
            return cls.from_dict(fields)

    class _Base(BaseModel, metaclass=_PlainErrors):
        pass


class FrozenModel(_Base):
    """An immutable, validated part of a scenario. Unknown keys are refused."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)
    first_format: ClassVar[int] = 1
    """The first version of the scenario file that has such a part."""

    @classmethod
    def from_dict(cls, data: object) -> Self:
        """Return the part that JSON data describes.

        Raises:
            InputError: If the data is invalid. It lists every problem.
        """
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise InputError(explain(error, data, cls)) from None

    def to_dict(self) -> dict[str, Any]:
        """Return the fields as JSON data, in the layout of the scenario file."""
        return self.model_dump(mode="json", exclude_none=True)

    def replace(self, **changes: object) -> Self:
        """Return a validated copy with some fields changed. Raises `InputError` if invalid."""
        fields = {name: getattr(self, name) for name in type(self).model_fields}
        return self.from_dict(fields | changes)

    def unchecked(self, **changes: object) -> Self:
        """Return a copy with some fields changed, without validating it."""
        fields: dict[str, Any] = {name: getattr(self, name) for name in type(self).model_fields}
        fields.update(changes)
        return self.model_construct(**fields)
