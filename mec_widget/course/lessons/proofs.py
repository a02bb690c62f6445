"""Lesson 8: prices as a proof, and marginals that may move."""

from typing import Any

import numpy as np

from ...core.arrays import Floats
from ..exercises.answers import NotYet, pair, reals, require
from ..exercises.exercise import exercise, number
from ._common import ROUNDING, optimum

BEN, DORA = [4, 3, 3], [4, 2, 2, 2]  # the rows and the columns, in tenths
COSTS = [0.33, 0.46, 0.52, 0.52]  # of the masses 0.1 to 0.4, rounded down as the lesson prints them
GOAL = 2  # bits
START = [[0.0, 0.0, 0.0, 0.0], [0.1, 0.15, 0.2, 0.2]]

add_prices = number(
    0.30 + 2 * 0.25 + 0.20 + 3 * 0.15,
    why="No table for Ben and Dora is below that, and you did not look at any table.",
    hint="Add the price of every whole row to the price of every whole column.",
    mistakes={
        0.80: "Those are Ben's rows. Dora's columns have a price too.",
        0.65: "Those are Dora's columns. Ben's rows have a price too.",
        0.90: "Ben has two rows of 0.3, and Dora three columns of 0.2. Count each of them.",
        1.70: "That prices the cells of our table. The floor is the price before any cutting.",
    },
)


def read_prices(answer: Any) -> Floats | None:
    """The row prices above the column prices, or None if the answer does not have that form."""
    try:
        prices = np.array(answer, dtype=float)
    except (TypeError, ValueError, OverflowError):
        return None
    return prices if prices.shape == (2, len(COSTS)) and np.isfinite(prices).all() else None


@exercise(
    why="Neither list can do that alone: with one of them at 0, the most that you can prove is "
    "1.90. The best prices prove 2.10. Without our rounding it is 2.122, so our table is optimal.",
    wrong=[
        ([[0, 0, 0, 0], [0.33, 0.46, 0.52, 0.52]], "only prove 1.90"),
        ([[0.1, 0, 0.2, 0], [0.2, 0.4, 0.3, 0.5]], "rule 1 in the row prices"),
        ([[0.1, 0, 0.1, 0], [0.2, 0.46, 0.4, 0.5]], "rule 1 in the column prices"),
        ([[0.1, 0, 0.1, 0], [0.33, 0.46, 0.4, 0.5]], "rule 2"),
    ],
    reads="prices",
    start=START,
)
def two_lists(answer: Any) -> None:
    prices = read_prices(answer)
    if prices is None:
        raise NotYet("Give the four row prices and the four column prices, as two lists.")
    rows, columns = (dict(enumerate(each, start=1)) for each in prices)  # by the mass in tenths
    for side, price in (("row", rows), ("column", columns)):
        for first, second in ((1, 1), (1, 2), (1, 3), (2, 2)):
            whole, cut = price[first + second], price[first] + price[second]
            require(
                whole <= cut + ROUNDING,
                f"That breaks rule 1 in the {side} prices: 0.{first + second} has the price "
                f"{whole:.2f}, but cut into 0.{first} and 0.{second} it has only {cut:.2f}.",
            )
    for mass, cost in enumerate(COSTS, start=1):
        both = rows[mass] + columns[mass]
        require(
            both <= cost + ROUNDING,
            f"That breaks rule 2: a cell of 0.{mass} costs {cost}, but its prices add up to "
            f"{both:.2f}.",
        )
    proven = sum(rows[mass] for mass in BEN) + sum(columns[mass] for mass in DORA)
    require(
        proven >= GOAL - ROUNDING,
        f"Those keep both rules, but only prove {proven:.2f}. Try the row prices 0.10, 0, 0.10 "
        "and 0. Then raise each column price as far as the rules allow, from the smallest mass up.",
    )


_GIVEN = np.array([[0.48, 0.32, 0.20], [0.52, 0.28, 0.20]])


@exercise(
    why="Making two outcomes equal removes a whole cell. That saves far more than making the "
    "largest outcomes larger.",
    wrong=[
        (([50, 32, 18], [54, 28, 18]), "small cells"),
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
        "small cells. Could they be made to match?",
    )


# Notebooks from earlier releases have these two exercises, on a coin and a spinner.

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
    why="The table with 1.918 bits is nearly proven to be the best, and anyone can check it.",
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
