"""What the readers of roads and of travel times share."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from trpcore.formats.guesses import Guesses
from trpcore.formats.reading import Reading
from trpcore.model import DirectTransport, Scenario
from trpcore.model.words import count

if TYPE_CHECKING:
    from trpcore.planning import Edit


def chosen_mode(scenario: Scenario, guesses: Guesses) -> str:
    """The mode that a file is for: unless told, the first in use that does not fly straight."""
    modes = list(dict.fromkeys([*(crew.mode for crew in scenario.crews), *scenario.transport]))
    if len(modes) < 2:
        return modes[0] if modes else "truck"
    flying = {
        mode: isinstance(transport, DirectTransport) and transport.detour == 1
        for mode, transport in scenario.transport.items()
    }
    return guesses.choice("mode", "For travel by", min(modes, key=flying.__getitem__), modes)


def matrix_reading(
    format_name: str,
    hours: Sequence[Sequence[float | None]],
    names: Sequence[str],
    guesses: Guesses,
) -> Reading:
    def apply(scenario: Scenario) -> "Edit":
        from trpcore.planning.transport import use_matrix

        return use_matrix(scenario, chosen_mode(scenario, guesses), hours, names)

    gaps = sum(cell is None for row in hours for cell in row)
    warnings = (f"No time is given for {count(gaps, 'trip')}: read as no way through.",)
    counts = {"places": len(hours)}
    return Reading("matrix", format_name, warnings if gaps else (), counts=counts, apply=apply)
