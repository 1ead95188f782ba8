"""What the server's operator, or its host, decides about saved work."""

import os
import re
from pathlib import Path
from typing import NamedTuple

from trpcore.formats.parsing.files import data_folder
from trpcore.model import TrpError

_USUAL_MB = {"TRP_QUOTA_MB": 500, "TRP_STORE_MB": 10_000}
_FORGETFUL_HOSTS = ("SPACE_ID", "K_SERVICE", "DYNO")  # Hugging Face Spaces, Cloud Run and Heroku.
_COMMUNITY_CLOUD = "/mount/src"
_MOUNTS = Path("/proc/self/mountinfo")
_IN_MEMORY = ("tmpfs", "ramfs")
# A volume that nobody named has a random name, and the next container gets a new, empty one.
_UNNAMED_VOLUME = re.compile(r"/[0-9a-f]{64}(/_data)?$|kubernetes\.io~empty-dir")


class QuotaError(TrpError):
    """There is no room for a change. The message says how to make some."""


def check_room(more_bytes: int, own_bytes: int, all_bytes: int) -> None:
    """Raise `QuotaError` if `more_bytes` would exceed the visitor's limit or the store's.

    A change that adds no bytes always fits, so nobody is locked out of their work.
    """
    if more_bytes <= 0:
        return
    if own_bytes + more_bytes > (most := _limit_mb("TRP_QUOTA_MB")) * 1e6:
        raise QuotaError(
            f"your saved work would exceed the {most:,g} MB that each visitor may keep here. "
            "Download a scenario that you can spare, and delete it under Your scenarios on Home."
        )
    if all_bytes + more_bytes > (most := _limit_mb("TRP_STORE_MB")) * 1e6:
        raise QuotaError(
            f"this server's store is full, at {most:,g} MB. Delete a scenario that you can spare, "
            "or ask whoever runs the server for more room."
        )


def disk_is_temporary() -> bool:
    """Return whether a restart loses saved work. `TRP_DISK` overrules the guess from the host."""
    if (told := os.environ.get("TRP_DISK")) in ("temporary", "lasting"):
        return told == "temporary"
    on_community_cloud = Path.cwd().is_relative_to(_COMMUNITY_CLOUD)
    hosted = on_community_cloud or any(os.environ.get(name) for name in _FORGETFUL_HOSTS)
    folder = data_folder().resolve()
    mount = _mount_of(folder)
    if mount and (mount.kind in _IN_MEMORY or _UNNAMED_VOLUME.search(mount.source)):
        return True
    has_own_volume = mount is not None and mount.point == folder
    return hosted and not has_own_volume


class _Mount(NamedTuple):
    """Where a file system is mounted, which folder of it that shows, and its type."""

    point: Path
    source: str
    kind: str


def _mount_of(folder: Path) -> _Mount | None:
    """Return the mount that holds a folder. Only Linux tells, as in proc_pid_mountinfo(5)."""
    lines = _MOUNTS.read_text("utf-8", "surrogateescape").splitlines() if _MOUNTS.exists() else []
    mounts = []
    for fields in map(str.split, lines):
        point = re.sub(r"\\([0-7]{3})", lambda octal: chr(int(octal[1], 8)), fields[4])
        if folder.is_relative_to(point):
            mounts.append(_Mount(Path(point), fields[3], fields[fields.index("-") + 1]))
    # Of two mounts at one place, the later hides the earlier.
    return max(reversed(mounts), key=lambda mount: len(mount.point.parts), default=None)


def _limit_mb(name: str) -> float:
    """Return the limit in MB that the environment variable `name` sets, or else its default."""
    try:
        return float(os.environ.get(name) or _USUAL_MB[name])
    except ValueError:
        raise QuotaError(
            f"this server's {name} is no number. Its operator must mend that."
        ) from None
