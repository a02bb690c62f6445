import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mec_widget as mec
from mec_widget.solvers.registry import METHODS
from tests import oracles
from tests.support import P, Q, counts

BRUTE_FORCE_ORDERS = pytest.mark.parametrize("alpha", [0, 0.5, 1, 2, math.inf])


def test_the_major_profile_of_the_papers_example():
    assert mec.major_profile(P, Q).tolist() == [0.4, 0.18, 0.15, 0.12, 0.08, 0.03, 0.02, 0.02]


@given(counts(4), counts(4))
def test_the_profile_lies_between_the_meet_and_every_vertex(p, q):
    profile = mec.major_profile(p, q)
    assert mec.majorizes(mec.meet(p, q), profile)
    assert all(mec.majorizes(profile, cells) for cells in oracles.vertices(p, q))


def test_the_profile_has_no_dust_where_arbitrary_floats_tie():
    rng = np.random.default_rng(0)
    for _ in range(200):
        p = rng.dirichlet(np.ones(12))
        assert mec.major_profile(p, p.reshape(4, 3).sum(axis=1)) == pytest.approx(-np.sort(-p))


def test_the_profile_keeps_a_tiny_tail():
    assert mec.major_profile([0.5, 0.5], [0.5, 0.5, 1e-30]).tolist() == [0.5, 0.5, 1e-30]


@BRUTE_FORCE_ORDERS
@given(p=counts(4), q=counts(5))
def test_the_optimum_lies_between_the_lower_bound_and_every_method(alpha, p, q):
    optimum = oracles.optimum(p, q, alpha)
    assert mec.entropy(mec.major_profile(p, q), alpha) <= optimum + 1e-12
    for method in METHODS:
        bounds = mec.couple(p, q, method=method, alpha=alpha).bounds()
        assert bounds.meet <= bounds.profile <= bounds.lower <= optimum + 1e-12
        assert optimum - 1e-12 <= min(bounds.value, bounds.ceiling)
        assert not bounds.optimal or bounds.value == pytest.approx(optimum, abs=1e-12)
        assert bounds.optimal or method not in ("exact", "auto")


@BRUTE_FORCE_ORDERS
@settings(max_examples=15)
@given(marginals=st.tuples(counts(2), counts(2), counts(3)))
def test_the_optimum_of_three_marginals_lies_between_the_bounds(alpha, marginals):
    bounds = mec.couple(*marginals, alpha=alpha).bounds()
    assert bounds.lower - 1e-9 <= oracles.optimum_of_many(marginals, alpha) <= bounds.value + 1e-9


@pytest.mark.parametrize("k", [2, 3, 5])
def test_the_tsallis_ceiling_is_scaled_and_not_one_more(k):
    bounds = mec.couple(P, *[Q] * (k - 1), method="cgv").bounds(0.3, "tsallis")
    scale = 2 ** (math.ceil(math.log2(k)) * 0.7)
    assert bounds.ceiling == pytest.approx(scale * bounds.meet + (scale - 1) / 0.7)


def test_a_proof_holds_in_both_families_but_at_one_order_only():
    coupling = mec.couple(P, Q, method="exact")
    assert coupling.bounds(family="tsallis").optimal
    assert not coupling.bounds(alpha=2).optimal


@pytest.mark.parametrize("family", ["renyi", "tsallis"])
def test_a_gap_lost_in_rounding_is_no_proof(family):
    bounds = mec.couple(P, Q, method="cgv").bounds(2000, family)
    assert bounds.gap < 1e-15
    assert not bounds.optimal
