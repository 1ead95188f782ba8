"""Where the dashboard's script, pages, samples and settings lie."""

from pathlib import Path


def bundle_dir() -> Path:
    """`trpcore/dashboard` when installed from a wheel, else the root of the checkout."""
    package = Path(__file__).resolve().parent.parent
    packed = package / "dashboard"
    return packed if packed.is_dir() else package.parent
