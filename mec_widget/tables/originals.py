"""The reader works on text. This gives a table's labels back the values that a frame had."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..core.foreign import holds_labels, is_missing, library_of
from ..core.labels import DEFAULT_INDEX, with_order_of
from .grid import Column
from .roles.table import COLUMNS, ROWS, Table


def row_labels(table: Table) -> Sequence[Any] | None:
    if table.labels is not None:
        return _as_given(table, ROWS, table.labels)
    is_pandas = library_of(table.layout.grid.headings, "Index")
    return DEFAULT_INDEX if is_pandas and table.rows is not None else None


def column_labels(table: Table) -> Sequence[Any] | None:
    """The columns' labels. There are none if pandas numbered both the rows and the columns."""
    if table.labels is None and not holds_labels(table.layout.grid.headings):
        return DEFAULT_INDEX
    return _as_given(table, COLUMNS, table.names) if any(table.names) else None


def _as_given(table: Table, axis: int, texts: list[str]) -> Sequence[Any]:
    layout, kind = table.layout, table.kinds[axis]
    column = layout.by if kind == "group" else next(iter(layout.labels), layout.row_names)
    source: Any = layout.grid.headings if kind == "column" else column and column.original
    if source is None:
        return texts
    values = _different_values(column) if column and kind != "column" else source
    by_text = {"" if is_missing(x) and kind != "column" else str(x): x for x in values}
    if not by_text.keys() >= set(texts):  # a label that is joined from several columns stays text
        return texts
    return with_order_of(source, map(by_text.get, texts))


def _different_values(column: Column) -> list[Any]:
    texts, codes = column.categories
    if column.is_typed and column.is_whole:  # pandas makes them floats when one is missing
        return [int(text) if text else None for text in texts]
    original = list(column.original)
    return [original[row] for row in np.unique(codes, return_index=True)[1].tolist()]
