"""Finds the labels of a table that has nothing but numbers."""

import numpy as np

from ...applications.lookalikes import are_observations
from ...numerals import is_number
from .. import words
from ..account import Readings
from ..cells import Kind, is_near
from ..grid import Column, Grid, combinations_in
from ..options import AmbiguousTableError
from .layout import Layout


def find_labels(layout: Layout) -> None:
    """Allow as keys whichever columns of numbers are labels."""
    options, numbers = layout.options, layout.maybe_values
    fewest = 2 if options.values is None else 1  # one column must be left for the values
    if options.rows or options.groups:
        keys = _second_keys(layout)
    else:
        keys = _long_form_keys(layout)
        if not keys and len(numbers) >= fewest and _first_is_labels(layout):
            keys = numbers[:1]
        if not keys:
            layout.maybe_keys = layout.index[-1:]
    for column in keys:
        layout.allow_as_key(column)


def _second_keys(layout: Layout) -> list[Column]:
    """The columns that could be a second key, if one column is named and its values repeat."""
    grid, options, numbers = layout.grid, layout.options, layout.maybe_values
    if not numbers or combinations_in(*layout.keys) == len(grid):
        return []
    whole = [x for x in numbers if x.is_whole and not words.heads_weights(x.heading)]
    if options.values is not None or words.heads_weights(numbers[-1].heading):
        return [column for column in whole if not column.is_unique]
    if len(numbers) > 1:
        return [column for column in whole if options.joint and column is not numbers[-1]]
    observed = options.groups and combinations_in(*layout.keys, *numbers) < len(grid)
    return whole if options.joint or observed else []


def _long_form_keys(layout: Layout) -> list[Column]:
    """The columns of outcomes, if each row is a pair with its count, or an observation."""
    grid, options, numbers = layout.grid, layout.options, layout.maybe_values
    if grid.across or not numbers:
        return []
    if options.values == () and len(numbers) == (2 if options.joint else 1):
        return list(numbers)
    last = numbers[-1]
    is_joint_shares = options.joint and not last.is_whole and is_near(last.numbers.sum())
    last_is_weights = len(numbers) > 2 and (words.heads_weights(last.heading) or is_joint_shares)
    if options.values is not None:
        keys = list(numbers)
    elif last_is_weights:
        has_two = len(numbers) > 3 and words.heads_weights(numbers[-2].heading)  # count and share
        keys = numbers[: -2 if has_two else -1]
    elif options.joint and len(numbers) <= 3:
        keys = numbers[:2]
    else:
        return []
    if len(keys) < 2 or not all(key.is_whole for key in keys):
        return []
    if any(key.is_unique for key in keys):
        lists_cells = options.joint and len(numbers) == 3 and words.heads_tallies(last.heading)
        return keys if lists_cells else []
    pairs = combinations_in(*keys)
    if last_is_weights or options.values is not None:
        sure = options.joint or options.values is not None or not grid.is_frame
    elif len(numbers) == 3:  # with no heading to go by, each pair must come exactly once
        sure = pairs == len(grid) == keys[0].distinct * keys[1].distinct > 3
    else:
        sure = are_observations(pairs, len(grid)) or (grid.has_header and not grid.is_frame)
    if not sure and grid.has_header and (len(numbers) == 2 or pairs == len(grid)):
        cause = f"Columns {keys[0].title!r} and {keys[1].title!r} were read as weights, but may"
        in_python = ", as joint_counts takes them" if keys[0].is_typed else ""  # a frame's column
        cause += f" list pairs of outcomes{in_python}."
        argument = "x" if options.joint else "by"
        layout.account.warn(cause, argument, {keys[0].title: "read them as outcomes"})
    return keys if sure else []


def _first_is_labels(layout: Layout) -> bool:
    """Whether the first column of numbers holds labels. Raises if nothing suggests an answer."""
    grid, options, numbers = layout.grid, layout.options, layout.maybe_values
    first, *rest = numbers
    if options.values is not None:
        rest = layout.values
        return (first.is_unique and _is_surely_labels(grid, first, rest, True)) or first.ascends
    indexed = bool(layout.index)
    if _is_surely_labels(grid, first, rest, indexed):
        return True
    if options.joint and not indexed and _labels_cross_table(first, rest):
        return True
    if indexed or grid.is_frame:
        warn_of_labels(layout, indexed or bool(grid.row_names))
        return False
    if (
        len(grid) == 1
        or first.has_text
        or (options.transpose and not first.is_whole)
        or (options.joint and not grid.has_header)
        or _are_shares(numbers)
    ):
        return False
    sample = ", ".join(first.text(row) for row in range(min(3, len(grid))))
    cause = f"The first column ({sample}, …) holds numbers, which could be labels or counts."
    if options.joint:
        titles = tuple(each.title for each in numbers)
        readings: Readings = {titles[1:]: "read them as labels", titles: "read them as counts"}
        raise AmbiguousTableError(cause, "values", readings)
    readings = {False: "read them as a marginal"}
    if grid.has_footer:  # the footer stands in that column, which suggests that it is text
        layout.account.warn(f"{cause} They were read as labels.", "labels", readings)
        return True
    raise AmbiguousTableError(cause, "labels", {True: "read them as labels", **readings})


def _is_surely_labels(grid: Grid, first: Column, rest: list[Column], indexed: bool) -> bool:
    """Whether the headings, or the way in which its numbers are written, settle it."""
    is_called_labels = words.heads_labels(first.heading)
    if words.heads_weights(first.heading) and not is_called_labels:
        return False
    if len(rest) == 1 and rest[0].heading in ("count", "proportion") and first.is_unique:
        return True  # as value_counts() gives it
    if grid.is_frame or indexed:
        if not (first.is_whole and first.is_unique):
            return False
    elif first.has_leading_zero or (grid.has_header and not first.heading):
        return True
    rest_are_weights = all(words.heads_weights(each.heading) for each in rest)
    index_is_labels = indexed and not first.ascends and not (len(rest) == 1 and rest_are_weights)
    if is_called_labels and not index_is_labels and (len(rest) > 1 or not grid.is_frame):
        return True
    is_headed_by_word = first.heading and not is_number(first.heading) and first.is_unique
    if is_headed_by_word and len(rest) > 1 and all(is_number(each.heading) for each in rest):
        return True
    if not first.ascends or len(grid) < 2 or not rest:
        return False
    if all(words.heads_counts(each.heading) for each in rest):
        return True
    return rest_are_weights and (indexed or (first.is_run and not grid.is_frame))


def _labels_cross_table(first: Column, rest: list[Column]) -> bool:
    """Whether it is too unlike the counts beside it to be one of them."""
    if len(rest) < 2 or not first.heading or not first.is_unique:
        return False
    if not first.is_whole:
        return all(each.is_whole for each in rest)
    counts_up = first.is_run and (len(first.source) > 2 or first.numbers[0] == 0)
    return bool(counts_up) and not _is_from_pandas(first) and not any(x.is_run for x in rest)


def _is_from_pandas(column: Column) -> bool:
    """Whether the column is from pandas, where the labels would be in the index."""
    return hasattr(column.original, "iloc")


def warn_of_labels(layout: Layout, indexed: bool) -> None:
    """Warn that the first column of numbers, which is read as weights, may hold labels.

    `indexed` says that the rows are numbered.
    """
    numbers, joint = layout.maybe_values, layout.options.joint
    if numbers[1:] and _may_be_labels(numbers, indexed, joint) and not layout.grid.across:
        title = numbers[0].title
        cause = f"Column {title!r} holds numbers, and was read as weights."
        layout.account.warn(cause, "x" if joint else "labels", {title: "read them as labels"})


def _may_be_labels(numbers: list[Column], indexed: bool, joint: bool) -> bool:
    first, *rest = numbers
    if not first.is_whole or not first.heading or is_number(first.heading):
        return False
    are_weights = ((indexed and words.heads_weights(x.heading)) or not x.is_whole for x in rest)
    if first.ascends and len(first.numbers) > 2 and all(are_weights):
        return not words.heads_weights(first.heading)
    if not indexed and len(rest) < 2:
        return False
    if joint and not indexed:
        return first.ascends if _is_from_pandas(first) else first.is_unique
    counts_up = first.ascends if indexed else first.is_run
    # A heading of one letter, such as p, names a marginal.
    return first.holds_years or (counts_up and len(first.numbers) > 2 and len(first.heading) > 1)


def _are_shares(columns: list[Column]) -> bool:
    """Whether the first column, or every row, or the whole table is a distribution."""
    first = columns[0]
    small = first.numbers.max() < 1 or first.count(Kind.PERCENT) == len(first.numbers)
    if small and is_near(first.numbers.sum()):
        return True
    rows = np.nansum([np.fmin(each.cells.point, each.cells.comma) for each in columns], axis=0)
    return not first.is_whole and bool(is_near(rows).all() or is_near(rows.sum()))
