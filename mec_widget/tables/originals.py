"""The reader works on text. This gives a table's labels back the values that a frame had."""

from typing import Any

import numpy as np

from .formats.frames import FrameGrid
from .grid import Column
from .roles.table import COLUMNS, ROWS, Table


def row_labels(table: Table) -> list[Any] | None:
    return None if table.labels is None else _as_given(table, ROWS, table.labels)


def column_labels(table: Table) -> list[Any] | None:
    """Where pandas has numbered both the rows and the columns, neither has labels."""
    grid = table.layout.grid
    is_numbered = isinstance(grid, FrameGrid) and grid.has_numbered_headings
    if not any(table.names) or (is_numbered and table.labels is None):
        return None
    return _as_given(table, COLUMNS, table.names)


def _as_given(table: Table, axis: int, texts: list[str]) -> list[Any]:
    layout = table.layout
    if not isinstance(layout.grid, FrameGrid):
        return texts
    if table.kinds[axis] == "column":
        values = layout.grid.headings
    elif table.kinds[axis] == "group":
        values = _different_values(layout.by) if layout.by else []
    else:  # a label that is joined from several columns stays text
        values = _different_values(layout.labels[0]) if len(layout.labels) == 1 else []
    by_text = {str(value): value for value in values}
    return [by_text.get(text, text) for text in texts]


def _different_values(column: Column) -> list[Any]:
    if column.original is None:
        return []
    texts, codes = column.categories
    if column.is_typed and column.is_whole:  # pandas makes them floats when one is missing
        return [int(text) for text in texts if text]
    original = list(column.original)
    return [original[row] for row in np.unique(codes, return_index=True)[1].tolist()]
