"""What programs see of the library: its public names, with their arguments and attributes.

`python -m tests.released.names` prints these for a release's names-X.json. There, `*` marks an
argument that is given by keyword and `=` one with a default. `rest` is a function's `*args` or
`**kwargs`.
"""

import inspect
import json
import pkgutil
import re
from inspect import Parameter
from pathlib import Path

from pydantic import BaseModel

import trpcore

REFERENCE = Path(__file__).parents[2] / "docs" / "reference" / "api.md"


def public_names():
    """Return the names that the manual's page on the API shows, each as "module:name"."""
    names = {f"trpcore:{name}" for name in trpcore.__all__}
    for listed in re.findall(r"^::: (\S+)", REFERENCE.read_text(encoding="utf-8"), re.M):
        found = pkgutil.resolve_name(listed)
        if inspect.ismodule(found):
            names.update(f"{listed}:{name}" for name in found.__all__)
        else:
            names.add(":".join(listed.rsplit(".", 1)))
    return sorted(names)


def arguments(function):
    words = []
    for name, parameter in inspect.signature(function).parameters.items():
        if name == "self" or parameter.kind in (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD):
            continue
        prefix = "*" if parameter.kind is Parameter.KEYWORD_ONLY else ""
        suffix = "" if parameter.default is Parameter.empty else "="
        words.append(f"{prefix}{name}{suffix}")
    return " ".join(words)


def describe_function(function):
    description = {"arguments": arguments(function)}
    for name, parameter in inspect.signature(function).parameters.items():
        if parameter.kind is Parameter.VAR_POSITIONAL:
            description["rest"] = f"*{name}"
        elif parameter.kind is Parameter.VAR_KEYWORD:
            description["rest"] = f"**{name}"
    return description


def describe_class(cls):
    """A model's constructor takes its fields, so only other classes list their arguments."""
    ours = [each for each in cls.__mro__ if each.__module__.startswith("trpcore")]
    description, attributes = {}, {}
    has_constructor = any({"__init__", "__new__"} & set(vars(each)) for each in ours)
    if has_constructor and not issubclass(cls, BaseModel):
        description["arguments"] = arguments(cls)
    for each in ours:
        for name in (*inspect.get_annotations(each), *vars(each)):
            if not name.startswith(("_", "model_")):
                member = getattr(cls, name, None)
                is_method = inspect.isfunction(member) or inspect.ismethod(member)
                attributes[name] = arguments(member) if is_method else ""
    return description | {"attributes": attributes}


def describe(name):
    found = pkgutil.resolve_name(name)
    if inspect.isclass(found):
        return describe_class(found)
    return describe_function(found) if inspect.isroutine(found) else {}


if __name__ == "__main__":
    lines = [f" {json.dumps(name)}: {json.dumps(describe(name))}" for name in public_names()]
    print("{", ",\n".join(lines), "}", sep="\n")
