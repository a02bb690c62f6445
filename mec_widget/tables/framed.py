"""A data frame that is passed where marginals or a joint table are expected.

Such a call shows no account and has no arguments for roles. So it also warns of plain totals, and
its advice points to `read_marginals` or `read_joint`.
"""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..core.foreign import FrameContents, library_of
from ..core.labels import with_order_of
from ..errors import InputError
from .cells import Kind
from .formats.frames import grid_of_frame
from .options import AmbiguousTableError, Options
from .originals import column_labels, row_labels
from .roles.advice import with_advice
from .roles.arrange import arrange
from .roles.layout import Layout
from .roles.table import Table


def contents_of(frame: Any, joint: bool, levels: bool) -> FrameContents:
    verb = f"Give the frame to {'read_joint' if joint else 'read_marginals'} with"
    try:
        table = arrange(grid_of_frame(frame, levels), Options(joint=joint), may_transpose=False)
    except AmbiguousTableError as error:
        raise InputError(error.doubt.worded(verb)) from None
    account = table.layout.account
    warned = {part for doubt in account.doubts if doubt.change for part in doubt.change.parts}
    owner = "" if joint else f"of {table.names[0]!r} "
    totals = [part for part in table.left_out if part not in warned]
    account.left_out(totals, f"{owner}is the sum of the others")
    _warn_of_numeric_labels(table.layout)
    for doubt in account.doubts:
        warnings.warn(with_advice(doubt, table).worded(verb), stacklevel=2)
    axes = (None if _is_headed_by_corner(table) else table.axes[0], table.axes[1])
    labels, headings = _labels(table), column_labels(table) if joint else None
    return FrameContents(_weights(table), labels, table.names, headings, axes, table.missing)


def _warn_of_numeric_labels(layout: Layout) -> None:
    if not layout.labels:
        return
    first = layout.labels[0]
    is_tally = [each.heading for each in layout.values] in (["count"], ["proportion"])
    if layout.options.joint and layout.by and (first.is_typed or layout.by.is_typed):
        weights = "one observation in each row"
        if layout.values:
            weights = f"counts in {layout.values[0].title!r}"
        layout.account.warn(
            f"The table was read as pairs of {first.title!r} and {layout.by.title!r}, with "
            f"{weights}. To be sure of that, use read_joint or joint_counts."
        )
    elif first.is_typed and first.heading and not is_tally:
        cause = f"Column {first.title!r} holds numbers, which were read as labels."
        layout.account.warn(
            cause, "x" if layout.options.joint else "labels", {first.title: "keep them as labels"}
        )


def _is_headed_by_corner(table: Table) -> bool:
    """Whether the labels are a text column, whose heading often names both axes or neither."""
    if table.rows is None or not table.layout.labels:
        return False
    column = table.layout.labels[0]
    return not column.is_typed and not library_of(column.original, "Index")


def _weights(table: Table) -> list[np.typing.NDArray[Any]]:
    """The columns, read as strictly as an array is: a gap is not 0, and float32 stays float32."""
    values, layout = table.values, table.layout
    numbers = values.numbers
    if not layout.sums:
        numbers = np.where(values.kinds == Kind.EMPTY, np.nan, numbers)
    if table.columns:
        dtypes = [_float_type(each.source) for each in table.columns]
    else:  # long form, where all come from one column, or are counted
        dtypes = [_float_type(layout.values[0].source if layout.values else ())] * numbers.shape[1]
    return [column.astype(dtype) for column, dtype in zip(numbers.T, dtypes, strict=True)]


def _float_type(source: object) -> np.dtype[Any]:
    is_float = isinstance(source, np.ndarray) and source.dtype.kind == "f"
    return np.asarray(source).dtype if is_float else np.dtype(float)


def _labels(table: Table) -> Sequence[Any] | None:
    """The row labels as the frame has them, which need not be text."""
    columns = table.layout.labels
    if table.rows is None or not columns or columns[0].original is None:
        return row_labels(table)
    original = list(columns[0].original)
    return with_order_of(columns[0].original, [original[row] for row in table.rows.tolist()])
