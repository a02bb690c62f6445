"""A mapping of cells as a coupling of given marginals."""

from collections import Counter

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import mec_widget as mec
from mec_widget.solvers.couple import two_or_more
from mec_widget.solvers.given import coupling_from_cells, coupling_with

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def table_of(cells, *marginals, total=4):
    return (coupling_from_cells(two_or_more(marginals), cells).to_dense() * total).tolist()


@pytest.mark.parametrize(
    "values", [[10, 20, 30], [1, 2, 3], [2, 0, 1], [-1, 1, 0], [0.5, 1.0, 2.0], ["a", "b", "c"]]
)
def test_counted_pairs_are_a_table_of_their_counted_columns(values):
    rng = np.random.default_rng(0)
    columns = rng.integers(0, 3, (3, 200))
    marginals = [mec.Marginal(np.bincount(each), values) for each in columns]
    cells = Counter(zip(*np.array(values)[columns], strict=True))
    wanted = np.histogramdd(columns.T, bins=3)[0]
    np.testing.assert_allclose(table_of(cells, *marginals, total=200), wanted)


@pytest.mark.parametrize(
    "cells",
    [
        {(0, 0): 2, (0, 1): 1, (1, 1): 1},
        {(0, 0): 0.5, (-2, -1): 0.25, (1, 1): 0.25, (1, 0): 0},
        {("sun", "1"): 2, (0, "2"): 1, ("rain", 1): 1},
        {("sun", 1): 2, ("sun", 2): 1, ("rain", 2): 1},
        sparse.dok_array(np.array([[2, 1], [0, 1]])),
    ],
    ids=["indices", "from the end", "mixed", "outcomes", "dok_array"],
)
def test_keys_give_outcomes_by_index_or_by_label(cells):
    assert table_of(cells, {"sun": 3, "rain": 1}, [1, 1]) == [[2, 1], [0, 1]]


def test_numbers_that_fit_both_ways_are_indices_and_get_a_warning():
    p, q = {1: 1, 0: 1}, {0: 1, 1: 1}
    with pytest.warns(UserWarning, match="read as indices"):
        assert table_of({(0, 0): 2, (1, 1): 2}, p, q) == [[2, 0], [0, 2]]
    assert table_of({("0", "0"): 2, ("1", "1"): 2}, p, q) == [[0, 2], [2, 0]]


def test_numbers_that_give_one_table_both_ways_get_no_warning():
    for p in ({0: 1, 1: 1}, {1: 1, 0: 1}):
        assert table_of({(0, 0): 2, (1, 1): 2}, p, p) == [[2, 0], [0, 2]]


def test_if_one_column_can_only_be_labels_then_the_other_is_too():
    assert table_of({(10, 0): 2, (20, 1): 2}, {10: 1, 20: 1}, {1: 1, 0: 1}) == [[0, 2], [2, 0]]


@pytest.mark.parametrize(
    ("cells", "error", "message"),
    [
        ({(10, "a"): 1, (30, "b"): 1}, ValueError, "As labels: No outcome is called 30 in 'X'"),
        ({(10, "a"): 3, (20, "b"): 1}, ValueError, "As labels: .* row '10' of 'X' sums to 0.75"),
        ({(0, "z"): 1}, ValueError, "No outcome is called 'z' in 'Y'"),
        ({(0, "c"): 1}, ValueError, "More than one outcome is called 'c'"),
        ({(0, 4): 1}, ValueError, "no outcome 4"),
        ({(0, 0): 1, ("10", "a"): 1}, ValueError, "same cell"),
        ({(0, 0): -1}, ValueError, "negative"),
        ({(0, 0): "many"}, TypeError, "not a real number"),
        ({}, ValueError, "all zeros"),
        ({0: 1}, TypeError, "tuple of 2 outcomes"),
    ],
)
def test_cells_that_do_not_fit_are_refused_with_the_cause(cells, error, message):
    with pytest.raises(error, match=message):
        table_of(cells, {10: 1, 20: 1}, mec.Marginal([1, 1, 0, 0], list("abcc")))


def test_a_frame_is_put_in_the_order_of_labels_that_are_numbers():
    table = pd.DataFrame([[0, 1], [1, 0]], pd.Index([2.0, 1.0], name="x"), [1, 2])
    coupling = coupling_with(two_or_more([{1: 1, 2: 1}] * 2), table)
    assert coupling.to_dense().tolist() == [[0.5, 0], [0, 0.5]]


@pytest.mark.parametrize("kind", [sparse.dok_array, sparse.dok_matrix])
def test_a_dictionary_of_keys_is_taken_as_any_sparse_array_is(kind):
    assert mec.read_joint(kind(np.diag([3, 1]))).counts.tolist() == [[3, 0], [0, 1]]
    coupling = mec.couple([3, 1], [3, 1], method=lambda p, q: kind(np.diag(p)))
    assert coupling.to_dense().tolist() == [[0.75, 0], [0, 0.25]]
