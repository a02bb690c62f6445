from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mec_widget as mec
from tests import oracles

CHANNEL = np.array([[18, 2, 0], [0, 45, 5], [3, 0, 27]])


@pytest.mark.parametrize("criterion", ["total", "noise"])
@given(st.lists(st.integers(1, 9), min_size=6, max_size=6))
def test_each_interval_holds_the_brute_force_score(criterion, entries):
    counts = np.reshape(entries, (2, 3))
    result = mec.causal_direction(counts, "cgv", criterion)
    for interval, table in ((result.forward, counts), (result.backward, counts.T)):
        cause = oracles.renyi(table.sum(1) / table.sum(), 1) * (criterion == "total")
        score = cause + oracles.optimum_of_many(table.tolist())
        assert interval.lower - 1e-9 <= score <= interval.upper + 1e-9


def test_transposing_reverses_the_direction_and_empty_lines_do_no_harm():
    result, reverse = mec.causal_direction(CHANNEL), mec.causal_direction(np.pad(CHANNEL.T, 1))
    assert (result.direction, reverse.direction) == ("forward", "backward")
    assert (result.forward, result.backward) == (reverse.backward, reverse.forward)
    assert result.separated
    assert repr(result).startswith("X → Y is simpler")


def test_overlapping_intervals_are_not_separated():
    result = mec.causal_direction([[5, 3, 2], [2, 6, 1], [1, 3, 7]], method="cgv")
    assert max(result.forward.lower, result.backward.lower) < result.forward.upper
    assert not result.separated


@pytest.mark.parametrize(
    "counts",
    [[[1, 2, 3]], [[7]], np.outer([1, 3], [2, 5, 4]), np.diag([1, 2, 3]), [[2, 1], [1, 5]]],
)
def test_symmetric_situations_tie(counts):
    result = mec.causal_direction(counts)
    assert (result.direction, result.separated) == (None, False)


def test_the_bootstrap_is_seeded_and_firmer_with_more_data():
    few, many = (mec.causal_direction(CHANNEL * scale) for scale in (1, 100))
    with ThreadPoolExecutor(2) as executor:
        assert (
            few.bootstrap(40, executor=executor) == few.bootstrap(40) != few.bootstrap(40, seed=1)
        )
    assert few.bootstrap(40).forward < many.bootstrap(40).forward == 1


def test_a_bootstrap_needs_counts():
    with pytest.raises(ValueError, match="Give counts"):
        mec.causal_direction(CHANNEL / 100).bootstrap()
