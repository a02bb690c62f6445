"""`exact` for three or more marginals."""

import json
import math
from itertools import combinations_with_replacement

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mec_widget as mec
from mec_widget.solvers import exact, independent, vertices
from tests import oracles
from tests.solvers.test_exact import problem_of
from tests.support import ORDERS, ROOT, P, Q, assert_is_coupling, counts

CASES = json.loads((ROOT / "tests/data/many_marginals.json").read_text())["cases"]
TINY_SHAPES = [(2, 2, 2), (2, 2, 3), (4, 2, 2), (2, 2, 2, 2), (3, 1, 2, 2)]


def unaided(marginals, alpha):
    """The vertices alone. Given the search's coupling there would seldom be anything to find."""
    problem = problem_of(marginals, alpha)
    *_, solution = exact.try_vertices(problem, independent.solve(problem))
    masses, indices = solution.masses / problem.total, problem.indices(solution.ranks)
    coupling = mec.Coupling(masses, indices, (), "exact", alpha)
    assert_is_coupling(coupling, marginals)
    return coupling


def assert_lists_every_vertex(weights):
    """The weights' totals are exactly equal."""
    weights = [np.sort(np.array(each, float))[::-1] for each in weights]
    listed = {}
    for batch in vertices.vertices(weights):
        for masses, ranks in zip(*batch, strict=True):
            vertex = {tuple(cell): x for cell, x in zip(ranks.tolist(), masses, strict=True) if x}
            listed[frozenset(vertex)] = vertex
    wanted = {frozenset(vertex): vertex for vertex in oracles.vertices_of_many(weights)}
    assert listed.keys() == wanted.keys()
    total = math.fsum(weights[0])
    for cells, vertex in wanted.items():
        for cell, share in vertex.items():
            assert math.isclose(listed[cells][cell], share * total, rel_tol=1e-14)


@pytest.mark.parametrize("sizes", TINY_SHAPES)
@pytest.mark.parametrize("total", [4, 6, 12, 10**9])
def test_every_vertex_is_listed_with_and_without_ties(sizes, total):
    rng = np.random.default_rng(total)
    assert_lists_every_vertex([1 + rng.multinomial(total - n, [1 / n] * n) for n in sizes])


@pytest.mark.parametrize("tiny", [2.0**-60, 2.0**-1000])
def test_vertices_that_differ_only_in_tiny_masses_are_all_listed(tiny):
    assert_lists_every_vertex([[2, 2, 4 * tiny], [3, 1, 4 * tiny], [4, 4 * tiny]])
    assert_lists_every_vertex([[4, tiny, 3 * tiny], [4, 2 * tiny, 2 * tiny], [4, 4 * tiny]])


@pytest.mark.parametrize("sizes", [(2, 2, 5), (3, 3, 3), (2, 2, 2, 3)])
def test_uniform_marginals_have_about_the_estimated_bases_and_none_comes_twice(sizes):
    batches = vertices.vertices([np.full(n, 60 / n) for n in sizes])
    bases = [frozenset(map(tuple, each)) for _, ranks in batches for each in ranks.tolist()]
    assert len(set(bases)) == len(bases)
    assert 0.5 < len(bases) / vertices.most_bases(sizes) < 1.5


def test_every_size_that_is_taken_has_determinants_small_enough_for_exact_arithmetic():
    shapes = (s for k in range(3, 8) for s in combinations_with_replacement(range(2, 13), k))
    taken = [sizes for sizes in shapes if not exact.refusal(sizes)]
    assert {(3, 4, 4), (2, 2, 10), (2,) * 6} <= set(taken)
    for sizes in taken:  # Hadamard: each of the m columns has at most k ones
        assert math.sqrt(len(sizes)) ** (sum(sizes) - len(sizes) + 1) < 2**11


@pytest.mark.parametrize("case", CASES)
def test_the_reference_optima_are_reproduced(case):
    for alpha, wanted in case["optimum"].items():
        assert unaided(case["counts"], float(alpha)).entropy() == pytest.approx(wanted, abs=1e-9)
    bounds = mec.couple(*case["counts"]).bounds()  # `auto` takes all of these sizes
    assert bounds.optimal
    assert bounds.value == pytest.approx(case["optimum"]["1"], abs=1e-9)


@settings(max_examples=30)
@given(st.tuples(counts(2), counts(4), counts(2)) | st.tuples(*[counts(2)] * 4))
def test_it_proves_the_best_vertex_at_every_order(marginals):
    every_vertex = oracles.vertices_of_many(marginals)
    for alpha in ORDERS:
        optimum = min(oracles.renyi(vertex.values(), alpha) for vertex in every_vertex)
        coupling = mec.couple(*marginals, method="exact", alpha=alpha)
        assert_is_coupling(coupling, marginals)
        assert coupling.bounds().optimal
        assert coupling.entropy() == pytest.approx(optimum, abs=1e-12)


def test_whole_counts_can_have_an_optimum_with_halves():
    marginals = [[2, 6], [3, 5], [4, 4]]
    coupling = mec.couple(*marginals, method="exact")
    assert coupling.entropy() == pytest.approx(oracles.optimum_of_many(marginals))
    assert sorted(8 * coupling.masses) == [0.5, 1.5, 2.5, 3.5]


@pytest.mark.parametrize("lowest", [-1, -12, -40, -300])
def test_a_table_of_few_cells_is_matched_although_its_marginals_are_rounded(lowest):
    rng = np.random.default_rng(-lowest)
    for _ in range(25):
        masses = 10.0 ** rng.uniform(lowest, 0, 4)
        masses /= masses.sum()
        marginals = [np.bincount(rng.permutation(4) % n, masses) for n in (3, 2, 3)]
        assert len(unaided(marginals, 0).masses) <= 4


@pytest.mark.parametrize("alpha", [0, 1])
def test_marginals_of_one_outcome_change_nothing(alpha):
    for marginals in ([P, Q], CASES[3]["counts"]):
        more = [[0, 7], marginals[0], *[[1]] * 70, *marginals[1:]]
        coupling = mec.couple(*more, method="exact", alpha=alpha)
        assert_is_coupling(coupling, more)
        assert coupling.bounds().optimal
        alone = mec.couple(*marginals, method="exact", alpha=alpha)
        assert coupling.entropy() == pytest.approx(alone.entropy(), abs=1e-12)


def test_only_small_tables_are_quick():
    quick = [(8, 8), (1, 8, 1, 8), (1, 1, 1), (3, 3, 3), (4, 2, 3), (2,) * 5]
    slow = [(8, 9), (1, 8, 9), (3, 3, 4), (2,) * 6, (10**6,) * 8]
    assert [sizes for sizes in quick + slow if exact.is_quick(sizes)] == quick
