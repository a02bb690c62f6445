"""`JointTable`: the one door through which a two-way table enters."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ..core.arrays import Floats, ReadOnlyArrays
from ..core.containers import Column, columns_of, library_of
from ..core.coupling import Coupling
from ..core.limits import MAX_OUTCOMES
from ..core.marginal import Marginal, warn_of_total
from ..core.probabilities import as_probabilities, as_weights
from ..display.sheet import Displayed, Sheet, matrix_sheet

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
    """

    counts: np.typing.NDArray[np.int64] | None
    probabilities: Floats
    marginals: tuple[Marginal, Marginal]
    missing: int = 0

    @property
    def shape(self) -> tuple[int, ...]:
        return self.probabilities.shape

    def transpose(self) -> "JointTable":
        """The same table with X and Y exchanged."""
        counts = None if self.counts is None else self.counts.T
        return JointTable(counts, self.probabilities.T, self.marginals[::-1], self.missing)

    def to_frame(self) -> "pd.DataFrame":
        """The counts, or else the probabilities, as a pandas frame."""
        import pandas as pd

        rows, columns = (pd.Index(each.labels, name=each.name) for each in self.marginals)
        return pd.DataFrame(np.array(self), rows, columns)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> np.typing.NDArray[Any]:
        array = np.asarray(self.probabilities if self.counts is None else self.counts, dtype)
        return array.copy() if copy else array

    def _sheet(self) -> Sheet:
        x, y = self.marginals
        title = "Joint table" if self.counts is None else f"Counts, {self.counts.sum():,} in all"
        labels = (x.labels, y.labels)
        notes = missing_note(self.missing)
        return matrix_sheet(title, f"{x.name} \\ {y.name}", labels, np.asarray(self), notes)


def missing_note(missing: int) -> list[str]:
    return [f"Left out for a missing value: {missing:,}."] if missing else []


def as_table(joint: Any, normalize: bool = False) -> JointTable:
    """Take a 2-D array, a frame, a mapping of (x, y) to weight, a `Coupling` or a `JointTable`."""
    if isinstance(joint, JointTable):
        return joint
    if isinstance(joint, Coupling):
        labels: _Labels = [each.labels for each in joint.marginals]
        return labelled(joint.to_dense(), labels, [each.name for each in joint.marginals])
    if isinstance(joint, Mapping):
        return labelled(*_from_mapping(joint), normalize=normalize)
    if columns := columns_of(joint):
        is_pandas = library_of(joint, "DataFrame") == "pandas"
        names = [axis.name for axis in joint.axes] if is_pandas else [None, None]
        values = np.column_stack([column.values for column in columns])
        _warn_of_observations(columns)
        labels = [columns[0].labels, [column.name for column in columns]]
        return labelled(values, labels, names, normalize)
    return labelled(joint, normalize=normalize)


def labelled(
    values: Any,
    labels: Sequence[Iterable[object] | None] = (None, None),
    names: Sequence[object] = (None, None),
    normalize: bool = False,
) -> JointTable:
    """Check a table's values. Whole numbers are counts; others must sum to 1."""
    try:
        array = np.asarray(values)
    except ValueError:
        raise ValueError("The rows of the joint table differ in length.") from None
    if array.ndim != 2 or array.size == 0:
        raise ValueError(
            f"A joint table needs rows and columns, but this has shape {array.shape}. "
            "For two columns of observations, use joint_counts."
        )
    check_size(*array.shape)
    width = array.shape[1]
    entries = np.asarray(values, dtype=object) if array.dtype.kind in "US" else array
    weights = as_weights(
        entries.ravel(), lambda i: f"The joint table: row {i // width + 1}, column {i % width + 1}"
    )
    whole = np.array_equal(weights, np.rint(weights)) and weights.max() * len(weights) < 2**63
    counts = weights.astype(np.int64).reshape(array.shape) if whole else None
    table = as_probabilities(weights, array.dtype, normalize, "The joint table").reshape(
        array.shape
    )
    sums = table if counts is None else counts
    x, y = (
        Marginal(sums.sum(axis=1 - axis), labels[axis], "XY"[axis] if name is None else name, True)
        for axis, name in enumerate(names)
    )
    for marginal in (x, y):
        warn_of_total(marginal)
    return JointTable(counts, table, (x, y))


def check_size(rows: int, columns: int) -> None:
    if rows * columns > MAX_OUTCOMES:
        raise ValueError(
            f"A joint table may have {MAX_OUTCOMES:,} entries, not {rows:,} × {columns:,}. "
            "Merge rare categories."
        )


def _warn_of_observations(columns: list[Column]) -> None:
    """A table has a label of its own for each row; a frame of observations does not."""
    labels, rows = columns[0].labels, len(columns[0].values)
    if labels is None:
        suspect = len(columns) == 2 < rows and isinstance(columns[0].name, str)
    else:
        suspect = len(set(labels)) < rows
    if suspect:
        warnings.warn(
            "This frame is being read as a table of counts, with X in the rows. "
            "If its rows are observations, count them with joint_counts(x, y) first.",
            stacklevel=2,
        )


def _from_mapping(joint: Mapping[Any, Any]) -> tuple[Any, _Labels]:
    if not all(isinstance(key, tuple) and len(key) == 2 for key in joint):
        raise TypeError("A joint table given as a mapping needs pairs (x, y) as its keys.")
    rows, columns = (
        {label: i for i, label in enumerate(dict.fromkeys(key[axis] for key in joint))}
        for axis in (0, 1)
    )
    check_size(len(rows), len(columns))
    values = np.zeros((len(rows), len(columns)), dtype=object)
    for (x, y), weight in joint.items():
        values[rows[x], columns[y]] = weight
    return values, [rows, columns]
