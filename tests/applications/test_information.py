import numpy as np
import pandas as pd
import pytest
import scipy.optimize
import scipy.stats
from hypothesis import given
from hypothesis import strategies as st

import mec_widget as mec
from tests import oracles
from tests.support import P, Q, counts, tables


@pytest.mark.parametrize("method", ["auto", "cgv"])
@given(p=counts(4), q=counts(4))
def test_each_interval_holds_the_extreme_and_improves_on_the_classical_bound(method, p, q):
    result, joint = mec.information_bounds(p, q, method), oracles.optimum(p, q)
    h_x, h_y = (oracles.renyi(oracles.fractions(each), 1) for each in (p, q))
    most = result.mutual_information
    chain = [most.lower, h_x + h_y - joint, most.upper, most.paper, most.classical]
    assert np.diff(chain).min() >= -1e-12
    assert most.classical == pytest.approx(min(h_x, h_y))
    for least, true in ((result.x_given_y, joint - h_y), (result.y_given_x, joint - h_x)):
        assert (
            np.diff([least.classical, least.paper, least.lower, true, least.upper]).min() >= -1e-12
        )


def test_fanos_floor_solves_fanos_equation():
    result = mec.information_bounds(P, Q)
    root = scipy.optimize.brentq(
        lambda e: scipy.stats.entropy([e, 1 - e], base=2) + e * np.log2(5) - result.x_given_y.lower,
        1e-9,
        5 / 6,
    )
    assert result.error_probability.lower == pytest.approx(root)


@given(tables())
def test_no_guess_on_any_table_beats_fanos_floor(table):
    floor = mec.information_bounds(table.sum(1), table.sum(0)).error_probability.lower
    assert floor <= 1 - table.max(axis=0).sum() / table.sum() + 1e-12


@given(counts(), st.data())
def test_the_aggregation_inequality_holds(p, data):
    groups = data.draw(st.lists(st.integers(0, 3), min_size=len(p), max_size=len(p)))
    result = mec.aggregation_bound(p, groups)
    coarse, fine = oracles.sorted_and_padded(list(np.bincount(groups, p)), p)
    assert result.divergence == pytest.approx(scipy.stats.entropy(coarse, fine, base=2), abs=1e-12)
    assert result.entropy >= result.aggregated_entropy + result.divergence - 1e-12


def test_groups_can_come_from_a_mapping_or_a_function():
    p = {"ant": 1, "ape": 1, "bee": 2}
    by_mapping = mec.aggregation_bound(p, {"ant": "a", "ape": "a", "bee": "b"})
    assert by_mapping == mec.aggregation_bound(p, lambda label: label[0])
    assert by_mapping.aggregated == mec.Marginal({"a": 1, "b": 1})
    assert by_mapping == mec.aggregation_bound(p, pd.Series({"bee": "b", "ape": "a", "ant": "a"}))
    assert mec.aggregation_bound({1: 1, 2: 2, 3: 1}, lambda n: n % 2).aggregated_entropy == 1
    with pytest.raises(ValueError, match="no group for outcome 'ape'"):
        mec.aggregation_bound(p, {"ant": "a"})
