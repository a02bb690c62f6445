"""Array types, and the few array operations that numpy does not do accurately or repeatably."""

from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

_Scalar = TypeVar("_Scalar", bound=np.generic)


def frozen(array: NDArray[_Scalar]) -> NDArray[_Scalar]:
    """Make an array that nobody else holds read-only, and return it."""
    array.flags.writeable = False
    return array


def descending(values: Floats) -> Floats:
    """The positive entries, largest first."""
    return -np.sort(-values[values > 0])


def descending_order(values: Floats) -> Ints:
    """The positions of the positive entries, largest first, with ties in their given order."""
    if len(values) < 2048:
        return np.argsort(-values, kind="stable")[: np.count_nonzero(values)].astype(np.int64)
    # Sorting numbers is several times faster than argsort, and positive floats sort as their bits
    # do. So write each position over the last bits of its value, sort those, and leave the few
    # entries that differed only there to a stable argsort, which is quick on nearly sorted data.
    last_bits = (1 << len(values).bit_length()) - 1
    keys = (~values.view(np.int64) & ~last_bits) | np.arange(len(values))
    order: Ints = np.sort(keys) & last_bits
    return order[np.argsort(-values[order], kind="stable")[: np.count_nonzero(values)]]


def running_sum(values: Floats) -> Floats:
    """`numpy.cumsum` without its drift, which reaches 1e-11 over a million equal terms."""
    sums = np.cumsum(values)
    before = np.concatenate(([0.0], sums[:-1]))
    added = sums - before
    lost = (before - (sums - added)) + (values - added)  # Knuth's two-sum: exact
    return sums + np.cumsum(lost)


def padded(values: Floats, length: int) -> Floats:
    """The values followed by enough zeros to reach the length."""
    return np.concatenate((values, np.zeros(length - len(values))))
