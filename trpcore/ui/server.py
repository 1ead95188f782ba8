"""Starts the dashboard's server."""

import asyncio
import importlib
import signal
import sys
import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from pathlib import Path

import streamlit as st
from streamlit import cli_util, runtime
from streamlit.web import cli

from trpcore.formats.bundle import bundle_dir
from trpcore.ui.addresses import own_address
from trpcore.ui.sessions import close_lost_sessions

_EVERY_ADDRESS = ("0.0.0.0", "::")
_FIRST_PAGE_MODULES = (
    "trpcore.ui.frame",
    "trpcore.ui.panels.gallery",
    "trpcore.ui.panels.playback",
    "trpcore.travel.roads",
)
_OPEN_FILES = 10_240  # The most that macOS grants. It starts a program with 256.


def serve(host: str, port: int | None, *, browser: bool, opening: Path | None) -> None:
    """Serve from this process until it is stopped. New visitors start on the file `opening`."""
    flags = [f"--server.address={host}", "--browser.gatherUsageStats=false"]
    # Else Streamlit asks a host on the internet for this machine's address, and names "localhost",
    # where the browser has another workspace.
    if host in _EVERY_ADDRESS:
        flags.append("--browser.serverAddress=127.0.0.1")
    if port:
        flags.append(f"--server.port={port}")
    if not browser:
        flags.append("--server.headless=true")
    if opening:
        flags += ["--", str(opening.resolve())]
    # Uvicorn raises these again once it has shut down. To exit then also ends the studies' workers.
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, lambda *_: sys.exit(0))
    # Streamlit reads the .streamlit folder beside the script, wherever it is started.
    cli.main(["run", str(bundle_dir() / "app.py"), *flags], "streamlit")


@asynccontextmanager
async def lifespan(app: st.App) -> AsyncIterator[None]:
    """Set the server up, and close lost sessions while it runs, however it was started."""
    _allow_more_open_files()
    threading.Thread(target=_import_ahead, daemon=True).start()
    if not st.get_option("server.headless"):  # Streamlit opens no browser for an `st.App`.
        cli_util.open_browser(own_address())
    closing = asyncio.create_task(close_lost_sessions(runtime.get_instance()))
    try:
        yield
    finally:
        closing.cancel()


def _allow_more_open_files() -> None:
    """Raise the limit on open files, of which each tab takes four. Windows has no such limit."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        most = _OPEN_FILES if hard == resource.RLIM_INFINITY else min(_OPEN_FILES, hard)
        if 0 <= soft < most:
            with suppress(ValueError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (most, hard))


def _import_ahead() -> None:
    """Import what the first page needs, while the first browser loads Streamlit's own scripts."""
    for module in _FIRST_PAGE_MODULES:
        importlib.import_module(module)
