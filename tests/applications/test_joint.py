from collections import Counter

import numpy as np
import pandas as pd
import polars as pl
import pytest

import mec_widget as mec
from mec_widget.applications.joint import as_table

X, Y = ["b", "a", "a", None, "b", "a"], [1, 2, 1, 1, None, 1]


@pytest.mark.parametrize(
    "convert",
    [
        list,
        pd.Series,
        pl.Series,
        lambda column: np.array(column, dtype=object),
        lambda column: pd.Series(column).convert_dtypes(),
        lambda column: pd.Series(column, dtype="category"),
    ],
)
def test_observations_are_counted_and_missing_ones_left_out(convert):
    table = mec.joint_counts(convert(X), convert(Y))
    assert table.counts.tolist() == [[2, 1], [1, 0]]
    assert [each.labels for each in table.marginals] == [("a", "b"), ("1", "2")]
    assert table.missing == mec.causal_direction(table).missing == 2


def test_counts_agree_with_pandas():
    frame = pd.DataFrame(np.random.default_rng(0).integers(0, 12, (900, 2)), columns=["u", "v"])
    wanted = pd.crosstab(frame.u, frame.v).rename(index=str, columns=str)
    pd.testing.assert_frame_equal(mec.joint_counts(frame.u, frame.v).to_frame(), wanted)


@pytest.mark.parametrize(
    "sizes",
    [
        pd.Series(pd.Categorical(["big", "small", "big"], ["small", "unused", "big"])),
        pd.Categorical(["big", "small", "big"], ["small", "unused", "big"]),
        pl.Series(["big", "small", "big"], dtype=pl.Enum(["small", "unused", "big"])),
    ],
)
def test_declared_categories_keep_their_order_and_unused_ones_go(sizes):
    assert mec.joint_counts(sizes, [0, 1, 0]).marginals[0].labels == ("small", "big")


@pytest.mark.parametrize(
    ("x", "message"),
    [
        (np.linspace(0, 1, 100), "'X' looks continuous.*Bin it"),
        (np.arange(100), "looks continuous"),
        ([1] * 99, "99 observations but 'Y' has 100"),
        ([None] * 100, "No observation"),
        (np.ones((100, 2)), "one column"),
    ],
)
def test_bad_columns_are_named(x, message):
    with pytest.raises(ValueError, match=message):
        mec.joint_counts(x, [0, 1] * 50)


@pytest.mark.parametrize(
    "joint",
    [
        pd.DataFrame([[2, 1], [1, 0]], ["a", "b"], ["u", "v"]),
        pl.DataFrame({"x": ["a", "b"], "u": [0.5, 0.25], "v": [0.25, 0.0]}),
        Counter(zip("aaab", "uuvu", strict=True)),
        mec.couple({"a": 3, "b": 1}, {"u": 3, "v": 1}, method="independent"),
    ],
)
def test_every_kind_of_table_keeps_its_labels(joint):
    assert as_table(joint).marginals == (
        mec.Marginal({"a": 3, "b": 1}, name="X"),
        mec.Marginal({"u": 3, "v": 1}, name="Y"),
    )


@pytest.mark.parametrize(
    ("joint", "message"),
    [
        ([[1, 2], [3, -1]], "row 2, column 2 is negative"),
        ([[0.5, 0.2]], "sums to 0.7"),
        ([[0, 0]], "all zeros"),
        ([1, 2], "needs rows and columns"),
        ([[1, 2], [3]], "differ in length"),
    ],
)
def test_bad_tables_are_named(joint, message):
    with pytest.raises(ValueError, match=message):
        mec.functional_representation(joint)


@pytest.mark.parametrize(
    ("frame", "warning"),
    [
        (pd.DataFrame({"x": [1, 2, 1], "y": [0, 1, 1]}), "joint_counts"),
        (pd.DataFrame({"x": list("aab"), "y": [1, 2, 1], "n": [5, 3, 2]}), "joint_counts"),
        (pd.crosstab(np.array(list("aab")), np.array(list("uvu")), margins=True), "'All'"),
        (pl.DataFrame({"year": [2007, 2008], "u": [5, 1], "v": [2, 6]}), "convert them to text"),
    ],
)
def test_a_frame_that_may_be_no_table_of_counts_gets_a_warning(frame, warning):
    with pytest.warns(UserWarning, match=warning):
        as_table(frame)
