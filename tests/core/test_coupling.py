import dataclasses

import numpy as np
import pytest
import scipy.stats

import mec_widget as mec
from tests.support import P, Q


@pytest.fixture
def coupling():
    weather = mec.Marginal({"rain": 1, "snow": 0, "sun": 3}, name="Weather")
    return mec.couple(weather, {"walk": 2, "bus": 1, "bike": 1}, method="comonotone")


def test_the_frame_has_a_labelled_row_for_each_cell(coupling):
    assert coupling.to_frame().to_dict("list") == {
        "Weather": ["rain", "sun", "sun", "sun"],
        "Y": ["walk", "walk", "bus", "bike"],
        "probability": [0.25] * 4,
    }


def test_conditionals_are_found_by_index_or_by_label(coupling):
    assert coupling.conditional(1, 0).tolist() == [0.5, 0, 0.5]
    assert coupling.conditional("Weather", "rain").tolist() == [1, 0, 0]


@pytest.mark.parametrize(
    ("axis", "outcome", "message"),
    [(0, "snow", "probability 0"), (0, "hail", "No outcome"), (2, 0, "no marginal 2")],
)
def test_an_impossible_condition_is_named(coupling, axis, outcome, message):
    with pytest.raises(ValueError, match=message):
        coupling.conditional(axis, outcome)


def test_samples_follow_the_masses_and_the_seed():
    coupling = mec.couple(P, Q)
    drawn = coupling.sample(50_000, rng=0)
    frequencies = np.histogram2d(*drawn.T, bins=[range(7)] * 2)[0] / 50_000
    assert frequencies == pytest.approx(coupling.to_dense(), abs=0.01)
    assert np.array_equal(drawn, coupling.sample(50_000, rng=np.random.default_rng(0)))


def test_mutual_information_is_the_divergence_from_independence():
    coupling = mec.couple(P, Q, [1, 2], alpha=2)
    product = np.einsum("i,j,k", P, Q, [1 / 3, 2 / 3])
    wanted = scipy.stats.entropy(coupling.to_dense().ravel(), product.ravel(), base=2)
    assert coupling.mutual_information() == pytest.approx(wanted)


def test_a_coupling_cannot_be_changed(coupling):
    with pytest.raises(dataclasses.FrozenInstanceError):
        coupling.alpha = 2
