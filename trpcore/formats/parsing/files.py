"""Reading and writing bytes on disk, with errors that a user can act on."""

import errno
import os
import re
import secrets
import shutil
import socket
import time
import zlib
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

import psutil
from platformdirs import user_data_path

from trpcore.model import InputError
from trpcore.model.arguments import expect

PathLike = str | os.PathLike[str]

MAX_FILE_BYTES = 200 * 2**20
MAX_NESTING = 100
TOO_DEEP = f"its parts nest more than {MAX_NESTING} deep. Check that it is the right file."
_SCRATCH_NAME = re.compile(r"\.trp-(?:(?P<host>[0-9a-f]{8})-(?P<pid>\d{1,9})-)?[0-9a-f]{12}\.tmp")
_ABANDONED_AFTER_SECONDS = 86_400
_CLOSE_IT = "If it is open in Excel or another program, close it there and try again."


@dataclass(frozen=True)
class File:
    """The bytes of a file from the disk or from an upload.

    Attributes:
        name: The file's name, for messages. The format is detected from the data.
        data: Its content.
        encoding: The encoding of its text. If it is None, the encoding is guessed.
        sheets: The only sheets to read of a workbook. If it is empty, all are read.
    """

    name: str
    data: bytes = field(repr=False)
    encoding: str | None = None
    sheets: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        """The name, with the sheets if only some are meant."""
        return f"{self.name} ({', '.join(self.sheets)})" if self.sheets else self.name

    @classmethod
    def read(cls, path: PathLike) -> "File":
        """Return the file at a path, or raise an `InputError` that says why it is unreadable."""
        expect("path", path, str | os.PathLike, "a file's path")
        name = os.fspath(path)
        if Path(name).is_dir():
            raise InputError("this is a folder. Name a file in it.", name)
        if (base := Path(name).name).startswith("~$"):
            raise InputError(
                f'this is the lock file that Office keeps beside "{base[2:]}". Name that.', name
            )
        try:
            with Path(name).open("rb") as stream:
                # One byte over is enough for the file to be refused as too large.
                return cls(name, stream.read(MAX_FILE_BYTES + 1))
        except FileNotFoundError:
            raise InputError("there is no such file. Check the path.", name) from None
        except OSError as error:
            fix = _CLOSE_IT if _is_locked(error, name) else ""
            raise InputError(f"cannot be read: {error.strerror}. {fix}".strip(), name) from None


class UploadedFile(File):
    """A file that was sent to the dashboard. Its rows are limited, as others share that server."""


def data_folder() -> Path:
    """Return the folder in which saved work and the runs of studies are kept."""
    return Path(os.environ.get("TRP_DATA_DIR") or user_data_path("trp-planner", appauthor=False))


def write_atomically(path: PathLike, data: bytes) -> None:
    """Write a whole file, or leave what was there untouched.

    Args:
        path: Where to write.
        data: The file's content.

    Raises:
        InputError: If the file cannot be written.
    """
    write_all({path: data})


def write_all(files: Mapping[Any, bytes]) -> None:
    """Write several files, or leave every one of them as it was.

    Args:
        files: The content of each file, by its path.

    Raises:
        InputError: If any of them cannot be written.
    """
    with ExitStack() as cleanup:
        drafts = {}
        for path, data in files.items():
            with _errors_about(path):
                if Path(path).is_dir():
                    raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR))
                if Path(path).is_file() or not Path(path).exists():
                    drafts[path] = _draft(Path(path).resolve(), data, cleanup)
        with ExitStack() as undo:
            for path, draft in drafts.items():
                with _errors_about(path):
                    _replace(Path(path).resolve(), draft, undo if len(files) > 1 else None, cleanup)
            for path in (path for path in files if path not in drafts):
                with _errors_about(path):  # A pipe or a device is written to, never replaced.
                    Path(path).write_bytes(files[path])
            undo.pop_all()


@contextmanager
def _errors_about(path: PathLike) -> Iterator[None]:
    """Turn an `OSError` into an `InputError` that names the path."""
    try:
        yield
    except OSError as error:
        fix = _CLOSE_IT if _is_locked(error, path) else "Name a file in a folder you can write to."
        raise InputError(f"cannot be written: {error.strerror}. {fix}", os.fspath(path)) from None


def _is_locked(error: OSError, path: PathLike) -> bool:
    """Return whether another program has the file open, which Windows reports as no access."""
    on_windows = os.name == "nt" or hasattr(error, "winerror")
    return isinstance(error, PermissionError) and on_windows and Path(path).is_file()


def _scratch(beside: Path, cleanup: ExitStack) -> Path:
    """Return the path for a temporary file beside another, which `cleanup` will remove."""
    path = beside.with_name(f".trp-{_host()}-{os.getpid()}-{secrets.token_hex(6)}.tmp")
    cleanup.callback(_remove, path)
    return path


def _host() -> str:
    """Return a short mark of this computer, since a folder may be shared with others."""
    return f"{zlib.crc32(socket.gethostname().encode()):08x}"


def _remove_abandoned_scratch(folder: Path) -> None:
    """Remove what killed saves left: at once if their process has ended, else after a day."""
    for path in folder.glob(".trp-*.tmp"):
        if name := _SCRATCH_NAME.fullmatch(path.name):
            has_ended = name["host"] == _host() and not psutil.pid_exists(int(name["pid"]))
            with suppress(OSError):
                if has_ended or time.time() - path.stat().st_ctime > _ABANDONED_AFTER_SECONDS:
                    path.unlink()


def _remove(path: Path) -> None:
    """Delete the file, and ignore any failure to do so."""
    with suppress(OSError):
        path.unlink()


def _draft(target: Path, data: bytes, cleanup: ExitStack) -> Path:
    """Write the data to a temporary file beside the target, and return its path."""
    _remove_abandoned_scratch(target.parent)
    draft = _scratch(target, cleanup)
    with draft.open("xb") as stream:
        stream.write(data)
        stream.flush()
        os.fsync(stream.fileno())
    if target.exists():
        shutil.copymode(target, draft)
    return draft


def _replace(target: Path, draft: Path, undo: ExitStack | None, cleanup: ExitStack) -> None:
    """Rename `draft` to `target`, and push onto `undo`, if given, a callback that reverses that.

    The old file is then kept in a temporary copy, which `cleanup` will remove.
    """
    backup = None
    if undo and target.exists():
        backup = Path(shutil.copy2(target, _scratch(target, cleanup)))
    draft.replace(target)
    if undo:
        undo.callback(partial(backup.replace, target) if backup else target.unlink)
