"""The value of the trait `joint`: a table that is shown in place of the method's."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from ..core.arrays import Floats, Ints
from ..core.coupling import TABLE, Coupling, dense
from ..core.marginal import Marginal
from ..solvers.given import coupling_from_cells, coupling_with

_MOST_DENSE_CELLS = 1_000_000  # as Python's floats they take 32 MB


@dataclass(frozen=True, eq=False)
class Joint:
    """A table's positive cells in row-major order. It has no labels, and equal tables are equal."""

    masses: Floats
    indices: Ints
    shape: tuple[int, ...]

    @classmethod
    def of(cls, coupling: Coupling) -> Self:
        order = np.lexsort(coupling.indices.T[::-1])
        return cls(coupling.masses[order], coupling.indices[order], coupling.shape)

    def coupling(self, marginals: tuple[Marginal, ...], alpha: float) -> Coupling:
        """The table as a coupling. Its method is "table", so it implies no method's guarantee."""
        return Coupling(self.masses, self.indices, marginals, TABLE, alpha)

    def plain(self, most_dense_cells: int = _MOST_DENSE_CELLS) -> Any:
        """Nested tuples, or for a larger table a dictionary from indices to positive masses."""
        if math.prod(self.shape) <= most_dense_cells:
            return _as_tuples(dense(self.shape, self.indices, self.masses))
        return dict(zip(map(tuple, self.indices.tolist()), self.masses.tolist(), strict=True))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Joint):
            return NotImplemented
        same_cells = self.shape == other.shape and np.array_equal(self.indices, other.indices)
        return same_cells and np.array_equal(self.masses, other.masses)


def check_joint(given: object, marginals: tuple[Marginal, ...]) -> Joint | None:
    """Raises unless the table has these marginals. A `Joint` was checked when it was made."""
    if given is None or isinstance(given, Joint):
        return given
    if isinstance(given, Mapping):
        return Joint.of(coupling_from_cells(marginals, given))
    return Joint.of(coupling_with(marginals, given))


def _as_tuples(array: Floats) -> tuple[Any, ...]:
    return tuple(array.tolist() if array.ndim == 1 else map(_as_tuples, array))
