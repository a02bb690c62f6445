"""Chooses the columns that give the values, or none if the rows are to be counted."""

import numpy as np

from ...errors import InputError
from .. import words
from ..account import Answer
from ..cells import Kind
from ..grid import Column, combinations_in
from ..options import AmbiguousTableError, HintedError
from .layout import MOST_OFFERED, Layout
from .values import refuse

_MOST_CATEGORIES = 20  # of decimals. More of them are measurements
_MOST_SEARCHED = 50  # words in each column, for one that was meant as a number


def are_measures(numbers: list[Column]) -> bool:
    """Whether they describe one observation each, as ages and lengths do."""
    headings = [each.heading for each in numbers]
    return any(map(words.heads_measures, headings)) and not any(map(words.heads_tallies, headings))


def choose_values(layout: Layout) -> list[Column]:
    """The value columns: all numbers if wide, the counts if long form, none for observations."""
    grid, account, numbers = layout.grid, layout.account, layout.maybe_values
    repeats = layout.sums and combinations_in(*layout.keys) < len(grid)
    if not numbers or not (repeats or (layout.by and layout.labels)):
        return numbers
    usable = [x for x in numbers[:MOST_OFFERED] if not x.has_text and np.all(x.numbers >= 0)]
    each_alone: dict[Answer, str] = {each.title: f"add up {each.title}" for each in usable}
    measured = repeats and are_measures(numbers)
    counts = [each for each in numbers if words.heads_weights(each.heading) and not measured]
    counts.sort(key=lambda each: not words.heads_tallies(each.heading))
    if len(numbers) == 1 and (counts or not repeats):
        return numbers
    if counts and layout.by:
        each_alone.pop(counts[0].title, None)
        account.warn(f"The values were taken from {counts[0].title!r}.", "values", each_alone)
        return counts[:1]
    if not repeats:
        raise AmbiguousTableError("Several columns could hold the values.", "values", each_alone)
    if measured or (layout.by and len(numbers) > 1):
        readings = {(): "count the rows", **each_alone}
        account.warn("Each row was counted as one observation.", "values", readings)
        return []
    mixed = [each for each in numbers if each.count(Kind.WORD)]
    if mixed and not counts and not layout.options.drop:  # as likely tickets as mistyped counts
        where = grid.where(mixed[0], int(np.argmax(mixed[0].cells.kinds == Kind.WORD)))
        keys = "x and y" if layout.options.joint else "labels and by"
        cause = f"{where} is not a number."
        hint = f"If each row is an observation, {keys} name what to count."
        if layout.options.joint and not layout.by:  # so `values` alone would not be enough
            raise HintedError(cause, f"{hint} Pass values=[] with them, to count the rows.")
        raise AmbiguousTableError(cause, "values", {(): "count the rows"}, hint)
    if not counts and (layout.by or layout.options.rows):
        cause = f"Column {numbers[0].title!r} was added up over rows that have the same labels."
        account.warn(cause, "values", {(): "count the rows instead"})
    return numbers


def check_observations(layout: Layout) -> None:
    """Rows are counted only if something repeats. Otherwise the numbers could not be read."""
    grid, options, account = layout.grid, layout.options, layout.account
    for key in layout.keys:
        holds_decimals = len(key.numbers) and not key.is_whole and not key.count(Kind.WORD)
        if holds_decimals and key.distinct > _MOST_CATEGORIES:
            account.warn(f"Column {key.title!r} looks continuous. Bin it first.")
    if layout.keys and (options.named or options.values == ()):
        return
    repeats = any(not key.is_unique for key in layout.keys)
    if not repeats or grid.columns[0].is_unique:
        for column in reversed(grid.columns[1:]):
            for row in np.flatnonzero(column.cells.kinds == Kind.WORD)[:_MOST_SEARCHED].tolist():
                if any(map(str.isnumeric, column.text(row))) or len(column.numbers):
                    refuse(grid, column, row)
    if repeats:
        return
    if any(character.isnumeric() for each in grid.columns for character in each.text(0)):
        raise InputError("The table has labels but no column of numbers.")
    raise InputError(
        "The table has no numbers to read, and no repeated values to count. "
        "Give labels, then a column for each marginal."
    )
