import math

import numpy as np

from mec_widget.core.arrays import descending_order, running_sum


def test_long_input_is_ordered_as_by_a_stable_sort():
    rng = np.random.default_rng(0)
    near_ties = 0.5 + rng.integers(0, 50, 3000) * 2.0**-53
    values = rng.permutation(np.concatenate([near_ties, rng.random(3000), np.zeros(99), [5e-324]]))
    assert np.array_equal(descending_order(values), np.argsort(-values, kind="stable")[:-99])


def test_running_sums_do_not_drift():
    values = np.full(10**6, 1e-6)
    assert running_sum(values)[-1] == math.fsum(values)


def test_running_sums_are_right_across_blocks():
    values = np.random.default_rng(0).random(40_000) ** 9
    ends = [1, 16_384, 16_385, 32_769, 40_000]
    assert running_sum(values)[np.subtract(ends, 1)].tolist() == [
        math.fsum(values[:n]) for n in ends
    ]
