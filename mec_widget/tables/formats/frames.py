"""A pandas or polars frame to a grid, without importing either."""

import numbers
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from ...core.foreign import holds_labels, is_mapping, is_missing, library_of, plain
from ...errors import InputError
from ..account import Account
from ..grid import Column, Grid
from .merged import fill_groups


def grid_of_frame(frame: Any, levels: bool = True) -> Grid:
    """A frame's grid. `levels` makes a column of each MultiIndex level; else tuples are labels."""
    if library_of(frame, "Series"):
        frame = frame.to_frame("" if frame.name is None else frame.name)
    across, index, row_names = None, [], None
    if library_of(frame, "DataFrame") == "pandas":
        named = list(frame.items())
        across = next((str(name) for name in frame.columns.names if name is not None), None)
        if levels and frame.index.nlevels > 1:
            index = list(map(frame.index.get_level_values, range(frame.index.nlevels)))
        elif frame.index.name is not None or frame.index.inferred_type != "integer":
            index = [frame.index]
        elif holds_labels(frame.index) and frame.index.is_unique:
            row_names = _index_column(frame.index)
    elif library_of(frame, "DataFrame"):
        named = [(each.name, each) for each in frame.get_columns()]
    elif is_mapping(frame):
        named = list(frame.items())
    else:
        named = [("", column) for column in np.asanyarray(plain(frame, "The table")).T]
    lengths = {len(values) for _, values in named}
    if len(lengths) > 1:
        raise InputError("The columns differ in length.")
    if not any(lengths):
        raise InputError("The table is empty. It needs at least one row and one column.")
    columns = [_column(str(name), values) for name, values in named]
    _mark_labels(columns)
    # The labels of a frame are in its first column if that is text, and else in its index.
    place = 1 if columns[0].is_labels and len(index) == 1 and index[0].name is None else 0
    columns[place:place] = map(_index_column, index)
    for number, column in enumerate(columns, 1):
        column.number = number
    account, rows = Account(), range(1, lengths.pop() + 1)
    columns = fill_groups(columns, account)
    grid = Grid(columns, rows, mark=".", across=across, is_frame=True, account=account)
    grid.headings, grid.row_names = getattr(frame, "columns", [x for x, _ in named]), row_names
    return grid


def _column(heading: str, values: Any) -> Column:
    values = plain(values, f"Column {heading!r}")
    declared: Any = getattr(getattr(values, "dtype", None), "categories", None)
    if declared is not None:
        order = list(map(str, declared.to_list())) if hasattr(declared, "to_list") else []
        return Column(heading, _texts(values.to_list()), 0, True, order, values)
    if np.ma.isMaskedArray(values) or isinstance(values, Sequence):
        items = values.tolist() if isinstance(values, np.ndarray) else list(values)
    elif (array := np.asarray(values)).dtype.kind in "iuf":
        return Column(heading, array, 0, original=values)
    else:
        items = values.to_list() if hasattr(values, "to_list") else array.tolist()
    present = (item for item in items if not is_missing(item))
    if all(isinstance(x, numbers.Real | Decimal) and not isinstance(x, bool) for x in present):
        array = np.array([np.nan if is_missing(item) else float(item) for item in items])
        return Column(heading, array, 0, original=items)
    return Column(heading, _texts(items), 0, original=items)


def _texts(items: Iterable[object]) -> list[str]:
    return [x if isinstance(x, str) else "" if is_missing(x) else str(x) for x in items]


def _mark_labels(columns: list[Column]) -> None:
    """Mark digits that were stored as text as labels, if they come first or group the rows."""
    first = columns[0]
    first.is_labels = first.is_labels or not first.is_typed
    for column in columns[1:]:
        if not column.is_typed and column.is_whole and not column.is_unique and not first.is_unique:
            column.is_labels = True


def _index_column(index: Any) -> Column:
    heading, title = ("", "index") if index.name is None else (str(index.name), "")
    return Column(heading, _texts(index), 0, is_labels=True, original=index, title=title)
