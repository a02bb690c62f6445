import math
from decimal import Decimal, localcontext

import dit
import numpy as np
import pytest
import scipy.stats
from dit.other import renyi_entropy, tsallis_entropy

import mec_widget as mec

SAMPLES = np.random.default_rng(0).dirichlet(np.ones(6), 5)
EXTREME_ORDERS = [0, 1e-300, 0.5, 1 - 1e-12, 1, 1 + 1e-12, 2, 2000, 1e308, math.inf]


@pytest.mark.parametrize("p", SAMPLES)
def test_order_one_agrees_with_scipy_in_bits_and_in_nats(p):
    assert mec.entropy(p) == pytest.approx(scipy.stats.entropy(p, base=2), abs=1e-14)
    assert mec.entropy(p, family="tsallis") == pytest.approx(scipy.stats.entropy(p), abs=1e-14)


@pytest.mark.parametrize("alpha", [0, 0.3, 0.9, 1, 2, 10, math.inf])
def test_both_families_agree_with_dit(alpha):
    for p in SAMPLES:
        distribution = dit.Distribution(list("abcdef"), p)
        assert mec.entropy(p, alpha) == pytest.approx(renyi_entropy(distribution, alpha))
        if alpha < math.inf:
            wanted = tsallis_entropy(distribution, alpha)
            assert mec.entropy(p, alpha, "tsallis") == pytest.approx(wanted)


@pytest.mark.parametrize("alpha", [1e-9, 0.74, 0.76, 1 - 1e-12, 1 + 1e-12, 1.001, 1.26, 2000])
def test_no_digits_are_lost_near_order_one_or_at_high_orders(alpha):
    with localcontext(prec=60):
        order = Decimal(alpha)
        power_sum = sum(Decimal(x) ** order for x in ("0.5", "0.3", "0.2"))
        renyi = power_sum.ln() / Decimal(2).ln() / (1 - order)
        tsallis = (1 - power_sum) / (order - 1)
    assert mec.entropy([0.5, 0.3, 0.2], alpha) == pytest.approx(float(renyi), rel=1e-14)
    assert mec.entropy([5, 3, 2], alpha, "tsallis") == pytest.approx(float(tsallis), rel=1e-14)


@pytest.mark.parametrize("family", ["renyi", "tsallis"])
@pytest.mark.parametrize("alpha", EXTREME_ORDERS)
def test_certainty_has_entropy_plus_zero(alpha, family):
    bounds = mec.couple([1, 0], [1]).bounds(alpha, family)
    for value in (mec.entropy([0, 1], alpha, family), bounds.meet, bounds.lower, bounds.gap):
        assert str(value) == "0.0"


def test_renyi_entropy_falls_as_the_order_rises():
    values = [mec.entropy([0.5, 0.3, 0.2, 1e-320], alpha) for alpha in EXTREME_ORDERS]
    assert values == sorted(values, reverse=True)
    assert (values[0], values[-1]) == (2, 1)


def test_an_unknown_family_gets_the_nearest():
    with pytest.raises(ValueError, match="Did you mean 'renyi'"):
        mec.entropy([1], family="Rényi")
