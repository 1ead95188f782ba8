"""The scenario file."""

from collections.abc import Sequence

from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.reading import Reader, Reading
from trpcore.formats.scenario_file import is_scenario, scenario_in
from trpcore.model.remarks import remarks


def _read(documents: Sequence[Document], guesses: Guesses) -> Reading:
    """Read a scenario file, with the remarks on it as warnings."""
    scenario = scenario_in(documents[0])
    warnings = tuple(remarks(scenario))
    return Reading(
        "scenario", "trp-scenario", warnings, network=scenario.network, scenario=scenario
    )


READER = Reader("scenario", "a scenario file", is_scenario, _read)
