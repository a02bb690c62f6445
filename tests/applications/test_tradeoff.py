import pickle
import sys
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given, settings
from scipy.optimize import linprog

import mec_widget as mec
from mec_widget.applications import functional
from tests import oracles
from tests.charts.test_charts import drawn
from tests.support import tables

CYCLE = [[6, 3, 1], [1, 6, 3], [3, 1, 6]]


def random_table(inputs, outputs, seed=0):
    return np.random.default_rng(seed).integers(1, 50, (inputs, outputs))


def programme(table):
    """h for every cell, and the equations that make masses on the cells a noise."""
    table = np.array([row for row in table if sum(row)], float)
    x, rows = table.sum(axis=1) / table.sum(), table / table.sum(axis=1)[:, None]
    cells = np.array(list(product(*map(np.flatnonzero, rows))))
    h = np.array([oracles.renyi(np.bincount(cell, x), 1) for cell in cells])
    return h, np.array([cells[:, i] == y for i, y in np.ndindex(rows.shape)], float), rows.ravel()


def least_conditional(table):
    h, equations, totals = programme(table)
    return linprog(h, A_eq=equations, b_eq=totals).fun


def points_of(result):
    return np.array([(mec.entropy(r.noise), r.conditional_entropy) for r in result.representations])


def assert_is_tradeoff(result, table):
    table, points = np.array(table) / np.sum(table), points_of(result)
    for each in result.representations:
        rebuilt = [np.bincount(outputs, each.noise, table.shape[1]) for outputs in each.table]
        np.testing.assert_allclose(rebuilt * table.sum(axis=1)[:, None], table, rtol=0, atol=1e-12)
    assert np.all(np.diff(points, axis=0) * [1, -1] > 0)
    assert result.least_noise.lower <= result.least_noise.upper == pytest.approx(points[0, 0])
    assert result.least_conditional.lower <= result.least_conditional.upper == points[-1, 1]
    assert result.least_conditional.lower >= each.mutual_information - 1e-9


@settings(max_examples=20)
@given(table=tables(3))
def test_it_runs_from_the_least_noise_found_to_exactly_the_least_conditional(table):
    result = mec.tradeoff(table)
    assert_is_tradeoff(result, table)
    plain = mec.functional_representation(table).least_entropy
    assert plain.lower - 1e-12 <= result.least_noise.upper <= plain.upper + 1e-12
    assert result.least_conditional.lower == result.least_conditional.upper
    assert result.least_conditional.upper == pytest.approx(least_conditional(table), abs=1e-9)


@pytest.mark.parametrize(
    ("table", "first", "least"),
    [([[8, 2, 0], [1, 7, 2]], (1.157, 0.9), 0.7), (CYCLE, (1.295, 1.585), 0.709)],
)
def test_both_ends_are_the_reference_values(table, first, least):
    points = points_of(mec.tradeoff(table))
    assert [*points[0], points[-1, 1]] == pytest.approx([*first, least], abs=5e-4)


def test_the_programme_is_exact_on_a_table_that_needs_several_rounds():
    table = random_table(5, 5)
    least = mec.tradeoff(table).least_conditional
    assert least.lower == least.upper == pytest.approx(least_conditional(table), abs=1e-9)


def test_probabilities_of_many_magnitudes_are_all_represented():
    for table in 10.0 ** np.random.default_rng(0).uniform(-16, 0, (6, 3, 3)):
        result = mec.tradeoff(table, normalize=True)
        assert_is_tradeoff(result, table)
        assert result.least_conditional.lower == result.least_conditional.upper


@pytest.mark.parametrize("shape", [(2, 4), (4, 2)])
def test_for_each_weight_it_finds_the_best_vertex(shape):
    table = random_table(*shape)
    h, equations, totals = programme(table)
    vertices, size = [], np.linalg.matrix_rank(equations)
    for basis in map(list, combinations(range(len(h)), size)):
        masses, _, rank, _ = np.linalg.lstsq(equations[:, basis], totals, rcond=None)
        if rank == size and masses.min() > -1e-12:
            vertices.append((oracles.renyi(masses, 1), masses @ h[basis]))
    mixes = [[1] * 6, [0, 0.5, 1, 3, 10, 100]]
    found = (points_of(mec.tradeoff(table)) @ mixes).min(axis=0)
    assert found == pytest.approx((np.array(vertices) @ mixes).min(axis=0), abs=1e-9)


def test_taking_the_cells_in_blocks_changes_nothing(monkeypatch):
    table = random_table(6, 2)
    whole = mec.tradeoff(table)
    monkeypatch.setattr(functional, "_BLOCK", 13)
    in_blocks = mec.tradeoff(table)
    assert_is_tradeoff(in_blocks, table)
    assert repr(in_blocks) == repr(whole)


@pytest.fixture
def without_highs(monkeypatch):
    monkeypatch.setitem(sys.modules, "highspy", None)


def test_two_inputs_need_no_solver_and_have_no_limit(without_highs):
    table = np.random.default_rng(0).integers(1, 10**6, (2, 6000))
    result = mec.tradeoff(table)
    p, q = table / table.sum(axis=1)[:, None]
    least = np.abs(p - q).sum() / 2 * mec.entropy(table.sum(axis=1))
    assert result.least_conditional.lower == result.least_conditional.upper == pytest.approx(least)
    assert points_of(result)[-1, 0] <= mec.entropy(mec.meet(p, q)) + 1 + np.abs(p - q).sum() / 2


def test_without_the_solver_the_interval_stays_open_and_says_why(without_highs):
    table = random_table(4, 4, seed=1)
    result = mec.tradeoff(table)
    assert_is_tradeoff(result, table)
    least = result.least_conditional
    assert least.lower < least_conditional(table) <= least.upper + 1e-9
    assert "pip install highspy" in repr(result)
    assert any("lower bound on H(Y | Z)" in text for text in drawn(mec.tradeoff_chart(result))[0])


def test_beyond_the_programmes_limit_the_interval_holds_the_least():
    # An input that repeats another's row can share its outputs, so the least stays the same.
    table = random_table(3, 5)
    repeated = np.repeat(table, 10, axis=0)
    result = mec.tradeoff(repeated)
    assert_is_tradeoff(result, repeated)
    least = result.least_conditional
    assert least.lower <= least_conditional(table) + 1e-9 <= least.upper + 2e-9
    assert least.upper < least_conditional(table) + 0.02


def test_it_repeats_pickles_and_draws_both_floors_and_the_information():
    table = mec.Coupling.from_joint(CYCLE)
    result = pickle.loads(pickle.dumps(mec.tradeoff(table)))
    assert np.array_equal(points_of(result), points_of(mec.tradeoff(table)))
    texts, tips = drawn(mec.tradeoff_chart(result))
    assert {"least H(Z) = 1.295", "least H(Y | Z) = 0.709", "I(X; Y) = 0.290"} <= set(texts)
    assert sum(tip.startswith("representation") for tip in tips) == len(result.representations)
    with pytest.raises(TypeError, match="result of tradeoff"):
        mec.tradeoff_chart(result.representations[0])
