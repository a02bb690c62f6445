"""Array types, and the few array operations that numpy does not do accurately or repeatably."""

from dataclasses import fields
from typing import Any, ClassVar, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]

_BLOCK = 16_384  # entries whose temporaries stay in the processor's cache
_PACKED_SORT_FROM = 2048  # entries; below this a plain argsort is as quick

_Scalar = TypeVar("_Scalar", bound=np.generic)


def frozen(array: NDArray[_Scalar]) -> NDArray[_Scalar]:
    """Make an array that nobody else holds read-only, and return it."""
    array.setflags(write=False)
    return array


def positive(values: Floats) -> Floats:
    """The positive entries. It may be the same array."""
    keep = values > 0
    return values if np.count_nonzero(keep) == keep.size else values[keep]


def descending(values: Floats) -> Floats:
    """The positive entries, largest first. It may be the same array."""
    kept = positive(values)
    return kept if np.all(kept[1:] <= kept[:-1]) else -np.sort(-kept)


def descending_order(values: Floats) -> Ints:
    """The positions of the positive entries, largest first, with ties in their given order."""
    return ranked(values)[1]


def ranked(values: Floats) -> tuple[Floats, Ints]:
    """The positive entries in `descending_order`, and that order."""
    if len(values) < _PACKED_SORT_FROM:
        order = (-values).argsort(kind="stable")[: np.count_nonzero(values)]
        return values[order], order
    # Sorting numbers is several times faster than argsort, and positive floats sort as their bits
    # do. So write each position over the last bits of its value, sort those, and leave the few
    # entries that differed only there to a stable argsort. Keys need 64 bits on any machine.
    last_bits = (1 << len(values).bit_length()) - 1
    keys = np.invert(values.view(np.int64))
    keys &= ~last_bits
    keys |= np.arange(len(values), dtype=np.int64)
    keys.sort()
    order = (keys & last_bits).astype(np.intp, copy=False)
    in_order = values.take(order)
    if np.any(in_order[1:] > in_order[:-1]):
        close = keys[1:] ^ keys[:-1] <= last_bits
        unsure = np.flatnonzero(np.append(close, False) | np.append(False, close))
        resorted = unsure[np.argsort(-in_order[unsure], kind="stable")]
        order[unsure], in_order[unsure] = order[resorted], in_order[resorted]
    count = np.count_nonzero(in_order > 0)
    return in_order[:count], order[:count]


def largest_positions(values: Floats, count: int) -> Ints:
    """The first `count` of `descending_order`, without sorting the rest."""
    if len(values) <= count:
        return descending_order(values)
    threshold = np.partition(values, -count)[-count]
    candidates = np.concatenate(
        (np.flatnonzero(values > threshold), np.flatnonzero(values == threshold)[:count])
    )
    return candidates[descending_order(values[candidates])[:count]]


def running_sum(values: Floats) -> Floats:
    """`numpy.cumsum` without its drift, which reaches 1e-11 over a million equal terms.

    This is compensated summation: find the exact rounding error of each addition, and add the
    running total of those errors back.
    """
    sums = np.cumsum(values)
    drift = 0.0
    before = np.zeros(1)
    for start in range(0, len(values), _BLOCK):
        block, terms = sums[start : start + _BLOCK], values[start : start + _BLOCK]
        before = np.concatenate((before[-1:], block))
        added = block - before[:-1]
        lost = (before[:-1] - (block - added)) + (terms - added)  # Knuth's two-sum: exact
        lost[0] += drift
        drift = np.cumsum(lost, out=lost)[-1]
        block += lost
    return sums


def padded(values: Floats, length: int) -> Floats:
    """The values followed by enough zeros to reach the length. It may be the same array."""
    if len(values) == length:
        return values
    return np.concatenate((values, np.zeros(length - len(values))))


class ReadOnlyArrays:
    """A base for frozen dataclasses that makes array fields read-only, also after unpickling."""

    __dataclass_fields__: ClassVar[dict[str, Any]]

    def __post_init__(self) -> None:
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                frozen(value)

    def __reduce__(self) -> tuple[type[Self], tuple[object, ...]]:
        return type(self), tuple(getattr(self, field.name) for field in fields(self))
