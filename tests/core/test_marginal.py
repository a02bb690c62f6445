import pickle
from collections import Counter
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pytest

import mec_widget as mec
from tests.support import assert_is_coupling

NUMBERED, LETTERS = ("1", "2"), ("a", "b")


@pytest.mark.parametrize(
    ("values", "labels"),
    [
        ([0.75, 0.25], NUMBERED),
        ((3, 1), NUMBERED),
        ([3.0, 1.0], NUMBERED),
        (iter([3, 1]), NUMBERED),
        ([3 * 10**30, 10**30], NUMBERED),
        ([1.5e308, 0.5e308], NUMBERED),
        ([Fraction(3, 4), Decimal("0.25")], NUMBERED),
        (Counter("aaba"), LETTERS),
        ({np.int64(10): 3, np.float64(2.5): 1}, ("10", "2.5")),
        *[(np.array([3, 1], kind), NUMBERED) for kind in (np.uint8, np.int16, np.longdouble)],
        *[(np.array([0.75, 0.25], kind), NUMBERED) for kind in (np.float16, np.float32)],
        (pd.Series([3, 1]), NUMBERED),
        (pd.Series([3, 1], ["a", "b"], dtype="Int64"), LETTERS),
        (pd.Series(list("aaba")).value_counts(), LETTERS),
        (pd.Series([0, 0, 1, 0]).value_counts(normalize=True), ("0", "1")),
        (pl.Series([3, 1]), NUMBERED),
        (pl.Series(list("aaba")).value_counts(sort=True), LETTERS),
        (pl.Series([7, 7, 5, 7]).value_counts(sort=True, normalize=True), ("7", "5")),
    ],
)
def test_every_container_gives_the_same_probabilities(values, labels):
    marginal = mec.Marginal(values)
    assert marginal.probabilities.tolist() == pytest.approx([0.75, 0.25], abs=1e-15)
    assert marginal.labels == labels


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame({"before": [3, 1], "after": [0.5, 0.5]}, index=["a", "b"]),
        pd.DataFrame({"kind": ["a", "b"], "before": [3, 1], "after": [0.5, 0.5]}),
        pl.DataFrame({"kind": ["a", "b"], "before": [3, 1], "after": [0.5, 0.5]}),
    ],
)
def test_a_frame_holds_one_marginal_in_each_column(frame):
    assert mec.couple(frame).marginals == (
        mec.Marginal([3, 1], LETTERS, "before"),
        mec.Marginal([1, 1], LETTERS, "after"),
    )
    assert mec.meet(frame).tolist() == [0.5, 0.5]


@pytest.mark.parametrize("library", [pd, pl])
def test_value_counts_are_named_after_their_variable(library):
    series = library.DataFrame({"kind": list("aab")})["kind"]
    assert mec.Marginal(series.value_counts()).name == "kind"


def test_the_callers_array_is_neither_changed_nor_shared():
    values = np.array([0.25, -0.0, 0.75])
    marginal = mec.Marginal(values)
    assert np.signbit(values[1])
    values[0] = 9
    assert marginal.probabilities.tolist() == [0.25, 0, 0.75]


@pytest.mark.parametrize("convert", [np.asarray, np.ndarray.tolist])
def test_a_float32_softmax_keeps_its_tail(convert):
    weights = np.exp(np.random.default_rng(0).normal(0, 8, (2, 50_000)).astype(np.float32))
    softmax = weights / weights.sum(axis=1, keepdims=True)
    assert softmax.min() < 1e-25
    assert_is_coupling(mec.couple(*map(convert, softmax)), softmax.astype(float))


@pytest.mark.parametrize("values", [[0.1] * 10, [0.3, 0.7], [0.3, 0.2, 0.5], [1 / 3, 1 / 6, 1 / 2]])
def test_simple_fractions_in_float32_tie_with_float64(values):
    assert len(mec.couple(np.float32(values), values).masses) == len(values)


@pytest.mark.parametrize(
    ("values", "error", "message"),
    [
        ([0.5, 0.4], ValueError, r"Marginal 'Y' sums to 0\.9, not 1\. Pass normalize=True"),
        ([0.5, 0.5000001], ValueError, r"sums to 1\.0000001"),
        ([0, 0], ValueError, "all zeros"),
        ({"a": 1.5, "b": -0.5}, ValueError, r"'Y': outcome 'b' is negative \(-0\.5\)"),
        ([1, np.nan], ValueError, "outcome '2' is missing"),
        ([1, None], ValueError, "outcome '2' is missing"),
        (pd.Series([1, pd.NA], dtype="Int64"), ValueError, "outcome '2' is missing"),
        (pl.Series([1, None]), ValueError, "outcome '2' is missing"),
        (np.ma.array([1, 2], mask=[0, 1]), ValueError, "outcome '2' is missing"),
        ([np.inf, 1], ValueError, "outcome '1' is infinite"),
        ([], ValueError, "is empty"),
        ([[1, 2], [3, 4]], ValueError, r"one-dimensional, but has shape \(2, 2\)"),
        ([[1], [3, 4]], ValueError, "nested lists"),
        ("0.5 0.5", TypeError, "is a string"),
        ([0.5, "0.5"], TypeError, "outcome '2' is '0.5', which is not a real number"),
        ([1j, 1], TypeError, "not a real number"),
        ([True, False], TypeError, "not a real number"),
        ({1, 2}, TypeError, "is a set"),
        (0.5, TypeError, "not float"),
        (range(10**12), ValueError, "limit of 10,000,000 outcomes"),
    ],
)
def test_bad_values_are_named(values, error, message):
    with pytest.raises(error, match=message):
        mec.couple([1, 1], values)


def test_labels_must_match_the_outcomes():
    with pytest.raises(ValueError, match="2 outcomes but 3 labels"):
        mec.Marginal([1, 1], ["a", "b", "c"])
    with pytest.raises(TypeError, match="list of labels"):
        mec.Marginal([1, 1], "ab")


def test_normalize_scales_any_positive_sum():
    assert mec.Marginal([0.1, 0.3], normalize=True).probabilities == pytest.approx([0.25, 0.75])


def test_a_marginal_is_rebuilt_bit_for_bit_from_its_own_parts():
    rng = np.random.default_rng(0)
    for n in range(1, 200):
        marginal = mec.Marginal(rng.random(n), range(n), "X", normalize=True)
        assert pickle.loads(pickle.dumps(marginal)) == marginal


def test_a_total_left_in_a_frame_gets_a_warning():
    with pytest.warns(UserWarning, match="'Total' of '[ab]' is the sum of the others"):
        mec.couple(pd.DataFrame({"k": ["x", "y", "Total"], "a": [1, 3, 4], "b": [2, 2, 4]}))
