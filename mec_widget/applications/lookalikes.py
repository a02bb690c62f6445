"""Arrays that are passed as a joint table, have no headings to go by, and may be something else."""

import warnings
from typing import Any

import numpy as np

from ..core.arrays import Floats
from ..core.roles.rows import margins_of
from ..core.roles.unlabelled import are_observations


def holds_observations(array: np.typing.NDArray[Any]) -> bool:
    """Whether each row is surely a pair (x, y). If it only may be, there is a warning."""
    if array.dtype.kind not in "iuf":
        return array.shape[1] == 2 and any(
            all(isinstance(entry, str | bool | np.bool_) for entry in column)
            for column in array.T.tolist()
        )
    tall = len(array) > array.shape[1]
    lines = array if tall else array.T
    if lines.shape[1] not in (2, 3) or not np.array_equal(lines[:, :2], np.rint(lines[:, :2])):
        return False
    sizes = [len(np.unique(line)) for line in lines.T[:2]]
    pairs = len(np.unique(lines[:, :2], axis=0))
    if lines.shape[1] == 3:
        suspect = tall and pairs == len(lines) == sizes[0] * sizes[1] and min(sizes) > 1
    elif tall and are_observations(pairs, len(lines)):
        return True
    else:
        suspect = len(lines) > (5 if tall else 19) and max(sizes) <= len(lines) / 2
    if suspect:
        warnings.warn(
            f"This array of shape {array.shape} is being read as a table of counts, with X in the "
            "rows. If it lists pairs or observations, use joint_counts(x, y) or read_joint.",
            stacklevel=2,
        )
    return False


def warn_of_margins(table: Floats) -> None:
    if margins_of(table, np.zeros((1, 1))) == (len(table) - 1, table.shape[1] - 1):
        warnings.warn(
            "The last row and column are the sums of the others, but are being read as outcomes. "
            "If they are margins, pass table[:-1, :-1].",
            stacklevel=2,
        )
