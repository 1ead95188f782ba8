"""How large a scenario may be. Files and edits share these limits, so what is saved opens again."""

from trpcore.model.errors import InputError

MAX_NODES = 20_000
MAX_LINKS = 100_000
MAX_FAILURES = 10_000
MAX_IMPORTED_FAILURES = 5_000
"""The most failures that a table or a hazard may add. It leaves room for later edits."""
MAX_NOTE_LENGTH = 500
"""The most characters that a note on a report or a ticket may have."""

# These limit what an edit generates. With more, the scenario's file could be too large to open.
MAX_TABLE_PLACES = 4_000
MAX_GENERATED_VIRTUAL_LINKS = 500_000


def check_size(*, nodes: int = 0, links: int = 0, failures: int = 0) -> None:
    """Raise an `InputError` if a scenario would have too many of something."""
    for number, noun, most in (
        (nodes, "nodes", MAX_NODES),
        (links, "links", MAX_LINKS),
        (failures, "failures", MAX_FAILURES),
    ):
        if number > most:
            raise InputError(
                f"that would make {number:,} {noun}, and the limit is {most:,}. "
                "Plan one region at a time."
            )
