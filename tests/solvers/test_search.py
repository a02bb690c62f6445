import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mec_widget as mec
from mec_widget.solvers.deadline import Deadline
from mec_widget.solvers.outlook import Outlook
from mec_widget.solvers.problem import Problem
from tests.support import ORDERS, REFERENCE, assert_is_coupling, counts


@pytest.mark.parametrize("method", ["search", "auto"])
@given(
    marginals=st.lists(counts(6), min_size=2, max_size=5), alpha=st.sampled_from([*ORDERS, 2000])
)
def test_it_is_never_worse_than_greedy_or_the_paper(method, marginals, alpha):
    value = mec.couple(*marginals, method=method, alpha=alpha).entropy()
    for rival in ("greedy", "cgv"):
        assert value <= mec.couple(*marginals, method=rival).entropy(alpha) + 1e-12


def test_it_is_within_two_thousandths_of_the_optimum_at_eight_by_eight():
    gaps = [
        mec.couple(*case["counts"], method="search").entropy() - case["optimum"]
        for case in REFERENCE["8x8"]
    ]
    assert -1e-10 < np.mean(gaps) < 0.002


@pytest.mark.parametrize("group", ["100x100", "many"])
def test_it_closes_a_quarter_of_greedys_gap(group):
    left = greedys = 0
    for case in REFERENCE[group]:
        left += mec.couple(*case["counts"], method="search").bounds().gap
        greedys += case["greedy"] - case["major_profile"]
    assert left <= 0.75 * greedys


def test_a_time_limit_gives_a_coupling_no_worse_than_greedy():
    marginals = REFERENCE["many"][-1]["counts"]
    coupling = mec.couple(*marginals, method="search", time_limit=0.3)
    assert_is_coupling(coupling, marginals)
    assert coupling.entropy() <= REFERENCE["many"][-1]["greedy"] + 1e-10


def test_input_too_large_to_search_through_is_finished_greedily():
    marginals = np.random.default_rng(0).dirichlet(np.ones(2000), 2)
    coupling = mec.couple(*marginals, method="search")
    assert_is_coupling(coupling, marginals)
    assert coupling.entropy() < mec.couple(*marginals, method="greedy").entropy()


@pytest.mark.parametrize("sizes", [(25_000, 25_000), (12,) * 60])
def test_it_improves_on_greedy_for_long_marginals_and_for_many(sizes):
    rng = np.random.default_rng(0)
    marginals = [rng.pareto(1, n) for n in sizes]
    coupling = mec.couple(*marginals, method="search", normalize=True)
    assert_is_coupling(coupling, marginals)
    assert coupling.entropy() < mec.couple(*marginals, method="greedy", normalize=True).entropy()


def test_a_completion_that_could_not_end_in_time_is_not_begun():
    problem = Problem.of([np.full(300, 1 / 300)] * 40)
    states, moves = np.array([problem.weights]), (np.zeros(1, np.intp), np.zeros((1, 40), np.intp))

    class Imminent(Deadline):
        def left(self):
            return 1e-4

    assert len(Outlook(problem, Imminent())(states, *moves)) == 0
    assert len(Outlook(problem, Deadline())(states, *moves)) == 1
