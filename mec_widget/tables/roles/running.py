"""Finds the columns that are running totals of another, as cumulative frequencies are."""

import numpy as np

from ..cells import NEAR, Kind, is_near, likely_whole
from .rows import Finding, Verdict
from .values import Values

_MOST_COMPARED = 50  # columns, as the work grows with their square


def running_totals(values: Values) -> list[Finding]:
    """Find running totals, summed from the top or the bottom and perhaps scaled to 1 or 100%."""
    if not 1 < values.numbers.shape[1] <= _MOST_COMPARED:
        return []
    found: dict[Verdict, list[int]] = {}
    for j, filled in enumerate(values.kinds.T >= Kind.NUMBER):
        steps = np.diff(values.numbers[filled, j])
        if steps.any() and (steps.min() >= 0 or steps.max() <= 0):
            rising = values[filled] if steps.min() >= 0 else values[filled][::-1]
            if verdict := _judge(rising, j):
                found.setdefault(verdict, []).append(j)
    return [Finding(each, "is the running total of another", found[each]) for each in found]


def _judge(values: Values, j: int) -> Verdict | None:
    total, is_whole = values.numbers[:, j], values.whole[:, j].all()
    if not is_whole and is_near(total.sum(), likely_whole(total.sum())):
        return None  # it is a distribution itself
    end, sums = total[-1], values.numbers.cumsum(axis=0)
    scale = end / sums[-1] if end in (1, 100) else 1
    rounding = 0.5 if is_whole and end == 100 else values.rounding[:, [j]]
    slack = np.minimum(rounding + scale * values.rounding.cumsum(axis=0), NEAR * end)
    agrees = (abs(scale * sums - total[:, None]) <= slack + 1e-9 * end).all(axis=0)
    agrees[j] = False
    added = values.numbers[:, agrees.argmax()]
    count, is_small = np.count_nonzero(added), is_whole and end < 10
    if not agrees.any() or count < (3 if is_small else 2):
        return None
    # People make up such pairs: 2, 1, 1 and 2, 3, 4, or a fair die and a loaded one.
    may_be_chance = count < 3 or is_small or np.ptp(added) == 0
    return Verdict.SUSPECT if may_be_chance else Verdict.LIKELY
