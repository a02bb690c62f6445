"""A table that comes from outside the package, checked against the marginals that it should have.

A table from an iterative method misses its marginals slightly. To mend it, scale down the rows
that are too large, then the columns, and add a coupling of what the rows and the columns still
lack. The usual choice is the independent coupling, which fills the table. We add the greedy one,
so a sparse table stays sparse.
"""

import contextlib
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..core.arrays import Floats, Ints
from ..core.cells import Cells, cells_of, sums_by_outcome
from ..core.coupling import TABLE, Coupling
from ..core.foreign import is_mapping, plain
from ..core.marginal import Marginal, given_labels
from ..core.matching import warn_of_default_index
from ..core.positions import UNKNOWN, KeyColumn, positions_by_label
from ..core.scale import SHORTFALL, TOLERANCE
from ..errors import InputError, InputTypeError
from . import greedy
from .remainders import remainders_of

MENDABLE = 1e-6
"""How far the sum of a row or a column may be from its probability."""

_SUBJECT = "The table"
_EXACT = 1e-13  # all of a marginal's errors together; a tenth of what every coupling promises
_NEGATIVE_ROUNDING = 1e-9  # linear programming solvers return cells this far below 0


def coupling_with(
    marginals: tuple[Marginal, ...], table: object, alpha: float = 1.0, method: str = TABLE
) -> Coupling:
    """The user's table as a coupling of these marginals. Whole numbers are counts.

    A table that has a marginal's labels in another order is put in the marginal's order.
    """
    return _coupling_of(
        marginals, _in_order_of(marginals, cells_of(table, _SUBJECT)), alpha, method
    )


def coupling_from_cells(
    marginals: tuple[Marginal, ...], cells: Mapping[Any, Any], alpha: float = 1.0
) -> Coupling:
    """A mapping such as `{(x, y): weight}` as a coupling of these marginals.

    A key gives each outcome by its label or its index. Whole numbers are indices if that gives
    a table with these marginals, and otherwise labels. If both do, and differ, there is a warning.
    """
    if not is_mapping(cells):
        return coupling_with(marginals, cells, alpha)
    for key in cells:
        if not isinstance(key, tuple) or len(key) != len(marginals):
            raise InputTypeError(
                f"A key of the table must be a tuple of {len(marginals)} outcomes: {key!r}."
            )
    columns = [KeyColumn(m, [key[axis] for key in cells]) for axis, m in enumerate(marginals)]
    values = np.array(plain(list(cells.values()), _SUBJECT))

    def read(as_labels: bool) -> Coupling:
        indices = np.column_stack([column.indices(as_labels) for column in columns])
        if len(set(map(tuple, indices.tolist()))) < len(indices):
            raise InputError("Two keys of the table name the same cell.")
        return _coupling_of(marginals, Cells(values, indices, tuple(map(len, marginals))), alpha)

    if not any(column.may_be_labels for column in columns):
        return read(as_labels=False)
    try:
        by_index = read(as_labels=False)
    except InputError as index_error:
        try:
            return read(as_labels=True)
        except InputError as label_error:
            if str(label_error) == str(index_error):
                raise label_error from None
            raise InputError(
                f"With whole numbers as indices: {index_error} As labels: {label_error}"
            ) from None
    with contextlib.suppress(InputError):  # as labels they do not fit
        if not _are_alike(by_index, read(as_labels=True)):
            warnings.warn(
                "The whole numbers in the table's keys were read as indices, counted from 0. They "
                "also fit as labels, which gives another table. If they are labels, write them "
                "as text, as in ('1', '0'). If they are indices, give an array.",
                stacklevel=2,
            )
    return by_index


def _are_alike(one: Coupling, other: Coupling) -> bool:
    first, second = (np.lexsort(each.indices.T) for each in (one, other))
    same_cells = np.array_equal(one.indices[first], other.indices[second])
    return same_cells and np.allclose(one.masses[first], other.masses[second], atol=0)


def _coupling_of(
    marginals: tuple[Marginal, ...], cells: Cells, alpha: float, method: str = TABLE
) -> Coupling:
    weights = checked_weights(marginals, cells, _SUBJECT)
    if np.array_equal(weights, np.rint(weights)) and 0 < weights.max() < 2**53:
        weights = weights / weights.sum()
    masses, indices = fitted(marginals, weights, cells.indices, _SUBJECT)
    return Coupling(masses, indices, marginals, method, alpha)


def checked_weights(marginals: Sequence[Marginal], cells: Cells, subject: str) -> Floats:
    """The values of a table's cells, if it has the marginals' shape and none is negative."""
    shape = tuple(map(len, marginals))
    if cells.shape != shape:
        hint = " Transpose it." if cells.shape == shape[::-1] else ""
        raise InputError(f"{subject} has shape {cells.shape}, but must have shape {shape}.{hint}")
    if cells.values.dtype.kind == "f":
        is_rounding = (cells.values < 0) & (cells.values >= -_NEGATIVE_ROUNDING)
        cells = replace(cells, values=np.where(is_rounding, 0, cells.values))
    return cells.weights(subject)


def fitted(
    marginals: Sequence[Marginal], masses: Floats, indices: Ints, subject: str
) -> tuple[Floats, Ints]:
    """Positive cells with exactly these marginals. A table that has them already is not changed.

    Raises:
        ValueError: If a sum is further than `MENDABLE` from its probability. It names the worst.
    """
    wanted = [marginal.probabilities for marginal in marginals]
    with np.errstate(over="ignore"):
        sums = _sums(wanted, masses, indices)
    errors = [np.abs(got - p) for got, p in zip(sums, wanted, strict=True)]
    worst = int(np.argmax([each.max() for each in errors]))
    # An error of 1e-6 in decimals can be a rounding error above it in floats.
    if errors[worst].max() > MENDABLE + _EXACT:
        outcome = int(errors[worst].argmax())
        raise InputError(_wrong_sum(subject, marginals, worst, outcome, sums[worst][outcome]))

    # Each outcome is also judged by its own size: to omit a tiny one lowers the entropy at order 0.
    is_exact = all(
        error.sum() <= _EXACT and np.all(error <= SHORTFALL * p)
        for error, p in zip(errors, wanted, strict=True)
    )
    if not is_exact:
        masses, indices = _filled_up(wanted, _scaled_down(wanted, masses, indices), indices)
    return masses[masses > 0], indices[masses > 0]


def _sums(wanted: Sequence[Floats], masses: Floats, indices: Ints) -> list[Floats]:
    return [sums_by_outcome(masses, indices[:, axis], len(p)) for axis, p in enumerate(wanted)]


def _wrong_sum(
    subject: str, marginals: Sequence[Marginal], axis: int, outcome: int, got: float
) -> str:
    marginal = marginals[axis]
    line = ("row", "column")[axis] if len(marginals) == 2 else "outcome"
    wanted = marginal.probabilities[outcome]
    return (
        f"{subject} has other marginals: {line} {marginal.label(outcome)!r} of {marginal.name!r} "
        f"sums to {got:.7g}, not {wanted:.7g}, which is {abs(got - wanted):.3g} too "
        f"{'much' if got > wanted else 'little'}. Each sum must be right to within {MENDABLE:g}."
    )


def _scaled_down(wanted: Sequence[Floats], masses: Floats, indices: Ints) -> Floats:
    """The masses, with no outcome above its probability."""
    for axis, p in enumerate(wanted):
        sums = sums_by_outcome(masses, indices[:, axis], len(p))
        factors = np.divide(p, sums, out=np.ones(len(p)), where=sums > p * (1 + TOLERANCE))
        masses = masses * factors[indices[:, axis]]
    return masses


def _filled_up(wanted: Sequence[Floats], masses: Floats, indices: Ints) -> tuple[Floats, Ints]:
    """The cells, with a greedy coupling of what the outcomes lack added to them."""
    problem = remainders_of(wanted, _sums(wanted, masses, indices), TOLERANCE)
    if problem is None:
        return masses, indices
    added = greedy.solve(problem)
    together = np.concatenate((indices, problem.indices(added.ranks)))
    distinct, positions = np.unique(together, axis=0, return_inverse=True)
    return np.bincount(positions.ravel(), np.append(masses, added.masses)).astype(float), distinct


def _in_order_of(marginals: Sequence[Marginal], cells: Cells) -> Cells:
    """The cells, renumbered on each axis whose labels are all among the marginal's."""
    if len(cells.labels) != len(marginals):
        return cells
    indices, shape = cells.indices.copy(), list(cells.shape)
    for axis, (marginal, labels) in enumerate(zip(marginals, cells.labels, strict=True)):
        warn_of_default_index([marginal], labels or ())
        if not labels or given_labels(marginal) is None:
            continue
        given = list(labels)
        if tuple(map(str, given)) == marginal.labels:
            continue
        found = positions_by_label(marginal, given)
        if np.all(found == UNKNOWN):  # other names for the outcomes: go by position
            continue
        if found.min() < 0 or len(np.unique(found)) < len(found):
            raise InputError(
                f"The table's labels for {marginal.name!r} do not match that marginal's one to "
                "one. Give it the same labels, or give an array to match outcomes by position."
            )
        indices[:, axis] = found[indices[:, axis]]
        shape[axis] = len(marginal)
    return replace(cells, indices=indices, shape=tuple(shape))
