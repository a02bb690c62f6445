"""Exact fractions, and LaTeX."""

import math
import pickle
from collections import Counter
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mec_widget as mec
from tests.support import P, Q, counts, tables

METHODS = ["auto", "cgv", "greedy", "maximal", "comonotone", "independent"]


def assert_is_exact(coupling, marginals):
    cells = coupling.to_fractions()
    for axis, weights in enumerate(marginals):
        sums, total = Counter(), sum(map(Fraction, weights))
        for cell, mass in cells.items():
            sums[cell[axis]] += mass
        assert sums == {i: Fraction(each) / total for i, each in enumerate(weights) if each}
    floats = dict(zip(map(tuple, coupling.indices.tolist()), coupling.masses, strict=True))
    assert {cell: float(mass) for cell, mass in cells.items()} == pytest.approx(floats, abs=1e-14)


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=15)
@given(marginals=st.lists(counts(4), min_size=2, max_size=3))
def test_counts_give_fractions_with_exactly_their_marginals(method, marginals):
    assert_is_exact(mec.couple(*marginals, method=method), marginals)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("most", [10**4, 10**9, 10**13])
def test_large_counts_stay_exact_in_copies_and_pickles(method, most):
    rng = np.random.default_rng(0)
    for sizes in ((5, 6), (8, 8), (3, 4, 3)):
        marginals = [rng.integers(1, most, size).tolist() for size in sizes]
        coupling = mec.couple(*map(mec.Marginal, marginals), method=method)
        assert_is_exact(pickle.loads(pickle.dumps(coupling)), marginals)


def test_cells_that_only_all_the_equations_together_determine_are_exact():
    rng = np.random.default_rng(0)
    example = [[69, 101], [16, 183], [91, 146], [56, 105]]  # its cells are thirds of a count
    for marginals in (example, *rng.integers(1, 200, (80, 4, 2)).tolist()):
        assert_is_exact(mec.couple(*marginals), marginals)


def test_fractions_decimals_and_floats_that_stand_for_them_are_exact():
    tiny = Fraction(1, 10**9 + 7)
    marginals = [tiny, 1 - tiny], [Decimal("0.123456789"), Decimal("0.876543211")]
    assert_is_exact(mec.couple(*marginals), marginals)
    assert_is_exact(mec.couple(P, Q), [[round(100 * x) for x in each] for each in (P, Q)])
    assert_is_exact(mec.couple([1 / 3, 2 / 3], [0.3, 0.7]), [[1, 2], [3, 7]])
    for p in ([2**60 + 1, 3 * 2**58], [Fraction(1, 3**50), 1 - Fraction(1, 3**50)]):
        assert_is_exact(mec.couple(p, [1, 2]), [p, [1, 2]])


@settings(max_examples=30)
@given(table=tables())
def test_a_table_gives_back_its_own_fractions(table):
    total = int(table.sum())
    wanted = {cell: Fraction(int(n), total) for cell, n in np.ndenumerate(table) if n}
    for form in (table, table / total, table * Fraction(1, total)):
        assert mec.Coupling.from_joint(form).to_fractions() == wanted


def test_cells_can_be_finer_than_the_marginals():
    a, b = 123_456_789_012, 987_654_321_001
    for unit in (1, Fraction(1, 2 * (a + b))):
        table = [[a * unit, b * unit], [b * unit, a * unit]]
        assert mec.Coupling.from_joint(table).to_fractions()[0, 0] == Fraction(a, 2 * (a + b))
    parity = np.indices((2, 2, 2)).sum(axis=0) % 2 / 4
    cells = mec.couple(*[[1, 1]] * 3, method=lambda *_: parity).to_fractions()
    assert list(cells.values()) == [Fraction(1, 4)] * 4


@pytest.mark.parametrize("p", [[1 / math.pi, 1 - 1 / math.pi], [0.5, 0.5, 1e-30]])
def test_a_marginal_that_is_not_known_exactly_is_named(p):
    coupling = mec.couple([1, 1], p)
    for call in (coupling.to_fractions, lambda: coupling.to_latex(fractions=True)):
        with pytest.raises(ValueError, match="no exact fractions: marginal 'Y'"):
            call()


def test_irrational_cells_of_exact_marginals_are_not_called_exact():
    x = 1 / math.pi
    coupling = mec.couple([1, 1], [1, 1], method=lambda p, q: [[x, 0.5 - x], [0.5 - x, x]])
    with pytest.raises(ValueError, match="cells are known only as rounded numbers"):
        coupling.to_fractions()


def test_latex_has_the_callers_order_and_the_margins():
    coupling = mec.couple({"rain": 1, "snow": 0, "sun": 2}, {20: 2, 10: 1})
    assert coupling.to_latex().splitlines() == [
        r"\begin{tabular}{l|cc|c}",
        r"X \textbackslash{} Y & 20 & 10 & Total \\",
        r"\hline",
        r"rain & 0 & 0.3333 & 0.3333 \\",
        r"snow & 0 & 0 & 0 \\",
        r"sun & 0.6667 & 0 & 0.6667 \\",
        r"\hline",
        r"Total & 0.6667 & 0.3333 & 1 \\",
        r"\end{tabular}",
    ]
    assert r"rain & 0 & $\frac{1}{3}$ & $\frac{1}{3}$ \\" in coupling.to_latex(fractions=True)
    assert r"$2.5 \times 10^{-7}$" in mec.couple([1 - 2.5e-7, 2.5e-7], [1]).to_latex()


def test_latex_lists_the_cells_and_the_margins_of_three_marginals():
    lines = mec.couple({"a": 1, "b": 3}, {"u": 3, "v": 1}, {"z": 1}).to_latex().splitlines()
    assert [line.removesuffix(r" \\") for line in lines if "&" in line] == [
        *("X & Y & Z & Probability", "a & v & z & 0.25", "b & u & z & 0.75"),
        *("a & Total & Total & 0.25", "b & Total & Total & 0.75"),
        *("Total & u & Total & 0.75", "Total & v & Total & 0.25", "Total & Total & z & 1"),
    ]


@pytest.mark.parametrize(
    ("label", "written"),
    [
        ("$5 & 10% #_{}", r"\$5 \& 10\% \#\_\{\}"),
        (r"\input{x}", r"\textbackslash{}input\{x\}"),
        ("<a^b~>", r"\textless{}a\textasciicircum{}b\textasciitilde{}\textgreater{}"),
        ("[1, 2)", "{[}1, 2)"),
        ("*", "{*}"),
        ("a---b", "a-{}-{}-b"),
        (" a\n\nb", "~a ~b"),
        ("café", "café"),
    ],
)
def test_labels_and_names_stay_text_in_latex(label, written):
    marginal = mec.Marginal({label: 1}, name=label)
    assert mec.couple(marginal, marginal).to_latex().count(written) == 4
    assert mec.couple(marginal, [1], [1]).to_latex().count(written) == 3


def test_a_table_too_large_to_print_is_refused():
    with pytest.raises(ValueError, match="up to 100,000 entries, not 160,000"):
        mec.couple(np.ones(400), np.ones(400), method="greedy").to_latex()
