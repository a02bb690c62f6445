"""Lesson 6: channels, and more than two marginals."""

import math
from typing import Any

import numpy as np

from ...core.entropy import entropy
from ..exercises.answers import require, table
from ..exercises.exercise import exercise, number
from ._common import ROUNDING

bad_wire = number(
    entropy([9, 1]),
    why="One roll, “flip” or “leave alone”, serves both inputs. Even one input needs that much.",
    hint="A plan says what becomes of a 0 and of a 1. How few will do, and how likely is each?",
    mistakes={
        2 * entropy([9, 1]): "That is a separate roll for each input. Could one serve both?",
        entropy([8, 1, 1]): "That uses three plans, to agree on the output. Two are enough.",
        1: "There are two plans, but they are far from equally likely.",
        0.1: "That is the chance of a flip. What is the entropy of that choice?",
        1 - entropy([9, 1]): "That is the most that the wire can carry. You want the noise.",
    },
)

_IN_SUN = {"bike": 6, "walk": 3, "bus": 1}
_IN_RAIN = {"bike": 3, "walk": 1, "bus": 6}


@exercise(
    why="Two weathers need no more randomness than one. Entropy depends on sizes, not on labels.",
    wrong=[
        ([[3, 0, 3], [0, 1, 2], [0, 0, 1]], "the same thing"),
        ([[3, 1, 2], [0, 0, 3], [0, 0, 1]], "the same thing"),
        ([[0, 0, 6], [2, 1, 0], [1, 0, 0]], "Three are enough"),
    ],
    reads="moves",
)
def plans(answer: Any) -> None:
    cells = table(answer, _IN_SUN, _IN_RAIN)
    used = (cells > ROUNDING).sum()
    require(
        np.trace(cells) < 0.25,
        "Kit need not do the same thing in both weathers. Compare the sizes, not the names.",
    )
    require(used == 3, f"You use {used} plans. Three are enough, if no row is cut.")


rounds = number(
    5.2,
    why="Three rounds are enough for up to eight marginals.",
    hint="Count the rounds that six marginals need. Each may add a bit to the meet's entropy.",
    mistakes={
        2.2 + math.log2(6): "There is no such thing as part of a round. Round up.",
        7.2: "There are five couplings, but the bit is lost once for each round.",
        3.2: "One bit is the guarantee for two marginals. Six need more rounds.",
        4.2: "Two rounds are enough for four marginals, but not for six.",
        3: "That is the most that is lost. The ceiling is that far above the meet.",
    },
)
