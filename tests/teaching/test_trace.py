import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mec_widget as mec
from tests.support import P, Q, assert_is_coupling, counts

# Section III-A in hundredths, as {(row, column): mass}: M_z, then M(6) down to M(1).
M_Z = {(1, 1): 40, (2, 2): 22, (3, 3): 18, (4, 4): 13, (5, 5): 4, (6, 6): 3}
M_6 = {**M_Z, (6, 5): 1, (6, 6): 2}
M_5 = {**M_6, (5, 4): 2, (5, 5): 2}
M_4 = {**M_5, (3, 4): 5, (4, 4): 8}
M_3 = {**M_4, (2, 3): 3, (2, 4): 5, (3, 3): 15, (3, 4): 0}
M_2 = {**M_3, (2, 1): 4, (2, 2): 18}


def test_the_worked_examples_choices_give_the_printed_matrices():
    run = mec.trace(P, Q, choices={3: []})
    for step, printed in enumerate([M_Z, M_6, M_5, M_4, M_3, M_2, M_2]):
        wanted = np.zeros((6, 6))
        for (row, column), hundredths in printed.items():
            wanted[row - 1, column - 1] = hundredths / 100
        assert np.array_equal(run.matrix(step), wanted)
    assert [step.overflow for step in run.steps] == [*["column"] * 2, "row", "row", "column", None]
    assert run.coupling.entropy() == pytest.approx(2.634820, abs=5e-7)


def test_a_caption_gives_the_numbers():
    assert mec.trace(P, Q, {3: []}).steps[3].caption == (
        "Row 3 holds 0.23, more than p₃ = 0.15. Split z₃ = 0.18: 0.15 stays and 0.03 moves to "
        "row 2. Carried on whole: 0.05."
    )


@given(counts(), counts())
def test_without_choices_it_is_the_solvers_run(p, q):
    solved = mec.couple(p, q, method="cgv")
    assert np.array_equal(mec.trace(p, q).coupling.to_dense(), solved.to_dense())


@given(counts(), counts(), st.data())
def test_any_offered_choices_keep_theorem_1_and_the_one_bit_bound(p, q, data):
    choices, run = {}, mec.trace(p, q)
    for done in range(len(run.steps)):
        step = run.steps[done]
        if step.overflow:
            choices[step.i] = [piece.origin for piece in data.draw(st.sampled_from(step.options))]
            run = mec.trace(p, q, choices)
        matrix, i = run.matrix(done + 1), step.i - 1
        assert matrix[i:].sum(axis=1) == pytest.approx(run.p[i:])
        assert matrix[:, i:].sum(axis=0) == pytest.approx(run.q[i:])
    assert_is_coupling(run.coupling, [p, q])
    assert sorted(matrix[matrix > 0]) == pytest.approx(sorted(run.coupling.masses))
    for alpha in (0, 1, math.inf):
        assert run.coupling.entropy(alpha) <= mec.entropy(run.z, alpha) + 1 + 1e-12


@pytest.mark.parametrize(
    ("p", "q", "choices", "message"),
    [
        (P, Q, {3: [5]}, r"origins \[4\], so \[5\] cannot stay"),
        (P, Q, {7: []}, "i runs from 1 to 6"),
        (P, Q, {1: [2]}, "no choice"),
        ([1] * 10, [7, 3], {2: []}, "too little to stay"),
        ([1, 1, 1, 1, 1], [4, 1], {2: [3, 4]}, "too much to stay"),
        (np.ones(1001), Q, {}, "up to 1,000 outcomes"),
    ],
)
def test_what_lemma_3_does_not_allow_is_refused(p, q, choices, message):
    with pytest.raises(ValueError, match=message):
        mec.trace(p, q, choices)
