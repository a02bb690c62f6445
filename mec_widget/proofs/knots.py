"""Where prices may bend. Masses here are shares of the largest outcome, from 0 to 1.

A mass between two knots passes for a mixture of them, and so matches them for nothing. That is
all that the bound loses to its knots, so they go where such masses are in use.
"""

from bisect import bisect

import numpy as np

from ..core.arrays import Floats, Ints

_FIRST_PRICES = 400  # knots in all the marginals together, to start with
_GROWTH = 0.3  # the share of new knots in a refinement
_CLOSEST = 1e-4  # between knots, as a share of their mass; closer ones upset the solver
_FINEST = 1e-6  # and as a share of the largest outcome


def locate(knots: Floats, masses: Floats) -> tuple[Ints, Floats]:
    """The knot below each mass, and how far the mass is on the way to the next."""
    below = np.clip(np.searchsorted(knots, masses, side="right") - 1, 0, len(knots) - 2)
    return below, (masses - knots[below]) / (knots[below + 1] - knots[below])


def shared_out(knots: Floats, masses: Floats) -> Floats:
    """How many of the masses fall to each knot, when each is shared between its neighbours."""
    below, onward = locate(knots, masses)
    counts = np.bincount(np.append(below, below + 1), np.append(1 - onward, onward), len(knots))
    return counts.astype(float)


def first_knots(outcomes: Floats, marginals: int) -> Floats:
    """Outcomes that are not too close together, and a ladder down to the smallest masses."""
    spacing = 0.03
    while True:
        _, firsts = np.unique(np.log(outcomes + _FINEST) // spacing, return_index=True)
        if len(firsts) <= max(_FIRST_PRICES // marginals, 12):
            break
        spacing *= 1.5
    knots = _inserted(np.array([0.0, 1.0]), outcomes[firsts], spacing / 4)
    return _inserted(knots, 0.6 ** np.arange(1.0, 17.0), 0.15)


def refined(knots: Floats, masses: Floats, uses: Floats) -> Floats:
    """More knots, in the stretches where the masses in use gain most from lying between two."""
    below, onward = locate(knots, masses)
    gains = uses * onward * (1 - onward) * np.diff(knots)[below]
    by_gain = np.argsort(-gains, kind="stable")
    stretches, leaders = np.unique(below[by_gain], return_index=True)
    totals = np.bincount(below, gains)[stretches]
    chosen = np.argsort(-totals, kind="stable")[: int(_GROWTH * len(knots))]
    return _inserted(knots, masses[by_gain[leaders[chosen[totals[chosen] > 1e-9]]]], _CLOSEST)


def _inserted(knots: Floats, masses: Floats, spacing: float) -> Floats:
    kept = knots.tolist()
    for mass in masses.tolist():
        at = bisect(kept, mass)
        if at < len(kept) and min(mass - kept[at - 1], kept[at] - mass) > spacing * mass + _FINEST:
            kept.insert(at, mass)
    return np.array(kept)
