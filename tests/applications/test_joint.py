from collections import Counter

import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import sparse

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
        (
            pl.DataFrame({"year": [2007, 2008], "u": [5, 1], "v": [2, 6]}),
            "read_joint with x='year'",
        ),
    ],
)
def test_a_frame_that_may_be_no_table_of_counts_gets_a_warning(frame, warning):
    with pytest.warns(UserWarning, match=warning):
        as_table(frame)


LONG = {"x": [0, 0, 1, 1], "y": [0, 1, 0, 1], "n": [40, 10, 5, 45]}
COUNTS = [[40, 10], [5, 45]]
PAIRS = np.repeat(np.column_stack([LONG["x"], LONG["y"]]), LONG["n"], axis=0)
SEEN = pd.DataFrame(PAIRS, columns=["x", "y"])


@pytest.mark.parametrize(
    ("joint", "warning"),
    [
        *[(kind(LONG), "counts in 'n'") for kind in (dict, pd.DataFrame, pl.DataFrame)],
        (pl.DataFrame(LONG).pivot(on="y", index="x", values="n"), "read as labels"),
        (pl.DataFrame({"x": [0, 1], "no": [40, 5], "yes": [10, 45]}), "read as labels"),
        *[(each, "one observation in each row") for each in (PAIRS, PAIRS.tolist(), SEEN)],
        (pd.crosstab(SEEN.x, SEEN.y, margins=True, margins_name="Both"), "'Both' are the sums"),
        (pd.crosstab([SEEN.x, SEEN.x], SEEN.y, margins=True), "'All'.*left out"),
        (pd.crosstab(SEEN.x, [SEEN.y, SEEN.y], margins=True, margins_name="Z"), "left out"),
    ],
)
def test_a_table_in_another_shape_is_read_rightly_and_says_so(joint, warning):
    with pytest.warns(UserWarning, match=warning):
        assert mec.causal_direction(joint).joint.counts.tolist() == COUNTS


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize(
    "joint",
    [
        *[
            kind(np.array(COUNTS))
            for kind in (sparse.csr_array, sparse.coo_matrix, sparse.dok_array)
        ],
        np.ma.array(COUNTS),
        np.array([COUNTS]),
        PAIRS.astype(str),
        SEEN.astype(str),
        SEEN.groupby(["x", "y"]).size(),
    ],
)
def test_what_can_mean_only_one_table_is_read_without_a_word(joint):
    assert as_table(joint).counts.tolist() == COUNTS


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize(
    "counts", [np.random.default_rng(0).integers(0, 50, (40, 2)), np.outer([1, 1, 2], [1, 2, 3])]
)
def test_a_table_that_resembles_observations_or_margins_stays_a_table(counts):
    assert as_table(counts).counts.tolist() == counts.tolist()


@pytest.mark.parametrize(
    ("joint", "warning"),
    [
        (PAIRS.T, "joint_counts"),
        (np.column_stack(list(LONG.values())), "read_joint"),
        (pd.crosstab(SEEN.x, SEEN.y, margins=True).to_numpy(), r"table\[:-1, :-1\]"),
        (pl.DataFrame({"age": [20, 35], "no": [40, 5], "yes": [10, 45]}), "x='age'"),
    ],
)
def test_what_may_be_something_else_is_read_as_it_stands_with_a_warning(joint, warning):
    with pytest.warns(UserWarning, match=warning):
        assert as_table(joint).shape == joint.shape


def test_masked_entries_and_huge_sparse_tables_are_refused():
    masked = np.ma.array(COUNTS, mask=[[0, 1], [0, 0]])
    for joint in (masked, list(masked)):
        with pytest.raises(ValueError, match="row 1, column 2 is missing"):
            as_table(joint)
    with pytest.raises(ValueError, match="limit of 10,000,000"):
        as_table(sparse.eye(10**5))
