"""Lesson 1: couplings and their entropy."""

from typing import Any

from ...core.entropy import entropy
from ..exercises.answers import require, table
from ..exercises.exercise import exercise, number
from ._common import ROUNDING, WEATHER, optimum

_ADA = {"bike": 5, "walk": 3, "bus": 2}
_BEN = {"bike": 4, "walk": 3, "bus": 3}


@exercise(
    why="The same totals, and a different Ada. Totals alone never tell you the table.",
    wrong=[
        ([[50, 0, 0], [0, 30, 0], [0, 0, 20]], "every rainy day"),
        ([[50, 0, 0], [0, 30, 0], [20, 0, 0]], "column “bike”"),
        ([[30, 0, 0], [0, 30, 0], [20, 0, 20]], "row “sun”"),
    ],
    reads="moves",
)
def rain_cyclist(answer: Any) -> None:
    cells = table(answer, WEATHER, _ADA)
    require(
        cells[2, 1:].sum() < ROUNDING,
        "That is a coupling, but she does not cycle on every rainy day. "
        "Start again, with the cell where rain meets bike.",
    )


questions = number(
    entropy([4, 2, 1, 1]),
    why="Half of the days take one question, a quarter take two and a quarter take three.",
    hint="Multiply each probability by its surprise, log₂(1 / probability), and add up.",
    mistakes={
        4: "That is the number of outcomes. Entropy counts the questions that find one.",
        2: "That would be right if all four were equally likely. Ask about the likeliest first.",
        2.25: "That is the plain average of the surprises. Weigh each by how often it happens.",
        9: "That is the sum of the surprises. Weigh each by how often it happens.",
        1.213: "That is with natural logarithms. Bits need base 2.",
        -1.75: "Check the sign: a surprise is log₂(1 / probability), which is never negative.",
    },
)


@exercise(
    why="No coupling does better. Only on sunny days does the weather leave Ben a choice.",
    wrong=[
        ([[4, 1, 0], [0, 2, 1], [0, 0, 2]], "5 cells"),
        ([[2, 3, 0], [2, 0, 1], [0, 0, 2]], "5 cells"),
        ([[2, 0, 3], [0, 3, 0], [2, 0, 0]], "largest cell"),
        ([[5, 0, 0], [0, 3, 0], [0, 0, 2]], "column “bike”"),
    ],
    reads="moves",
)
def tidiest(answer: Any) -> None:
    cells = table(answer, WEATHER, _BEN)
    bits, used = entropy(cells.ravel()), (cells > ROUNDING).sum()
    require(
        used <= 4,
        f"Yours has {bits:.3f} bits, in {used} cells. Four are enough. A row that fits a column "
        "exactly finishes both with one cell: start there.",
    )
    require(
        bits < optimum(WEATHER, _BEN) + ROUNDING,
        f"Yours has {bits:.3f} bits. Can you make the largest cell larger?",
    )
