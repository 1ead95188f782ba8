"""What scripts and bookmarks rely on: flags, JSON keys, columns, samples and page addresses.

`python -m tests.released.surface` prints these for a release's commands-X.json.
"""

import csv
import json
import tempfile
from contextlib import chdir
from functools import partial
from pathlib import Path
from unittest.mock import patch

import streamlit as st
from streamlit.testing.v1 import AppTest
from typer.main import get_command
from typer.testing import CliRunner

from trpcore.cli.app import app
from trpcore.formats.catalogue import load_sample, samples
from trpcore.studies import paper
from trpcore.teaching.puzzle import Puzzle
from trpcore.text.rounds import scores_csv

EVENT = Path(__file__).parent / "v0.2" / "scenario.json"
STORM = Path(__file__).parent / "v0.3" / "scenario.json"
QUICK = "--solver greedy"
JSON_COMMANDS = (
    "solve worked-example",
    f"solve worked-example {QUICK} --reroute 50",
    f"solve EVENT {QUICK} --plan-the-rest",
    "compare worked-example --solvers greedy,dp",
    "evaluate EVENT",
    f"replan EVENT {QUICK}",
    "inspect EVENT",
    "inspect links.csv",
    "inspect failures.csv",
    "inspect vns.csv",
    "inspect crews.csv",
    "study risk paper-disaster-1 --runs 3 --workers 1",
    "study paper -o study --repeats 2 --workers 1",
    "evaluate STORM",
    f"replan STORM {QUICK}",
    "whatif STORM --budget 20000 --time-limit 0.05",
)
FILE_COMMANDS = (
    *(
        f"export {scenario} {part} -o {prefix}{part}.csv"
        for scenario, prefix in (("EVENT", ""), ("worked-example", "plane-"))
        for part in ("nodes", "links", "vns", "failures", "crews", "places")
    ),
    *(
        f"export STORM {part} -o storm-{part}.csv"
        for part in ("nodes", "links", "vns", "failures", "crews", "closures")
    ),
    "report STORM -o storm-routes.csv --time-limit 0",
    "export EVENT geojson -o network.geojson",
    "report EVENT -o routes.csv --time-limit 0",
    "report EVENT -o routes.geojson --time-limit 0",
)
KEYED_BY_DATA = ("routes", "guesses")


def flags(command=None, name="trp"):
    """Return each command's flags."""
    command = command or get_command(app)
    words = [word for option in command.params for word in (*option.opts, *option.secondary_opts)]
    found = {name: sorted(word for word in words if word.startswith("-"))}
    for word, inner in getattr(command, "commands", {}).items():
        found |= flags(inner, f"{name} {word}")
    return found


def keys(value, path=""):
    """Return the path of every key in a JSON document, such as "steps[].crew"."""
    if isinstance(value, list):
        return {key for item in value for key in keys(item, f"{path}[]")}
    if not isinstance(value, dict) or path.endswith(KEYED_BY_DATA):
        return set()
    inner = {f"{path}.{key}".lstrip("."): item for key, item in value.items()}
    return {key for name, item in inner.items() for key in (name, *keys(item, name))}


def run(command):
    files = {"EVENT": str(EVENT), "STORM": str(STORM)}
    words = [files.get(word, word) for word in command.split()]
    result = CliRunner().invoke(app, words, catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.stdout


def outputs(folder):
    """Run the commands in the folder. Return their JSON keys and their CSV files' columns."""
    small = partial(paper.PaperStudy, vn_counts=(4, 8), failure_counts=(1, 2), larger_counts=(3,))
    with chdir(folder), patch.object(paper, "PaperStudy", small):
        for command in FILE_COMMANDS:
            run(command)
        documents = {command: run(f"{command} --json") for command in JSON_COMMANDS}
    texts = {
        path.relative_to(folder).as_posix(): path.read_text(encoding="utf-8-sig")
        for path in sorted([*folder.rglob("*.csv"), *folder.glob("*.geojson")])
    }
    documents |= {name: text for name, text in texts.items() if name.endswith(".geojson")}
    tables = {name: text for name, text in texts.items() if name.endswith(".csv")}
    return {
        "keys": {name: sorted(keys(json.loads(text))) for name, text in documents.items()},
        "columns": {name: next(csv.reader(text.splitlines())) for name, text in tables.items()},
    }


def score_columns():
    """Return the columns of a class round's scores."""
    empty = scores_csv(Puzzle.of(load_sample("worked-example")), [])
    return next(csv.reader(empty.decode("utf-8-sig").splitlines()))


def page_addresses():
    addresses = set()

    def navigation(menu, **options):
        addresses.update(page.url_path for pages in menu.values() for page in pages)
        st.stop()

    with patch.object(st, "navigation", navigation):
        AppTest.from_file(str(Path(__file__).parents[2] / "app.py"), default_timeout=120).run()
    return addresses


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        surface = {"flags": flags(), **outputs(Path(scratch))}
    surface["samples"] = sorted(sample.key for sample in samples())
    surface["pages"] = sorted(page_addresses())
    surface["scores"] = score_columns()
    print(json.dumps(surface, indent=1, ensure_ascii=False))
