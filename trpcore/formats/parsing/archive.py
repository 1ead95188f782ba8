"""Zip files, read in memory. A member's name is only ever a label, never a path."""

import io
import zipfile
import zlib
from collections.abc import Sequence
from pathlib import PurePath

from trpcore.formats.parsing.files import File
from trpcore.model import InputError

LARGEST_UNPACKED_BYTES = 500 * 2**20
MAX_MEMBERS = 2_000


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def unpack(file: File) -> list[File]:
    """Return an archive's files, without the hidden ones of macOS. Inner archives stay packed."""
    try:
        with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
            members = archive.infolist()
            _check_size(members, file)
            files = [
                _unpack_member(archive, member) for member in members if _is_visible_file(member)
            ]
        # Workbooks and KMZ files in it are unpacked next, and share the one allowance.
        _check_size([*members, *(inner for each in files for inner in _listed(each))], file)
        return files
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, OverflowError):
        raise InputError("the zip archive is damaged. Download it again.", file.name) from None
    except RuntimeError:
        problem = "the zip archive is encrypted or unusually packed. Pack it as a plain zip."
        raise InputError(problem, file.name) from None


def pack(name: str, files: Sequence[File]) -> File:
    """Return the files as one zip archive, for parts that only make sense together."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for member, data in {PurePath(file.name).name: file.data for file in files}.items():
            archive.writestr(zipfile.ZipInfo(member), data)
    return File(name, buffer.getvalue())


def _listed(file: File) -> list[zipfile.ZipInfo]:
    """Return the members of a zip archive, or none if the file is of another type."""
    if not is_zip(file.data):
        return []
    with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
        return archive.infolist()


def _check_size(members: list[zipfile.ZipInfo], file: File) -> None:
    """Raise `InputError` if the archive has too many members or unpacks to too many bytes."""
    # zipfile never hands out more than a member's stated size, so this bounds the memory.
    unpacked = sum(member.file_size for member in members)
    if len(members) > MAX_MEMBERS or unpacked > LARGEST_UNPACKED_BYTES:
        raise InputError(
            f"it unpacks to more than {LARGEST_UNPACKED_BYTES // 2**20} MB or "
            f"{MAX_MEMBERS:,} files. Pack only the part that you need.",
            file.name,
        )


def _unpack_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> File:
    """Return the member's file, or raise `RuntimeError` unless it is stored or deflated."""
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise RuntimeError  # The other methods unpack without a bound before they are cut to size.
    with archive.open(member) as stream:
        return File(member.filename, stream.read(member.file_size))


def _is_visible_file(member: zipfile.ZipInfo) -> bool:
    name = member.filename.rpartition("/")[2]  # Empty for a folder.
    return bool(name) and not name.startswith(".") and not member.filename.startswith("__MACOSX/")
