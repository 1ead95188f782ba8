"""How large a scenario may be. Files and edits share these limits, so what is saved opens again."""

from trpcore.model.errors import InputError

MOST_NODES = 20_000
MOST_LINKS = 100_000
MOST_FAILURES = 10_000
MOST_IMPORTED_FAILURES = 5_000
"""From a table or a hazard. That leaves room for edits on top."""

# What an edit may make up. With more, the scenario's file could pass the largest that opens.
MOST_TABLE_PLACES = 4_000
MOST_GENERATED_VIRTUAL_LINKS = 500_000


def check_size(*, nodes: int = 0, links: int = 0, failures: int = 0) -> None:
    """Raise an `InputError` if a scenario would have too many of something."""
    for number, noun, most in (
        (nodes, "nodes", MOST_NODES),
        (links, "links", MOST_LINKS),
        (failures, "failures", MOST_FAILURES),
    ):
        if number > most:
            raise InputError(
                f"that would make {number:,} {noun}, and the limit is {most:,}. "
                "Plan one region at a time."
            )
