"""Turns a grid of any shape into its table, adding up the rows of long form and observations."""

import re
import unicodedata
from dataclasses import replace

import numpy as np

from ...applications.joint import check_size
from ...errors import InputError
from .. import words
from ..account import Account, Part, listed
from ..cells import NEAR, Flags, Kind
from ..grid import Codes, Column, combined, renumbered
from .layout import Layout
from .long_totals import total_rows
from .table import Table
from .values import Values, read_values

_CORNER = re.compile(r"(.+?) ?\\ ?(.+)")  # sky \ trip
_FOOTNOTE = re.compile(r"(?<=\w\w[\w).%])\s?(\[(\d{1,3}|[a-z]{1,2}|(note|nb|n) ?\d+)\]|[*†‡])+$")
_LONGEST_WITH_FOOTNOTE = 200  # characters, so that the pattern stays quick
_MOST_COMPARED = 10_000  # labels


def tabulate(layout: Layout) -> Table:
    """Read the columns that the layout names. Totals are still in the result."""
    grid = layout.grid
    if layout.values:
        values = read_values(grid, _without_dropped(layout), layout.options.decimal, layout.account)
        _warn_of_headings(layout, values)
    else:
        ones = np.ones((len(grid), 1))
        values = Values(ones, np.full(ones.shape, Kind.NUMBER, np.int8), np.zeros_like(ones))
    down = ", ".join(each.heading for each in layout.labels if each.heading) or None
    tidy = list if grid.is_frame else _without_footnotes
    names = tidy([each.heading for each in layout.values]) or [down or ""]
    if grid.is_frame and names in (["count"], ["proportion"]):  # as value_counts() gives it
        names = [down or ""]
    if layout.sums:
        return _summed(Table(layout, values, None, names, (down, None), ("outcome", "column")))
    labels = None
    if column := (layout.labels[0] if layout.labels else layout.row_names):
        texts, codes = column.categories
        labels = list(map(tidy(texts).__getitem__, codes.tolist()))
    both = _CORNER.fullmatch(down or "")
    axes = (both[1], both[2]) if both else (down, grid.across)
    rows = np.arange(len(grid))
    return Table(layout, values, labels, names, axes, ("row", "column"), rows, layout.values)


def _warn_of_headings(layout: Layout, values: Values) -> None:
    """Warn that rows without numbers may head variables, if one comes first or the sums agree."""
    is_blank = values.kinds.max(axis=1) == Kind.EMPTY
    if len(layout.keys) != 1 or layout.options.drop or not is_blank.any() or is_blank[-1]:
        return
    blocks = np.cumsum(is_blank)[~is_blank]
    sizes, sums = np.bincount(blocks), np.bincount(blocks, values.numbers[~is_blank, 0])
    sizes, sums = sizes[sizes > 0], sums[sizes > 0]
    if len(sizes) > 1 and sizes.min() > 1 and (is_blank[0] or np.allclose(sums, sums[0], NEAR)):
        rows = [Part("row", layout.keys[0].text(int(i))) for i in np.flatnonzero(is_blank)]
        cause = f"Rows without a number look like the headings of variables: {listed(rows)}."
        layout.account.warn(f"{cause} All were read as one. Give each variable a table of its own.")


def _without_footnotes(texts: list[str]) -> list[str]:
    """The labels without their footnote marks.

    Marks stay where they tell labels apart, as in row[1] and row[2], and in **bold** text.
    """
    bare = [
        _FOOTNOTE.sub("", x)
        if x.endswith(("]", "*", "†", "‡")) and x[0] != "*" and len(x) < _LONGEST_WITH_FOOTNOTE
        else x
        for x in texts
    ]
    return bare if bare == texts or len(set(bare)) == len(set(texts)) else texts


def _without_dropped(layout: Layout) -> list[Column]:
    """The values, emptied in the rows that are to be dropped, which need not hold numbers."""
    drop = layout.options.drop
    if not drop or len(layout.labels) != 1:
        return layout.values
    texts, codes = layout.labels[0].categories
    gone = np.array([text in drop for text in _without_footnotes(texts)])[codes].tolist()
    columns = []
    for column in layout.values:
        is_negative = not column.is_typed and np.any(column.numbers < 0)
        if is_negative or column.has_text:
            cells = zip(column.source, gone, strict=True)
            column = replace(column, source=["" if is_gone else x for x, is_gone in cells])
        columns.append(column)
    return columns


def _summed(table: Table) -> Table:
    """Add up the rows of `table`, which are the grid's, by their labels and groups."""
    layout, grid, account = table.layout, table.layout.grid, table.layout.account
    totals = total_rows(layout, table.values) if layout.values else np.zeros(len(grid), bool)
    unlabelled = _unlabelled_rows(layout) & ~totals
    kept, missing = ~(totals | unlabelled), int(unlabelled.sum())
    if not kept.any():
        titles = " and ".join(repr(key.title) for key in layout.keys)
        raise InputError(f"No row has a value for {titles}.")
    if missing:
        cause = f"Left out for a missing label: {missing:,} of {len(grid):,} rows"
        account.warn(f"{cause}, from row {grid.row_numbers[int(unlabelled.argmax())]}.")
    values, names = table.values[kept], table.names
    if (values.numbers < 0).any():  # which a sum could hide
        row, column = np.argwhere(values.numbers < 0)[0]
        where = grid.where(layout.values[column], np.flatnonzero(kept)[row])
        raise InputError(f"{where} is negative.")
    labels, rows = _categories(layout.labels, kept, sort=not layout.values)
    groups, columns = _categories([layout.by] if layout.by else [], kept, sort=not layout.values)
    for texts in (labels, groups):
        _warn_of_spellings(texts, account)
    if not layout.labels and len(names) == 1:  # each group's rows are its outcomes
        rows = _positions_in_groups(columns)
    summed = _added(values, rows, columns)
    table = replace(table, values=summed, labels=labels or None, missing=missing)
    if not layout.by:
        return table
    axes = (table.axes[0], layout.by.heading or None)
    if not layout.labels and len(names) > 1:  # the headings are the outcomes
        by_group = summed[0, np.arange(summed.numbers.size).reshape(-1, len(names)).T]
        return Table(layout, by_group, names, groups, axes, ("column", "group"), missing=missing)
    if len(names) > 1:
        groups = [f"{group}, {name}" for group in groups for name in names]
    return replace(table, names=groups, axes=axes, kinds=("outcome", "group"))


def _added(values: Values, rows: Codes, groups: Codes) -> Values:
    """The sums of the values. A row goes to one row of the result, in its group's columns."""
    block = values.numbers.shape[1]
    shape = height, width = int(rows.max()) + 1, (int(groups.max()) + 1) * block
    check_size(height, width)
    cells = ((rows * width + groups * block)[:, None] + np.arange(block)).ravel()
    numbers, rounding = (
        np.bincount(cells, each.ravel(), height * width).astype(np.float64).reshape(shape)
        for each in (values.numbers, values.rounding)
    )
    kinds = np.zeros(shape, np.int8)
    np.maximum.at(kinds.ravel(), cells, values.kinds.ravel())
    return Values(numbers, kinds, rounding)


def _unlabelled_rows(layout: Layout) -> Flags:
    """Whether each row lacks a label.

    Among observations NA is a missing label. Beside a count it may be Namibia.
    """
    found = np.zeros(len(layout.grid), bool)
    if len(layout.labels) > 1:  # a label that is joined from several columns may lack a part
        return found
    for key in layout.keys:
        found |= ~key.filled
        if not layout.values:
            found |= key.rows_where(lambda text: text != "None" and words.names_missing(text))
    return found


def _categories(keys: list[Column], kept: Flags, sort: bool) -> tuple[list[str], Codes]:
    """The labels that occur, and each row's. Numbers ascend. So does text, with `sort`."""
    if not keys:
        return [], np.zeros(int(kept.sum()), np.intp)
    _, codes = renumbered(combined(keys)[kept])
    first_rows = np.flatnonzero(kept)[np.unique(codes, return_index=True)[1]]
    parts = []
    for key in keys:
        texts, key_codes = key.categories
        parts.append([texts[code] for code in key_codes[first_rows].tolist()])
    labels = _without_footnotes([", ".join(filter(None, x)) for x in zip(*parts, strict=True)])
    order = np.arange(len(labels))
    if len(keys) == 1 and keys[0].order:
        place = {text: i for i, text in enumerate(keys[0].order)}
        order = np.argsort([place.get(text, len(place)) for text in parts[0]], kind="stable")
    elif len(keys) == 1 and (keys[0].cells.kinds[first_rows] == Kind.NUMBER).all():
        order = np.argsort(keys[0].cells.point[first_rows], kind="stable")
    elif sort:
        order = np.array(sorted(order.tolist(), key=labels.__getitem__))
    return [labels[i] for i in order.tolist()], np.argsort(order)[codes]


def _positions_in_groups(groups: Codes) -> Codes:
    """For each row, how many earlier rows are in its group."""
    order = np.argsort(groups, kind="stable")
    positions = np.empty_like(groups)
    positions[order] = np.arange(len(groups)) - np.searchsorted(groups[order], groups[order])
    return positions


def _warn_of_spellings(labels: list[str], account: Account) -> None:
    seen: dict[str, str] = {}
    for label in labels[:_MOST_COMPARED]:
        plain = unicodedata.normalize("NFKC", label).casefold().rstrip(".")
        if len(plain) > 1 and (other := seen.setdefault(plain, label)) != label:
            account.warn(f"{other!r} and {label!r} are written differently, and were kept apart.")
            return
