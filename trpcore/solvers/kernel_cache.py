"""Keeps compiled kernels in the user's cache folder, under a name made from their source.

Numba by itself watches only a kernel's own file, although the code of the kernels that it calls is
compiled in too. It also refuses a folder that it cannot write to, even one that holds every kernel.
"""

import functools
import hashlib
import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from numba.core import caching
from platformdirs import user_cache_path

_HERE = Path(__file__).parent


@functools.cache
def kernel_folder() -> Path:
    """Return the folder for this source's kernels. `NUMBA_CACHE_DIR` may name its parent."""
    parent = os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("trp-planner", appauthor=False)
    return Path(parent, f"kernels-{_source_digest()}")


def _source_digest() -> str:
    """Return a digest of Numba's version, the solvers, and the modules whose constants they use."""
    others = _HERE.parent / "damage" / "shifts.py", _HERE.parent / "model" / "result.py"
    sources = [path.read_bytes() for path in [*sorted(_HERE.rglob("*.py")), *others]]
    return hashlib.sha256(b"\0".join([numba.__version__.encode(), *sources])).hexdigest()[:16]


class Locator:
    """Tells Numba where one function's machine code is kept."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._path = kernel_folder() / function.__module__
        self._line = function.__code__.co_firstlineno

    @classmethod
    def from_function(cls, function: Callable[..., Any], _file: str) -> "Locator":
        return cls(function)

    def get_cache_path(self) -> str:
        return str(self._path)

    def ensure_cache_path(self) -> None:
        self._path.mkdir(parents=True, exist_ok=True)

    def get_source_stamp(self) -> str:
        """Return the name of the kernels' folder, which changes whenever their source does."""
        return kernel_folder().name

    def get_disambiguator(self) -> str:
        """Return the function's line number, which tells apart functions of the same name."""
        return str(self._line)


class KernelCache(caching.FunctionCache):
    """One function's machine code on disk. If the disk fails, the function is compiled anew."""

    def __init__(self, function: Callable[..., Any]) -> None:
        config: Any = numba.config
        usual = config.CACHE_LOCATOR_CLASSES
        config.CACHE_LOCATOR_CLASSES = f"{Locator.__module__}.{Locator.__name__}"
        try:
            super().__init__(function)
        finally:
            config.CACHE_LOCATOR_CLASSES = usual

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """Return the cached code for a signature, or None if it is missing or cannot be read."""
        try:
            return super().load_overload(sig, target_context)
        except OSError:
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        """Write the compiled code for a signature to disk, and ignore any error of the disk."""
        with suppress(OSError):
            super().save_overload(sig, data)
