"""Where greedy's remainders wait: on shelves by size, each sorted when its turn comes."""

from math import log2

from ..core.loops import instead_of, step

Remainder = tuple[float, int, float]
"""Its mass, negated so that the largest is least; its position; and Kahan's compensation."""

_OCTAVES = 48  # below the largest weight, over which the shelves are spread
_CROWD = 64  # in one bucket, from which sorting by insertion is slow


@step
def shelf_of(mass: float, top: float, shelves: int) -> int:
    """Shelves hold ever smaller masses; `top` is log2 of the largest."""
    octaves = top - log2(mass) if mass > 0 else _OCTAVES
    return int(octaves * shelves / _OCTAVES) if octaves < _OCTAVES - 1 else shelves - 1


def sort_shelf(shelf: list[Remainder]) -> None:
    """Put the largest last."""
    shelf.sort(reverse=True)


@instead_of(sort_shelf)
def _by_buckets(shelf: list[Remainder]) -> None:
    """Masses on one shelf are spread almost evenly, so this takes linear time."""
    n = len(shelf)
    low = high = shelf[0][0]
    for entry in shelf:
        low, high = min(low, entry[0]), max(high, entry[0])
    scale = (n - 1) / max(high - low, 1e-290)
    ends = [0] * n
    for entry in shelf:
        ends[int((high - entry[0]) * scale)] += 1
    if max(ends) > _CROWD:
        shelf.sort(reverse=True)
        return
    for bucket in range(1, n):
        ends[bucket] += ends[bucket - 1]
    for entry in shelf.copy():
        bucket = int((high - entry[0]) * scale)
        ends[bucket] -= 1
        shelf[ends[bucket]] = entry
    for i in range(1, n):
        entry, j = shelf[i], i
        while j and shelf[j - 1] < entry:
            shelf[j] = shelf[j - 1]
            j -= 1
        shelf[j] = entry
