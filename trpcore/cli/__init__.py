"""The `trp` command. Each command imports what it needs when it runs, so that help is quick."""

from trpcore.cli.app import main

__all__ = ["main"]
