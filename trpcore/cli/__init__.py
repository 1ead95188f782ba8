"""The `trp` command. Each command imports what it needs when it runs, so that help is quick."""

import sys
from collections.abc import Sequence

__all__ = ["main"]

_INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> None:
    """Run `trp`, and exit with its status."""
    try:
        from trpcore.cli.app import run  # In here, as Ctrl-C may come while libraries load.

        run(arguments)
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
