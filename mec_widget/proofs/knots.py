"""Adaptive grid refinement for the *knots*: the masses at which a price function may bend.

Each marginal gives every mass a number, its *price*. The total price of the outcomes is a lower
bound on the entropy of any coupling, and a linear programme finds the prices that make it highest.
Its variables are the prices at the knots.

Masses here are shares of the largest outcome, from 0 to 1. More knots give a higher lower bound but
a slower programme, so the grid is refined adaptively. It starts coarse (`first_knots`), and after
each solve gains knots where they help most (`refined`).

Prices are linear between two knots, so the programme cannot tell a mass there from a mixture of the
two knots. That is the only thing that the bound loses by having few knots. New knots therefore go
where the programme's solution uses masses that lie far from any knot.
"""

from bisect import bisect

import numpy as np

from ..core.arrays import Floats, Ints

# The first grid is small enough to solve in a moment. It has up to this many knots at outcomes.
_FIRST_KNOTS_IN_ALL = 400  # divided by the number of marginals, since each has a price at each knot
_FIRST_KNOTS_AT_LEAST = 12
_FIRST_SPACING = 0.03  # in the logarithm of the mass; it grows by half until the knots are that few

# What is left of a partly used outcome can be smaller than any outcome. So the first grid also has
# these knots, which fall to 0.0003. One is left out if there is a knot within the given share of
# it.
_GEOMETRIC_KNOTS = 0.6 ** np.arange(1.0, 17.0)
_GEOMETRIC_SPACING = 0.15

_GROWTH = 0.3  # the most new knots in one refinement, as a share of the old ones
_SMALLEST_LOSS = 1e-9  # HiGHS's tolerance: an interval that loses less is not divided

# Knots that are very close make the programme ill-conditioned. The least distance between two is
# the sum of these shares: one of their own mass, and one of the largest outcome.
_RELATIVE_SPACING = 1e-4
_ABSOLUTE_SPACING = 1e-6


def locate(knots: Floats, masses: Floats) -> tuple[Ints, Floats]:
    """The index of the knot below each mass, and the fraction of the way to the next knot."""
    below = np.clip(np.searchsorted(knots, masses, side="right") - 1, 0, len(knots) - 2)
    return below, (masses - knots[below]) / (knots[below + 1] - knots[below])


def counts_at_knots(knots: Floats, masses: Floats) -> Floats:
    """How many masses each knot stands for, if each mass is divided between its two neighbours.

    The total price of the masses is the sum of these counts times the prices at the knots.
    """
    below, fraction = locate(knots, masses)
    neighbours, weights = np.append(below, below + 1), np.append(1 - fraction, fraction)
    return np.bincount(neighbours, weights, len(knots)).astype(float)


def first_knots(outcomes: Floats, marginal_count: int) -> Floats:
    """0 and 1, some outcomes that are not too close together, and a geometric series."""
    most = max(_FIRST_KNOTS_IN_ALL // marginal_count, _FIRST_KNOTS_AT_LEAST)
    logarithms = np.log(outcomes + _ABSOLUTE_SPACING)
    spacing = _FIRST_SPACING
    while True:
        # Divide the logarithms into intervals of this length, and take one outcome from each.
        _, chosen = np.unique(logarithms // spacing, return_index=True)
        if len(chosen) <= most:
            break
        spacing *= 1.5
    # Outcomes from neighbouring intervals can still be close. Keep a quarter interval between.
    knots = _inserted(np.array([0.0, 1.0]), outcomes[chosen], spacing / 4)
    return _inserted(knots, _GEOMETRIC_KNOTS, _GEOMETRIC_SPACING)


def refined(knots: Floats, masses: Floats, uses: Floats) -> Floats:
    """Add a knot in each of the intervals that lose most, at the mass there that loses most.

    `uses` says how often the programme's solution uses each of the masses.
    """
    below, fraction = locate(knots, masses)
    # The most that bending at a mass could change its price grows with its distance from both ends.
    losses = uses * fraction * (1 - fraction) * np.diff(knots)[below]
    by_loss = np.argsort(-losses, kind="stable")
    intervals, first_in_interval = np.unique(below[by_loss], return_index=True)
    worst_masses = masses[by_loss[first_in_interval]]
    interval_losses = np.bincount(below, losses)[intervals]

    chosen = np.argsort(-interval_losses, kind="stable")[: int(_GROWTH * len(knots))]
    chosen = chosen[interval_losses[chosen] > _SMALLEST_LOSS]
    return _inserted(knots, worst_masses[chosen], _RELATIVE_SPACING)


def _inserted(knots: Floats, masses: Floats, spacing: float) -> Floats:
    """The knots and each mass that has no knot within the share `spacing` of it."""
    kept = knots.tolist()
    for mass in masses.tolist():
        above = bisect(kept, mass)
        if above == len(kept):
            continue
        distance = min(mass - kept[above - 1], kept[above] - mass)
        if distance > spacing * mass + _ABSOLUTE_SPACING:
            kept.insert(above, mass)
    return np.array(kept)
