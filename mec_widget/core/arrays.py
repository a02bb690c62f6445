"""Array types, and the few array operations that numpy does not do accurately or repeatably."""

from dataclasses import fields
from typing import Any, ClassVar, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]

_Scalar = TypeVar("_Scalar", bound=np.generic)


def frozen(array: NDArray[_Scalar]) -> NDArray[_Scalar]:
    """Make an array that nobody else holds read-only, and return it."""
    array.flags.writeable = False
    return array


def descending(values: Floats) -> Floats:
    """The positive entries, largest first."""
    positive = values[values > 0]
    return positive if np.all(positive[1:] <= positive[:-1]) else -np.sort(-positive)


def descending_order(values: Floats) -> Ints:
    """The positions of the positive entries, largest first, with ties in their given order."""
    if len(values) < 2048:
        return np.argsort(-values, kind="stable")[: np.count_nonzero(values)]
    # Sorting numbers is several times faster than argsort, and positive floats sort as their bits
    # do. So write each position over the last bits of its value, sort those, and leave the few
    # entries that differed only there to a stable argsort, which is quick on nearly sorted data.
    last_bits = (1 << len(values).bit_length()) - 1
    keys = (~values.view(np.int64) & ~last_bits) | np.arange(len(values), dtype=np.int64)
    order: Ints = (np.sort(keys) & last_bits).astype(np.intp, copy=False)
    return order[np.argsort(-values[order], kind="stable")[: np.count_nonzero(values)]]


def largest_positions(values: Floats, count: int) -> Ints:
    """The first `count` of `descending_order`, without sorting the rest."""
    if len(values) <= count:
        return descending_order(values)
    threshold = np.partition(values, -count)[-count]
    contenders = np.concatenate(
        (np.flatnonzero(values > threshold), np.flatnonzero(values == threshold)[:count])
    )
    return contenders[descending_order(values[contenders])[:count]]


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


class ReadOnlyArrays:
    """For a frozen dataclass: makes its array fields read-only, and keeps them so in a pickle."""

    __dataclass_fields__: ClassVar[dict[str, Any]]

    def __post_init__(self) -> None:
        for field in fields(self):
            if isinstance(value := getattr(self, field.name), np.ndarray):
                frozen(value)

    def __reduce__(self) -> tuple[type[Self], tuple[object, ...]]:
        return type(self), tuple(getattr(self, field.name) for field in fields(self))
