"""Lesson 7: better methods, and a better floor."""

from typing import Any

from ...core.entropy import entropy
from ...solvers.couple import couple
from ..exercises.answers import pair, require, table
from ..exercises.exercise import exercise, number
from ._common import ROUNDING, optimum


def _greedy(p: Any, q: Any) -> float:
    return couple(p, q, method="greedy").entropy()


_GROUPS = {"choir": 40, "band": 35, "club": 25}
_ROOMS = {"hall": 35, "loft": 25, "east": 20, "west": 20}


@exercise(
    why="Greedy's first cell was as large as any, but it prevented an exact fit and left "
    "small pieces.",
    wrong=[
        ([[35, 0, 0, 5], [0, 25, 0, 10], [0, 0, 20, 5]], "greedy's own first move"),
        ([[0, 25, 15, 0], [15, 0, 0, 20], [20, 0, 5, 0]], "fills a room exactly"),
    ],
    reads="moves",
)
def seating(answer: Any) -> None:
    cells = table(answer, _GROUPS, _ROOMS)
    bits = entropy(cells.ravel())
    hint = "Look for a group that fills a room exactly."
    if cells[0, 0] > 0.35 - ROUNDING:
        hint = "You made greedy's own first move. Who else could use the hall?"
    require(bits < _greedy(_GROUPS, _ROOMS) - ROUNDING, f"Yours has {bits:.3f} bits. {hint}")


@exercise(
    why="Greedy pairs the two largest, and cannot see that the rest would then fit badly.",
    wrong=[
        (([8, 7, 5], [7, 5, 4, 4]), "two outcomes"),
        (([7, 5, 4, 4], [8, 7, 5]), "two outcomes"),
        (([9, 1], [1, 1, 1]), "finds the optimum"),
        (([1, 1], [2, 1, 1]), "finds the optimum"),
    ],
)
def trap(answer: Any) -> None:
    p, q = pair(answer)
    require(
        sorted((len(p), len(q))) == [2, 3],
        "One distribution must have two outcomes that can happen, and the other three.",
    )
    require(
        _greedy(p, q) > optimum(p, q) + ROUNDING,
        "Greedy finds the optimum of those. Let the largest of the three fit the smaller of the "
        "two exactly, so that greedy gives it to the wrong one.",
    )


left_to_gain = number(
    0.08,
    why="You do not know the optimum, and yet you know that the offer is worth very little.",
    hint="Nothing can go below the highest floor. How far above that is your best table?",
    mistakes={
        0.30: "That is the gap down to the meet. You have a higher floor.",
        0.53: "That is the gap of the paper's method. You have a better table.",
        0.45: "That is what search has already saved. How much is left?",
        0.75: "Use your best table and your highest floor.",
    },
)

_GAME = [39, 31, 19, 11], [31, 24, 18, 16, 11]
_BEST = optimum(*_GAME)


@exercise(
    why="That is the optimum, and no method can beat you. Exact fits come first, and a near fit "
    "is next best, because a very small cell costs little.",
    wrong=[
        ([[31, 8, 0, 0, 0], [0, 16, 15, 0, 0], [0, 0, 3, 16, 0], [0, 0, 0, 0, 11]], "exact fits"),
        ([[0, 24, 15, 0, 0], [31, 0, 0, 0, 0], [0, 0, 3, 16, 0], [0, 0, 0, 0, 11]], "closer fit"),
    ],
    reads="moves",
)
def game(answer: Any) -> None:
    cells = table(answer, *_GAME)
    bits = entropy(cells.ravel())
    hint = "There are two exact fits of a row with a column. Take both."
    if min(cells[1, 0] - 0.31, cells[3, 4] - 0.11) > -ROUNDING:
        hint = "You have both of the perfect pairs. Is there a closer fit among the rest?"
    require(bits < _BEST + ROUNDING, f"Yours has {bits:.3f} bits. {hint}")
