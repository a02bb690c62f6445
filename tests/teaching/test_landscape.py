"""The landscape's geometry, against exact fractions and brute force."""

import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
import scipy.stats

import mec_widget as mec
from mec_widget.charts.placing import is_inside
from mec_widget.core.marginal import as_marginals
from mec_widget.solvers.registry import METHODS
from mec_widget.teaching.comparison import Comparison
from mec_widget.teaching.contours import Contours
from mec_widget.teaching.landscape import USUAL_CORNERS, Landscape, landscape_obstacle, spots
from mec_widget.teaching.plane import Plane

P, Q = np.array([0.55, 0.45]), np.array([0.4, 0.35, 0.25])
ORDERS = [0.3, 1 - 1e-9, 1, 2, 7, math.inf]


def exact_corners(p, q):
    """Every corner is what the north-west rule gives for some order of the rows and columns."""
    corners = set()
    orders = (itertools.permutations(range(len(counts))) for counts in (p, q))
    for rows, columns in itertools.product(*orders):
        left = [[Fraction(count, sum(counts)) for count in counts] for counts in (p, q)]
        table = np.zeros((len(p), len(q)), object)
        for row, column in itertools.product(rows, columns):
            table[row, column] = mass = min(left[0][row], left[1][column])
            left[0][row] -= mass
            left[1][column] -= mass
        corners.add(tuple(table.ravel()))
    return np.array(sorted(corners), float).reshape(-1, len(p), len(q))


def random_counts(rng, shape, most=6):
    """Small counts, so that ties, which merge corners, are common."""
    return [rng.integers(1, most, size).tolist() for size in shape]


def landscape_of(p, q, wanted=("cgv",), alpha=1.0):
    comparison = Comparison.of(as_marginals([p, q], normalize=True), alpha)
    comparison = comparison.trying([*(each for each in wanted if each in METHODS), *USUAL_CORNERS])
    return Landscape.of(comparison, wanted), comparison


def assert_is_a_coupling(table, landscape):
    p, q = landscape.marginals
    assert table.min() >= 0
    np.testing.assert_allclose(table.sum(axis=1), p.probabilities, atol=1e-12, rtol=0)
    np.testing.assert_allclose(table.sum(axis=0), q.probabilities, atol=1e-12, rtol=0)


@pytest.mark.parametrize("shape", [(2, 2), (2, 3), (3, 2)])
def test_the_corners_are_those_of_exact_fractions_with_the_same_empty_cells(shape):
    rng = np.random.default_rng(0)
    for most in [6] * 40 + [100_000] * 20:
        p, q = random_counts(rng, shape, most)
        corners, wanted = landscape_of(p, q)[0].plane.corners, exact_corners(p, q)
        assert len(corners) == len(wanted)
        for table in wanted:
            found = corners[np.abs(corners - table).max(axis=(1, 2)).argmin()]
            np.testing.assert_allclose(found, table, atol=1e-14)
            assert ((found == 0) == (table == 0)).all()


def test_the_hexagon_is_anticlockwise_and_not_sheared():
    outline = Plane.whole(P, Q).outline
    x, y = (np.roll(outline, -1, axis=0) - outline).T
    angles = np.degrees(np.arctan2(y, x))
    assert (np.roll(angles, -1) - angles) % 360 == pytest.approx([60] * 6)


def test_outcomes_of_probability_zero_add_no_dimension():
    landscape, _ = landscape_of([55, 0, 45], [40, 35, 0, 25])
    assert not landscape.ends
    kept = landscape.plane.corners[:, [0, 2]][:, :, [0, 1, 3]]
    np.testing.assert_allclose(kept, Plane.whole(P, Q).corners, atol=1e-15)


@pytest.mark.parametrize("shape", [(2, 2), (2, 3), (2, 4), (3, 3), (6, 5), (20, 20)])
def test_every_point_leads_to_the_nearest_coupling(shape):
    rng = np.random.default_rng(1)
    for most in (2, 4, 4, 4, 10_000, 10_000):
        landscape, _ = landscape_of(*random_counts(rng, shape, most))
        plane = landscape.plane
        outline = plane.outline
        edge = np.linspace(outline, np.roll(outline, -1, axis=0), 400).reshape(-1, 2)
        for point in rng.normal(0, 0.5, (15, 2)) * [1, len(outline) > 2]:
            table = plane.nearest(point)
            assert_is_a_coupling(table, landscape)
            distance = np.linalg.norm(plane.point_of(table) - point)
            assert distance <= np.linalg.norm(edge - point, axis=1).min() + 1e-12
            assert distance < 1e-12 or (table == 0).any()


@pytest.mark.parametrize("shape", [(2, 4), (3, 3), (4, 4), (7, 5)])
def test_a_slice_holds_its_three_couplings_and_ends_where_a_cell_would_be_negative(shape):
    rng = np.random.default_rng(2)
    for most in (2, 3, 6, 6, 1000):  # with equal counts, all the methods give one table
        landscape, _ = landscape_of(*random_counts(rng, shape, most))
        plane = landscape.plane
        for table in (plane.origin, *(coupling.to_dense() for _, coupling in landscape.ends)):
            np.testing.assert_allclose(plane.nearest(plane.point_of(table)), table, atol=1e-12)
        points = rng.uniform(-1, 1, (2000, 2))
        tables = plane.origin + np.tensordot(points, plane.axes, 1)
        assert (is_inside(points, plane.outline) == (tables.min(axis=(1, 2)) > 0)).all()


def share_of_its_box(plane):
    """By the shoelace formula."""
    x, y = plane.outline.T
    return (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2 / np.ptp(x) / np.ptp(y)


@pytest.mark.parametrize("shape", [(3, 3), (4, 4), (2, 7), (8, 8)])
def test_a_slice_fills_half_of_its_box_whichever_tables_it_goes_through(shape):
    rng = np.random.default_rng(5)
    for _ in range(40):
        landscape, _ = landscape_of(*(rng.dirichlet(np.ones(size)) for size in shape))
        origin, (left, right) = landscape.plane.origin, (c.to_dense() for _, c in landscape.ends)
        near = rng.uniform(0.001, 1, 2)
        inner = origin + near[0] * (left - origin), left + near[1] * (right - left)
        for plane in (landscape.plane, Plane.through(origin, *inner)):
            assert share_of_its_box(plane) > 0.499
            assert np.ptp(plane.outline, axis=0) == pytest.approx([1, 0.8])


def test_a_slice_goes_through_the_corners_asked_for_unless_they_are_the_same():
    def ends(*wanted):
        return [name for name, _ in landscape_of([45, 30, 20, 5], [25, 40, 25, 10], wanted)[0].ends]

    assert ends("countermonotone", "greedy") == ["countermonotone", "greedy"]
    assert ends("greedy", "greedy") == ["greedy", "cgv"]
    assert ends("independent") == ["cgv", "greedy"]


@pytest.mark.parametrize("family", ["renyi", "tsallis"])
@pytest.mark.parametrize("alpha", ORDERS)
@pytest.mark.parametrize("counts", [(P, Q), ([8, 1, 1], [7, 3]), ([5, 3, 2], [4, 7, 9, 1])])
def test_a_contour_holds_the_tables_above_its_level_and_no_others(counts, alpha, family):
    plane = landscape_of(*counts)[0].plane
    contours = Contours.of(plane, alpha, family)
    if family == "tsallis" and alpha == math.inf:
        assert (contours.levels, contours.step) == ([0], 0)
        return
    rng = np.random.default_rng(3)
    tables = np.tensordot(rng.dirichlet([0.5] * len(plane.corners), 60), plane.corners, 1)
    values = np.array([mec.entropy(table.ravel(), alpha, family) for table in tables])
    points = plane.point_of(tables)
    assert 6 <= len(contours.levels) <= 19
    assert values.max() < contours.levels[-1] + 1.01 * contours.step
    for level, ring in zip(contours.levels, contours.rings, strict=True):
        # A point is inside a ring if the ring winds round it.
        turns = np.unwrap(
            np.angle((np.vstack((ring, ring[:1]))[:, None] - points) @ [1, 1j]), axis=0
        )
        inside = np.abs(turns[-1] - turns[0]) > np.pi
        clear = np.abs(values - level) > 0.2 * contours.step
        assert (inside == (values > level))[clear].all()


def test_the_peak_of_the_hexagon_is_the_sum_of_the_entropies():
    contours = Contours.of(Plane.whole(P, Q), 1, "renyi")
    peak = scipy.stats.entropy(P, base=2) + scipy.stats.entropy(Q, base=2)
    assert contours.levels[-1] < peak < contours.levels[-1] + contours.step
    assert np.abs(contours.rings[-1]).max() < 0.05


@pytest.mark.parametrize("alpha", [0, *ORDERS])
def test_the_corners_called_optimal_are_those_with_the_entropy_of_exact(alpha):
    rng = np.random.default_rng(4)
    for _ in range(10):
        p, q = random_counts(rng, (2, 3), 12)
        landscape, comparison = landscape_of(p, q, alpha=alpha)
        least = mec.couple(*landscape.marginals, method="exact", alpha=alpha).entropy()
        for spot in spots(landscape, comparison):
            is_least = mec.entropy(spot.table.ravel(), alpha) == pytest.approx(least, abs=1e-11)
            assert spot.optimal == (spot.is_corner and is_least)


def test_the_lowest_corner_of_a_slice_is_not_called_optimal_without_a_proof():
    landscape, comparison = landscape_of([45, 30, 20, 5], [25, 40, 25, 10], ("cgv", "comonotone"))
    comparison = comparison.solving("exact")
    assert not any(spot.optimal for spot in spots(landscape, comparison))
    through_exact = Landscape.of(comparison, ("exact", "cgv"))
    called = [spot.names for spot in spots(through_exact, comparison) if spot.optimal]
    assert called == [["greedy", "exact"]]


def test_in_a_slice_every_table_with_the_cells_of_a_proven_optimum_is_called_optimal():
    landscape, comparison = landscape_of([1, 1, 1], [1, 1, 1], ("cgv", "countermonotone"))
    called = {name for spot in spots(landscape, comparison) if spot.optimal for name in spot.names}
    assert {"cgv", "countermonotone"} <= called
    assert "independent" not in called


@pytest.mark.parametrize(
    ("marginals", "reason"),
    [
        ([[1, 1]] * 3, "two marginals, and here there are 3"),
        ([[1, 1], [0, 1]], "Y has one possible outcome"),
        ([[1] * 21, [1] * 20], "up to 400 cells, and this one has 21×20"),
        ([[1, 1e-9], [1, 1]], "has probability 1e-09"),
    ],
)
def test_where_there_is_nothing_to_draw_the_reason_is_given(marginals, reason):
    assert reason in landscape_obstacle(as_marginals(marginals, normalize=True))
