"""Lesson 5: Rényi and Tsallis entropies."""

import math
from typing import Any

from ...core.entropy import entropy
from ..exercises.answers import real, require
from ..exercises.exercise import exercise, number

alike = number(
    entropy([2, 1, 1], alpha=2),
    why="It is below her Shannon entropy of 1.5. A higher order never gives more.",
    hint="Two days are both bike days with probability 0.5². Add the other ways to be alike.",
    mistakes={
        1.5: "That is Shannon's entropy, of order 1. Square the probabilities.",
        0.375: "That is the chance that two days are alike. Now take log₂ of 1 over it.",
        -entropy([2, 1, 1], alpha=2): "Check the sign: 1 − α is −1.",
        1: "That is order ∞, which uses only the largest. At order 2 every outcome counts.",
        0.625: "That is 1 minus the chance of being alike. Rényi's entropy takes a logarithm.",
    },
)

_HAL, _IDA = [7, 6, 5, 2], [9, 6, 2, 2, 1]


def _hal_wins(alpha: float) -> bool:
    return entropy(_HAL, alpha) < entropy(_IDA, alpha)


@exercise(
    why="The two tie near order 1.16. The best table does not change gradually: it "
    "jumps, because any blend of the two is worse than the better of them.",
    wrong=[(0.5, "higher"), (1, "higher"), (1.25, "lower"), (2, "lower"), (math.inf, "lower")],
    reads="alpha",
    start=0.5,
)
def jump(answer: Any) -> None:
    alpha = real(answer)
    require(alpha >= 0, "An order is never negative.")
    require(not _hal_wins(alpha + 0.05), "Hal's table still wins there. The jump is higher.")
    require(_hal_wins(alpha - 0.05), "Ida's table already wins there. The jump is lower.")


best_bet = number(
    -math.log2(0.4),
    why="At order ∞ the problem is easy: pair the largest row with the largest column.",
    hint="How large can one cell be? The entropy is log₂ of 1 over that.",
    mistakes={
        0.4: "That is the largest possible cell. Now turn it into bits.",
        -math.log2(0.6): "A cell of 0.6 would fit its row, but no column.",
        -math.log2(0.24): "That is the independent table. You may choose a better one.",
        math.log2(0.4): "Check the sign: it is log₂ of 1 over the cell.",
    },
)

tsallis_ceiling = number(
    0.8,
    why="Here halving adds only 0.2. How much it adds depends on the order and on the meet.",
    hint="At order 2, T is 1 minus the sum of the squares. What does halving do to that sum?",
    mistakes={
        1.6: "Adding 1 is Rényi's rule. At order 2 a Tsallis entropy is never above 1.",
        0.9: "Each square becomes a quarter as large, but there are twice as many.",
        0.2: "That is the new sum of squares, and also the rise. What is the new entropy?",
        1.2: "It is the sum of the squares that halving scales, and not the entropy.",
        0.3: "It is the sum of the squares that is halved. Cutting never lowers an entropy.",
    },
)
