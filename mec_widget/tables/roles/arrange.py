"""`arrange`: the one step from a grid to the table that it means.

It gives each column a role, reads the values, transposes them if the rows are the marginals, and
leaves out the totals. Each step writes what it did in the account.
"""

import numpy as np

from ...errors import InputError
from .. import words
from ..cells import Kind, is_near, likely_whole
from ..grid import Grid
from ..options import AmbiguousTableError, Options
from .columns import survey
from .keys import choose_keys
from .layout import Layout
from .reporting import describe, report_columns
from .table import COLUMNS, Table
from .tabulate import tabulate
from .totals import without_totals
from .unlabelled import find_labels, warn_of_labels
from .weights import check_observations, choose_values


def arrange(grid: Grid, options: Options, may_transpose: bool = True) -> Table:
    """The table that a grid means.

    Unless `may_transpose` is true, rows that look like the marginals only get a warning.
    """
    layout = _find_layout(grid, options)
    report_columns(layout)
    table = tabulate(layout)
    with np.errstate(all="ignore"):  # infinite and negative values are refused where they are used
        transpose = options.transpose
        if options.joint:
            transpose = grid.is_lists != bool(transpose)
        elif transpose is None:
            transpose = _rows_are_marginals(table, may_transpose)
        table = without_totals(table.transposed() if transpose else table)
        if may_transpose and options.transpose is None and not options.joint:
            _warn_if_no_column_is_whole(table)
    _check_percent(table)
    layout.account.facts.insert(0, describe(table, transpose))
    return table


def _find_layout(grid: Grid, options: Options) -> Layout:
    """Give every column its role: as the caller says, and otherwise by what it holds."""
    labels = [grid.named(name) for name in options.rows]
    groups = [grid.named(name) for name in options.groups]
    values = [grid.named(name) for name in options.values or ()]
    named = {*labels, *groups, *values}
    if len(named) < len(options.named):
        raise InputError(f"A column can have only one role, but these were named: {options.named}.")
    by = groups[0] if groups else None
    layout = Layout(grid, options, grid.account.copy(), labels, by, values, bool(labels or by))
    unnamed = [each for each in grid.columns if each not in named]
    survey(layout, unnamed)
    is_numbered = grid.columns[0] in layout.index or (grid.row_names and _starts_with_weights(grid))
    if options.labels is True and not grid.is_lists and not is_numbered:
        layout.labels = unnamed[:1]
        layout.maybe_values = [each for each in layout.maybe_values if each not in layout.labels]
    elif options.labels is False:
        layout.maybe_values += [key for key in layout.maybe_keys if len(key.numbers) == len(grid)]
        layout.maybe_values.sort(key=lambda each: each.number)
    elif not (labels and by):
        keys = layout.maybe_keys
        if not keys and not grid.is_lists:
            find_labels(layout)
        elif not named and len(keys) == 1 and keys[0].is_run and keys[0].has_text:
            warn_of_labels(layout, indexed=True)  # the only text is a Total under 1, 2, 3, ...
        if not labels or options.joint:
            choose_keys(layout)
    if options.values is None:
        layout.values = choose_values(layout)
    if not layout.values:
        check_observations(layout)
        layout.sums = True
    return layout


def _starts_with_weights(grid: Grid) -> bool:
    first = grid.columns[0]
    return first.is_typed and (len(grid.columns) == 1 or is_near(first.numbers.sum()))


def _rows_are_marginals(table: Table, may_transpose: bool) -> bool:
    """Whether each row sums to 1 or 100% and the columns do not. Counts only get a warning."""
    grid, account, values = table.layout.grid, table.layout.account, table.values
    height, width = values.numbers.shape
    if width < 2 or table.rows is None or (grid.is_lists and grid.has_header):
        return False
    if height == 1:
        return may_transpose and not grid.is_lists
    summaries = [
        j for j, x in enumerate(table.names) if words.names_total(x) or words.names_statistic(x)
    ]
    if width - len(summaries) > 1:
        values = table.without(COLUMNS, summaries).values
    row_sums = values.numbers.sum(axis=1)
    whole = likely_whole(float(np.median(row_sums)))
    complete, are_counts = is_near(row_sums, whole), values.whole.all()
    # A few rows may fall short, as when rare outcomes were not listed, but none by a quarter.
    mostly = complete.mean() > 0.5 and np.all(abs(row_sums / whole - 1) < 0.25)
    if not mostly or is_near(values.numbers.sum(axis=0), whole).all():
        return False
    amount = "100%" if (values.kinds == Kind.PERCENT).any() else whole
    cause = f"{'Each row sums' if complete.all() else 'Most rows sum'} to {amount}"
    if complete.all() and may_transpose and not are_counts:
        cause += ", so the rows were read as the marginals."
        account.warn(cause, "transpose", {False: "read each column as a marginal"})
        return True
    if whole == 100 or not are_counts:  # counts that sum to 1 say nothing
        cause += ", but the columns were read."
        account.warn(cause, "transpose", {True: "read each row as a marginal"})
    return False


def _warn_if_no_column_is_whole(table: Table) -> None:
    """Warn that the rows may be the marginals. They sum to less if some outcomes are not listed."""
    values, account = table.values, table.layout.account
    is_asked = any("transpose" in each for doubt in account.doubts for each, _ in doubt.advice)
    if is_asked or table.rows is None or not table.labels or min(values.numbers.shape) < 2:
        return
    sums = np.append(values.numbers.sum(axis=0), values.numbers.sum())
    if values.whole.all(axis=0).mean() < 0.5 and not (is_near(sums) | is_near(sums, 100)).any():
        cause = "No column sums to 1 or 100%, but the columns were read as the marginals."
        account.warn(cause, "transpose", {True: "read each row as a marginal"})


def _check_percent(table: Table) -> None:
    """Refuse a bare number among percentages, since 50 could be 50% or a count."""
    numbers, percent = table.values.numbers, table.values.kinds == Kind.PERCENT
    if not (bare := percent.any(axis=0) & ~percent & (numbers > 1)).any():
        return
    j, i = np.argwhere(bare.T)[0]
    where = f"{numbers[i, j]:g} in {table.names[j]!r}"
    if table.columns and table.rows is not None:
        where = table.layout.grid.where(table.columns[j], int(table.rows[i]))
    message = f"{where} has no % sign, unlike others beside it."
    if table.labels and table.labels.count(table.labels[i]) == 1:
        drop = (*dict.fromkeys(part.name for part in table.left_out), table.labels[i])
        raise AmbiguousTableError(message, "drop", {drop: "leave it out"})
    raise InputError(message)
