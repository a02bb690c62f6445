import itertools
import math
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import numpy as np
import pandas as pd
import pytest

import mec_widget as mec
from mec_widget.display import progress
from tests import oracles

PAIRS = [([8, 7, 5], [7, 5, 4, 4]), ([6, 4], [4, 3, 3]), ([1, 1], [1, 0, 1])]
COLUMNS = ["input", "method", "alpha", "entropy", "meet", "lower", "ceiling", "optimal", "seconds"]


def test_each_row_has_the_figures_of_exact_fractions():
    orders = [0, 0.5, 1, math.inf]
    frame = mec.sweep(PAIRS, ["greedy", "exact", np.outer], orders)
    assert list(frame.columns) == COLUMNS
    keys = itertools.product(range(3), ["greedy", "exact", "outer"], orders)
    assert list(zip(frame.input, frame.method, frame.alpha, strict=True)) == list(keys)
    for row in frame.itertuples():
        p, q = map(oracles.fractions, PAIRS[row.input])
        optimum = oracles.optimum(*PAIRS[row.input], row.alpha)
        wanted = {
            "greedy": oracles.renyi(oracles.greedy(p, q), row.alpha),
            "exact": optimum,
            "outer": oracles.renyi(p, row.alpha) + oracles.renyi(q, row.alpha),
        }
        meet = oracles.renyi(oracles.meet(p, q), row.alpha)
        assert (row.entropy, row.meet, row.ceiling) == pytest.approx(
            (wanted[row.method], meet, meet + 1)
        )
        assert meet - 1e-12 <= row.lower <= optimum + 1e-12
        assert row.optimal or row.method != "exact"
        assert not row.optimal or row.entropy == pytest.approx(optimum)
        assert row.seconds > 0


def test_tsallis_and_three_marginals():
    [row] = mec.sweep([[[1, 1]] * 3], "independent", 2, "tsallis").itertuples()
    assert (row.entropy, row.meet, row.ceiling) == pytest.approx((7 / 8, 1 / 2, 7 / 8))


@pytest.mark.parametrize(
    ("inputs", "keys"),
    [
        (np.array([[[0.5, 0.5], [0.25, 0.75]]]), [0]),
        (iter([([1, 1], {"a": 1, "b": 3})]), [0]),
        ({("zipf", 2): ([1, 1], [1, 3])}, [("zipf", 2)]),
        (pd.Series({0.5: ([1, 1], [1, 3])}), [0.5]),
        ([pd.DataFrame({"p": [0.5, 0.5], "q": [0.25, 0.75]})], [0]),
    ],
)
def test_inputs_come_in_any_form(inputs, keys):
    frame = mec.sweep(inputs, ["greedy"])
    assert (frame.input.tolist(), frame.entropy.tolist()) == (keys, [1.5])


def test_methods_get_distinct_names_and_a_function_runs_once_for_all_orders():
    calls = []
    functions = [lambda p, q: calls.append(p) or np.outer(p, q), lambda p, q: np.outer(p, q)]
    frame = mec.sweep(PAIRS, functions, [1, 2])
    assert (list(frame.method.unique()), len(calls)) == (["your function", "your function_2"], 3)
    assert mec.sweep(PAIRS[:1], {"Paper": "cgv", "Mine": np.outer}).method.tolist() == [
        "Paper",
        "Mine",
    ]


def test_a_refusal_leaves_a_gap_and_one_warning():
    def two_rows_only(p, q):
        first, second = p
        return [first * q, second * q]

    inputs = {"small": PAIRS[1], "large": ([1] * 20, range(1, 21)), "three": PAIRS[0]}
    with pytest.warns(UserWarning, match="'exact' has no result for 1 of 3 inputs") as caught:
        frame = mec.sweep(inputs, ["exact", "cgv", two_rows_only], [1, 2])
    [warning] = caught
    assert "'two_rows_only' has no result for 2 of 3 inputs. On input 'large'" in str(
        warning.message
    )
    gaps = frame[frame.entropy.isna()]
    assert set(zip(gaps.input, gaps.method, strict=True)) == {
        *(("large", "exact"), ("large", "two_rows_only"), ("three", "two_rows_only"))
    }
    assert (len(frame), len(gaps), gaps.optimal.any()) == (18, 6, False)
    large = frame[(frame.input == "large") & (frame.alpha == 2)]
    assert large[["meet", "lower", "ceiling"]].nunique().tolist() == [1, 1, 1]


@pytest.mark.parametrize(
    "pool", [ThreadPoolExecutor, lambda n: ProcessPoolExecutor(n, get_context("spawn"))]
)
def test_an_executor_gives_the_same_frame(pool):
    arguments = PAIRS, ["cgv", "exact", np.outer], [0.5, 1]
    with pool(1) as executor:
        spread = mec.sweep(*arguments, executor=executor)
    assert spread.drop(columns="seconds").equals(mec.sweep(*arguments).drop(columns="seconds"))


def test_a_long_sweep_shows_a_bar_unless_told_not_to(monkeypatch, capsys):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    mec.sweep(PAIRS, progress=False)
    assert capsys.readouterr().err == ""
    mec.sweep(PAIRS)
    assert "sweep: 100%" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"inputs": PAIRS[0]}, r"Input 0: .* For one pair, write \[\(p, q\)\]"),
        ({"inputs": {"a": PAIRS[0], "b": ([0.5, 0.4], [1])}}, "Input 'b': .* sums to 0.9"),
        ({"inputs": [([1, 1],)]}, "Input 0: .* two or more"),
        ({"inputs": []}, "from 1 to"),
        ({"inputs": itertools.repeat(PAIRS[0]), "alphas": range(1000)}, "from 1 to 500 inputs"),
        ({"inputs": pd.DataFrame({"p": [1]})}, "not DataFrame"),
        ({"methods": ["gredy"]}, "Did you mean 'greedy'"),
        ({"methods": {"exact": np.outer}}, "'exact' is taken"),
        ({"methods": []}, "methods is empty"),
        ({"alpha": 1}, "Did you mean 'alphas'"),
    ],
)
def test_a_mistake_is_named(arguments, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        mec.sweep(**{"inputs": PAIRS, **arguments})
