"""The parts of a bucket queue, the priority queue in which `greedy` keeps its remainders.

A remainder is what is left of an outcome after a cell has taken part of it, and greedy always
wants the largest. A bucket queue divides the range of masses into intervals, with a list (a
bucket) for each. Adding a remainder appends it to its bucket. A bucket is sorted only once, when
all the buckets of larger masses are empty, and is then emptied from its end.

Masses span many orders of magnitude, so the intervals are equal on a logarithmic scale. Python
sorts a bucket with `list.sort`. Compiled code uses a bucket sort, which is faster there.
"""

from math import log2

from ..loops import instead_of, step

Remainder = tuple[float, int, float]
"""What is left of an outcome: its mass, negated so that the largest comes first in a heap; the
outcome's position; and the rounding error in the mass, for Kahan summation."""

Queue = list[Remainder]

# The buckets cover this many halvings of the largest weight. Smaller masses are at the level of
# its rounding error, so they are rare, and share the last bucket.
_HALVINGS = 48

_MOST_IN_A_SLOT = 64  # with more, the insertion sort below is slower than `list.sort`
_SMALLEST_RANGE = 1e-290  # of a bucket's masses; dividing by less could overflow


@step
def empty_queue() -> Queue:
    return [(0.0, 0, 0.0) for _ in range(0)]  # from `[]`, numba could not tell the entries' type


@step
def bucket_of(mass: float, log_largest: float, bucket_count: int) -> int:
    """The bucket for a mass. Bucket 0 holds the largest weight, whose log2 is `log_largest`."""
    halvings = log_largest - log2(mass) if mass > 0 else _HALVINGS
    if halvings < _HALVINGS - 1:
        return int(halvings * bucket_count / _HALVINGS)
    return bucket_count - 1


def sort_bucket(bucket: Queue) -> None:
    """Put the largest mass last."""
    bucket.sort(reverse=True)


@instead_of(sort_bucket)
def _bucket_sort(bucket: Queue) -> None:
    """Spread n entries over n slots by their mass, and finish with an insertion sort.

    The masses in one bucket are spread almost evenly, so this takes linear time.
    """
    n = len(bucket)
    low = high = bucket[0][0]
    for entry in bucket:
        low, high = min(low, entry[0]), max(high, entry[0])
    scale = (n - 1) / max(high - low, _SMALLEST_RANGE)

    # Count the entries of each slot, and then add the counts up to find where each slot ends.
    ends = [0] * n
    for entry in bucket:
        ends[int((high - entry[0]) * scale)] += 1
    if max(ends) > _MOST_IN_A_SLOT:
        bucket.sort(reverse=True)
        return
    for slot in range(1, n):
        ends[slot] += ends[slot - 1]

    for entry in bucket.copy():
        slot = int((high - entry[0]) * scale)
        ends[slot] -= 1
        bucket[ends[slot]] = entry

    # Only entries that share a slot can still be in the wrong order.
    for i in range(1, n):
        entry, j = bucket[i], i
        while j > 0 and bucket[j - 1] < entry:
            bucket[j] = bucket[j - 1]
            j -= 1
        bucket[j] = entry
