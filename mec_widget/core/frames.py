"""A coupling's cells, and draws from it, as pandas frames."""

from collections.abc import Iterable, Mapping, Sequence, Set
from itertools import count
from typing import TYPE_CHECKING, Any

import numpy as np

from ..errors import InputError, InputTypeError, MissingPackageError
from .arrays import Floats, Ints, running_sum
from .checks import check_sample_size
from .foreign import is_missing, library_of, plain
from .marginal import Marginal, given_labels
from .matching import Codes
from .positions import position_of

if TYPE_CHECKING:
    import pandas as pd


def import_pandas(needed_by: str) -> Any:
    try:
        import pandas as pd
    except ImportError as error:
        raise MissingPackageError(f"{needed_by} needs pandas: pip install pandas") from error
    return pd


def distinct_names(names: Sequence[object]) -> list[str]:
    """The names as text. A second X becomes X_2, and a third X_3."""
    texts = list(map(str, names))
    taken, seen = set(texts), set()
    for position, name in enumerate(texts):
        if name in seen:
            texts[position] = next(f"{name}_{n}" for n in count(2) if f"{name}_{n}" not in taken)
            taken.add(texts[position])
        seen.add(name)
    return texts


def frame_of_cells(marginals: Sequence[Marginal], indices: Ints, masses: Floats) -> "pd.DataFrame":
    pd = import_pandas("to_frame")
    last, *names = distinct_names(["probability", *(each.name for each in marginals)])
    columns = {
        name: np.array(marginal.labels, dtype=object)[own]
        for name, marginal, own in zip(names, marginals, indices.T, strict=True)
    }
    return pd.DataFrame({**columns, last: masses.copy()})


def frame_of_outcomes(marginals: Sequence[Marginal], indices: Ints) -> "pd.DataFrame":
    pd = import_pandas("draw")
    names, columns = distinct_names([each.name for each in marginals]), {}
    for name, marginal, own in zip(names, marginals, indices.T, strict=True):
        outcomes = marginal.outcomes
        series = pd.Series(np.fromiter(outcomes, object, len(outcomes)), dtype=object)
        if len(set(map(type, outcomes))) == 1:  # beside 2.5 or None, pandas would make 1 a float
            series = series.infer_objects()
        columns[name] = series.take(own).reset_index(drop=True)
    return pd.DataFrame(columns)


def given_columns(
    marginals: Sequence[Marginal], given: Any, size: object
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
    values = {position_of("marginal", key, names): _as_column(x) for key, x in given.items()}
    if len(values) < len(given):
        raise InputError("Two keys of given name the same marginal.")

    lengths = {len(each) for each in values.values() if _is_column(each)}
    if size is not None:
        lengths.add(check_sample_size(size, len(marginals)))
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
        axis: pd.Series(each if _is_column(each) else [each] * rows).set_axis(index)
        for axis, each in values.items()
    }


def _is_column(values: object) -> bool:
    return isinstance(values, Iterable) and not isinstance(values, str | bytes)


def _as_column(values: Any) -> Any:
    """A pandas Series or something that can become one. A single outcome stays as it is."""
    if library_of(values, "Series") == "polars":
        return values.to_list()
    values = plain(values, "A column of given")
    if getattr(values, "ndim", 1) == 0:
        return np.asarray(values)[()]
    if getattr(values, "ndim", 1) > 1 or isinstance(values, Mapping | Set):
        raise InputTypeError("Each value of given must be one column of outcomes, or one outcome.")
    return list(values) if _is_column(values) and not hasattr(values, "dtype") else values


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
        known = Codes()
        of_cells = known.add(marginals[axis])[indices[:, axis]]
        codes = np.concatenate((of_cells, _codes_of_rows(column, known, marginals[axis])))
        groups = pd.factorize(groups * len(known) + codes)[0].astype(np.int64)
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


def _codes_of_rows(column: "pd.Series", known: Codes, marginal: Marginal) -> Ints:
    """Each different value is looked up once."""
    subject = f"The column that is given for {marginal.name!r}"
    try:
        rows, different = column.factorize(use_na_sentinel=False)
    except TypeError:
        raise InputTypeError(f"{subject} must hold single values, not lists.") from None
    # Columns write a missing value in several ways. It is an outcome only if the marginal has one.
    of_missing = next(map(known.find, filter(is_missing, marginal.outcomes)), None)
    found = [of_missing if is_missing(each) else known.find(each) for each in different.tolist()]
    codes: Ints = np.array([-1 if code is None else code for code in found], np.intp)[rows]
    if (unknown := codes < 0).any():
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
    return codes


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
