import datetime
import http
import itertools
import sys
import tracemalloc

import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import stats

import mec_widget as mec

TABLE = {(10, "a"): 3, (10, "b"): 1, (20, "b"): 2, (20, "c"): 2, (30, "a"): 0}
ONE_TO_ONE = {(10, "a"): 3, (20, "b"): 1}


@pytest.fixture
def coupling():
    return mec.Coupling.from_joint(TABLE)


def test_draws_are_the_outcomes_of_the_samples(coupling):
    wanted = [[(10, 20)[i], "abc"[j]] for i, j in coupling.sample(50, rng=1)]
    drawn = coupling.draw(50, rng=1)
    assert drawn.to_numpy().tolist() == wanted
    assert (list(drawn), drawn.X.dtype) == (["X", "Y"], np.int64)


@pytest.mark.parametrize(
    "outcomes",
    [
        [2, 1],
        [0.5, 1.0],
        [True, False],
        ["1", "01"],
        [1, 2.5],
        [1, None],
        [2**70, 1],
        [http.HTTPStatus.OK, http.HTTPStatus.GONE],
        [(1, "a"), (2, "b")],
        [datetime.date(2024, 1, 1), datetime.date(2024, 1, 2)],
        list(pd.date_range("2024", periods=2, tz="UTC")),
        list(pd.interval_range(0, 2)),
    ],
    ids=str,
)
def test_outcomes_come_back_as_they_were_given(outcomes):
    coupling = mec.couple(mec.Marginal([3, 1], outcomes), {"a": 3, "b": 1})
    drawn = coupling.draw(given={"Y": ["a", "b"]}).X
    assert [(type(x), x) for x in drawn.tolist()] == [(type(x), x) for x in outcomes]
    assert coupling.draw(given={"X": drawn[::-1]}).Y.tolist() == ["b", "a"]


def test_given_rows_follow_the_conditional_distribution():
    rng = np.random.default_rng(0)
    table = rng.integers(1, 9, (3, 2, 4))
    x, y = rng.integers(0, 3, 30_000), rng.integers(0, 2, 30_000)
    drawn = mec.Coupling.from_joint(table).draw(given={"Y": y + 1, 0: x + 1}, rng=1)
    seen = np.histogramdd(drawn.to_numpy(), bins=table.shape)[0]
    expected = seen.sum(axis=2, keepdims=True) * table / table.sum(axis=2, keepdims=True)
    assert stats.chisquare(seen.ravel(), expected.ravel(), ddof=5).pvalue > 0.01


def test_a_tiny_outcome_is_drawn_for_as_well_as_a_large_one():
    coupling = mec.Coupling.from_joint([[0.5, 0.5], [1e-30, 3e-30]])
    drawn = coupling.draw(10_000, rng=0, given={"X": 2})
    assert (drawn.Y == 2).mean() == pytest.approx(0.75, abs=0.02)


def test_the_given_series_comes_back_with_its_index_and_its_type(coupling):
    index = pd.Index(["u", "u", "v"] * 20, name="cell")
    series = pd.Series([20, 10, 20] * 20, index, dtype="category", name="X")
    drawn = coupling.draw(given={"X": series}, rng=1)
    pd.testing.assert_series_equal(drawn.X, series)
    assert set(drawn.itertuples(index=False)) == {cell for cell, n in TABLE.items() if n}
    pd.testing.assert_frame_equal(drawn, coupling.draw(given=series.to_frame(), rng=1))


@pytest.mark.parametrize(
    "form",
    [list, tuple, iter, np.array, np.float32, pd.Index, pd.array, pl.Series, lambda x: map(str, x)],
)
def test_a_column_can_come_in_any_form(form):
    drawn = mec.Coupling.from_joint(ONE_TO_ONE).draw(given={"X": form([20, 10, 20])})
    assert drawn.Y.tolist() == ["b", "a", "b"]


def test_no_rows_give_an_empty_frame(coupling):
    assert coupling.draw(0).shape == coupling.draw(given={"X": []}).shape == (0, 2)


def test_a_missing_value_is_drawn_for_if_it_is_an_outcome():
    column = pd.Series([1, 1, None], dtype="Int64")
    coupling = mec.couple(column.astype(float).value_counts(dropna=False), {"a": 2, "b": 1})
    assert coupling.draw(given={"X": column}).Y.tolist() == ["a", "a", "b"]


def test_a_repeated_label_stands_for_all_of_its_outcomes():
    coupling = mec.couple(mec.Marginal([2, 1, 4], list("aab")), [2, 1, 4])
    assert set(coupling.draw(100, rng=0, given={"X": "a"}).Y) == {1, 2}


@pytest.mark.parametrize(
    ("given", "error", "message"),
    [
        ({"X": pd.Series([10, 7, 8], list("uvw"))}, ValueError, "7 in row 'v'.* 10, 20, 30.* 2 of"),
        ({"X": [10, None]}, ValueError, "for 'X' has a missing value in row 1"),
        ({"X": pd.array([10, None])}, ValueError, "missing value in row 1"),
        ({"X": np.ma.masked_equal([10, 20], 20)}, ValueError, "missing value in row 1"),
        ({"Y": pd.Categorical(["a", None])}, ValueError, "missing value in row 1"),
        ({"X": [10, 30]}, ValueError, "Row 1 of given has X = 30, which has probability 0"),
        ({"X": [10], "Y": ["c"]}, ValueError, "X = 10 and Y = 'c', which has probability 0"),
        ({"Z": [10]}, ValueError, "No marginal is called 'Z'. There are 'X', 'Y'"),
        ({"X": [10], 0: [10]}, ValueError, "same marginal"),
        ({"X": [10], "Y": ["a", "b"]}, ValueError, "differ in length"),
        ({"X": pd.Series([10], [5]), "Y": pd.Series(["a"])}, ValueError, "different indexes"),
        ({"X": [[10], [20]]}, TypeError, "single values"),
        ({"X": np.ones((2, 2))}, TypeError, "one column"),
        (pd.Series([10]), TypeError, r"given=\{'X': column\}"),
        (None, TypeError, "needs a size"),
    ],
)
def test_what_cannot_be_drawn_for_is_named(coupling, given, error, message):
    with pytest.raises(error, match=message):
        coupling.draw(given=given)


def test_indices_in_place_of_outcomes_are_explained():
    with pytest.raises(ValueError, match="outcomes are 1, 2, as it has no labels"):
        mec.couple([1, 1], [1, 1]).draw(given={"X": [0, 1]})


def test_marginals_of_one_name_get_columns_of_different_names():
    names = ["n", "n", "n_2", "probability"]
    coupling = mec.couple(*(mec.Marginal({i: 1}, name=name) for i, name in enumerate(names)))
    assert list(coupling.to_frame()) == ["n", "n_3", "n_2", "probability_2", "probability"]
    drawn = coupling.draw(given={"n_3": [1]})
    assert drawn.iloc[0].to_dict() == {"n": 0, "n_3": 1, "n_2": 2, "probability": 3}


def test_without_pandas_the_error_says_how_to_get_it(coupling, monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="draw needs pandas: pip install pandas"):
        coupling.draw(1)


GRADE = pd.CategoricalDtype(["low", "mid", "high", "top"], ordered=True)
MARKS = pd.DataFrame({"grade": ["high", "low", "high", "mid"] * 2, "room": list("aaaaabbb")})
MARKS = MARKS.astype({"grade": GRADE})
IN_POLARS = pl.DataFrame(MARKS.to_dict("list")).cast({"grade": pl.Enum(GRADE.categories.tolist())})


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    "make",
    [
        lambda: mec.couple(MARKS.grade.value_counts(), [1, 1]),
        lambda: mec.couple(IN_POLARS["grade"].value_counts(), [1, 1]),
        lambda: mec.couple(mec.read_marginals(MARKS.grade.value_counts()), [1, 1]),
        lambda: mec.nearby(MARKS.grade.value_counts(), [1, 1]).coupling,
        lambda: mec.Coupling.from_joint(MARKS),
        lambda: mec.Coupling.from_joint(IN_POLARS),
        lambda: mec.Coupling.from_joint(MARKS.value_counts()),
        lambda: mec.Coupling.from_joint(pd.crosstab(MARKS.grade, MARKS.room)),
        lambda: mec.Coupling.from_joint(pd.crosstab(MARKS.room, MARKS.grade)),
        lambda: mec.Coupling.from_joint(mec.joint_counts(MARKS.grade, MARKS.room)),
        lambda: mec.Coupling.from_joint(mec.read_joint(MARKS, "room", "grade")),
    ],
)
def test_an_ordered_categorical_is_drawn_as_one(make):
    coupling = make()
    assert coupling.draw(5).grade.dtype == GRADE
    for frame in (MARKS, IN_POLARS):
        drawn = coupling.draw(given={"grade": frame["grade"]})
        pd.testing.assert_series_equal(drawn.grade, MARKS.grade)


@pytest.mark.parametrize("form", [list, pl.Series])
def test_whole_numbers_beside_a_missing_value_stay_whole(form):
    column = [2**60 + 1, None, 2**60]
    coupling = mec.couple(dict(zip(column, [4, 2, 1], strict=True)), {"a": 4, "b": 2, "c": 1})
    drawn = coupling.draw(given={"X": form(column)})
    assert (drawn.X.tolist(), drawn.Y.tolist()) == (column, ["a", "b", "c"])


@pytest.mark.parametrize(
    "column", [range(10**9), itertools.repeat(10, 10**9), np.broadcast_to(10, 10**9)], ids=type
)
def test_a_column_past_the_limit_is_refused_before_it_is_built(coupling, column):
    tracemalloc.start()
    with pytest.raises(ValueError, match="1,000,000,000 samples"):
        coupling.draw(given={"X": column})
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10**6
