"""Where the dashboard's script, pages, samples and settings lie."""

import os
from pathlib import Path

from trpcore.model import InputError
from trpcore.model.words import listing, suggestion

SAMPLES = (
    "usa-hurricane",  # The dashboard opens on the first.
    "brittany-storm",
    "germany-storm",
    "india-cyclone",
    "metro-ring",
    "moravia-storm",
    "worked-example",
    "paper-contest",
    "paper-disaster-1",
    "paper-disaster-2",
    "paper-disaster-3",
)


def bundle_dir() -> Path:
    """Return `trpcore/dashboard` if installed from a wheel, and else the root of the checkout."""
    package = Path(__file__).resolve().parent.parent
    packed = package / "dashboard"
    return packed if packed.is_dir() else package.parent


def sample_path(key: str) -> Path:
    """Return the path of a sample's scenario file."""
    if key not in SAMPLES:
        raise InputError(f'There is no sample "{key}". The samples are {listing(SAMPLES)}.')
    return bundle_dir() / "sample_data" / f"{key}.json"


def is_present(name: str | os.PathLike[str]) -> bool:
    """Return whether a file, a link or a device has this name, as opposed to a folder."""
    return os.path.lexists(name) and not Path(name).is_dir()


def scenario_path(source: str | os.PathLike[str]) -> Path:
    """Return the path of the file with this name, or else of the sample with this key.

    Raises:
        InputError: If there is neither.
    """
    name = os.fspath(source)
    if name in SAMPLES and not is_present(name):
        return sample_path(name)
    if os.path.lexists(name):
        return Path(name)
    samples = f" Check the path, or name a sample: {listing(SAMPLES, most=20)}."
    raise InputError(f"there is no such file.{suggestion(name, SAMPLES) or samples}", name)
