import _thread
from dataclasses import replace
from unittest import mock

import numpy as np
import pytest
import tqdm
from hypothesis import given
from hypothesis import strategies as st

import mec_widget as mec
from mec_widget.display import progress
from mec_widget.solvers import components, exact, independent
from mec_widget.solvers.problem import Problem
from tests import oracles
from tests.solvers.clock import FakeClock
from tests.support import ORDERS, REFERENCE, assert_is_coupling, counts

HARD = np.random.default_rng(0).uniform(1, 1.1, 24)
HARD = HARD[:11] / HARD[:11].sum(), HARD[11:] / HARD[11:].sum()


def problem_of(marginals, alpha=1.0):
    probabilities = [mec.Marginal(each, normalize=True).probabilities for each in marginals]
    return replace(Problem.of(probabilities), alpha=float(alpha))


def unaided(marginals, alpha=1.0):
    """The recurrence alone. Given the search's coupling it would seldom have anything to find."""
    problem = problem_of(marginals, alpha)
    solution = exact.improve(problem, independent.solve(problem))
    masses, indices = solution.masses / problem.total, problem.indices(solution.ranks)
    coupling = mec.Coupling(masses, indices, (), "exact", alpha)
    assert_is_coupling(coupling, marginals)
    return coupling.entropy()


@given(p=counts(4), q=counts(5))
def test_the_recurrence_finds_the_best_vertex(p, q):
    vertices = oracles.vertices(p, q)
    for alpha in (0, 0.5, 0.9, 1, 2, 7):
        optimum = min(oracles.renyi(cells, alpha) for cells in vertices)
        assert unaided([p, q], alpha) == pytest.approx(optimum, abs=1e-11)


@pytest.mark.exhaustive
@pytest.mark.parametrize("case", REFERENCE["ties"] + REFERENCE["8x8"][:3])
def test_the_recurrence_finds_the_reference_optimum(case):
    assert unaided(case["counts"]) == pytest.approx(case["optimum"], abs=1e-10)


def test_the_recurrence_sees_ties_between_arbitrary_floats():
    rng = np.random.default_rng(0)
    for _ in range(20):
        p = rng.dirichlet(np.ones(7))
        q = [p[0] + p[3] + p[4], p[1] + p[5], p[2] + p[6]]
        assert unaided([p, q], 0) == pytest.approx(np.log2(7))


def test_the_recurrence_places_masses_of_every_magnitude():
    rng = np.random.default_rng(1)
    for _ in range(60):
        weights = [10.0 ** rng.uniform(-25, 0, rng.integers(2, 6)) for _ in range(2)]
        greedy = mec.couple(*weights, method="greedy", normalize=True)
        assert unaided(weights, 0.5) <= greedy.entropy(0.5) + 1e-7


@given(counts(4), counts(5), st.sampled_from([3, 20]))
def test_counting_blocks_gives_the_fewest_cells(p, q, chunk_bits):
    with mock.patch.object(components, "_CHUNK_BITS", chunk_bits):
        found = components.fewest_cells(problem_of([p, q], 0))
    assert len(found.masses) == min(map(len, oracles.vertices(p, q)))


@pytest.mark.parametrize("alpha", ORDERS)
def test_three_by_twenty_finds_a_planted_partition(alpha):
    q = np.random.default_rng(3).integers(1, 40, 20)
    p = [q[:5].sum(), q[5:11].sum(), q[11:].sum()]
    bounds = mec.couple(p, q, method="exact", alpha=alpha).bounds()
    assert bounds.optimal
    assert bounds.value == pytest.approx(oracles.renyi(q / q.sum(), alpha))


def test_two_by_many_matches_a_search_over_subsets():
    q = np.random.default_rng(4).dirichlet(np.ones(13))
    sums = (np.arange(2**13)[:, None] >> np.arange(13) & 1) @ q
    least = np.inf
    for split in range(13):  # a vertex splits one column between the two rows
        part = 0.3 - sums[np.arange(2**13) >> split & 1 == 0]
        for x in part[(part > 0) & (part < q[split])]:
            least = min(least, oracles.renyi([*np.delete(q, split), x, q[split] - x], 1))
    assert mec.couple([0.3, 0.7], q, method="exact").entropy() == pytest.approx(least, abs=1e-12)


@pytest.mark.parametrize(
    "marginals",
    [
        [range(1, 15)] * 2,
        [[1], range(1, 15), range(1, 15)],
        [range(1, 5)] * 3,
        [[1, 2], [1, 2], range(1, 12)],
        [[1, 2]] * 7,
        [[1, 2]] * 5000,
    ],
)
def test_input_past_its_limit_is_refused_in_favour_of_search(marginals):
    with pytest.raises(ValueError, match="Use method 'search'"):
        mec.couple(*marginals, method="exact")


@pytest.mark.parametrize("marginals", [HARD, [[5, 6, 8], [4, 5, 6, 8], [3, 4, 5, 5]]])
def test_a_long_run_shows_progress_and_can_be_interrupted(monkeypatch, capsys, marginals):
    FakeClock(monkeypatch)
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    monkeypatch.setattr(tqdm.tqdm, "update", lambda *_: _thread.interrupt_main())
    with pytest.raises(KeyboardInterrupt):
        mec.couple(*marginals, method="exact", time_limit=60)
    assert "exact:" in capsys.readouterr().err
