import numpy as np
import pytest
from hypothesis import given

import mec_widget as mec
from tests.support import counts


@given(counts(), counts(), counts())
def test_independent_is_the_outer_product(p, q, r):
    wanted = np.einsum("i,j,k", p, q, r) / (sum(p) * sum(q) * sum(r))
    assert mec.couple(p, q, r, method="independent").to_dense() == pytest.approx(wanted)


@given(counts(), counts())
def test_comonotone_attains_the_frechet_upper_bound_in_the_given_order(p, q):
    joint = mec.couple(p, q, method="comonotone").to_dense()
    bound = np.minimum.outer(np.cumsum(p) / sum(p), np.cumsum(q) / sum(q))
    assert joint.cumsum(axis=0).cumsum(axis=1) == pytest.approx(bound)
