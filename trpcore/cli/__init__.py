"""The `trp` command. Each command imports what it needs when it runs, so that help is quick."""

import gc
import os
import sys
import threading
from collections.abc import Sequence

__all__ = ["main"]

_INTERRUPTED = 130
# At Python's usual 700, collections take a fifth of the start, and a third of building a MILP.
_OBJECTS_BETWEEN_COLLECTIONS = 20_000


def main(arguments: Sequence[str] | None = None) -> None:
    """Run `trp`, and exit with its status. Without `arguments`, it is the whole process."""
    if arguments is None:
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        from trpcore.cli.app import run  # In here, as Ctrl-C may come while libraries load.

        run(arguments)
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    except SystemExit as end:
        if arguments is None and isinstance(end.code, int):
            _leave_threads_behind(end.code)
        raise


def _leave_threads_behind(status: int) -> None:
    """HiGHS can be deaf to a stop for many seconds, and Python would wait for its thread."""
    if sum(not thread.daemon for thread in threading.enumerate()) > 1:
        from multiprocessing import active_children

        if not active_children():  # A study's workers have to be shut down in order.
            sys.stdout.flush()
            sys.stderr.flush()
            os._exit(status)
