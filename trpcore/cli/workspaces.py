"""`trp workspaces` lets the operator of a server give users a way back to their work."""

from datetime import datetime
from typing import Annotated, Any
from urllib.parse import urlsplit

import typer

from trpcore.cli.options import AsJson
from trpcore.cli.output import print_json, say
from trpcore.model import InputError, TrpError
from trpcore.model.words import count, listing

_LINK_HOURS = 24


def workspaces(
    url: Annotated[
        str, typer.Option(metavar="ADDRESS", help="Where browsers reach the dashboard.")
    ] = "http://127.0.0.1:8501",
    as_json: AsJson = False,
) -> None:
    """List the workspaces in this machine's store, each with a link that opens it."""
    from trpcore.store.database import StoreError, store_path

    _check_url(url)
    try:
        found = _with_links(url.rstrip("/")) if store_path().exists() else []
    except StoreError as error:
        raise TrpError(f"{store_path()}: {error}.") from None
    if as_json:
        print_json({"store": str(store_path()), "workspaces": found})
        return
    if not found:
        say(f"No work is saved in {store_path()}. TRP_DATA_DIR names another folder.")
        return
    say(f"{count(len(found), 'workspace')} in {store_path()}, the last changed first.")
    for workspace in found:
        names = listing(f'"{name}"' for name in workspace["scenarios"]) or "Class rounds only"
        changed = (workspace["changed"] or "")[:16].replace("T", " ")
        say()
        say("  ".join(filter(None, [changed, workspace["name"], names])))
        say(workspace["link"])
    say()
    say(f"Each link works for {_LINK_HOURS} hours. Give it only to the workspace's owner.")


def _check_url(url: str) -> None:
    """Raise an `InputError` unless this is an HTTP(S) address without a query or a fragment."""
    try:
        parts = urlsplit(url)
    except ValueError:
        parts = urlsplit("")
    if parts.scheme not in ("http", "https") or not parts.netloc or parts.query or parts.fragment:
        raise InputError(f'--url "{url}": give an address such as http://127.0.0.1:8501.')


def _with_links(root: str) -> list[dict[str, Any]]:
    """Return a summary of each stored workspace, with a newly made link under the URL `root`."""
    from trpcore.store.database import usual_store
    from trpcore.store.links import Links
    from trpcore.store.workspaces import stored_workspaces

    store = usual_store()
    found = []
    for workspace in stored_workspaces(store):
        token = Links(store, workspace.owner).make(
            "workspace", label="trp workspaces", seconds=_LINK_HOURS * 3600, limited=False
        )
        changed = datetime.fromtimestamp(workspace.changed_at).astimezone()
        found.append(
            {
                "name": workspace.name,
                "changed": changed.isoformat(timespec="seconds") if workspace.scenarios else None,
                "scenarios": [entry.name for entry in workspace.scenarios],
                "link": f"{root}/s/{token}",
            }
        )
    return found
