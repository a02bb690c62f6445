import math
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mec_widget as mec
from tests import oracles
from tests.support import ORDERS, P, Q, counts, hundredths

many = st.lists(counts(), min_size=2, max_size=9)


def test_the_papers_example_follows_the_appendix():
    coupling = mec.couple(P, Q, method="cgv")
    assert coupling.entropy() == pytest.approx(2.696209, abs=5e-7)
    assert coupling.to_dense()[1:3].tolist() == [
        [0.04, 0.18, 0.08, 0, 0, 0],
        [0, 0, 0.10, 0.05, 0, 0],
    ]


def test_cells_are_those_of_algorithm_1_in_exact_fractions():
    rng = np.random.default_rng(0)
    for _ in range(500):
        p, q = (np.sort(hundredths(rng, rng.integers(1, 10)))[::-1] for _ in range(2))
        wanted = oracles.algorithm_1(oracles.fractions(p), oracles.fractions(q)).astype(float)
        got = mec.couple(p / 100, q / 100, method="cgv").to_dense()
        assert np.array_equal(got, wanted[: len(p), : len(q)])


@given(many)
def test_masses_are_those_of_algorithm_3_in_exact_fractions(marginals):
    wanted = sorted(map(float, oracles.algorithm_3(*map(oracles.fractions, marginals))))
    assert sorted(mec.couple(*marginals, method="cgv").masses) == pytest.approx(wanted, abs=1e-14)


@given(counts(), counts())
def test_each_meet_entry_is_split_at_most_once(p, q):
    p, q = sorted(p, reverse=True), sorted(q, reverse=True)
    coupling, z = mec.couple(p, q, method="cgv"), mec.meet(p, q)
    origin = coupling.indices.max(axis=1)  # pieces of z_i only move up or left from (i, i)
    assert np.bincount(origin).max() <= 2
    assert np.bincount(origin, coupling.masses, len(z)) == pytest.approx(z, abs=1e-15)


@given(many)
def test_the_coupling_lies_between_the_meet_and_its_halvings(marginals):
    masses = mec.couple(*marginals, method="cgv").masses
    z = halved = mec.meet(*marginals)
    for _ in range(math.ceil(math.log2(len(marginals)))):
        halved = mec.half(halved)
    assert mec.majorizes(z, masses)
    assert mec.majorizes(masses, halved)


@given(many)
def test_entropy_lies_between_the_meet_and_the_ceiling_at_every_order(marginals):
    coupling, meet = mec.couple(*marginals, method="cgv"), mec.meet(*marginals)
    for alpha, family in product(ORDERS, ["renyi", "tsallis"]):
        floor = mec.entropy(meet, alpha, family)
        value, ceiling = coupling.entropy(alpha, family), coupling.bounds(alpha, family).ceiling
        assert floor - 1e-12 <= value <= ceiling + 1e-12


@given(many)
def test_the_largest_cell_is_as_large_as_any_can_be(marginals):
    largest = min(max(each) / sum(each) for each in marginals)
    assert mec.couple(*marginals, method="cgv").masses.max() == pytest.approx(largest)


def test_memory_follows_the_cells_and_not_the_product_of_the_lengths():
    marginals = np.random.default_rng(0).dirichlet(np.ones(1000), 9)
    coupling = mec.couple(*marginals, method="cgv")
    assert coupling.indices.shape[0] <= 9000
    with pytest.raises(ValueError, match=r"about 10\^27 entries"):
        coupling.to_dense()
