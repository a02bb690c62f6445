"""The floating-point promises, for each method in the registry."""

import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mec_widget as mec
from mec_widget.solvers import exact
from mec_widget.solvers.registry import METHODS
from tests.support import P, Q, assert_is_coupling, counts, hundredths

every_method = pytest.mark.parametrize("method", METHODS)
sparse_methods = pytest.mark.parametrize("method", [m for m in METHODS if m != "independent"])


def takes(method, marginals):
    sizes = [np.count_nonzero(m) for m in marginals]
    return exact.is_quick(sizes) if method == "exact" else METHODS[method].refusal(sizes) is None


@every_method
@given(marginals=st.lists(counts(5), min_size=2, max_size=4))
def test_marginals_are_met_in_the_callers_order(method, marginals):
    marginals = marginals if takes(method, marginals) else marginals[:2]
    assert_is_coupling(mec.couple(*marginals, method=method), marginals)


@sparse_methods
def test_hundredths_leave_no_dust(method):
    rng = np.random.default_rng(0)
    for k in [2] * 40 + [3, 5, 9] * 3:
        marginals = [hundredths(rng, rng.integers(2, 7)) / 100 for _ in range(k)]
        if takes(method, marginals):
            coupling = mec.couple(*marginals, method=method)
            assert_is_coupling(coupling, marginals)
            assert np.array_equal(coupling.masses, np.round(coupling.masses, 2))


@sparse_methods
def test_sums_of_arbitrary_floats_leave_no_dust(method):
    rng = np.random.default_rng(1)
    for _ in range(30):
        p = rng.dirichlet(np.full(6, 3.0))
        q = p.reshape(3, 2).sum(axis=1)
        assert mec.couple(p, q, method=method).masses.min() > 1e-9


@every_method
@pytest.mark.parametrize(
    "marginals",
    [
        ([0.5, 0.5, 1e-30], [0.5, 0.5]),
        ([1.0], [1e-30, 1.0]),
        ([0.1, 1e-30, 0.2, 0.7], [0.3, 0.7, 1e-25, 1e-100]),
        ([1e-30, 1.0, 3e-30], [2e-30, 1.0, 2e-30]),
    ],
)
def test_a_tiny_outcome_gets_its_mass(method, marginals):
    assert_is_coupling(mec.couple(*marginals, method=method), marginals)


@every_method
def test_masses_spread_over_many_magnitudes_are_all_placed(method):
    rng = np.random.default_rng(2)
    for _ in range(40):
        weights = [10.0 ** rng.uniform(-40, 0, rng.integers(1, 7)) for _ in range(2)]
        coupling = mec.couple(*weights, method=method, normalize=True)
        assert_is_coupling(coupling, weights)
        assert mec.entropy(coupling.masses) == pytest.approx(coupling.entropy())
        assert len(mec.major_profile(*coupling.marginals)) <= len(coupling.masses)


@pytest.mark.parametrize("method", ["cgv", "greedy", "comonotone", "search"])
def test_rounding_does_not_build_up_when_one_outcome_spans_many_cells(method):
    p, q = [1 / np.pi, 1 - 1 / np.pi], np.full(300_001, 1 / 300_001)
    assert_is_coupling(mec.couple(p, q, method=method), [p, q])


@sparse_methods
def test_fifths_in_two_precisions_give_five_cells(method):
    coupling = mec.couple(np.full(5, 0.2, np.float32), np.full(5, 0.2), method=method)
    assert len(coupling.masses) == 5


@every_method
def test_results_repeat_and_survive_pickling_read_only(method):
    first, second = (mec.couple(P, Q, method=method) for _ in range(2))
    copy = pickle.loads(pickle.dumps(second))
    assert np.array_equal(first.to_dense(), copy.to_dense())
    assert copy.bounds() == first.bounds()
    for array in (copy.masses, copy.indices, copy.marginals[0].probabilities):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 0
