"""A softmax and a top-k whose results almost never depend on the machine.

The sender and the receiver of a hidden message must compute exactly the same probabilities. But a
network's logits differ in their last bits between machines, and so does `exp`. So each logit's
distance from the largest is rounded to a fixed step, which is far larger than those differences.
The exponential of a whole number of steps then comes from a table, and the weights are summed as
whole numbers.

Stored covers depend on every number here.
"""

import math

import numpy as np

from ..core.arrays import Floats
from .model import Indices

# A probability halves in 1,024 steps, so one step is 0.07% of it.
_STEP_BITS = 10
_STEPS_PER_HALVING = 2**_STEP_BITS

# The likeliest token gets the weight 2^40. A sum of millions of such weights fits in an int64.
_WEIGHT_BITS = 40

_LOG2_E = 1.4426950408889634


def _table_of_powers() -> Floats:
    """2^(−i / 1024) for i from 0 to 1023.

    Each is a product of 2^(−1/2), 2^(−1/4), ..., one factor for each bit that is set in i. Those
    are repeated square roots, and `sqrt`, unlike `exp`, is rounded alike on every machine.
    """
    steps = np.arange(_STEPS_PER_HALVING)
    table = np.ones(_STEPS_PER_HALVING)
    factor = 0.5
    for bit in reversed(range(_STEP_BITS)):
        factor = math.sqrt(factor)
        has_bit = (steps & (1 << bit)) != 0
        table[has_bit] *= factor
    return table


_POWERS = _table_of_powers()


def rounded_softmax(logits: Floats, temperature: float) -> Floats:
    """The softmax, with each probability above about 1e-9 within 0.07% of its true value."""
    with np.errstate(over="ignore"):  # a tiny temperature gives infinity, which is capped below
        halvings = (logits.max() - logits) / temperature * _LOG2_E  # from the likeliest token
    halvings = np.minimum(halvings, _WEIGHT_BITS + 2)  # this many already give the weight 0
    steps = np.rint(halvings * _STEPS_PER_HALVING).astype(np.intc)
    whole_halvings = steps // _STEPS_PER_HALVING
    extra_steps = steps % _STEPS_PER_HALVING
    weights = np.rint(np.ldexp(_POWERS[extra_steps], _WEIGHT_BITS - whole_halvings))
    p: Floats = weights / float(weights.astype(np.int64).sum())
    return p


def top_positions(logits: Floats, count: int) -> Indices:
    """The positions of the `count` largest logits. Ties go to the earliest."""
    threshold = np.partition(logits, -count)[-count]
    candidates = np.flatnonzero(logits >= threshold)
    largest_first = np.argsort(-logits[candidates], kind="stable")
    return candidates[largest_first[:count]]
