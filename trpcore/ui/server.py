"""Starts the dashboard's server."""

from pathlib import Path

from streamlit.web import cli

from trpcore.formats.bundle import bundle_dir


def serve(host: str, port: int | None, *, browser: bool, opening: Path | None) -> None:
    """Serve from this process until it is stopped. New visitors start on the file `opening`."""
    flags = [f"--server.address={host}", "--browser.gatherUsageStats=false"]
    flags += [f"--server.port={port}"] if port else []
    flags += [] if browser else ["--server.headless=true"]
    flags += ["--", str(opening.resolve())] if opening else []
    # Streamlit reads the .streamlit folder beside the script, wherever it is started.
    cli.main(["run", str(bundle_dir() / "app.py"), *flags], "streamlit")
