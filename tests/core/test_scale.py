import math
from fractions import Fraction

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from mec_widget.core.scale import common_scale
from tests.support import counts


@given(st.lists(counts(most_outcomes=40, most_count=10_000), min_size=1, max_size=2))
def test_fractions_are_put_on_their_least_common_denominator(marginals):
    fractions = [[Fraction(count, sum(each)) for count in each] for each in marginals]
    weights, total = common_scale([np.array(each, float) for each in fractions])
    assert total == math.lcm(*(x.denominator for each in fractions for x in each))
    assert [each.tolist() for each in weights] == [[x * int(total) for x in f] for f in fractions]


def test_one_entry_far_down_that_is_no_fraction_is_noticed():
    p = np.append(np.full(99, 0.01), [0.01 / math.pi, 0.01 - 0.01 / math.pi])
    [weights], total = common_scale([p])
    assert (total, weights.tolist()) == (1, p.tolist())
