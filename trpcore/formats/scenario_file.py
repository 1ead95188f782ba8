"""The scenario file: read strictly, and written one entry a line."""

import json
import os
from typing import Any

from trpcore.formats.bundle import scenario_path
from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.files import File, PathLike, write_atomically
from trpcore.model import InputError, Scenario
from trpcore.model.arguments import expect
from trpcore.model.limits import MAX_FAILURES, MAX_LINKS, MAX_NODES
from trpcore.model.scenario import expect_scenario

_HEAD: dict[str, Any] = {"format": "trp-scenario", "version": 1}


def load(source: PathLike | File) -> Scenario:
    """Read a scenario file, or a sample.

    Args:
        source: The file's path, or a sample's key, such as "germany-storm".

    Returns:
        The scenario, with its current plan and progress if it has them.

    Raises:
        InputError: With every problem of the file, each with its place and fix.
    """
    expect("source", source, str | os.PathLike | File, "a file's path, or a sample's key")
    document = Document(source if isinstance(source, File) else File.read(scenario_path(source)))
    if not is_scenario(document):
        raise document.error(
            'not a scenario file, which starts at line 1 with {"format": "trp-scenario". '
            "If it holds a network, build a scenario from it on the Network page or with trp new."
        )
    return scenario_in(document)


def save(scenario: Scenario, path: PathLike) -> None:
    """Write a scenario file. A failed write leaves the old file as it was.

    Args:
        scenario: What to save.
        path: Where to save it. The file has the oldest version that can hold the scenario.

    Raises:
        InputError: If the file cannot be written.
    """
    expect_scenario(scenario)
    expect("path", path, str | os.PathLike, "a file's path")
    write_atomically(path, scenario_json(scenario).encode())


def scenario_json(scenario: Scenario) -> str:
    """Return the text of a scenario's file.

    Args:
        scenario: What to write.

    Returns:
        JSON, without the keys that hold their default.
    """
    data = _HEAD | scenario.model_dump(mode="json", exclude_defaults=True)
    # `kind` is a default to each class, but a reader needs it to tell them apart.
    for i, zone in enumerate(scenario.zones):
        data["zones"][i] = {"id": zone.id, "kind": zone.kind} | data["zones"][i]
    for mode, transport in scenario.transport.items():
        data["transport"][mode] = {"kind": transport.kind} | data["transport"][mode]
    return _layout(_whole_numbers(data), "") + "\n"


def is_scenario(document: Document) -> bool:
    """Return whether the file is meant as a scenario, however faulty it is."""
    data = document.json
    if not isinstance(data, dict):
        return False
    return data.get("format") == _HEAD["format"] or len(data.keys() & Scenario.model_fields) > 2


def scenario_in(document: Document) -> Scenario:
    """Return the scenario of a file, or raise an `InputError` with all its problems."""
    data = document.json
    _check_size(document)
    problems = [
        f'top level: "{key}" is missing. Add "{key}": {json.dumps(value)}.'
        for key, value in _HEAD.items()
        if key not in data
    ]
    try:
        scenario = Scenario.from_dict(data)
    except InputError as error:
        problems += error.problems
    if problems:
        raise InputError(problems, document.name)
    return scenario


def _check_size(document: Document) -> None:
    """Raise `InputError` if the file has more nodes, links or failures than the limits allow."""
    network = document.json.get("network")
    for holder, key, most in (
        (network, "nodes", MAX_NODES),
        (network, "links", MAX_LINKS),
        (document.json, "failures", MAX_FAILURES),
    ):
        entries = holder.get(key) if isinstance(holder, dict) else None
        if isinstance(entries, list) and len(entries) > most:
            raise document.error(
                f"it has {len(entries):,} {key}, and the limit is {most:,}. "
                "Plan one region at a time."
            )


def _whole_numbers(value: Any) -> Any:
    """Return the JSON value with each whole float as an int, so that 3.0 is written as 3."""
    if isinstance(value, dict):
        return {key: _whole_numbers(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_whole_numbers(item) for item in value]
    whole = isinstance(value, float) and value.is_integer() and abs(value) < 1e15
    return int(value) if whole and repr(value) != "-0.0" else value


def _layout(value: Any, indent: str) -> str:
    """Return JSON with a line for each node, link, VN or matrix row, so that diffs are short."""
    inner = indent + "  "
    if isinstance(value, dict) and any(isinstance(item, dict | list) for item in value.values()):
        lines = [
            f"{inner}{_one_line_json(key)}: {_layout(item, inner)}" for key, item in value.items()
        ]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], dict | list):
        return "[\n" + ",\n".join(inner + _one_line_json(item) for item in value) + f"\n{indent}]"
    return _one_line_json(value)


def _one_line_json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)
