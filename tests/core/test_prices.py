import math
import pickle
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

import mec_widget as mec
from tests.support import P, Q

MARGINALS = mec.Marginal([0.5, 0.5], name="X"), mec.Marginal([0.75, 0.25], name="Y")


@pytest.fixture(scope="module")
def coupling():
    return mec.certify(P, Q, time_limit=60)


def by_hand(values, alpha=1.0):
    return mec.Prices(np.array([0, 0.25, 0.5, 0.75]), np.array(values, float), MARGINALS, alpha)


def test_prices_worked_out_by_hand_prove_the_optimum():
    # Quarters cost 1/2 each, as do halves: the best coupling is (1/2, 1/4, 1/4).
    prices = by_hand([[0, 0.25, 0.5, -0.25], [0, 0.25, 0, 0.25]])
    assert prices.verify() == pytest.approx(1.5, abs=1e-10)
    assert prices.verify() < 1.5
    assert prices.price("Y", [0.125, 0.75]).tolist() == [0.125, 0.25]


def test_a_count_of_cells_is_rounded_up():
    assert by_hand([[0, 0.4, 0.8, 0], [0, 0.4, 0.2, 0.4]], alpha=0).verify() == math.log2(3)


@pytest.mark.parametrize(
    ("values", "fault"),
    [
        ([[0, 0.25, 0.5 + 1e-9, -0.25], [0, 0.25, -1e-9, 0]], "in 'X', cutting a mass into 0.25"),
        ([[0, 0.25, 0.5, -0.25], [0, 0.25 + 1e-9, 0, 0.25]], "a cell of mass 0.25 costs"),
        ([[0, 0.25, 0.5, math.nan], [0, 0.25, 0, 0.25]], "a finite price"),
        ([[0.1, 0.25, 0.5, -0.25], [-0.1, 0.25, 0, 0.25]], "0 at the first"),
        ([[0, 0.25, 0.5, -0.25]], "for each marginal"),
    ],
)
def test_tampered_prices_are_rejected_by_name(values, fault):
    with pytest.raises(ValueError, match=fault):
        by_hand(values).verify()
    assert "not valid" in repr(by_hand(values))


def test_a_cut_that_fails_only_between_uneven_knots_is_found():
    # Each sum of two knots passes, but 0.75 is dearer than 0.7 and the 0.05 that is left.
    knots, g = np.array([0, 0.1, 0.7, 0.75]), np.array([0, 0.01, -0.3, -0.29])
    assert all(
        np.interp(x + y, knots, g) <= gx + gy
        for x, gx in zip(knots, g, strict=True)
        for y, gy in zip(knots, g, strict=True)
        if x + y <= 0.75
    )
    with pytest.raises(ValueError, match=r"into 0\.7 and 0\.05"):
        mec.Prices(knots, np.array([g, 0 * g]), MARGINALS, 1.0).verify()


def test_no_tampering_lifts_the_bound_above_the_optimum(coupling):
    prices, rng, rejected = coupling.certificate, np.random.default_rng(0), 0
    for _ in range(200):
        values = prices.values.copy()
        axis, knot = rng.integers(2), rng.integers(1, len(prices.knots))
        change = 10 ** rng.uniform(-8, -1)
        values[axis, knot] += change
        values[1 - axis, knot] -= change * rng.integers(2)
        try:
            bound = replace(prices, values=values).verify()
        except ValueError:
            rejected += 1
        else:
            assert bound <= coupling.entropy()
    assert rejected > 100


def test_prices_must_reach_the_largest_outcome(coupling):
    prices = coupling.certificate
    with pytest.raises(ValueError, match="to the largest outcome"):
        replace(prices, knots=prices.knots[:-1], values=prices.values[:, :-1]).verify()
    with pytest.raises(ValueError, match=r"from 0 to the largest outcome, 0\.44"):
        prices.price(0, [0.1, 0.5])


def test_found_prices_pass_random_cuts_in_exact_fractions(coupling):
    prices, rng = coupling.certificate, np.random.default_rng(1)
    knots = list(map(Fraction, prices.knots))

    def price(values, x):
        j = int(np.searchsorted(prices.knots, float(x)))
        way = (x - knots[j - 1]) / (knots[j] - knots[j - 1])
        return (1 - way) * Fraction(values[j - 1]) + way * Fraction(values[j])

    for x, y in 0.44 * rng.dirichlet([0.3, 0.3, 1], 1000)[:, :2]:
        x, y = Fraction(x), Fraction(y)
        assert all(price(g, x + y) <= price(g, x) + price(g, y) + 1e-14 for g in prices.values)
        assert sum(price(g, x) for g in prices.values) <= -x * math.log2(x) + 1e-14


def test_a_price_bound_holds_for_its_own_order_and_marginals_only(coupling):
    prices = coupling.certificate
    priced = replace(mec.couple(P, Q, method="cgv"), certificate=prices)
    assert priced.bounds().lower == prices.verify() > priced.bounds().profile
    assert priced.bounds(family="tsallis").lower == pytest.approx(prices.verify() * math.log(2))
    assert priced.bounds(alpha=2).lower == priced.bounds(alpha=2).profile
    other = replace(mec.couple([1, 1], [3, 2], method="independent"), certificate=prices)
    assert other.bounds().lower == other.bounds().profile


def test_a_certificate_survives_pickling_read_only(coupling):
    copy = pickle.loads(pickle.dumps(coupling))
    assert copy.certificate.verify() == coupling.certificate.verify()
    with pytest.raises(ValueError, match="read-only"):
        copy.certificate.values[0, 1] = 1
