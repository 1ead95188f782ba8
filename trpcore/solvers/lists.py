"""Lists of numbers of unequal lengths, in a form that kernels can read."""

from typing import NamedTuple

import numpy as np

from trpcore.solvers.jit import Ints, inner


class Lists(NamedTuple):
    """List i is `items[start[i]:start[i + 1]]`."""

    start: Ints
    items: Ints


def grouped(keys: Ints, items: Ints, lists: int) -> Lists:
    """Return `lists` lists, with each `items[i]` in list number `keys[i]`, in the given order."""
    order = np.argsort(keys, kind="stable")
    return Lists(np.searchsorted(keys[order], np.arange(lists + 1)), items[order])


@inner
def entries(lists: Lists, i: int) -> slice:
    """Return the slice of `lists.items` that holds list i."""
    return slice(lists.start[i], lists.start[i + 1])
