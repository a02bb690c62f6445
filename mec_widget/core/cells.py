"""Takes the cells out of a joint table of any number of dimensions, dense or sparse."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..errors import InputError, InputTypeError
from .arrays import Floats, Ints
from .containers import read_frame
from .foreign import from_dit, library_of, plain
from .labels import distinct, with_order_of
from .limits import MAX_DENSE, MAX_DIMENSIONS, MAX_OUTCOMES
from .marginal import Marginal, default_name, labels_to_copy
from .probabilities import as_counts, as_probabilities, as_weights, with_gaps


@dataclass(frozen=True)
class Cells:
    """The entries of a table that are not 0, not yet checked, and the text that it came with."""

    values: np.typing.NDArray[Any]
    indices: Ints
    shape: tuple[int, ...]
    labels: Sequence[Any] = ()
    names: Sequence[object] = ()

    def weights(self, subject: str) -> Floats:
        """The values as finite floats that are not negative. `subject` names the table."""
        if len(self.values) == 0:
            raise InputError(f"{subject} is all zeros. At least one cell needs a positive weight.")
        return as_weights(self.values, lambda i: f"{subject}: cell {self.indices[i].tolist()}")


def check_table_size(table: Any) -> None:
    """Refuse a table that takes little memory as it is, but would take very much once copied."""
    if (entries := _repeated_entries(table)) > MAX_DENSE:
        raise InputError(
            f"A joint table that repeats its rows may have {MAX_DENSE:,} entries, not {entries:,}. "
            "Merge rare outcomes, or give a sparse array."
        )
    if hasattr(table, "tocoo") and max(table.shape) > MAX_OUTCOMES:
        raise InputError(
            f"The joint table has shape {table.shape}, but a marginal may have only "
            f"{MAX_OUTCOMES:,} outcomes. Leave out the empty ones, or merge the rare ones."
        )


def _repeated_entries(table: Any) -> int:
    """The entries of a broadcast array, or of lists such as [row] * 1000. Otherwise 0."""
    rows, repeats = 1, False
    for _ in range(MAX_DIMENSIONS):  # of nested lists. The first item stands for the others.
        if isinstance(table, list | tuple) and table:
            repeats |= len(table) > 1 and table[0] is table[1] and hasattr(table[0], "__len__")
            rows, table = rows * len(table), table[0]
    if isinstance(table, np.ndarray):  # a new axis of length 1 also has the stride 0
        repeats |= any(
            n > 1 and not step for n, step in zip(table.shape, table.strides, strict=True)
        )
    return rows * int(math.prod(getattr(table, "shape", ()))) if repeats else 0


def cells_of(table: Any, subject: str) -> Cells:
    """The cells of anything that `Coupling.from_joint` takes."""
    if of_dit := from_dit(table, subject):
        masses, names = of_dit
        return replace(cells_of_items(list(masses.items()), subject), names=names)
    if hasattr(table, "marginals"):  # a Coupling or a JointTable
        if hasattr(table, "masses"):
            cells = Cells(table.masses, table.indices, table.shape)
        else:
            cells = _from_array(table, subject)
        labels = [labels_to_copy(marginal) for marginal in table.marginals]
        return replace(cells, labels=labels, names=[each.name for each in table.marginals])
    if hasattr(table, "tocoo"):  # scipy's sparse arrays, which may be too large to make dense
        sparse = table.tocoo(copy=True)
        sparse.sum_duplicates()
        positions = getattr(sparse, "coords", None) or (sparse.row, sparse.col)
        return Cells(sparse.data, np.column_stack(positions).astype(np.intp), sparse.shape)
    if getattr(table, "ndim", 0) == 1 and hasattr(getattr(table, "index", None), "levels"):
        cells = cells_of_items(list(table.items()), subject)
        labels = list(map(with_order_of, table.index.levels, cells.labels))
        return replace(cells, labels=labels, names=list(table.index.names))
    if isinstance(table, Mapping):
        return cells_of_items(list(table.items()), subject)
    if library_of(table, "DataFrame"):
        found = read_frame(table, joint=True, levels=table.shape[1] == 1)
        cells = _from_array(np.column_stack(found.columns), subject)
        return replace(cells, labels=(found.labels, found.headings), names=found.axes)
    return _from_array(plain(table, subject), subject)


def _from_array(table: Any, subject: str) -> Cells:
    try:
        array = with_gaps(table, np.asarray(table))
    except ValueError:
        raise InputError(f"{subject} has rows that differ in length.") from None
    if array.ndim == 0:
        raise InputTypeError(f"{subject} must be an array of numbers, not {type(table).__name__}.")
    kept = array != 0 if array.dtype.kind in "iuf" else np.ones(array.shape, bool)
    return Cells(array[kept], np.argwhere(kept), array.shape)


def cells_of_items(items: list[tuple[Any, object]], subject: str) -> Cells:
    """The cells of (labels, weight) pairs. Outcomes are in order of first appearance."""
    keys = [key for key, _ in items]
    lengths = {len(key) if isinstance(key, tuple) else 0 for key in keys}
    if len(lengths) != 1 or 0 in lengths or len(set(keys)) < len(keys):
        raise InputError(f"{subject} needs distinct keys of one length, such as ('sun', 'warm').")
    labels, positions = zip(*map(distinct, zip(*keys, strict=True)), strict=True)
    weights = plain([weight for _, weight in items], subject)
    values = np.fromiter(weights, object, len(keys))
    cells = Cells(values, np.column_stack(positions), tuple(map(len, labels)), labels)
    # Keys that differ can name one cell: a `Counter` has a new key for each NaN.
    indices, first, which = np.unique(cells.indices, axis=0, return_index=True, return_inverse=True)
    if len(indices) == len(keys):
        return cells
    cells.weights(subject)  # a sum could hide a weight that is not valid
    sums = sums_by_outcome(values, first[which.ravel()], len(keys))
    return replace(cells, values=sums[np.sort(first)], indices=cells.indices[np.sort(first)])


def joint_distribution(cells: Cells, normalize: bool) -> tuple[Floats, Ints, tuple[Marginal, ...]]:
    """The positive masses of a table, their indices, and its marginals."""
    subject, count = "The joint table", len(cells.shape)
    if count < 2:
        raise InputError(f"{subject} needs two or more dimensions, but has shape {cells.shape}.")
    weights = cells.weights(subject)
    counts = as_counts(cells.values, weights)
    if counts is not None and weights.sum() >= 2**62:  # Python's integers do not overflow
        counts = counts.astype(object)
    masses = as_probabilities(weights, cells.values.dtype, normalize, subject)
    marginals = []
    for axis, size in enumerate(cells.shape):
        # Counts add up without rounding, which keeps the ties between the marginals.
        sums = sums_by_outcome(masses if counts is None else counts, cells.indices[:, axis], size)
        name = cells.names[axis] if cells.names else None
        name = default_name(axis, count) if name is None else name
        marginals.append(Marginal(sums, cells.labels[axis] if cells.labels else None, name, True))
    return masses[masses > 0], cells.indices[masses > 0], tuple(marginals)


def sums_by_outcome(masses: Floats, outcomes: Ints, size: int) -> Floats:
    """`numpy.bincount`, but summed pairwise, so that rounding does not build up."""
    order = np.argsort(outcomes, kind="stable")
    present, starts = np.unique(outcomes[order], return_index=True)
    sums = np.zeros(size, masses.dtype)
    sums[present] = np.add.reduceat(masses[order], starts)
    return sums
