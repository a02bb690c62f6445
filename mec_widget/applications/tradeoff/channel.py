"""A joint table in the terms that the searches for a trade-off use.

A noise Z is a coupling of the conditionals Y | X = x. Each of its cells gives one y for every x,
and h(cell) is the entropy of that y when X is drawn. H(Y|Z) is the mean of h over the cells.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...core.arrays import Floats, Ints
from ...core.entropy import renyi
from ..functional import output_entropies

_BLOCK = 500_000  # entries of the cells that are in memory at a time


@dataclass(frozen=True, eq=False)
class Noise:
    """The positive masses of a noise's cells, and the cells, of shape (cells, inputs)."""

    masses: Floats
    cells: Ints


@dataclass(frozen=True)
class Channel:
    """`inputs` is the law of X, all positive, and row x of `rows` is the law of Y given x."""

    inputs: Floats
    rows: Floats

    @cached_property
    def supports(self) -> list[Ints]:
        """For each x, the outputs that it can give."""
        return [np.flatnonzero(row) for row in self.rows]

    @cached_property
    def cell_count(self) -> int:
        """The number of possible cells, which grows exponentially with the number of inputs."""
        return math.prod(map(len, self.supports))

    @property
    def most_cells(self) -> int:
        """The most cells in a vertex of the set of noises."""
        return sum(map(len, self.supports)) - len(self.inputs) + 1

    def cells(self, numbers: Ints) -> Ints:
        """Possible cells by their numbers. The last input's output changes fastest."""
        cells = np.empty((len(numbers), len(self.inputs)), np.intp)
        for x, support in reversed(list(enumerate(self.supports))):
            numbers, digits = np.divmod(numbers, len(support))
            cells[:, x] = support[digits]
        return cells

    @cached_property
    def all_entropies(self) -> Floats:
        """h for every possible cell, in the order of their numbers."""
        blocks = math.ceil(self.cell_count * len(self.inputs) / _BLOCK)
        numbers = np.array_split(np.arange(self.cell_count), min(blocks, self.cell_count))
        return np.concatenate([output_entropies(self.inputs, self.cells(n)) for n in numbers])

    def over_all_cells(self, combine: np.ufunc, values: Floats) -> Floats:
        """For every possible cell, values[..., x, y] combined over its pairs (x, y)."""
        combined = values[..., 0, self.supports[0]]
        for x in range(1, len(self.inputs)):
            combined = combine(combined[..., None], values[..., x, self.supports[x]][..., None, :])
            combined = combined.reshape(*values.shape[:-2], -1)
        return combined

    def entropies(self, noise: Noise) -> tuple[float, float]:
        """H(Z) and H(Y|Z)."""
        return renyi(noise.masses), float(noise.masses @ output_entropies(self.inputs, noise.cells))
