"""One token of a coupling of sequences: couple, draw a group of tokens, condition, repeat.

Stored covers are read by repeating this arithmetic, ties included. So it is all in whole numbers,
and it has a greedy coupling of its own: those in `solvers/` are free to change, and this is not.
"""

from collections.abc import Callable, Sequence
from heapq import heapify, heappop, heapreplace
from typing import Protocol

import numpy as np

from .model import Indices, Weights

DRAW_BITS = 64
"""A draw is a uniform whole number of this many bits."""

_MOST_SINGLES = 256
_BUNDLES = 64


def greedy_cells(rows: Sequence[int], columns: Sequence[int]) -> list[tuple[int, int, int]]:
    """(row, column, mass) of the greedy coupling, out of sum(rows) × sum(columns). Exact."""
    row_total, column_total = sum(rows), sum(columns)
    down = [(-weight * column_total, i) for i, weight in enumerate(rows)]
    across = [(-weight * row_total, j) for j, weight in enumerate(columns)]
    heapify(down)
    heapify(across)
    cells = []
    while down:
        (a, i), (b, j) = down[0], across[0]
        cells.append((i, j, -max(a, b)))
        if a < b:
            heapreplace(down, (a - b, i))
        else:
            heappop(down)
        if b < a:
            heapreplace(across, (b - a, j))
        else:
            heappop(across)
    return cells


def _columns(weights: Weights) -> Indices:
    """Each token's column. In a large vocabulary the light tokens share a few, as bundles."""
    if len(weights) <= _MOST_SINGLES:
        return np.arange(len(weights))
    heavy = weights > int(weights.sum()) // _MOST_SINGLES
    singles = int(np.count_nonzero(heavy))
    light = len(weights) - singles
    columns = np.empty(len(weights), np.intp)
    columns[heavy] = np.arange(singles)
    columns[~heavy] = singles + np.arange(light) // -(-light // _BUNDLES)
    return columns


class Round:
    """A coupling of the blocks of a partition with the tokens that are still possible.

    What is drawn from it is a group of tokens that all leave the same posterior: a column, or
    several merged. The choice within the group is left to the next round, which can use it.

    Attributes:
        blocks: The positive weight of each block.
        tokens, columns: The tokens, and the column that each is in.
        totals: The weight of each column.
    """

    def __init__(self, blocks: Sequence[int], tokens: Indices, weights: Weights) -> None:
        self.blocks, self.tokens, self._weights = blocks, tokens, weights
        self.columns = _columns(weights)
        self.totals = np.zeros(int(self.columns.max()) + 1, np.int64)
        np.add.at(self.totals, self.columns, weights)
        self._total = int(self.totals.sum())
        self._cells = greedy_cells(blocks, self.totals.tolist())
        self._groups = self._merged()

    def _merged(self) -> list[int]:
        """Each column's group, which is named after one of its columns.

        Greedy cells form a forest, so two columns share at most one block. They give the same
        posterior, then, only if both lie wholly in it.
        """
        groups = list(range(len(self.totals)))
        if len(self.blocks) > 1:  # or else all would merge, and no token would ever be chosen
            sizes = [0] * len(groups)
            for _, column, _ in self._cells:
                sizes[column] += 1
            first: dict[int, int] = {}
            for block, column, _ in self._cells:
                if sizes[column] == 1:
                    groups[column] = first.setdefault(block, column)
        return groups

    def row_total(self, block: int) -> int:
        """The sum of a block's cells."""
        return self.blocks[block] * self._total

    def draw(self, block: int, number: int) -> int:
        """The group that a draw picks from the row of the true block."""
        left = number * self.row_total(block) >> DRAW_BITS
        for row, column, mass in self._cells:
            if row == block and (left := left - mass) < 0:
                return self._groups[column]
        raise AssertionError("A row's cells sum to its total.")

    def group_of(self, token: int) -> int:
        return self._groups[int(self.columns[np.searchsorted(self.tokens, token)])]

    def masses(self, group: int) -> dict[int, int]:
        """The joint mass of the group with each block that can give it."""
        masses: dict[int, int] = {}
        for block, column, mass in self._cells:
            if self._groups[column] == group:
                masses[block] = masses.get(block, 0) + mass
        return masses

    def members(self, group: int) -> tuple[Indices, Weights]:
        inside = (np.array(self._groups) == group)[self.columns]
        return self.tokens[inside], self._weights[inside]


class Posterior(Protocol):
    """What is known of X, given the tokens so far."""

    def partition(self) -> Sequence[int]:
        """Choose the partition to couple next, and give its blocks' weights."""

    def condition(self, round_: Round, group: int) -> None:
        """Learn that the token is in this group."""


def next_token(posterior: Posterior, weights: Weights, pick: Callable[[Round], int]) -> int:
    """Narrow the vocabulary to one token. The sender draws each group; the receiver reads it."""
    tokens = np.flatnonzero(weights > 0)
    weights = weights[tokens]
    while True:
        round_ = Round(posterior.partition(), tokens, weights)
        group = pick(round_)
        posterior.condition(round_, group)
        tokens, weights = round_.members(group)
        if len(tokens) == 1:
            return int(tokens[0])
