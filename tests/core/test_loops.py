import numpy as np
import pytest

import mec_widget as mec
from mec_widget.core import loops
from mec_widget.solvers import exact

pytestmark = pytest.mark.skipif(not loops.can_compile(), reason="compares with numba")


@pytest.mark.parametrize(
    ("method", "sizes"),
    [
        ("cgv", (900, 700, 50)),
        ("greedy", (900, 700)),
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
