"""Two columns of observations to a table of counts."""

import contextlib
import datetime
import numbers
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..core.arrays import Ints
from ..core.foreign import is_missing, library_of, plain
from ..core.labels import distinct, with_order_of
from ..errors import InputError, InputTypeError
from .joint import JointTable, check_size, labelled


@dataclass(frozen=True)
class _Observed:
    name: str
    values: list[Any]
    source: Any = None  # a Series or a Categorical, which may declare its categories


def joint_counts(x: Iterable[Any], y: Iterable[Any]) -> JointTable:
    """Count the pairs in two columns of observations: lists, arrays, or pandas or polars Series.

    The columns are paired by position. A pair with a missing value (None, NaN, NaT, NA) is left
    out and counted in `missing`. Categories that never occur are dropped. A column that looks
    continuous is refused: bin it, or convert it to text if its values are categories. That is a
    column with fractional values and over 20 different ones (or 10 that seldom repeat), or with
    over 50 whole values that have fewer than five observations each. Empty text is not missing.

    >>> joint_counts(["a", "a", "b", "b"], [0, 1, 1, None])
    Counts, 3 in all
    X \\ Y  0  1
    a      1  1
    b      ·  1
    Left out for a missing value: 1.
    """
    first, second = _observed(x, "X"), _observed(y, "Y")
    if len(first.values) != len(second.values):
        raise InputError(
            f"Column {first.name!r} has {len(first.values):,} observations but {second.name!r} "
            f"has {len(second.values):,}. They must pair up."
        )
    _warn_of_other_order(x, y)
    pairs = [
        pair
        for pair in zip(first.values, second.values, strict=True)
        if not (is_missing(pair[0]) or is_missing(pair[1]))
    ]
    if not pairs:
        raise InputError(f"No observation has a value for both {first.name!r} and {second.name!r}.")
    rows, row_labels = _coded(replace(first, values=[a for a, _ in pairs]))
    columns, column_labels = _coded(replace(second, values=[b for _, b in pairs]))
    shape = len(row_labels), len(column_labels)
    check_size(*shape)
    counts = np.bincount(rows * shape[1] + columns, minlength=shape[0] * shape[1]).reshape(shape)
    table = labelled(counts, (row_labels, column_labels), (first.name, second.name))
    return replace(table, missing=len(first.values) - len(pairs))


def _warn_of_other_order(x: Any, y: Any) -> None:
    """Warn if two Series have their rows in different orders. pandas would pair them by index."""
    are_pandas = library_of(x, "Series") == library_of(y, "Series") == "pandas"
    if are_pandas and not x.index.equals(y.index) and set(x.index) == set(y.index):
        warnings.warn(
            "The two Series have the same rows in different orders, and were paired by position. "
            "To pair them by their indexes, pass y.reindex(x.index).",
            stacklevel=3,
        )


def _observed(column: Any, default: str) -> _Observed:
    column = plain(column, default)
    if isinstance(column, np.ndarray) and column.ndim > 1 and column.size in column.shape:
        column = np.ravel(column)  # a batch of one, or a column
    if isinstance(column, str | bytes) or not hasattr(column, "__iter__"):
        raise InputTypeError(f"{default} must be a column of observations, not {column!r}.")
    if len(getattr(column, "shape", [0])) != 1:
        raise InputError(f"{default} must be one column, but has shape {column.shape}.")
    if not library_of(column, "Series") and not library_of(column, "Categorical"):
        values = column.tolist() if isinstance(column, np.ndarray) else list(column)
        return _Observed(default, values)
    name = default if getattr(column, "name", None) in (None, "") else str(column.name)
    return _Observed(name, list(column), column)


def _coded(column: _Observed) -> tuple[Ints, tuple[Any, ...]]:
    """The category number of each observation, and the categories in order."""
    try:
        found = dict.fromkeys(column.values)
    except TypeError:
        raise InputTypeError(
            f"Column {column.name!r} must hold single values, not lists."
        ) from None
    declared: Any = getattr(getattr(column.source, "dtype", None), "categories", None)
    if hasattr(declared, "to_list"):
        values = [each for each in declared.to_list() if each in found]
    else:
        values = list(found)
        _refuse_continuous(column, values)
        with contextlib.suppress(TypeError):  # mixed types stay in their order of appearance
            values = sorted(values)
    categories, codes = distinct(values)
    code_of = dict(zip(values, codes.tolist(), strict=True))
    # pandas turns whole numbers into floats when one of them is missing.
    if all(isinstance(each, float) and each.is_integer() for each in categories):
        categories = [int(each) for each in categories]
    observed = np.array([code_of[value] for value in column.values], np.intp)
    return observed, with_order_of(column.source, categories)


def _refuse_continuous(column: _Observed, different: list[Any]) -> None:
    if not all(
        isinstance(x, numbers.Number | datetime.date | datetime.timedelta) for x in different
    ):
        return
    repeats = len(column.values) / len(different)
    # Categories are few, or come many times each. Decimals are less often categories than whole
    # numbers are, so their limits are lower.
    if any(each % 1 for each in different if hasattr(each, "__float__")):
        continuous = len(different) > 20 or (len(different) >= 10 and repeats < 2)
    else:
        continuous = len(different) > 50 and repeats < 5
    if continuous:
        raise InputError(
            f"Column {column.name!r} looks continuous: {len(different):,} different values in "
            f"{len(column.values):,} observations. Bin it first, with pandas.cut or "
            "numpy.digitize. If the values really are categories, convert them to text."
        )
