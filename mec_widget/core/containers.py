"""Takes values, labels and names out of the containers that people keep distributions in."""

import warnings
from collections.abc import Iterable, Mapping, Set
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError, InputTypeError
from .foreign import (
    FrameContents,
    from_dit,
    holds_labels,
    is_array_of_numbers,
    is_distribution,
    library_of,
    masses_of,
    plain,
)
from .labels import DEFAULT_INDEX
from .limits import MAX_OUTCOMES
from .probabilities import NEAR_ONE

__all__ = ["Column", "column_of", "columns_of", "library_of", "read_frame"]

_FEWEST_OBSERVATIONS = 20  # fewer counts can repeat by chance
_FEWEST_REPEATS = 4  # of each value, on average
_FEWEST_UNLABELLED = 100  # weights, from which a column with only row numbers is seldom meant so


class Column(NamedTuple):
    """The contents of one container, not yet checked."""

    values: Any
    labels: Iterable[object] | None = None
    name: object = None


def read_frame(frame: Any, joint: bool, levels: bool) -> FrameContents:
    """Give a frame to the reader, which is large and is therefore imported only now."""
    from ..tables.framed import contents_of

    return contents_of(frame, joint, levels)


def is_label_of_total(label: str) -> bool:
    """Ask the reader's list of words, which is likewise imported only now."""
    from ..tables.words import names_total, names_whole

    return names_total(label) or names_whole(label)


def columns_of(frame: Any) -> list[Column] | None:
    """The marginals in a data frame, by the roles of its columns, or None if it is not a frame."""
    if not library_of(frame, "DataFrame"):
        return None
    contents = read_frame(frame, joint=False, levels=False)
    both = zip(contents.columns, contents.names, strict=True)
    return [Column(weights, contents.labels, name or None) for weights, name in both]


def column_of(values: Any, subject: str) -> Column:
    """The one marginal in a container. `subject` names it in errors."""
    if is_array_of_numbers(values):
        return Column(values)
    if library_of(values, "Series"):
        return _from_series(values)
    if (columns := columns_of(values)) is not None:
        if len(columns) != 1:
            raise InputError(
                f"{subject} is a frame with {len(columns)} columns of numbers. Pick one column."
            )
        return columns[0]
    if found := from_dit(values, subject):
        masses, names = found
        outcomes = [x[0] if isinstance(x, tuple) and len(x) == 1 else x for x in masses]
        return Column(list(masses.values()), outcomes, names[0] if len(names) == 1 else None)
    if not isinstance(values, list | tuple):  # what those hold is looked at later, once
        values = plain(values, subject)
    if isinstance(values, Mapping):
        return Column(list(values.values()), values.keys())
    if isinstance(values, str | bytes | bytearray):
        raise InputTypeError(
            f"{subject} is a string. Give numbers, such as [0.5, 0.3, 0.2], "
            "or read a file with read_marginals."
        )
    if isinstance(values, Set):
        raise InputTypeError(f"{subject} is a set, which has no order. Give a list or a mapping.")
    if is_distribution(values):
        return Column(*masses_of(values, subject))
    if hasattr(values, "__array__") or isinstance(values, list | tuple | range):
        return Column(values)
    if isinstance(values, Iterable):
        return Column(list(islice(values, MAX_OUTCOMES + 1)))
    raise InputTypeError(
        f"{subject} must be a sequence, array, mapping or Series of numbers, "
        f"not {type(values).__name__}."
    )


def _is_tally(name: object) -> bool:
    """Whether it is a name that `value_counts()` gives."""
    return isinstance(name, str) and name in ("count", "proportion")


def _from_series(series: Any) -> Column:
    if library_of(series, "Series") == "polars":
        column, has_keys = Column(series.to_numpy(), None, series.name or None), False
    else:
        index = series.index
        labelled = holds_labels(index) or _is_tally(series.name)
        name = index.name if _is_tally(series.name) else series.name
        column = Column(series.to_numpy(), index if labelled else DEFAULT_INDEX, name)
        # Whole numbers without a name are row numbers, as filtering and sorting leave them.
        has_keys = index.name is not None or index.dtype.kind not in "iu"
    # `groupby(...).size()` and `Series(Counter(...))` give counts that have keys and no name.
    if not _is_tally(series.name) and not (has_keys and series.name is None):
        _warn_of_observations(column, has_keys)
    return column


def _warn_of_observations(column: Column, has_keys: bool) -> None:
    values = column.values
    if values.dtype.kind not in "iuf" or len(values) < _FEWEST_OBSERVATIONS:
        return
    if different := _count_of_categories(values, has_keys):
        doubt = f"it has only {different:,} different whole numbers. If they are observations, pass"
    elif _may_be_measurements(values, str(column.name or ""), has_keys):
        doubt = "it may hold measurements. If so, cut it into bins with pandas.cut, and pass"
    else:
        return
    subject = "A Series" if column.name is None else f"Series {str(column.name)!r}"
    warnings.warn(
        f"{subject} is being read as the weights of {len(values):,} outcomes, but {doubt} its "
        "value_counts(). If they are weights, pass them as an array or a dictionary.",
        stacklevel=2,
    )


def _count_of_categories(values: Any, has_keys: bool) -> int:
    """A few whole numbers that come again and again are more likely categories than counts."""
    if not np.array_equal(values, np.rint(values), equal_nan=True):
        return 0
    different = np.unique(values[np.isfinite(values)])
    if not 1 < len(different) <= len(values) / _FEWEST_REPEATS:
        return 0
    # Counts of words repeat too, but they have wide gaps, which the numbers of categories lack.
    has_gaps = float(different[-1]) - float(different[0]) >= 2 * len(different)
    return 0 if has_keys and has_gaps else len(different)


def _may_be_measurements(values: Any, name: str, has_keys: bool) -> bool:
    """Whether it is named like a measure, or is very long. With labels, it must be both."""
    if len(name) < 2 or abs(np.nansum(values, dtype=float) - 1) < NEAR_ONE:  # such as p
        return False
    from ..tables.words import heads_measures, heads_weights

    signs = heads_measures(name), len(values) >= _FEWEST_UNLABELLED
    return not heads_weights(name) and (all(signs) if has_keys else any(signs))
