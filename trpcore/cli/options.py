"""Arguments that several commands share, and the files that they name."""

import math
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from trpcore.model import InputError, Result, Scenario
from trpcore.model.words import listing

if TYPE_CHECKING:
    from trpcore.formats import Guesses


DEFAULT_SECONDS = 10.0


def _check_seconds(value: float | None) -> float | None:
    """Return the option's value, or raise `BadParameter` if it is negative or NaN."""
    if value is not None and (math.isnan(value) or value < 0):
        raise typer.BadParameter("give a number of seconds, or inf for no limit.")
    return value


ScenarioName = Annotated[
    str,
    typer.Argument(metavar="SCENARIO", help="A scenario file, or a sample such as germany-storm."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON document and nothing else.")]
Seed = Annotated[int, typer.Option(min=0, metavar="N", help="The seed of the random draws.")]
TimeLimit = Annotated[
    float,
    typer.Option(
        metavar="SECONDS",
        callback=_check_seconds,
        help="How long a solver may take. Give inf for no limit.",
    ),
]
SolveSeconds = Annotated[
    float | None,
    typer.Option(
        metavar="SECONDS",
        callback=_check_seconds,
        help="How long a solver may take: 10 by default, and no limit with --iterations or inf.",
    ),
]
Iterations = Annotated[
    int | None,
    typer.Option(min=0, metavar="N", help="Stop after N moves, so that a seed repeats exactly."),
]
PlanTheRest = Annotated[
    bool, typer.Option("--plan-the-rest", help="Leave out the sites that no crew can do.")
]
Solver = Annotated[
    str,
    typer.Option(
        metavar="NAME",
        help="One of auto, search, dp, annealing, milp, greedy, nearest, busiest and payoff.",
    ),
]
Corrections = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="KEY=VALUE",
        help="Correct a guess about a file. trp inspect lists the keys.",
    ),
]


def seconds_allowed(time_limit: float | None, iterations: int | None) -> float:
    """Return `time_limit` if it is given, and otherwise the default limit in seconds.

    With `--iterations` the default is infinite, so that a busy machine gives the same plan.
    """
    if time_limit is not None:
        return time_limit
    return DEFAULT_SECONDS if iterations is None else math.inf


def guesses_from(corrections: list[str] | None) -> "Guesses":
    """Return the corrections given as `--set KEY=VALUE`, in the form that the readers take."""
    from trpcore.formats import Guesses

    pairs = [correction.partition("=") for correction in corrections or ()]
    if bare := [key for key, equals, _ in pairs if not equals]:
        raise InputError(f"--set {bare[0]}: give a key and a value, as in --set snap_km=5.")
    return Guesses({key.strip(): value.strip() for key, _, value in pairs})


def refuse_unused(guesses: "Guesses") -> None:
    """Raise an `InputError` for a `--set` key that no reader used, which is probably a typo."""
    if unused := guesses.unused():
        known = f"The guesses are {listing(guesses.made, 30)}." if guesses.made else "Leave it out."
        raise InputError(f"--set {unused[0]}: nothing of that name was guessed. {known}")


def refuse_to_overwrite(outputs: Iterable[str], inputs: Iterable[str | Path]) -> None:
    """Raise an `InputError` if an output is one of the input files, even under another name."""
    read = [each for each in inputs if Path(each).is_file()]
    for output in outputs:
        if Path(output).is_file() and any(map(Path(output).samefile, read)):
            raise InputError("this is one of the files to be read. Give -o another name.", output)


def scenario_path(name: str) -> Path:
    """Return the path of the file with this name, or else of the sample with this key.

    If there is neither, an `InputError` is raised.
    """
    from trpcore.formats import bundle

    return bundle.scenario_path(name)


def open_scenario(name: str) -> Scenario:
    """Load a scenario file or a sample, and print any warnings about its contents."""
    from trpcore.cli.output import note
    from trpcore.damage.subscribers import unserved_warning
    from trpcore.formats import load
    from trpcore.model.remarks import remarks

    scenario = load(name)
    if warning := unserved_warning(scenario.network):
        note(f"Warning: {warning}")
    for remark in remarks(scenario):
        note(f"Warning: {remark}")
    return scenario


def open_plan(scenario: Scenario, result_file: str) -> Result:
    """Read the `routes` of a result file, and return them scored against the scenario."""
    from trpcore import damage, formats

    try:
        return damage.evaluate(scenario, formats.load_routes(result_file))
    except InputError as error:
        raise error.in_file(result_file) from None
