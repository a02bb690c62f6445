"""Draws the other variables of a coupling, for rows in which some are given."""

from collections.abc import Iterable, Mapping, Sequence, Set
from itertools import islice
from operator import length_hint
from typing import TYPE_CHECKING, Any

import numpy as np

from ..errors import InputError, InputTypeError
from .arrays import Floats, Ints, running_sum
from .checks import check_sample_size
from .foreign import is_missing, library_of, plain
from .frames import distinct_names, frame_of_outcomes, import_pandas, series_of
from .labels import Ordered, label_codes, with_order_of
from .limits import MAX_INDICES
from .marginal import Marginal, given_labels
from .matching import warn_of_default_index
from .positions import position_of

if TYPE_CHECKING:
    import pandas as pd


def given_columns(
    marginals: Sequence[Marginal], given: Any, size: int | None
) -> "dict[int, pd.Series]":
    """`draw`'s argument `given` as a Series for each marginal that it names, all with one index."""
    pd = import_pandas("draw")
    if library_of(given, "DataFrame"):
        given = {name: given[name] for name in given.columns}
    if not isinstance(given, Mapping) or not given:
        raise InputTypeError(
            "given must map the name of a marginal to a column of its outcomes, as in "
            f"given={{{marginals[0].name!r}: column}}."
        )
    names = distinct_names([each.name for each in marginals])
    if size is not None:
        size = check_sample_size(size, len(marginals))
    values = {
        position_of("marginal", key, names): _as_column(column, len(marginals))
        for key, column in given.items()
    }
    if len(values) < len(given):
        raise InputError("Two keys of given name the same marginal.")

    lengths = {len(each) for each in values.values() if _is_column(each)}
    if size is not None:
        lengths.add(size)
    if len(lengths) > 1:
        raise InputError(
            f"The columns of given, and size if it is set, differ in length: {sorted(lengths)}."
        )
    rows = check_sample_size(max(lengths, default=1), len(marginals))
    indexes = [each.index for each in values.values() if library_of(each, "Series")]
    index = indexes[0] if indexes else pd.RangeIndex(rows)
    if not all(index.equals(each) for each in indexes):
        raise InputError("The Series in given have different indexes. Take them from one frame.")
    return {
        axis: _as_series(each if _is_column(each) else [each] * rows).set_axis(index)
        for axis, each in values.items()
    }


def _is_column(values: object) -> bool:
    return isinstance(values, Iterable) and not isinstance(values, str | bytes)


def _as_column(values: Any, marginal_count: int) -> Any:
    """Something that can become a pandas Series. A single outcome stays as it is."""
    if _is_column(values) and getattr(values, "ndim", 1) == 1:  # before any of it is copied
        length = values.shape[0] if hasattr(values, "shape") else length_hint(values)
        check_sample_size(length, marginal_count)
    if library_of(values, "Series") == "polars":
        return with_order_of(values, values.to_list())
    values = plain(values, "A column of given")
    if getattr(values, "ndim", 1) == 0:
        return np.asarray(values)[()]
    if getattr(values, "ndim", 1) > 1 or isinstance(values, Mapping | Set):
        raise InputTypeError("Each value of given must be one column of outcomes, or one outcome.")
    if _is_column(values) and not hasattr(values, "dtype"):
        return list(islice(values, MAX_INDICES // marginal_count + 1))  # it may have no end
    return values


def _as_series(values: Any) -> "pd.Series":
    series = import_pandas("draw").Series(values)
    if hasattr(values, "dtype"):
        return series
    # Beside a missing value, pandas makes whole numbers floats.
    lost_type = series.dtype.kind == "f" and series.hasnans and int in set(map(type, values))
    return series_of(values) if lost_type or isinstance(values, Ordered) else series


def draw_given(
    marginals: Sequence[Marginal],
    indices: Ints,
    masses: Floats,
    given: "dict[int, pd.Series]",
    rng: np.random.Generator,
) -> "pd.DataFrame":
    """For each row, one of the cells that have its outcomes, in proportion to their masses."""
    pd = import_pandas("draw")
    # The cells and then the rows get a group each: a number for their outcomes in `given`.
    index = next(iter(given.values())).index
    groups = np.zeros(len(masses) + len(index), np.int64)
    for axis, column in given.items():
        of_outcomes, of_rows = _codes(marginals[axis], column)
        codes = np.concatenate((of_outcomes[indices[:, axis]], of_rows))
        groups = pd.factorize(groups * len(of_outcomes) + codes)[0].astype(np.int64)
    of_cells, of_rows = groups[: len(masses)].astype(np.intp), groups[len(masses) :]

    if (impossible := of_rows > of_cells.max()).any():  # groups are numbered as they appear
        row = int(impossible.argmax())
        outcomes = (f"{marginals[axis].name} = {_at(each, row)!r}" for axis, each in given.items())
        raise InputError(
            f"Row {_at(index, row)!r} of given has {' and '.join(outcomes)}, which has probability "
            "0 in this coupling, so nothing can be drawn for it."
        )
    frame = frame_of_outcomes(marginals, indices[_draw_cells(masses, of_cells, of_rows, rng)])
    for axis, column in given.items():  # the caller's own values, with their type
        frame[frame.columns[axis]] = column.reset_index(drop=True)
    return frame.set_axis(index)


def _codes(marginal: Marginal, column: "pd.Series") -> tuple[Ints, Ints]:
    """The `label_codes` of the outcomes and of the rows. Raises if a row matches no outcome."""
    subject = f"The column that is given for {marginal.name!r}"
    try:
        rows, different = column.factorize(use_na_sentinel=False)
    except TypeError:
        raise InputTypeError(f"{subject} must hold single values, not lists.") from None
    warn_of_default_index([marginal], different)
    of_outcomes, of_different = label_codes(marginal.outcomes, different.tolist())
    of_rows = of_different[rows]
    if (unknown := of_rows > of_outcomes.max()).any():
        row = int(unknown.argmax())
        value, place = _at(column, row), f"in row {_at(column.index, row)!r}"
        total = f"Rows without an outcome: {unknown.sum():,} of {len(column):,}."
        if is_missing(value):
            raise InputError(f"{subject} has a missing value {place}. Drop or fill it. {total}")
        shown = ", ".join(map(repr, marginal.outcomes[:5])) + ", ..." * (len(marginal) > 5)
        hint = "" if given_labels(marginal) else ", as it has no labels"
        raise InputError(
            f"{subject} has {value!r} {place}, but its outcomes are {shown}{hint}. {total}"
        )
    return of_outcomes, of_rows


def _at(values: Any, row: int) -> object:
    """One item of a Series or an index, as Python shows it and not as numpy does."""
    return values.take([row]).tolist()[0]


def _draw_cells(masses: Floats, of_cells: Ints, of_rows: Ints, rng: np.random.Generator) -> Ints:
    """Inverse transform sampling for all groups at once.

    Each group's masses are scaled to sum to 1, so that a tiny group loses no precision. In their
    running sum, group g then covers the interval from g to g + 1.
    """
    order = np.argsort(of_cells, kind="stable")
    shares = masses / np.bincount(of_cells, masses)[of_cells]
    points = of_rows + rng.random(len(of_rows))
    drawn = np.searchsorted(running_sum(shares[order]), points, side="right")
    sizes = np.bincount(of_cells)
    ends = np.cumsum(sizes)
    # Rounding must not move a draw into the next group.
    return order[np.clip(drawn, (ends - sizes)[of_rows], ends[of_rows] - 1)]
