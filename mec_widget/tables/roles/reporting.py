"""Writes in the account which columns were read, and what became of all the others.

It starts from the grid and not from the guesses, so that no guess can lose a column unseen.
"""

from ...numerals import is_number
from .. import words
from ..account import Part, listed
from ..grid import Column, combinations_in
from .layout import Layout
from .table import Table
from .weights import are_measures


def describe(table: Table, transposed: bool) -> str:
    """The reading in words, such as: Labels: column 'drink'. Values: columns 'Ann' and 'Bo'."""
    layout, grid, joint = table.layout, table.layout.grid, table.layout.options.joint
    if grid.is_lists and not layout.keys:
        is_marginal = not (joint or transposed)
        return f"Each list of numbers is {'a marginal' if is_marginal else 'a row of the table'}."
    labels = "Names" if transposed else "Labels"
    roles = {
        "X" if joint else labels: layout.labels,
        "Y" if joint else "Groups": [layout.by] if layout.by else [],
        "Values": table.value_columns,
    }
    sentences = [f"{role}: {listed(_parts(roles[role]))}." for role in roles if roles[role]]
    if layout.row_names:
        sentences.insert(0, f"{'X' if joint else labels}: the index.")
    if not layout.values:
        sentences.append("Each row counts as one observation.")
    elif layout.sums and layout.keys and combinations_in(*layout.keys) < len(grid):
        sentences.append("Rows with the same labels were added up.")
    if transposed:
        sentences.append("The table was transposed, so its headings are the labels.")
    return " ".join(sentences)


def report_columns(layout: Layout) -> None:
    used = {*layout.keys, *layout.values}
    unused: dict[tuple[str, bool], list[Part]] = {}
    for column in layout.grid.columns:
        if column not in used:
            reason, warn = _why_unused(column, layout)
            if warn and layout.options.values is not None:
                reason, warn = "was not chosen", False
            unused.setdefault((reason, warn), []).append(column.part)
    for (reason, warn), parts in unused.items():
        layout.account.left_out(parts, reason, warn)
    if layout.options.values is None:
        _warn_of_values(layout)


def _parts(columns: list[Column]) -> list[Part]:
    return [column.part for column in columns]


def _why_unused(column: Column, layout: Layout) -> tuple[str, bool]:
    """The reason, and whether it needs a warning."""
    if column in layout.index:
        if _only_numbers_rows(column):
            return "numbers the rows", False
        return "looks like row numbers or ranks", True
    if column in layout.aside:
        return f"holds {layout.aside[column]}", True
    if not len(column.numbers):
        if column.has_text:
            return "holds other labels" if layout.sums else "holds text", False
        return "is empty", bool(column.heading) and not words.heads_notes(column.heading)
    if column.is_labels:
        return "holds other labels", False
    return "has text among its numbers" if column.has_text else "was not taken for weights", True


def _only_numbers_rows(column: Column) -> bool:
    """Whether it holds row numbers: none above the row count, or a filtered or sorted index."""
    numbers = column.numbers
    if column.is_run or (numbers.min() >= 0 and numbers.max() <= len(numbers)):
        return True
    return words.heads_saved_index(column.heading) if column.heading else column.ascends


def _warn_of_values(layout: Layout) -> None:
    """Columns that were read as weights, although they may be something else."""
    values = layout.values
    is_table = layout.options.joint and len(values) > 1
    if values and not (layout.keys or is_table) and all(map(_may_be_observations, values)):
        cause = f"Column {values[0].title!r} was read as weights, but looks like observations."
        layout.account.warn(cause, "labels", {values[0].title: "count its values"})
    elif not layout.keys and len(layout.grid) >= 20 and are_measures(values):
        layout.account.warn("Columns that look like measurements were read as weights. Bin them.")
    if layout.labels:
        all_years = all(column.holds_years for column in values)
        suspects = [each for each in values if _may_be_codes(each, layout, all_years)]
        layout.account.kept(_parts(suspects), "looks like years or codes")


def _may_be_observations(column: Column) -> bool:
    """Whether it is long and has few different values, as the rolls of a die have."""
    fewest = 20 if len(column.heading) > 1 else 100  # one letter, such as p, may name a marginal
    is_long = bool(column.heading) and len(column.numbers) >= fewest and column.is_whole
    return is_long and 1 < column.distinct <= 10 and not words.heads_weights(column.heading)


def _may_be_codes(column: Column, layout: Layout, all_years: bool) -> bool:
    if not column.is_whole or len(column.source) == 1 or is_number(column.heading):
        return False
    heading = column.heading.casefold()
    if words.heads_codes(column.heading) or column.has_leading_zero:
        return True
    if len(layout.values) == 1 or len(heading) < 2:
        return column.holds_years and not all_years
    # "district_number" beside "district" is likely its code, whatever the language.
    label = layout.labels[0].heading.casefold()
    extends_label = len(label) > 2 and label in heading and column.ascends
    counts_up = len(column.numbers) > 3 and column.is_run
    # So is a first column that uses most numbers from 1 up, beside far larger counts.
    numbers, is_first = column.numbers, column is layout.values[0] and len(column.numbers) > 2
    is_tiny = is_first and any(10 * numbers.sum() < each.numbers.sum() for each in layout.values)
    is_dense = numbers.min() >= 1 and numbers.max() <= 2 * column.distinct
    if is_tiny and (is_dense or heading.startswith(("nr.", "nr ", "no."))):
        return True
    return extends_label or counts_up or (column.holds_years and not all_years)
