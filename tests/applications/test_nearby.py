import math
import pickle
from functools import cache
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mec_widget as mec
from mec_widget.applications.nearby import steepest
from mec_widget.charts import nearby as nearby_charts
from tests import oracles
from tests.charts.test_charts import drawn
from tests.support import ORDERS, P, Q, assert_is_coupling, counts

TOTAL = 12


@cache
def whole_tables():
    """Every 3×3 table of twelfths."""
    tables = np.zeros((1, 0), int)
    for _ in range(8):
        rows, extra = np.nonzero(tables.sum(axis=1)[:, None] + np.arange(TOTAL + 1) <= TOTAL)
        tables = np.column_stack((tables[rows], extra))
    return np.column_stack((tables, TOTAL - tables.sum(axis=1))).reshape(-1, 3, 3)


def brute_force(p, q, units, alpha):
    tables = whole_tables()
    near = [np.abs(tables.sum(axis) - m).sum(axis=1) <= 2 * units for axis, m in ((2, p), (1, q))]
    shapes = np.unique(np.sort(tables[near[0] & near[1]].reshape(-1, 9)), axis=0)
    return min(oracles.renyi(cells[cells > 0] / TOTAL, alpha) for cells in shapes)


@pytest.mark.exhaustive
@pytest.mark.parametrize("alpha", [0, 0.5, 1, 2, math.inf])
def test_the_interval_holds_the_best_of_all_tables_and_its_top_nearly_always_is_it(alpha):
    rng, misses = np.random.default_rng(0), 0
    for units, _ in product((1, 2), range(8)):
        p, q = rng.multinomial(TOTAL, [1 / 3] * 3, 2)
        found = mec.nearby(p, q, within=units / TOTAL, alpha=alpha).least_entropy
        least = brute_force(p, q, units, alpha)
        assert found.lower <= least + 1e-12
        misses += found.upper > least + 1e-12
    assert misses <= 1


@settings(max_examples=40)
@given(
    marginals=st.lists(counts(5), min_size=2, max_size=3),
    within=st.sampled_from([0, 1e-13, 0.01, 0.1, 0.25, 1]),
    alpha=st.sampled_from(ORDERS),
)
def test_it_stays_near_and_is_never_worse_than_staying_or_steepening(marginals, within, alpha):
    result = mec.nearby(*marginals, within=within, alpha=alpha)
    coupling, interval = result.coupling, result.least_entropy
    assert_is_coupling(coupling, [each.probabilities for each in coupling.marginals])
    shares = [np.divide(each, sum(each)) for each in marginals]
    for p, moved, distance in zip(shares, coupling.marginals, result.distances, strict=True):
        assert np.abs(p - moved.probabilities).sum() / 2 == pytest.approx(distance, abs=1e-15)
        assert distance <= within + 1e-12
    assert interval.lower <= interval.upper == coupling.entropy()
    for rival in (shares, [steepest(p, within) for p in shares]):
        assert interval.upper <= mec.couple(*rival, alpha=alpha).entropy() + 1e-12
    assert interval.upper <= interval.lower + math.ceil(math.log2(len(marginals))) + 1e-12


@given(counts(), st.floats(0, 1), st.integers(0, 99))
def test_the_steepest_neighbour_majorizes_the_others(given, within, seed):
    p = np.divide(given, sum(given))
    direction = np.random.default_rng(seed).dirichlet(np.full(len(p), 0.3)) - p
    step = min(1, within / max(np.abs(direction).sum() / 2, 1e-9))
    assert mec.majorizes(steepest(p, within), np.maximum(p + step * direction, 0))
    assert np.abs(steepest(p, within) - p).sum() / 2 <= within + 1e-12


def test_rounding_leaves_no_tiny_mass_in_the_lower_bound():
    p = [0.4, 0.3, 0.2, 0.1]  # in floats, 0.1 + 0.2 is more than 0.3
    assert mec.nearby(p, p, within=0.3, alpha=0).least_entropy == mec.Interval(1, 1)


@pytest.mark.parametrize("n", [6, 60])
def test_matching_outcomes_beats_the_steepest_neighbours(n):
    gains = []
    for p, q in np.random.default_rng(n).dirichlet(np.full(n, 5.0), (8 if n < 10 else 1, 2)):
        steep = mec.couple(steepest(p, 0.02), steepest(q, 0.02)).entropy()
        gains.append(steep - mec.nearby(p, q, within=0.02).least_entropy.upper)
    assert np.mean(gains) > 0.005


def test_names_and_labels_stay_and_the_result_pickles_and_shows_itself():
    weather = mec.Marginal({"sun": 11, "rain": 8, "snow": 1}, name="<Weather>")
    result = pickle.loads(pickle.dumps(mec.nearby(weather, [1, 1], within=0.1)))
    moved = result.coupling.marginals[0]
    assert (moved.name, moved.labels) == (weather.name, weather.labels)
    assert moved.probabilities == pytest.approx([0.6, 0.4, 0])
    assert "0.9710 bits" in repr(result)
    assert "&lt;Weather&gt;" in result._repr_html_()


@pytest.mark.parametrize("within", [-0.1, 5, math.nan, "5%", None])
def test_a_bad_distance_is_named(within):
    with pytest.raises((TypeError, ValueError), match="within"):
        mec.nearby(P, Q, within=within)


def band_of(result):
    """The lower and the upper end at each distance, as the chart's tooltips give them."""
    _, tips = drawn(mec.nearby_chart(result))
    return np.array([tip.split()[-4:-1:2] for tip in tips if tip.startswith("within")], float)


def test_the_band_falls_from_the_optimum_to_the_result():
    result = mec.nearby([5, 3, 2], [6, 4], within=0.2)
    ends, unmoved = band_of(result), mec.couple([5, 3, 2], [6, 4]).bounds()
    assert ends[0] == pytest.approx([unmoved.meet, unmoved.value], abs=1e-3)
    assert ends[-1, 1] == pytest.approx(result.least_entropy.upper, abs=1e-3)
    assert np.all(np.diff(ends, axis=0) <= 0)
    with pytest.raises(TypeError, match="result of nearby"):
        mec.nearby_chart(result.coupling)


@pytest.mark.exhaustive
def test_the_chart_carries_the_best_forward_where_more_freedom_does_worse(monkeypatch):
    monkeypatch.setattr(nearby_charts, "_STEPS", 15)  # so that 0.028 is among the distances
    result = mec.nearby([240, 592, 168], [185, 757, 58], [198, 731, 71], within=0.03)
    ends = band_of(result)
    assert ends[-2, 1] == ends[-1, 1] == 1.472 < result.least_entropy.upper
    assert np.all(np.diff(ends, axis=0) <= 0)
