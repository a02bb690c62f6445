"""Lesson 3: majorization and the meet."""

from typing import Any

import numpy as np

from ...core.entropy import entropy
from ...core.majorization import majorizes, meet
from ..exercises.answers import NOT_A_PERCENTAGE, distribution, partner, reals, require
from ..exercises.exercise import exercise
from ._common import ROUNDING, WEATHER, optimum


@exercise(
    why="The curves cross. One is easier with a single guess and the other with two, so neither "
    "is simply the more concentrated.",
    wrong=[
        ([WEATHER, [60, 35, 5]], "still majorizes"),
        ([WEATHER, [10, 30, 60]], "still majorizes"),
        ([WEATHER, [2, 3, 5]], "same curve"),
        ([WEATHER, [1, 1, 1]], "Now the weather"),
        ([WEATHER, [45, 45, 10]], "the other way round"),
    ],
    reads="marginals",
    start=((0.5, 0.3, 0.2), (0.6, 0.35, 0.05)),
)
def crossing(answer: Any) -> None:
    fay = partner(answer, WEATHER)
    above, below = majorizes(fay, WEATHER), majorizes(WEATHER, fay)
    require(not (above and below), "Sorted, they have the same curve, so each majorizes the other.")
    require(not above, "Fay's travel still majorizes the weather. Bring her curve under somewhere.")
    require(
        not below,
        "Now the weather majorizes her travel. Her curve must start above it, and then dip below.",
    )
    require(fay.max() > 0.5, "The curves cross, but the other way round. Hers must start above.")


_MISTAKES = {
    (0.5, 0.75, 0.9, 1): "Those are the right running totals. The meet is the steps between them.",
    (0.1, 0.5, 0.3, 0.1): "Sort each distribution from largest to smallest first.",
    (0.6, 0.3, 0.1): "You followed the higher running total. The meet follows the lower.",
    (0.5, 0.15, 0.1): "You took the smaller entry at each place. Take the smaller running total.",
    (0.5, 0.25, 0.15): "Go on until the running total is 1. The shorter list continues with 0.",
}


@exercise(
    why="It starts along the second curve and ends along the first, and is neither of the two.",
    wrong=[*_MISTAKES.items(), ([0.6, 0.15, 0.15, 0.1], "entry 1"), ([1, 1], "add up to 1")],
)
def meet_by_hand(answer: Any) -> None:
    given = np.trim_zeros(reals(answer), "b")

    def is_given(values: Any) -> bool:
        return len(values) == len(given) and np.allclose(given, values, rtol=0, atol=1e-6)

    for mistake, hint in _MISTAKES.items():
        require(not is_given(mistake), hint)
    require(abs(given.sum() - 100) > 1e-6, NOT_A_PERCENTAGE)
    require(abs(given.sum() - 1) < 1e-6, "The meet is a distribution, so it must add up to 1.")
    z = meet([60, 15, 15, 10], [10, 50, 40])
    for place, (got, wanted) in enumerate(zip(given, z, strict=False), 1):
        require(
            abs(got - wanted) < 1e-6,
            f"Look again at entry {place}. Which running total is the lower there?",
        )
    require(is_given(z), "The meet has as many entries as the longer distribution.")


@exercise(
    why="No group of its outcomes adds up to a half, so one must be cut, and every coupling is "
    "above the floor. Deciding whether pieces fit is what makes the problem hard.",
    wrong=[
        ([6, 4], "does not majorize"),
        ([2, 1, 1], "exactly one half"),
        ([1, 1], "exactly one half"),
        ([4, 3, 2, 1], "exactly one half"),
    ],
)
def out_of_reach(answer: Any) -> None:
    y = distribution(answer)
    require(majorizes([1, 1], y), "The coin does not majorize that: one outcome is above 0.5.")
    require(
        optimum([1, 1], y) > entropy(y) + ROUNDING,
        "Some of those outcomes add up to exactly one half. Give them to heads and the rest to "
        "tails, and nothing is cut.",
    )
