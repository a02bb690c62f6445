"""`JointTable`: a checked two-way table. Every such input is converted to one."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ..core.arrays import Floats, ReadOnlyArrays
from ..core.cells import cells_of_items
from ..core.containers import read_frame
from ..core.coupling import Coupling
from ..core.foreign import from_dit, is_tabular, library_of, plain
from ..core.frames import import_pandas
from ..core.limits import MAX_OUTCOMES
from ..core.marginal import Marginal, labels_to_copy, warn_of_total
from ..core.probabilities import as_probabilities, as_weights, with_gaps
from ..display.sheet import Displayed, Sheet, matrix_sheet
from ..errors import InputError, InputTypeError
from .lookalikes import holds_observations, warn_of_margins

if TYPE_CHECKING:
    import pandas as pd

_Labels = list[Iterable[object] | None]


@dataclass(frozen=True, eq=False, repr=False)
class JointTable(Displayed, ReadOnlyArrays):
    """A labelled two-way table, with X in the rows and Y in the columns.

    Attributes:
        counts: Integers, or None if the table was given as probabilities.
        probabilities: The joint distribution.
        marginals: The distributions of X and Y, with their names and labels.
        missing: How many observations were left out because a value was missing.
        account: Of a table from `read_joint`: sentences on what was read and what was left out.
    """

    counts: np.typing.NDArray[np.int64] | None
    probabilities: Floats
    marginals: tuple[Marginal, Marginal]
    missing: int = 0
    account: tuple[str, ...] = ()

    @property
    def shape(self) -> tuple[int, ...]:
        """The numbers of rows and of columns."""
        return self.probabilities.shape

    def transpose(self) -> "JointTable":
        """The same table with X and Y exchanged."""
        counts = None if self.counts is None else self.counts.T
        return JointTable(counts, self.probabilities.T, self.marginals[::-1], self.missing)

    def to_frame(self) -> "pd.DataFrame":
        """The counts, or else the probabilities, as a pandas frame."""
        pd = import_pandas("to_frame")
        rows, columns = (pd.Index(each.labels, name=each.name) for each in self.marginals)
        return pd.DataFrame(np.array(self), rows, columns)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> np.typing.NDArray[Any]:
        array = np.asarray(self.probabilities if self.counts is None else self.counts, dtype)
        return array.copy() if copy else array

    def _sheet(self) -> Sheet:
        x, y = self.marginals
        title = "Joint table" if self.counts is None else f"Counts, {self.counts.sum():,} in all"
        labels = (x.labels, y.labels)
        notes = self.account or missing_note(self.missing)
        return matrix_sheet(title, f"{x.name} \\ {y.name}", labels, np.asarray(self), notes)


def missing_note(missing: int) -> list[str]:
    return [f"Left out for a missing value: {missing:,}."] if missing else []


def as_table(joint: Any, normalize: bool = False) -> JointTable:
    """Take a 2-D array, a frame, a mapping of (x, y) to weight, a `Coupling` or a `JointTable`."""
    if isinstance(joint, JointTable):
        return joint
    if isinstance(joint, Coupling):
        labels: _Labels = [labels_to_copy(each) for each in joint.marginals]
        return labelled(joint.to_dense(), labels, [each.name for each in joint.marginals])
    if found := from_dit(joint, "The joint table"):
        masses, names = found
        return labelled(*_from_mapping(masses), names or (None, None), normalize)
    if library_of(joint, "DataFrame"):
        return _from_frame(joint, normalize, levels=joint.shape[1] == 1)
    joint = plain(joint, "The joint table")
    has_levels = getattr(getattr(joint, "index", None), "nlevels", 1) > 1
    if has_levels or (isinstance(joint, Mapping) and is_tabular(joint)):
        return _from_frame(joint, normalize, levels=True)
    if isinstance(joint, Mapping):
        table = labelled(*_from_mapping(joint), normalize=normalize)
        for marginal in table.marginals:
            warn_of_total(marginal)
        return table
    array = _as_matrix(joint)
    if holds_observations(array):
        return _from_frame(array, normalize, levels=True)
    table = labelled(array, normalize=normalize)
    warn_of_margins(table.probabilities)
    return table


def _from_frame(frame: Any, normalize: bool, levels: bool) -> JointTable:
    contents = read_frame(frame, joint=True, levels=levels)
    labels = (contents.labels, contents.headings)
    table = labelled(np.column_stack(contents.columns), labels, contents.axes, normalize)
    return replace(table, missing=contents.missing)


def _as_matrix(values: Any) -> np.typing.NDArray[Any]:
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError("The rows of the joint table differ in length.") from None
    array = with_gaps(values, array)
    if array.ndim == 3 and len(array) == 1:  # a batch of one
        array = array[0]
    if array.ndim != 2 or array.size == 0:
        raise InputError(
            f"A joint table needs rows and columns, but this has shape {array.shape}. "
            "For two columns of observations, use joint_counts."
        )
    return array


def labelled(
    values: Any,
    labels: Sequence[Iterable[object] | None] = (None, None),
    names: Sequence[object] = (None, None),
    normalize: bool = False,
) -> JointTable:
    """Check a table's values. Whole numbers are counts; others must sum to 1."""
    array = _as_matrix(values)
    check_size(*array.shape)
    width = array.shape[1]
    weights = as_weights(
        array.ravel(), lambda i: f"The joint table: row {i // width + 1}, column {i % width + 1}"
    )
    whole = np.array_equal(weights, np.rint(weights)) and weights.max() * len(weights) < 2**63
    counts = weights.astype(np.int64).reshape(array.shape) if whole else None
    flat = as_probabilities(weights, array.dtype, normalize, "The joint table")
    table = flat.reshape(array.shape)
    sums = table if counts is None else counts
    x, y = (
        Marginal(sums.sum(axis=1 - axis), labels[axis], "XY"[axis] if name is None else name, True)
        for axis, name in enumerate(names)
    )
    return JointTable(counts, table, (x, y))


def check_size(rows: int, columns: int) -> None:
    if rows * columns > MAX_OUTCOMES:
        raise InputError(
            f"A table may have {MAX_OUTCOMES:,} entries, not {rows:,} × {columns:,}. "
            "Merge rare categories."
        )


def _from_mapping(joint: Mapping[Any, Any]) -> tuple[Any, _Labels]:
    if not all(isinstance(key, tuple) and len(key) == 2 for key in joint):
        raise InputTypeError("A joint table given as a mapping needs pairs (x, y) as its keys.")
    cells = cells_of_items(list(joint.items()), "The joint table")
    check_size(*cells.shape)
    values = np.zeros(cells.shape, dtype=object)
    values[tuple(cells.indices.T)] = cells.values
    return values, list(cells.labels)
