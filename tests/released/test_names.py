"""A program written against a release keeps working: its names, arguments and attributes stay.

The module `names` explains the files names-X.json.
"""

import inspect
import json
from inspect import Parameter
from pathlib import Path

import pytest

NAMES = {
    f"{path.stem}:{key}": released
    for path in sorted(Path(__file__).parent.glob("names-*.json"))
    for key, released in json.loads(path.read_text(encoding="utf-8")).items()
}


def assert_takes(function, released):
    signature, released = inspect.signature(function), released.split()
    if "self" in signature.parameters:
        signature = signature.replace(parameters=list(signature.parameters.values())[1:])
    positional = [each.rstrip("=") for each in released if not each.startswith("*")]
    assert list(signature.parameters)[: len(positional)] == positional
    signature.bind_partial(*positional)
    signature.bind(**dict.fromkeys(each.strip("*=") for each in released))
    signature.bind(**dict.fromkeys(each.strip("*") for each in released if "=" not in each))


@pytest.mark.parametrize("key", NAMES)
def test_a_released_name_keeps_its_arguments_and_attributes(key):
    _, module, name = key.split(":")
    found = getattr(__import__(module, fromlist=[name]), name)
    if "arguments" in NAMES[key]:
        assert_takes(found, NAMES[key]["arguments"])
    if rest := NAMES[key].get("rest"):
        kind = Parameter.VAR_KEYWORD if rest.startswith("**") else Parameter.VAR_POSITIONAL
        assert kind in {each.kind for each in inspect.signature(found).parameters.values()}
    for attribute, arguments in NAMES[key].get("attributes", {}).items():
        fields = {field for each in found.__mro__ for field in inspect.get_annotations(each)}
        assert attribute in fields or hasattr(found, attribute), attribute
        if arguments:
            assert_takes(getattr(found, attribute), arguments)
