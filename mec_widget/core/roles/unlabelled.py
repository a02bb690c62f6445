"""Finds the labels of a table that has nothing but numbers."""

import numpy as np

from . import words
from .cells import Kind
from .columns import Survey
from .grid import Column, Grid, combinations_in
from .numbers import is_number
from .picks import AmbiguousTableError, Answer, Doubt, Picks

_FEWEST_OBSERVATIONS = 10


def find_labels(grid: Grid, found: Survey, picks: Picks, doubts: list[Doubt]) -> None:
    """Move to the keys whichever columns of numbers are labels."""
    numbers = found.numbers
    weighed = picks.values is not None
    if picks.rows or picks.groups:
        # One side is named. The other is a column only if the rows call for one.
        side = [grid.named(name) for name in (*picks.rows, *picks.groups)]
        if combinations_in(*side) < len(grid):
            for column in numbers if weighed or len(numbers) == 1 else numbers[:-1]:
                if column.is_whole and not (
                    picks.by and len(numbers) == 1 and words.heads_weights(column.heading)
                ):
                    found.make_key(column)
    elif keys := _long_keys(grid, numbers, picks):
        for column in keys:
            found.make_key(column)
    elif len(numbers) > (not weighed) and _leads_with_labels(grid, found, picks, doubts):
        found.make_key(numbers[0])
    elif found.index:
        found.keys = found.index[-1:]


def _long_keys(grid: Grid, numbers: list[Column], picks: Picks) -> list[Column]:
    """The columns of outcomes, if each row is a pair with its count, or an observation."""
    if grid.across or not numbers or (grid.is_frame and not picks.joint):
        return []
    if picks.values is not None:
        keys = numbers
    elif len(numbers) == 2 or not words.heads_weights(numbers[-1].heading):
        keys = numbers[:2] if picks.joint and len(numbers) <= 3 else []
    else:
        keys = numbers[:-1]
    if picks.values == () and len(keys) == 1 + picks.joint:
        return keys
    if len(keys) < 2 or not all(key.is_whole and not key.is_unique for key in keys):
        return []
    pairs = combinations_in(*keys)
    if picks.values is not None or words.heads_weights(numbers[-1].heading):
        return keys
    if len(numbers) == 3:  # with no telling heading, each pair must come exactly once
        return keys if pairs == len(grid) == keys[0].distinct * keys[1].distinct > 3 else []
    return keys if are_observations(pairs, len(grid)) else []


def are_observations(different: int, rows: int) -> bool:
    """Whether rows of two whole numbers repeat too much to be those of a table of counts."""
    return rows >= _FEWEST_OBSERVATIONS and different <= rows / 2


def _leads_with_labels(grid: Grid, found: Survey, picks: Picks, doubts: list[Doubt]) -> bool:
    first, *rest = found.numbers
    if picks.values is not None:
        rest = [grid.named(name) for name in picks.values]
        return (first.is_unique and _says_labels(grid, first, rest, True)) or first.ascends
    indexed = bool(found.index)
    if _says_labels(grid, first, rest, indexed):
        return True
    if indexed or grid.is_frame:
        if _may_be_labels(first, rest, indexed, picks.joint) and not grid.across:
            cause = f"Column {first.title!r} holds numbers, and was read as weights."
            argument = "x" if picks.joint else "labels"
            doubts.append(Doubt(cause, argument, {first.title: "they are labels"}))
        return False
    if len(grid) == 1 or (picks.transpose and not first.is_whole) or _are_shares(found.numbers):
        return False
    if picks.joint and not grid.has_header:
        return False
    sample = ", ".join(first.text(row) for row in range(min(3, len(grid))))
    cause = f"The first column ({sample}, …) holds numbers, which could be labels or counts."
    if picks.joint:
        everything = tuple(each.title for each in found.numbers)
        readings: dict[Answer, str] = {
            everything[1:]: "they are labels",
            everything: "they are counts",
        }
        raise AmbiguousTableError(cause, "values", readings)
    raise AmbiguousTableError(
        cause, "labels", {True: "they are labels", False: "they are a marginal"}
    )


def _says_labels(grid: Grid, first: Column, rest: list[Column], indexed: bool) -> bool:
    """Whether the headings, or the way in which its numbers are written, settle it."""
    if words.heads_weights(first.heading) and not words.heads_labels(first.heading):
        return False
    if len(rest) == 1 and rest[0].heading in ("count", "proportion") and first.is_unique:
        return True  # as value_counts() gives it
    if grid.is_frame or indexed:
        if not (first.is_whole and first.is_unique):
            return False
    elif first.has_leading_zero or (grid.has_header and not first.heading):
        return True
    if (
        words.heads_labels(first.heading)
        and (len(rest) > 1 or not grid.is_frame)
        and (first.ascends or len(rest) == 1 or not indexed)
    ):
        return True
    named = first.heading and not is_number(first.heading) and first.is_unique
    if named and len(rest) > 1 and all(is_number(each.heading) for each in rest):
        return True
    if not first.ascends or len(grid) < 2 or not rest:
        return False
    if all(words.heads_counts(each.heading) for each in rest):
        return True
    weights = all(words.heads_weights(each.heading) for each in rest)
    return weights and (indexed or (first.is_run and not grid.is_frame))


def _may_be_labels(first: Column, rest: list[Column], indexed: bool, joint: bool) -> bool:
    if not first.is_whole or not first.heading or is_number(first.heading):
        return False
    if joint and not indexed:
        return len(rest) > 1 and first.is_unique
    counts_up = (
        len(first.numbers) > 2
        and len(first.heading) > 1
        and first.ascends
        and (indexed or first.is_run)
    )
    return (counts_up or first.holds_years) and (indexed or len(rest) > 1)


def _are_shares(columns: list[Column]) -> bool:
    """Whether the first column, or every row, or the whole table is a distribution."""
    first = columns[0]
    small = first.numbers.max() < 1 or first.count(Kind.PERCENT) == len(first.numbers)
    if small and abs(first.numbers.sum() - 1) < 0.02:
        return True
    rows = np.nansum([np.fmin(each.cells.point, each.cells.comma) for each in columns], axis=0)
    return not first.is_whole and bool(np.all(abs(rows - 1) < 0.02) or abs(rows.sum() - 1) < 0.02)
