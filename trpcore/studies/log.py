"""Saves a study's runs as they finish: a line of JSON that names the study, then one per run."""

import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

from trpcore.formats.parsing.files import data_folder
from trpcore.model import InputError
from trpcore.model.words import count
from trpcore.studies.study import RunRecord, Study

_FAILURES_NAMED = 10
_LOGS_KEPT = 100
_FORMAT = "trp-runs"
_HEAD_BYTES = 200


def usual_path(study: Study) -> Path:
    """Return the study's default log file, in the user's data folder."""
    return path_for(study.identity())


def path_for(identity: str) -> Path:
    """Return the log file for a study's identity. All but the newest 100 logs are deleted."""
    folder = data_folder() / "studies"
    path = folder / f"{identity}.jsonl"
    with suppress(OSError):
        logs = sorted(folder.glob("*.jsonl"), key=lambda each: each.stat().st_mtime)
        for old in set(logs[:-_LOGS_KEPT]) - {path}:
            old.unlink()
    return path


class Journal:
    """A file that only grows, by a line of JSON at a time. Several processes may add to it."""

    def __init__(self, path: Path, identity: str) -> None:
        self.path = path
        self._head = json.dumps({"format": _FORMAT, "version": 1, "study": identity}).encode()

    def entries(self) -> Iterator[tuple[int, Any]]:
        """Yield each entry's byte offset and the entry. A missing file is created."""
        try:
            _prepare_folder(self.path)
            with self.path.open("ab+") as stream:
                stream.seek(0)
                first = stream.readline(_HEAD_BYTES)
                if not first:
                    stream.write(self._head)
                elif first.rstrip() != self._head:
                    raise InputError(_wrong_file_message(first), str(self.path))
                offset = len(first)
                stream.seek(offset or len(self._head))
                for line in stream:
                    with suppress(ValueError):  # A line that an interruption cut short.
                        yield offset, json.loads(line)
                    offset += len(line)
        except OSError as error:
            raise self._write_error(error) from None

    def add(self, entry: object) -> int:
        """Append an entry, and return its byte offset."""
        line = json.dumps(entry, separators=(",", ":")).encode()
        try:
            with self.path.open("ab") as stream:
                # The line break goes first, so a line that was left half written spoils no other.
                stream.write(b"\n" + line)
                stream.flush()
                # The offset is read after the write, as another process may be appending too.
                return stream.tell() - len(line)
        except OSError as error:
            raise self._write_error(error) from None

    def _write_error(self, error: OSError) -> InputError:
        """Return the error to raise when the log's file cannot be written."""
        return InputError(
            f"cannot be written: {error.strerror}. Choose another place.", str(self.path)
        )


class RunLog:
    """The finished runs of a study, on disk. Only their offsets in the file are kept in memory.

    One thread may add runs while any others read.
    """

    def __init__(self, study: Study, path: Path) -> None:
        self.study, self.path = study, path
        self._offsets: dict[int, int] = {}
        self._failed: set[int] = set()
        self._journal = Journal(path, study.identity())
        for offset, entry in self._journal.entries():
            with suppress(TypeError):  # The line is no record.
                self._index(RunRecord(**entry), offset)

    def __len__(self) -> int:
        return len(self._offsets)

    def __iter__(self) -> Iterator[RunRecord]:
        """Yield the runs in the order of their numbers."""
        with self.path.open("rb") as stream:
            for _, offset in sorted(self._offsets.copy().items()):
                stream.seek(offset)
                yield RunRecord(**json.loads(stream.readline()))

    def to_do(self) -> list[int]:
        """Return the numbers of the runs that are missing or have failed."""
        runs = range(self.study.runs)
        return [run for run in runs if run not in self._offsets or run in self._failed]

    def failures(self) -> list[RunRecord]:
        """Return the records of the runs that ended in an error."""
        return [record for record in self if record.error] if self._failed else []

    def to_dict(self) -> dict[str, object]:
        """Return the first keys of a study's JSON: the seed, the counts and the failed runs."""
        return {
            "seed": self.study.seed,
            "runs": self.study.runs,
            "runs_done": len(self),
            "failed_runs": [
                {"run": r.run, "seed": r.seed, "error": r.error} for r in self.failures()
            ],
        }

    def complaints(self) -> list[str]:
        """Return sentences about the failed runs, with the seeds that repeat them."""
        failed = self.failures()
        if not failed:
            return []
        lines = [f"Run {r.run} (seed {r.seed}) failed: {r.error}" for r in failed[:_FAILURES_NAMED]]
        return [f"The figures leave out {count(len(failed), 'failed run')}.", *lines]

    def add(self, record: RunRecord) -> None:
        self._index(record, self._journal.add(asdict(record)))

    def _index(self, record: RunRecord, offset: int) -> None:
        """Note where a run lies in the file and whether it failed, if it belongs to the study."""
        if 0 <= record.run < self.study.runs:
            self._offsets[record.run] = offset
            if record.error:
                self._failed.add(record.run)
            else:
                self._failed.discard(record.run)


def _prepare_folder(path: Path) -> None:
    """Make the folder for the file at `path`, or raise `InputError` if no file can be there."""
    if path.exists() and not path.is_file():
        raise InputError("this is not an ordinary file. Name one to keep the runs in.", str(path))
    if path.parent.is_file():
        raise InputError("this is a file, not a folder. Choose another name.", str(path.parent))
    path.parent.mkdir(parents=True, exist_ok=True)


def _wrong_file_message(first_line: bytes) -> str:
    """Return why a file with this first line cannot be used as the study's log."""
    if _FORMAT.encode() not in first_line:
        return "it holds something other than a study's runs. Choose another place."
    return (
        "it holds the runs of another study: the seed, the settings or the release differ. "
        "Choose another place, or remove it to start afresh."
    )
