"""Pydantic's validation errors, reworded to name the entry by its id and to give the fix."""

import json
from collections.abc import Mapping, Sequence
from typing import get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from trpcore.model.words import suggestion

_DATE = 'a local date and time, such as "2027-03-02T06:00"'
_EXPECTED = {
    "bool_parsing": "true or false",
    "bool_type": "true or false",
    "datetime_from_date_parsing": _DATE,
    "datetime_parsing": _DATE,
    "datetime_type": _DATE,
    "timezone_naive": _DATE,
    "dict_type": "an object in {{ }}",
    "finite_number": "a finite number",
    "float_type": "a number, without quotes",
    "greater_than": "above {gt:g}",
    "greater_than_equal": "{ge:g} or more",
    "int_from_float": "a whole number",
    "int_parsing": "a whole number",
    "int_type": "a whole number",
    "less_than_equal": "{le:,.10g} or less",
    "literal_error": "{expected}",
    "model_attributes_type": "an object in {{ }}",
    "model_type": "an object in {{ }}",
    "string_too_short": "text of at least one character",
    "string_type": "text, in quotes",
    "too_long": "a list of at most {max_length}",
    "too_short": "a list of at least {min_length}",
    "tuple_type": "a list in [ ]",
}


def explain(error: ValidationError, data: object, model: type[BaseModel]) -> list[str]:
    """Return one line for each thing that is wrong with `data` as an instance of `model`."""
    findings = error.errors(include_url=False)
    # A list whose entries were refused is also reported as too short, which would mislead.
    parents = {each["loc"][:depth] for each in findings for depth in range(len(each["loc"]))}
    return [_line(each, data, model) for each in findings if each["loc"] not in parents]


def _line(finding: ErrorDetails, data: object, model: type[BaseModel]) -> str:
    """Return one of pydantic's errors as its place, the problem and the fix."""
    kind, location, context = finding["type"], finding["loc"], finding.get("ctx", {})
    if kind == "extra_forbidden":
        key = str(location[-1])
        fix = suggestion(key, _keys_at(location[:-1], model) - {key}) or " Remove it."
        return f'{_place(location[:-1], data)}: unknown key "{key}".{fix}'
    if kind == "missing":
        key = f'"{location[-1]}"' if isinstance(location[-1], str) else "a value"
        return f"{_place(location[:-1], data)}: {key} is missing. Add it."
    if kind == "union_tag_not_found":
        problem = '"kind" is missing. Add it.'
    elif kind == "union_tag_invalid":
        kinds = _double_quoted(context["expected_tags"])
        problem = f'unknown kind "{context["tag"]}". Use one of {kinds}.'
    elif kind == "value_error":
        problem = str(context["error"])
    elif kind in _EXPECTED:
        expected = _double_quoted(_EXPECTED[kind].format(**context))
        problem = f"found {_shown(finding['input'])}, but it must be {expected}."
    else:
        problem = f"{finding['msg']}."
    return f"{_place(location, data)}: {problem}"


def _double_quoted(choices: str) -> str:
    """Return the choices in JSON's double quotes, in place of pydantic's single ones."""
    return choices.replace("'", '"')


def _place(location: Sequence[int | str], data: object) -> str:
    """Return the location of an error in words, such as `failures "P2", repair_hours`."""
    words = [f'"{data["id"]}"'] if isinstance(data, Mapping) and "id" in data else []
    for key in location:
        if isinstance(key, int) and isinstance(data, list | tuple):
            data = data[key] if key < len(data) else None
            name = data.get("id") if isinstance(data, Mapping) else None
            label = f'"{name}"' if isinstance(name, str) and name else f"entry {key + 1}"
            if words:
                words[-1] += f" {label}"
            else:
                words.append(label)
        elif isinstance(data, Mapping) and key in data:  # Otherwise it is a union's tag.
            data = data[key]
            words.append(str(key))
    return ", ".join(words) or "top level"


def _shown(value: object) -> str:
    """Return a short description of a value, for an error message."""
    if isinstance(value, Mapping):
        return "an object"
    if isinstance(value, list | tuple):
        return f"a list of {len(value)}"
    text = json.dumps(value, ensure_ascii=False, default=str)
    return text if len(text) <= 40 else text[:40] + "…"


def _keys_at(location: Sequence[int | str], model: type[BaseModel]) -> set[str]:
    """Return the keys that are allowed in the object at `location`."""
    models = [model]
    for key in location:  # Positions, names of modes and unions' tags match no field.
        fields = [each.model_fields[str(key)] for each in models if key in each.model_fields]
        models = [inner for field in fields for inner in _models_in(field.annotation)] or models
    return {key for each in models for key in each.model_fields}


def _models_in(annotation: object) -> list[type[BaseModel]]:
    """Return the model classes that a type annotation mentions."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return [annotation]
    return [model for argument in get_args(annotation) for model in _models_in(argument)]
