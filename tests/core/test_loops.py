import numpy as np
import pytest

import mec_widget as mec
from mec_widget.core import loops
from mec_widget.solvers import exact, outlook, search
from mec_widget.solvers.deadline import NEVER
from mec_widget.solvers.problem import Problem

pytestmark = pytest.mark.skipif(not loops.can_compile(), reason="compares with numba")


@pytest.mark.parametrize(
    ("method", "sizes"),
    [
        ("cgv", (900, 700, 50)),
        ("greedy", (2900, 1700)),
        ("comonotone", (90, 70, 5)),
        ("exact", (7, 6)),
    ],
)
def test_compiled_loops_give_the_same_bits(monkeypatch, method, sizes):
    rng = np.random.default_rng(0)
    marginals = [rng.dirichlet(np.ones(n)) for n in sizes]
    plain = mec.couple(*marginals, method=method)
    plain_bounds = plain.bounds()
    monkeypatch.setattr(loops, "COMPILE_FROM", 0)
    assert loops.is_compiled(exact.advance.sized(0))
    compiled = mec.couple(*marginals, method=method)
    assert np.array_equal(plain.masses, compiled.masses)
    assert np.array_equal(plain.indices, compiled.indices)
    assert plain_bounds == compiled.bounds()


def test_compiled_greedy_breaks_ties_on_crowded_shelves_as_python_does(monkeypatch):
    marginals = np.random.default_rng(0).integers(1000, 1010, 5000), np.full(3001, 1)
    plain = mec.couple(*marginals, method="greedy")
    monkeypatch.setattr(loops, "COMPILE_FROM", 0)
    assert np.array_equal(plain.indices, mec.couple(*marginals, method="greedy").indices)


@pytest.mark.parametrize("sizes", [(30, 20), (9, 7, 8)])
def test_a_search_runs_in_python_while_it_compiles_and_finds_the_same(monkeypatch, sizes):
    rng = np.random.default_rng(0)
    problem = Problem.of([rng.dirichlet(np.ones(n)) for n in sizes])
    loop = loops.Loop(outlook._complete._function)
    monkeypatch.setattr(outlook, "_complete", loop)
    first = next(filter(None, search.widening(problem, NEVER, 4)))
    loop._compiler.join()
    assert loop.is_ready
    assert np.array_equal(first.ranks, next(filter(None, search.widening(problem, NEVER, 4))).ranks)
