"""Lesson 10: the maximal coupling, transport and entropy, as three corners of one polygon."""

from typing import Any

import numpy as np

from ...core.coupling import Coupling
from ...solvers.couple import couple
from ...solvers.own import MethodError
from ..exercises.answers import NoAnswer, NotYet, require, table
from ..exercises.exercise import exercise, number
from ._common import ROUNDING

_NOW = {"floor 1": 4, "floor 2": 3, "floor 3": 2, "floor 4": 1}
_NEXT = {"floor 1": 1, "floor 2": 2, "floor 3": 3, "floor 4": 4}

# Counts. Some pairs are unsorted or of unequal lengths, and one has an outcome that never happens.
_TRIALS = (
    ([55, 45], [40, 35, 25]),
    ([20, 50, 30], [30, 40, 30]),
    ([10, 25, 40, 25], [45, 30, 20, 5]),
    ([12, 33, 8, 27, 20], [41, 24, 35]),
    ([35, 0, 15, 50], [22, 18, 31, 9, 20]),
    ([40, 30, 15, 8, 4, 3], [44, 18, 18, 15, 3, 2]),
    ([7, 19, 3, 24, 11, 16, 5, 15], [13, 9, 21, 6, 17, 2, 22, 10]),
    ([9, 14, 2, 11, 6, 17, 4, 13, 8, 16], [5, 12, 19, 3, 10, 7, 15, 1, 20, 8]),
)


@exercise(
    why="60% stay, and no plan keeps more: each floor keeps the smaller of its two bars.",
    wrong=[
        ([[1, 2, 1, 0], [0, 0, 2, 1], [0, 0, 0, 2], [0, 0, 0, 1]], "On floor 2"),
        ([[0, 0, 0, 4], [0, 0, 3, 0], [0, 2, 0, 0], [1, 0, 0, 0]], "On floor 1"),
        ([[4, 0, 0, 0], [0, 3, 0, 0], [0, 0, 2, 0], [0, 0, 0, 1]], "column “floor 1”"),
    ],
    reads="moves",
)
def most_stay(answer: Any) -> None:
    staying = table(answer, _NOW, _NEXT).diagonal()
    for floor, stay in zip(_NOW, staying, strict=True):
        most = min(_NOW[floor], _NEXT[floor]) / sum(_NOW.values())
        require(
            stay > most - ROUNDING,
            f"In your plan {staying.sum():.0%} stay. On {floor} there is room for {most:.0%} to "
            f"stay, and you keep {stay:.0%}. Start again, with the cells of those who stay.",
        )


dice = number(
    2 / 3,
    why="The distance is 1/3, so the dice differ on at least a third of the throws.",
    hint="For each face take the smaller of its two probabilities, and add the six up.",
    mistakes={
        1 / 3: "That is the total variation distance: the least chance that they differ.",
        1 / 6: "That is the chance if they are thrown independently. You may choose the coupling.",
        1: "They could always agree only if they had the same distribution.",
        0.5: "The faces 1 to 5 give that much. The dice can also agree on a six.",
    },
)

effort = number(
    0.15 * 4 + 0.10 * 1,
    why="Fewer people move in this plan, but some of them go two floors.",
    hint="Multiply each cell by the square of the floors that it moves, and add up.",
    mistakes={
        0.4: "That is the average distance. Square each distance first: two floors cost 4.",
        0.25: "That is the share who move. Weigh each move by the square of its distance.",
        0.16: "That is the square of the average. Square each distance, and then average.",
    },
)

ways_down = number(
    0,
    why="Every first step goes uphill, even from the highest corner.",
    hint="Go to a corner, read the entropy, and move the ring a very little. Does it ever fall?",
    mistakes={
        5: "Five corners are higher than the optimum. But does a small step from them go down?",
        6: "Look at the entropy above the table as you leave a corner. Does it rise or fall?",
        1: "Which corner would that be? Go there, and try a small step along each of its edges.",
    },
)


def _in_order(p: Any, q: Any) -> Any:
    return couple(p, q, method="comonotone").to_dense()


def _like_the_paper(p: Any, q: Any) -> Any:
    return couple(p, q, method="cgv").to_dense()


@exercise(
    why="Your tables have the right totals, and on average less entropy than the paper's.",
    wrong=[
        (_in_order, "Yours is lower on"),
        (_like_the_paper, "Yours is lower on 0"),
        (lambda p, q: None, "return table"),
        (lambda p, q: np.outer(q, p), "Transpose it"),
        (lambda p, q: np.outer(p, q) / 2, "too little"),
        (lambda p, q: p[len(p)], "IndexError"),
    ],
)
def own_method(answer: Any) -> None:
    require(callable(answer), "Give the function itself, with no brackets: answer = my_method.")
    yours = [_tried(answer, p, q) for p, q in _TRIALS]
    if all(coupling.mutual_information() < ROUNDING for coupling in yours):
        raise NoAnswer("This is still the independent coupling. Write your own rule in its place.")
    bits = np.array([coupling.entropy() for coupling in yours])
    paper = np.array([couple(p, q, method="cgv").entropy() for p, q in _TRIALS])
    require(
        bits.mean() < paper.mean() - ROUNDING,
        f"The totals are right. Your tables have {bits.mean():.3f} bits on average, and the "
        f"paper's have {paper.mean():.3f}. Yours is lower on {(bits < paper - ROUNDING).sum()} of "
        f"the {len(_TRIALS)} pairs. Large cells give low entropy: which cell could be the largest?",
    )


def _tried(function: Any, p: list[int], q: list[int]) -> Coupling:
    try:
        return couple(p, q, method=function)
    except MethodError as error:
        first, second = ([count / sum(counts) for count in counts] for counts in (p, q))
        raise NotYet(f"It fails for p = {first} and q = {second}. {error}") from None
