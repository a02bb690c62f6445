"""Chooses the outcomes that a picture shows, and sums a coupling onto two of its marginals."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from ..core.arrays import Floats, Ints, largest_positions
from ..core.checks import check_count
from ..core.coupling import Coupling
from ..core.marginal import Marginal
from ..errors import InputError, InputTypeError

MOST_SHOWN = 64
"""Outcomes of a marginal that are shown in full, and can be edited."""

LARGEST_SHOWN = 20
"""How many outcomes of a longer marginal are shown. One more line holds all the others."""


@dataclass(frozen=True)
class Side:
    """The rows, or the columns, of a picture: the outcomes at `indices`, then perhaps "other"."""

    axis: int
    marginal: Marginal
    indices: Ints

    @classmethod
    def of(cls, axis: int, marginal: Marginal, by: Marginal | None) -> Self:
        """A marginal's side, in the given order or sorted by the probabilities of `by`."""
        if len(marginal) > MOST_SHOWN:
            largest = largest_positions(marginal.probabilities, LARGEST_SHOWN)
            return cls(axis, marginal, np.sort(largest) if by is None else largest)
        if by is None:
            return cls(axis, marginal, np.arange(len(marginal)))
        return cls(axis, marginal, np.argsort(-by.probabilities, kind="stable"))

    @property
    def hidden(self) -> int:
        """How many outcomes are merged into "other"."""
        return len(self.marginal) - len(self.indices)

    @cached_property
    def labels(self) -> list[str]:
        labels = [self.marginal.label(index) for index in self.indices.tolist()]
        if self.hidden:
            labels.append("other")
        return labels

    @cached_property
    def full_names(self) -> list[str]:
        """The labels, each after the marginal's name, as in a tooltip."""
        return [f"{self.marginal.name}: {label}" for label in self.labels]

    @cached_property
    def masses(self) -> list[float]:
        masses: list[float] = np.bincount(self.lines(), self.marginal.probabilities).tolist()
        return masses

    def lines(self) -> Ints:
        """The row, or column, in which each outcome is shown."""
        lines = np.full(len(self.marginal), len(self.indices))
        lines[self.indices] = np.arange(len(self.indices))
        return lines

    def notice(self) -> str:
        """A sentence on the outcomes that are not shown by name, if there are any."""
        if not self.hidden:
            return ""
        return (
            f"{self.marginal.name}: the {len(self.indices)} largest of {len(self.marginal):,} "
            "outcomes are shown, and the rest as “other”."
        )


def sides_of(coupling: Coupling, pair: object, sort: bool) -> tuple[Side, Side]:
    marginals = coupling.marginals
    rows, columns = (
        Side.of(axis, marginals[axis], marginals[axis] if sort else None)
        for axis in check_pair(pair, len(marginals))
    )
    return rows, columns


def project(coupling: Coupling, rows: Side, columns: Side) -> Floats:
    """The joint distribution of the two sides, as a small dense matrix."""
    height, width = len(rows.labels), len(columns.labels)
    row, column = (side.lines()[coupling.indices[:, side.axis]] for side in (rows, columns))
    flat = np.bincount(row * width + column, coupling.masses, height * width)
    return np.asarray(flat, np.float64).reshape(height, width)


def check_pair(pair: object, count: int) -> tuple[int, int]:
    if not isinstance(pair, tuple | list) or len(pair) != 2:
        raise InputTypeError(f"pair must be the positions of two marginals, not {pair!r}.")
    first, second = (check_count("A position in pair", each) for each in pair)
    if first == second or max(first, second) >= count:
        raise InputError(f"pair must be two different positions from 0 to {count - 1}, not {pair}.")
    return first, second
