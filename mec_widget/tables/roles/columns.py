"""Sorts a table's columns by what they hold, before it is known which of them will be read."""

import re
from itertools import permutations

import numpy as np

from ...numerals import is_number, readings
from .. import words
from ..cells import BOUND, Kind
from ..grid import Column, Grid, combinations_in
from .layout import Layout

_RANGE = re.compile(  # 65+, 18-24, 5 or more, under 18
    r"\d+ ?(\+|([-–]|to) ?\d+|(or|and) \w+)|([<>≤≥]=?|under|over) ?\d+", re.IGNORECASE
)
_MOST_COMPARED = 12  # columns, where the work grows with their square
_ROUNDING = 1e-6  # a value that is less far below 0 is not negative on purpose
_CHANGES = "negative values"


def survey(layout: Layout, columns: list[Column]) -> None:
    """Sort those of the grid's columns that the caller has not named."""
    grid = layout.grid
    has_text = any(_is_text(each) and not words.heads_notes(each.heading) for each in grid.columns)
    for column in columns:
        is_first = not layout.maybe_keys and not layout.maybe_values
        has_no_values = column.count(Kind.EMPTY, Kind.DASH, Kind.MISSING) == len(grid)
        must_label = is_first and not (has_text or layout.index or len(grid.columns) == 1)
        if column.is_labels:
            layout.maybe_keys.append(column)
        elif grid.is_lists:
            layout.maybe_values.append(column)
        elif has_no_values and not (is_first and column.filled.any()):
            continue
        elif is_first and _is_index(grid, column):
            layout.index.append(column)
        elif _holds_values(column, layout, is_first, must_label):
            layout.maybe_values.append(column)
        elif is_first or not words.heads_notes(column.heading):
            layout.maybe_keys.append(column)
    if not grid.is_lists:
        _drop_remarks(layout)
        _set_aside(layout)
        _find_numeric_keys(layout)


def _is_text(column: Column) -> bool:
    return not len(column.numbers) and column.count(Kind.WORD) > 0


def _is_index(grid: Grid, column: Column) -> bool:
    after = grid.columns[grid.columns.index(column) + 1 :]
    if not after or not column.is_whole or column.count(Kind.WORD) > 1:  # one may say "Total"
        return False
    if words.heads_row_numbers(column.heading):
        return column.is_unique or _is_text(after[0])  # ranks can tie
    if grid.has_header and not column.heading:
        is_plain = not column.text(0).startswith(tuple("$€£¥"))
        return column.is_unique and is_plain and not column.has_leading_zero
    counts_up = column.is_run and column.numbers[0] <= 1 and not words.heads_weights(column.heading)
    return bool(counts_up) and _is_text(after[0]) and (len(after) > 1 or not after[0].is_unique)


def _holds_values(column: Column, layout: Layout, is_first: bool, must_label: bool) -> bool:
    """Whether it is meant as numbers, so that any cell which is not one is a mistake.

    `must_label` says that no other column could give the labels.
    """
    if column.is_typed or (not is_first and len(column.numbers) == len(column.source)):
        return True
    texts = [text for text in column.categories[0] if text]
    number_count, word_count = len(column.numbers), column.count(Kind.WORD)
    if not number_count:  # it may still hold bounds such as <5, or formulas
        return not is_first and not word_count and any(BOUND.match(x) or x[0] == "=" for x in texts)
    are_shares = number_count > word_count and 0 < column.numbers.max() < 1
    if must_label and not are_shares:  # then "5", "5*" and "-" are labels
        are_plain = (text.isdecimal() or readings(text) for text in texts)
        return number_count == column.filled.sum() and all(are_plain)
    if not word_count and not column.count(Kind.UNKNOWN):
        return True
    heading = column.heading
    if number_count < word_count or words.heads_notes(heading) or words.heads_codes(heading):
        return False
    if are_shares or (not is_first and any(key.is_unique for key in layout.maybe_keys)):
        return True
    # Numbers among ranges, such as 12, 13 and 14+, are labels.
    return not all(is_number(x) or _RANGE.fullmatch(x) or words.names_total(x) for x in texts)


def _drop_remarks(layout: Layout) -> None:
    """Drop from the keys any text that is constant or often missing: it tells no rows apart."""
    grid, keys, numbers = layout.grid, layout.maybe_keys, layout.maybe_values

    def is_remark(key: Column) -> bool:
        follows_values = bool(numbers) and key.number > numbers[0].number
        has_gaps = key.count(Kind.EMPTY) > len(grid) / 4
        is_constant = key.distinct == 1 and len(grid) > 1
        return not key.is_labels and ((follows_values and has_gaps) or is_constant)

    layout.maybe_keys = [key for key in keys if not is_remark(key)]
    # The first stays all the same, unless a column of numbers could give the labels in its place.
    if keys and not layout.maybe_keys and (len(numbers) < 2 or keys[0] is grid.columns[0]):
        layout.maybe_keys = keys[:1]


def _set_aside(layout: Layout) -> None:
    """Set aside the columns of years, codes and changes, which are numbers but not weights."""
    labelled = any(key.is_unique for key in layout.maybe_keys)
    for column in list(layout.maybe_values):
        alone = len(layout.maybe_values) == 1
        if alone and (labelled or not layout.maybe_keys):
            return
        if column.holds_years and words.heads_times(column.heading):
            reason = "years"
        elif column.is_whole and (words.heads_codes(column.heading) or _is_padded(column)):
            reason = "codes"
        elif not alone and _holds_changes(column, layout.maybe_values):
            reason = _CHANGES
        else:
            continue
        layout.maybe_values.remove(column)
        layout.aside[column] = reason
    if not layout.maybe_values and layout.maybe_keys:  # among observations, a code names the row
        layout.index += [each for each, held in layout.aside.items() if held == "codes"]
        layout.aside = {each: held for each, held in layout.aside.items() if held == "years"}


def _is_padded(column: Column) -> bool:
    """Whether zeros fill its numbers up to three digits or more. A bare 0 may stand for all."""
    if not column.has_leading_zero:
        return False
    return all(len(text) > 2 for text in column.categories[0] if text not in ("", "0"))


def _holds_changes(column: Column, numbers: list[Column]) -> bool:
    """Whether its negative values are meant. Just one is likely a mistake, without other signs."""
    negatives = int(np.count_nonzero(column.numbers < -_ROUNDING))
    if not negatives or not any(np.all(each.numbers >= 0) for each in numbers):
        return False
    others = [each.cells.point for each in numbers[:_MOST_COMPARED] if each is not column]
    return (
        negatives > 1
        or words.heads_changes(column.heading)
        or (not column.is_typed and any(text.startswith("+") for text in column.categories[0]))
        or any(np.allclose(a - b, column.cells.point) for a, b in permutations(others, 2))
    )


def _find_numeric_keys(layout: Layout) -> None:
    """Allow columns of numbers, such as years, as keys if the text does not tell the rows apart."""
    if any(key.is_unique for key in layout.maybe_keys):
        return
    for column, reason in list(layout.aside.items()):
        if keys := layout.maybe_keys:
            tells_more = combinations_in(*keys, column) > combinations_in(*keys)
            is_key = tells_more and not column.is_unique
        else:
            is_key = all(column.number < each.number for each in layout.maybe_values)
        if is_key and reason != _CHANGES:
            layout.allow_as_key(column)
    numbers, height = layout.maybe_values, len(layout.grid)
    if not layout.maybe_keys or len(numbers) > _MOST_COMPARED:
        return
    for column in numbers[:-1]:
        combinations = combinations_in(*layout.maybe_keys)
        if combinations == height or words.heads_weights(column.heading):
            return
        # In long form nearly every combination has a row. A third of them may be absent.
        is_crossed = column.distinct > 1 and column.distinct * combinations <= 1.5 * height
        if column.is_whole and is_crossed and not column.is_unique:
            completes = combinations_in(*layout.maybe_keys, column) == height
            if completes or words.heads_weights(numbers[-1].heading) or column.holds_years:
                layout.allow_as_key(column)
