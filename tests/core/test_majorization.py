import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mec_widget as mec
from tests import oracles
from tests.support import ORDERS, P, Q, counts


def same(p, q):
    return mec.majorizes(p, q) and mec.majorizes(q, p)


def test_the_meet_of_the_papers_example():
    assert mec.meet(P, Q).tolist() == [0.4, 0.22, 0.18, 0.13, 0.04, 0.03]


@given(st.lists(counts(), min_size=1, max_size=9))
def test_the_meet_agrees_with_fact_1_in_exact_fractions(marginals):
    wanted = [float(mass) for mass in oracles.meet(*map(oracles.fractions, marginals))]
    assert mec.meet(*marginals) == pytest.approx(wanted, abs=1e-15)


def test_the_meet_keeps_a_tiny_tail():
    assert mec.meet([0.5, 0.5], [0.6, 0.4, 1e-30]).tolist() == [0.5, 0.5, 1e-30]


def test_the_join_flattens_where_the_greatest_curve_is_not_concave():
    joined = mec.join([0.6, 0.15, 0.15, 0.1], [0.5, 0.25, 0.2, 0.05])
    assert joined == pytest.approx([0.6, 0.175, 0.175, 0.05])


@given(counts(), counts())
def test_majorizes_agrees_with_exact_fractions(p, q):
    first, second = oracles.sorted_and_padded(oracles.fractions(p), oracles.fractions(q))
    assert mec.majorizes(p, q) == all(np.cumsum(first) >= np.cumsum(second))


@pytest.mark.parametrize(("one", "other"), [(mec.meet, mec.join), (mec.join, mec.meet)])
@given(p=counts(), q=counts(), r=counts())
def test_the_lattice_laws_hold(one, other, p, q, r):
    assert same(one(p, p), p)
    assert same(one(p, q), one(q, p))
    assert same(one(one(p, q), r), one(p, one(q, r)))
    assert same(one(p, q, r), one(one(p, q), r))
    assert same(one(p, other(p, q)), p)
    assert np.all(np.diff(one(p, q)) <= 0)


@given(counts(4), counts(4), counts(4))
def test_meet_and_join_are_the_tightest_bounds(p, q, r):
    assert mec.majorizes(mec.meet(p, q), r) == (mec.majorizes(p, r) and mec.majorizes(q, r))
    assert mec.majorizes(r, mec.join(p, q)) == (mec.majorizes(r, p) and mec.majorizes(r, q))


@given(counts(), st.data())
def test_an_aggregation_majorizes_its_source(p, data):
    groups = data.draw(st.lists(st.integers(0, 3), min_size=len(p), max_size=len(p)))
    assert mec.majorizes(np.bincount(groups, p), p)


@given(counts(), counts())
def test_half_keeps_the_order_and_stays_below_the_meet_of_halves(p, q):
    z = mec.meet(p, q)
    assert mec.majorizes(mec.half(p), mec.half(z))
    assert mec.majorizes(mec.meet(mec.half(p), mec.half(q)), mec.half(z))


@pytest.mark.parametrize("alpha", ORDERS)
def test_half_adds_one_bit(alpha):
    assert mec.entropy(mec.half(P), alpha) == pytest.approx(mec.entropy(P, alpha) + 1)
