"""`trp dashboard` starts the web server."""

import errno
import socket
from typing import Annotated

import typer

from trpcore.cli.options import scenario_path
from trpcore.cli.output import note
from trpcore.model import InputError


def dashboard(
    name: Annotated[
        str | None,
        typer.Argument(metavar="[SCENARIO]", help="The scenario file or sample to start with."),
    ] = None,
    port: Annotated[
        int | None,
        typer.Option(
            min=1,
            max=65535,
            metavar="PORT",
            help="The port to listen on. By default, the first free one from 8501.",
        ),
    ] = None,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="The address to listen on.")
    ] = "127.0.0.1",
    browser: Annotated[bool, typer.Option(help="Open the dashboard in a browser.")] = True,
) -> None:
    """Start the dashboard. Ctrl-C stops it."""
    from trpcore.formats import load
    from trpcore.ui.addresses import is_loopback
    from trpcore.ui.server import serve

    opening = None if name is None else scenario_path(name)
    if opening:
        load(opening)  # A faulty file is better reported here than in the browser.
    _check_address(host, port)
    if not is_loopback(host):
        note(f"Warning: there is no login. Anyone who can reach {host} can use the dashboard.")
    serve(host, port, browser=browser, opening=opening)


def _check_address(host: str, port: int | None) -> None:
    """Raise an `InputError` if a server could not listen on this host and port."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        socket.create_server((host, port or 0), family=family).close()
    except (OSError, TypeError, UnicodeError) as error:
        if getattr(error, "errno", None) in (errno.EADDRINUSE, errno.EACCES):
            raise InputError(f"port {port} is in use or reserved. Give another --port.") from None
        raise InputError(f'--host "{host}": give an address of this machine.') from None
