import itertools
import math

import numpy as np
import pytest

import mec_widget as mec
from mec_widget.applications import annealing, worst
from mec_widget.display import progress
from tests import oracles
from tests.solvers.clock import FakeClock
from tests.support import assert_is_coupling, extended_but


@pytest.fixture
def briefly(monkeypatch):
    """Three runs of the annealing in place of eight."""
    monkeypatch.setattr(worst, "_STEPS_PER_CELL", 350)


def north_west(p, q):
    table, i, j = np.zeros((len(p), len(q))), 0, 0
    while i < len(p) and j < len(q):
        table[i, j] = mass = min(p[i], q[j])
        p[i], q[j] = p[i] - mass, q[j] - mass
        i, j = i + (p[i] < 1e-12), j + (q[j] < 1e-12)
    return table


TARGETS = [("greedy", 4, 0.35), ("greedy", 6, 0.385), ("cgv", 6, 0.73), ("cgv", 10, 0.84)]


@pytest.mark.parametrize("target", extended_but(TARGETS[:1], TARGETS), ids=str)
def test_it_reaches_the_known_gaps_with_small_counts(monkeypatch, target):
    method, size, least = target
    monkeypatch.setattr(worst, "_MOST_SECONDS", 1e9)  # a busy machine must take the same steps
    case = mec.worst_case(method, (size, size))
    by_method = {"greedy": oracles.greedy, "cgv": oracles.algorithm_3}[method]
    masses = by_method(*map(oracles.fractions, case.marginals))
    assert_is_coupling(case.better, case.marginals)
    better = case.better.to_fractions().values()
    assert case.gap == pytest.approx(oracles.renyi(masses, 1) - oracles.renyi(better, 1))
    assert least < case.gap < (0.53 if method == "greedy" else 1)
    assert sum(case.marginals[0]) < 200


@pytest.mark.parametrize("family", ["renyi", "tsallis"])
@pytest.mark.parametrize("alpha", [0, 0.5, 1, 3])
def test_the_gap_is_real_at_any_order_in_either_family(briefly, alpha, family):
    case = mec.worst_case("cgv", (3, 3), alpha, family)
    assert_is_coupling(case.better, case.marginals)
    again = mec.couple(*case.marginals, method="cgv", alpha=alpha)
    assert again.to_fractions() == case.coupling.to_fractions()
    assert case.gap == again.entropy(alpha, family) - case.better.entropy(alpha, family) > 0.01
    assert case.better.entropy() >= oracles.optimum(*case.marginals, alpha) - 1e-12


def test_it_is_as_hard_as_any_pair_of_small_counts(briefly):
    def gap(p, q):
        masses = oracles.greedy(oracles.fractions(p), oracles.fractions(q))
        return oracles.renyi(masses, 1) - oracles.optimum(p, q)

    pairs = [(a, 12 - a) for a in range(6, 12)]
    triples = [x for x in itertools.combinations_with_replacement(range(1, 11), 3) if sum(x) == 12]
    hardest = max(itertools.starmap(gap, itertools.product(pairs, triples)))
    assert 0.2 < hardest <= mec.worst_case("greedy", (2, 3)).gap


def test_a_large_shape_soon_has_the_hard_cases_of_a_small_one(monkeypatch):
    monkeypatch.setattr(worst, "_MOST_STEPS", 2_000)
    case = mec.worst_case("cgv", (100, 100))
    assert (case.coupling.shape, case.gap > 0.5) == ((100, 100), True)


def test_three_marginals_and_the_users_function(briefly):
    many = mec.worst_case("greedy", (2, 2, 3))
    assert_is_coupling(many.better, many.marginals)
    assert (
        0.2 < many.gap <= many.coupling.entropy() - oracles.optimum_of_many(many.marginals) + 1e-9
    )
    own = mec.worst_case(north_west, (2, 2))
    table = north_west(*(np.divide(each, sum(each)) for each in own.marginals))
    np.testing.assert_allclose(own.coupling.to_dense(), table, atol=1e-12)
    assert own.gap > 0.6


def test_a_seed_gives_one_case_and_another_seed_another_search(briefly):
    def inputs(rng):
        seen = []
        mec.worst_case(lambda p, q: seen.append(p[0]) or np.outer(p, q), (2, 1), rng=rng)
        return seen

    assert inputs(0) == inputs(np.random.default_rng(0)) != inputs(1)


def test_it_never_says_that_there_is_no_harder_case(briefly):
    found, none = (mec.worst_case("cgv", (2, 3), alpha) for alpha in (1, math.inf))
    assert "at least 0.40" in repr(found)
    assert "A harder case may exist" in found._repr_html_()
    assert (none.gap, none.better) == (0, none.coupling)
    assert "does not prove" in repr(none)


@pytest.mark.parametrize("limit", [None, 0, 3])
def test_the_clock_stops_a_slow_function(monkeypatch, limit):
    clock = FakeClock(monkeypatch, tick=0)

    def slow(p, q):
        clock.seconds += 0.1
        return np.outer(p, q)

    case = mec.worst_case(slow, (3, 3), time_limit=limit)
    assert_is_coupling(case.better, case.marginals)
    wanted = 20 if limit is None else limit
    assert 0.8 * wanted <= clock.seconds <= max(wanted + 0.11, 0.31)


def test_it_shows_progress_and_an_interrupt_gives_the_best_so_far(monkeypatch, capsys):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    calls = itertools.count()

    def interrupted(p, q):
        if next(calls) == 200:
            raise KeyboardInterrupt
        return np.outer(p, q)

    case = mec.worst_case(interrupted, (2, 2))
    assert case.gap > 0.5
    assert sum(case.marginals[0]) < 1000
    said = capsys.readouterr().err
    assert "gap 0." in said
    assert "Interrupted" in said


def test_inputs_on_which_a_function_fails_are_skipped_with_one_warning(briefly):
    def fussy(p, q):
        assert p[0] < 0.7, "too large"
        return np.outer(p, q)

    with pytest.warns(UserWarning, match=r"(?s)inputs were skipped.*too large.*counts") as caught:
        case = mec.worst_case(fussy, (2, 2))
    assert len(caught) == 1
    assert case.gap == pytest.approx(1, abs=0.01)
    with pytest.raises(ValueError, match="returned None"):
        mec.worst_case(lambda p, q: None, (2, 2))


def test_a_cell_that_comes_twice_is_merged():
    coupling = mec.couple([3, 1], [3, 1])
    case = annealing.Case(0, [(0, 0), (1, 1), (0, 0), (0, 1)], [2, 1, 1, 0], coupling)
    assert case.table().to_dense().tolist() == [[0.75, 0], [0, 0.25]]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("gredy", (4, 4)), "Did you mean 'greedy'"),
        (("greedy", 4), r"such as \(4, 4\), not 4"),
        (("greedy", (4,)), "two or more sizes"),
        (("greedy", (4, 0)), "1 or more"),
        (("greedy", ([0.5, 0.5], [1])), "whole number"),
        (("greedy", (10**12, 2)), "1,000 outcomes in all"),
        (("exact", (20, 20)), "up to 26 outcomes"),
        (("greedy", (4, 4), -1), "from 0 to infinity"),
    ],
)
def test_a_mistake_is_named(arguments, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        mec.worst_case(*arguments)
