"""Lesson 8: prices as a proof, and marginals that may move."""

from typing import Any

import numpy as np

from ..answers import pair, reals
from ..exercise import exercise, number, require
from ._common import ROUNDING, optimum

floor = number(
    2 * 0.70 + 3 * 0.12,
    why="No table for the coin and the spinner is below that, and you did not look at one.",
    hint="Add the price of every whole row to the price of every whole column.",
    mistakes={
        0.82: "That is one row and one column. The coin has two sides, and the spinner three.",
        1.40: "Those are the rows. The columns have a price too.",
        2.34: "The rows are the coin's two halves, and the columns the spinner's three thirds.",
        1.84: "That prices the pieces of one table. The floor is the price before any cutting.",
    },
)

_COSTS = {"sixth": 0.431, "third": 0.528}  # as the lesson prints them


@exercise(
    why="The table with 1.918 bits is all but proven best, and anyone can check your list.",
    wrong=[
        (([0.30, 0.40, 0.70], [0.10, 0.12]), "only prove 1.760"),
        (([0.30, 0.40, 0.95], [0.10, 0.12]), "rule 1 in the rows"),
        (([0.40, 0.20, 0.60], [0.03, 0.30]), "rule 1 in the columns"),
        (([0.43, 0.52, 0.95], [0.10, 0.12]), "rule 2"),
        (([0.43, 0.52], [0, 0]), "three prices"),
    ],
)
def better_prices(answer: Any) -> None:
    form = "Give the rows' three prices and the columns' two, as in [0.3, 0.4, 0.7], [0.1, 0.12]."
    require(isinstance(answer, list | tuple) and len(answer) == 2, form)
    rows, columns = map(reals, answer)
    require((len(rows), len(columns)) == (3, 2), form)
    cuts = [
        ("rows", "a third", "two sixths", rows[1], 2 * rows[0]),
        ("rows", "a half", "a third and a sixth", rows[2], rows[1] + rows[0]),
        ("columns", "a third", "two sixths", columns[1], 2 * columns[0]),
    ]
    for shop, whole, pieces, before, after in cuts:
        require(
            before <= after + ROUNDING,
            f"That breaks rule 1 in the {shop}: {whole} is {before:.3f}, but cut into {pieces} "
            f"it is only {after:.3f}.",
        )
    for (cell, cost), price in zip(_COSTS.items(), rows[:2] + columns, strict=True):
        require(
            price <= cost + ROUNDING,
            f"That breaks rule 2: a {cell} costs {cost}, but its prices add up to {price:.3f}.",
        )
    proven = 2 * rows[2] + 3 * columns[1]
    require(
        proven >= 1.9 - ROUNDING,
        f"Those keep both rules, but only prove {proven:.3f}. Some prices may have to fall so "
        "that others can rise. Let a column's third cost twice its sixth (both may be 0), and give "
        "the rows all that the rules then allow.",
    )


_GIVEN = np.array([[0.48, 0.32, 0.20], [0.52, 0.28, 0.20]])


@exercise(
    why="Making outcomes equal does away with a whole cell, which saves far more than making "
    "the marginals lopsided.",
    wrong=[
        (([50, 32, 18], [54, 28, 18]), "scraps"),
        (([52, 28, 20], [52, 28, 20]), "moved by 0.040"),
        (([50, 50], [50, 50]), "three outcomes"),
    ],
)
def moved(answer: Any) -> None:
    marginals = pair(answer)
    require(all(len(each) == 3 for each in marginals), "Each must keep its three outcomes.")
    for nth, now, given in zip(("first", "second"), marginals, _GIVEN, strict=True):
        distance = np.abs(now - given).sum() / 2
        require(distance <= 0.02 + ROUNDING, f"The {nth} has moved by {distance:.3f}: too far.")
    bits = optimum(*marginals)
    require(
        bits < 1.5,
        f"Their best coupling has {bits:.3f} bits, because rows and columns that differ leave "
        "scraps. Could they be made to match?",
    )
