import pickle

import numpy as np
import pytest
import scipy.stats
from hypothesis import given

import mec_widget as mec
from tests import oracles
from tests.support import tables


@pytest.mark.parametrize("method", ["auto", "cgv", "greedy"])
@given(counts=tables(6))
def test_f_of_x_and_z_rebuilds_every_conditional(method, counts):
    result = mec.functional_representation(counts, method)
    assert result.table.shape == (len(counts), len(result.noise))
    for row, outputs in zip(counts, result.table, strict=True):
        rebuilt = np.bincount(outputs, result.noise, len(row))
        assert rebuilt * row.sum() == pytest.approx(row, abs=1e-12 * row.sum())


@pytest.mark.parametrize("method", ["auto", "cgv"])
@pytest.mark.parametrize(
    "counts", [[[5, 3, 1, 1], [2, 2, 2, 1]], [[3, 1, 1], [1, 2, 0], [2, 0, 5]]]
)
def test_the_interval_holds_the_least_entropy(method, counts):
    least = mec.functional_representation(counts, method).least_entropy
    marginals = [[count for count in row if count] for row in counts]
    assert least.lower - 1e-9 <= oracles.optimum_of_many(marginals) <= least.upper + 1e-9


@given(tables())
def test_the_information_figures_agree_with_the_joint_law_of_y_and_z(counts):
    result, joint = mec.functional_representation(counts), counts / counts.sum()
    y_and_z = np.einsum(
        "x,z,xzy->yz", joint.sum(1), result.noise, np.eye(len(joint.T))[result.table]
    )
    entropy = [scipy.stats.entropy(each.ravel(), base=2) for each in (y_and_z, result.noise)]
    assert result.conditional_entropy == pytest.approx(entropy[0] - entropy[1], abs=1e-12)
    product = np.outer(joint.sum(1), joint.sum(0))
    information = scipy.stats.entropy(joint.ravel(), product.ravel(), base=2)
    assert result.mutual_information == pytest.approx(information, abs=1e-12)
    assert result.conditional_entropy >= information - 1e-12
    assert (result.fair_bits.lower, result.fair_bits.upper - 2) == pytest.approx([entropy[1]] * 2)


@pytest.mark.parametrize(
    ("counts", "bits"),
    [([[1, 2, 1]], 1.5), ([[0, 0, 0], [2, 0, 2]], 1), ([[3], [5]], 0), ([[0, 4], [2, 0]], 0)],
)
def test_degenerate_tables_have_a_proven_answer(counts, bits):
    result = mec.functional_representation(counts)
    assert result.least_entropy == mec.Interval(bits, bits)
    assert "the least possible." in repr(result)


def test_samples_follow_the_table_or_one_of_its_rows():
    counts = np.array([[5, 3, 0], [1, 2, 9]])
    result = pickle.loads(pickle.dumps(mec.functional_representation(counts)))
    drawn = np.histogram2d(*result.sample(40_000, rng=0).T, bins=[range(3), range(4)])[0]
    assert drawn / 40_000 == pytest.approx(counts / 20, abs=0.01)
    outputs = result.sample(40_000, rng=0, x="2")[:, 1]
    assert np.bincount(outputs) / 40_000 == pytest.approx(counts[1] / 12, abs=0.01)
