import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mec_widget as mec
from tests.support import P, Q, assert_is_coupling, counts


@given(st.lists(counts(5), min_size=2, max_size=3), st.sampled_from([0.01, 0.5, 1]))
def test_the_coupling_is_the_blend_and_keeps_the_marginals(marginals, mix):
    w = mec.MECWidget(*marginals, mix=mix, controls=[])
    own, apart = (mec.couple(*marginals, method=m).to_dense() for m in ("cgv", "independent"))
    assert w.coupling.to_dense() == pytest.approx((1 - mix) * own + mix * apart)
    assert_is_coupling(w.coupling, marginals)


def test_a_blend_claims_nothing_of_its_method(screen_of):
    w = mec.MECWidget(method="exact", mix=1e-6)
    assert (w.coupling.method, w.coupling.bounds().optimal) == ("mix", False)
    assert "less than 0.001 above the optimum" in screen_of(w).headline()
    w.mix = 1
    assert screen_of(w).marks()["this"] == f"{mec.entropy(P) + mec.entropy(Q):.3f}"
    w.mix = 0
    assert (w.coupling.method, w.coupling.bounds().optimal) == ("exact", True)


def test_a_drag_of_mix_is_one_undo_step_and_is_in_the_code(w, screen):
    for value in (0.1, 0.2, 0.35):
        screen.do("mix", value=value, gesture="drag")
    assert (w.marginals, "mix=0.35," in w.to_code()) == ((tuple(P), tuple(Q)), True)
    screen.do("undo")
    assert (w.mix, screen.scene["toolbar"]["canUndo"]) == (0, False)


@pytest.mark.parametrize("value", [-0.1, 1.5, math.nan, "half", True, None])
def test_a_mix_that_is_no_share_is_refused(w, value):
    with pytest.raises((ValueError, TypeError), match="from 0 to 1"):
        w.mix = value
    assert w.mix == 0


def test_a_table_too_large_to_fill_cannot_be_mixed(screen_of):
    w = mec.MECWidget(np.ones(2000), np.ones(2000))
    assert "1,000,000 cells" in screen_of(w).scene["toolbar"]["mix"]["refusal"]
    with pytest.raises(ValueError, match="1,000,000 cells"):
        w.mix = 0.5
