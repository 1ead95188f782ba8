"""The one way in which a function becomes machine code, and the arrays that it takes."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Floats32 = NDArray[np.float32]

_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(function: _Function) -> _Function:
    """Compile on first use, keep the code on disk, and run without the interpreter's lock.

    A kernel cannot see a cancel, so call it on short slices of the work. The code on disk is
    renewed only when the kernel's own file changes: after editing a kernel that others call,
    delete this package's `__pycache__`.
    """
    compiler: Any = numba.njit
    return cast(_Function, compiler(cache=True, nogil=True)(function))


def inner(function: _Function) -> _Function:
    """A kernel for a hot loop. It is inlined, and counts no references: it may make no array.

    Counting them on every call with a tuple of arrays would cost more than the work itself.
    """
    compiler: Any = numba.njit
    options = {"forceinline": True, "_nrt": False, "error_model": "numpy"}
    return cast(_Function, compiler(cache=True, nogil=True, **options)(function))
