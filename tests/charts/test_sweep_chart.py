"""`sweep_chart`, as Vega itself draws it."""

import io
import math

import numpy as np
import pandas as pd
import pytest

import mec_widget as mec
from tests import oracles
from tests.charts.test_charts import drawn

PAIRS = [([8, 7, 5], [7, 5, 4, 4]), ([6, 4], [4, 3, 3])]
GREEDY = [oracles.renyi(oracles.greedy(*map(oracles.fractions, pair)), 1) for pair in PAIRS]


def test_a_list_at_one_order_gives_a_row_for_each_method():
    frame = mec.sweep(PAIRS, ["greedy", "exact"])
    gaps = np.subtract(GREEDY, [oracles.optimum(*pair) for pair in PAIRS])
    texts, tips = drawn(mec.sweep_chart(frame, above="best"))
    assert {"Shannon entropy above the optimum, bits", f"{gaps.mean():.3f}"} <= set(texts)
    assert f"greedy\nmean {gaps.mean():.4f}\nfrom {min(gaps):.4f} to {max(gaps):.4f}" in tips


def test_the_best_is_called_the_optimum_only_if_it_is_proven_for_every_input():
    frame = mec.sweep([*PAIRS, ([1, 1], [1, 1])], ["greedy", "cgv"])
    assert frame.optimal.any()
    assert "Shannon entropy above the best found, bits" in drawn(mec.sweep_chart(frame, "best"))[0]


def test_several_orders_give_means_against_the_order():
    frame = mec.sweep(dict(enumerate(PAIRS)), ["greedy"], [0, 1, math.inf])
    meets = [oracles.renyi(oracles.meet(*map(oracles.fractions, pair)), 1) for pair in PAIRS]
    texts, tips = drawn(mec.sweep_chart(frame, above="meet") | mec.sweep_chart(frame))
    assert {"order α", "∞", "Rényi entropy above the meet, bits", "Means of 2 inputs."} <= set(
        texts
    )
    assert f"greedy\nalpha 1: {np.mean(GREEDY) - np.mean(meets):.4f}" in tips


@pytest.mark.parametrize("keys", [(0, 1), (0.25, 1000)])
def test_keys_that_are_numbers_are_the_axis(keys):
    frame = mec.sweep(dict(zip(keys, PAIRS, strict=True)), ["greedy"])
    texts, tips = drawn(mec.sweep_chart(frame, keys="noise"))
    assert "noise" in texts
    assert {f"greedy\ninput {x}: {y:.4f}" for x, y in zip(keys, GREEDY, strict=True)} < set(tips)


def test_keys_may_begin_with_the_number_if_the_axis_is_named():
    frame = mec.sweep({(3, "a"): PAIRS[0], (3, "b"): PAIRS[1], (9, "a"): PAIRS[1]}, ["greedy"])
    assert f"greedy\ninput 3: {np.mean(GREEDY):.4f}" in drawn(mec.sweep_chart(frame, keys="n"))[1]
    assert "Mean, middle half and range of 3 inputs." in drawn(mec.sweep_chart(frame))[0]
    with pytest.raises(ValueError, match="must be a number"):
        mec.sweep_chart(mec.sweep({"a": PAIRS[0]}), keys="n")


def test_joined_sweeps_are_refused_if_one_key_stands_for_two_things():
    first = mec.sweep(PAIRS, ["greedy"])
    others = first, mec.sweep(PAIRS[::-1], ["cgv"]), mec.sweep(PAIRS, ["cgv"], family="tsallis")
    for other in others:
        with pytest.raises(ValueError, match="different keys"):
            mec.sweep_chart(pd.concat([first, other]), above="best")
    assert "cgv" in drawn(mec.sweep_chart(pd.concat([first, mec.sweep(PAIRS, ["cgv"])])))[0]


def test_means_are_over_the_inputs_that_every_method_took():
    inputs = [*PAIRS, ([1] * 20, range(1, 21))]
    with pytest.warns(UserWarning, match="no result"):
        frame = mec.sweep(inputs, {"greedy": "greedy", "exact": "exact", "Broken": lambda p, q: 0})
    texts = drawn(mec.sweep_chart(frame))[0]
    assert f"{np.mean(GREEDY):.3f}" in texts
    assert "the 2 of 3 inputs that every method took. No result: Broken." in " ".join(texts)


@pytest.mark.parametrize("alphas", [[1], [1, 2]])
def test_names_stay_text_and_a_frame_from_a_file_is_drawn_too(alphas):
    names = ["constructor", "<b>it's</b>", "a.b[0]"]
    frame = mec.sweep(PAIRS, dict.fromkeys(names, "greedy"), alphas)
    texts, _ = drawn(mec.sweep_chart(pd.read_csv(io.StringIO(frame.to_csv()))))
    assert {*names, "Entropy"} <= set(texts)
    assert "input" not in texts


def test_a_mistake_is_named():
    frame = mec.sweep(PAIRS)
    with pytest.raises(TypeError, match="frame from sweep, not list"):
        mec.sweep_chart(PAIRS)
    with pytest.raises(ValueError, match="lacks the column 'entropy'"):
        mec.sweep_chart(frame.drop(columns="entropy"))
    with pytest.raises(ValueError, match="Choose from meet, best"):
        mec.sweep_chart(frame, above="optimum")
    with pytest.raises(ValueError, match="No method has a result"):
        mec.sweep_chart(frame[frame.alpha == 7])
