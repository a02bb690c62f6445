"""Takes values, labels and names out of the containers that people keep distributions in."""

import sys
import warnings
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from itertools import islice
from typing import Any

from .labels import heads_labels
from .limits import MAX_OUTCOMES


@dataclass(frozen=True)
class Column:
    """The contents of one container, not yet checked."""

    values: Any
    labels: Iterable[object] | None = None
    name: object = None


def library_of(thing: object, kind: str) -> str | None:
    """Whether a `Series` or a `DataFrame` is from "pandas" or "polars", without importing them."""
    for library in ("pandas", "polars"):
        if isinstance(thing, getattr(sys.modules.get(library), kind, ())):
            return library
    return None


def columns_of(frame: Any) -> list[Column] | None:
    """The marginals in a data frame, one for each column, or None if it is not a frame.

    Labels come from a first column that is not numeric, or else from a pandas index.
    """
    if library_of(frame, "DataFrame") == "pandas":
        series = [frame.iloc[:, position] for position in range(frame.shape[1])]
    elif library_of(frame, "DataFrame") == "polars":
        series = frame.get_columns()
    else:
        return None
    # The shape of polars' value_counts(), whose labels may well be numbers.
    if len(series) == 2 and _is_tally(series[1].name) and not _is_tally(series[0].name):
        return [Column(series[1].to_numpy(), series[0], series[0].name)]
    if len(series) > 1 and _holds_labels(series[0]):
        return [Column(_from_series(each).values, series[0], each.name) for each in series[1:]]
    if len(series) > 2 and heads_labels(series[0].name):
        warnings.warn(
            f"Column {series[0].name!r} holds numbers, so it is being read as weights. "
            "If they are labels, convert them to text.",
            stacklevel=2,
        )
    return [_from_series(each) for each in series]


def column_of(values: Any, subject: str) -> Column:
    """The one marginal in a container. `subject` names it in errors."""
    if library_of(values, "Series"):
        return _from_series(values)
    if (columns := columns_of(values)) is not None:
        if len(columns) != 1:
            raise ValueError(
                f"{subject} is a frame with {len(columns)} columns of numbers. Pick one column."
            )
        return columns[0]
    if isinstance(values, Mapping):
        return Column(list(values.values()), values.keys())
    if isinstance(values, str | bytes | bytearray):
        raise TypeError(
            f"{subject} is a string. Give numbers, such as [0.5, 0.3, 0.2], "
            "or read a file with read_marginals."
        )
    if isinstance(values, Set):
        raise TypeError(f"{subject} is a set, which has no order. Give a list or a mapping.")
    if hasattr(values, "__array__") or isinstance(values, list | tuple | range):
        return Column(values)
    if isinstance(values, Iterable):
        return Column(list(islice(values, MAX_OUTCOMES + 1)))
    raise TypeError(
        f"{subject} must be a sequence, array, mapping or Series of numbers, "
        f"not {type(values).__name__}."
    )


def _is_tally(name: object) -> bool:
    return isinstance(name, str) and name in ("count", "proportion")


def _holds_labels(series: Any) -> bool:
    if library_of(series, "Series") == "polars":
        return not series.dtype.is_numeric()
    if series.dtype == object:  # may hold Fractions or Decimals
        return all(isinstance(value, str) for value in series.dropna())
    return series.dtype.kind not in "iuf"


def _from_series(series: Any) -> Column:
    if library_of(series, "Series") == "polars":
        return Column(series.to_numpy(), None, series.name or None)
    index = series.index
    # A RangeIndex from 0 is what pandas makes up when there are no labels.
    made_up = type(index).__name__ == "RangeIndex" and (index.start, index.step) == (0, 1)
    labelled = not made_up or index.name is not None or _is_tally(series.name)
    name = index.name if _is_tally(series.name) else series.name
    return Column(series.to_numpy(), index if labelled else None, name)
