"""The base class of studies. A study is numbered runs, and each depends only on its own seed."""

import hashlib
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np


@dataclass(frozen=True)
class RunRecord:
    """The result of one run: its `data`, or the `error` that ended it."""

    run: int
    seed: int
    data: Any = None
    error: str | None = None


class Study(ABC):
    """An experiment of `runs` independent runs, whose seeds derive from `seed`.

    A study is pickled to the workers. A run's data must not depend on the clock, except under keys
    that end in `_seconds`.
    """

    runs: int
    seed: int

    @abstractmethod
    def inputs(self) -> str:
        """Return a text of everything that decides the results, except `runs` and `seed`.

        Leaving out `runs` lets a longer study reuse the runs of a shorter one.
        """

    @abstractmethod
    def run(self, number: int, seed: int) -> Any:
        """Do the run with this number and seed, and return its findings as JSON-compatible data."""

    def seed_of(self, number: int) -> int:
        """Return the seed of the run with this number. Runs count from 0."""
        return seed_of_run(self.seed, number)

    def identity(self) -> str:
        """Return a digest of the study's kind, seed and inputs, which names its log file."""
        return identity_of(f"{type(self).__name__} {self.seed} {self.inputs()}")

    def record(self, number: int) -> RunRecord:
        """Do the run with this number, and return its data, or any error that it raised."""
        seed = self.seed_of(number)
        try:
            return RunRecord(number, seed, self.run(number, seed))
        except Exception as error:  # Whatever it is, the study reports it and goes on.
            return RunRecord(number, seed, error=f"{type(error).__name__}: {error}")


def seed_of_run(seed: int, number: int) -> int:
    """Return the seed of one of a study's runs."""
    return int(np.random.SeedSequence([seed, number]).generate_state(1)[0])


def identity_of(inputs: str) -> str:
    """Return a digest of the inputs and the release, since another release may plan otherwise."""
    return hashlib.sha256(f"{_release()} {inputs}".encode()).hexdigest()[:32]


@cache
def _release() -> str:
    """Return the installed version, or "" when run from a source folder."""
    from importlib import metadata

    try:
        return metadata.version("trp-planner")
    except metadata.PackageNotFoundError:  # Run from a source folder.
        return ""
