"""Merged cells: headings that span several columns, and groups that span several rows.

A saved file has the text of a merged cell only in its first place, or repeats it in each.
"""

from collections import Counter
from dataclasses import replace
from itertools import dropwhile
from typing import NamedTuple

import numpy as np

from ...numerals import is_number
from ..account import Account
from ..cells import Kind
from ..grid import Column, combinations_in
from .heading import numeric_columns
from .page import Row

MOST_LEVELS = 4


class Header(NamedTuple):
    """The rows above the data."""

    levels: list[tuple[str, ...]]  # for each column, the texts that its heading is joined from
    depth: int = 1  # how many rows it takes
    across: str | None = None  # what the headings are values of, if that is stated
    label_count: int = 0  # how many of the first columns it shows to hold labels


def stacked_header(rows: list[Row]) -> Header | None:
    """The header, if the first row has merged cells and the rows under it divide them."""
    if len(rows) < 3:
        return None
    top, second = rows[:2]
    numeric = sorted(set(numeric_columns(rows[2:])) - {0})
    columns = list(dropwhile(lambda j: not top[j] and not second[j], numeric))
    if sum(bool(top[j]) for j in columns) < 2:  # one cell is a title
        return None
    for depth in range(2, min(MOST_LEVELS + 1, len(rows))):
        levels = _spread(rows[:depth], columns)
        if len(set(levels)) == len(levels):
            break
    else:
        return None
    last, following = rows[depth - 1 : depth + 1]
    # pandas writes the names of the labels in a row of their own, which has no values.
    has_label_names = len(following.cells) <= columns[0] and bool(top[0]) == bool(last[0])
    if not _are_levels(levels, has_label_names, has_empty_corner=not (top[0] and last[0])):
        return None
    by_column = dict(zip(columns, levels, strict=True))
    above_labels = [following] if has_label_names else rows[:depth]
    found = []
    for j in range(max(len(row.cells) for row in rows[:depth])):
        lowest = [row[j] for row in above_labels if row[j]][-1:]
        found.append(tuple(filter(None, by_column.get(j, lowest))))
    if not has_label_names:
        return Header(found, depth)
    across = ", ".join(row[0] for row in rows[:depth] if row[0]) or None
    return Header(found, depth + 1, across, len(following.cells))


def _spread(rows: list[Row], columns: list[int]) -> list[tuple[str, ...]]:
    """The texts of each column. Empty cells above its first text continue those on their left."""
    levels: list[tuple[str, ...]] = []
    for j in columns:
        texts = tuple(row[j] for row in rows)
        empty = next((i for i, text in enumerate(texts) if text), len(texts))
        levels.append(levels[-1][:empty] + texts[empty:] if levels else texts)
    return levels


def _are_levels(
    levels: list[tuple[str, ...]], has_label_names: bool, has_empty_corner: bool
) -> bool:
    """Whether the lower rows are headings, and not the first rows of data."""
    under: dict[str, list[tuple[str, ...]]] = {}
    for texts in levels:
        under.setdefault(texts[0], []).append(texts[1:])
    merged = [lower for lower in under.values() if len(lower) > 1]
    lowest = [texts[-1] for texts in levels if texts[-1]]
    repeats = len(set(lowest)) < len(lowest)
    if not merged or len(under) < 2:
        return False
    if not any(is_number(text) for texts in levels for text in texts[1:]):
        return repeats or has_empty_corner or has_label_names
    if has_label_names:
        return repeats
    return has_empty_corner and len(merged) > 1 and all(each == merged[0] for each in merged)


def fill_groups(columns: list[Column], account: Account) -> list[Column]:
    """Give every row its group, where the first columns name a group only on its first row."""
    filled = list(columns)
    for j, following in enumerate(columns[1:-1][:MOST_LEVELS]):
        filled[j] = _filled_down(columns[j], following, account) or columns[j]
    return filled


def _filled_down(column: Column, following: Column, account: Account) -> Column | None:
    if column.is_typed or not column.count(Kind.EMPTY) or not column.filled[0]:
        return None
    # A printed MultiIndex is known to be written so. Elsewhere empty cells may be missing values.
    is_known = column.is_labels and following.is_labels and column.original is None
    starts = np.flatnonzero(column.filled)
    sizes = np.diff(starts, append=len(column.source))
    if not is_known and not _may_be_groups(column, following, int(sizes.min())):
        return None
    names, repeated = [column.text(row) for row in starts.tolist()], ""
    if not is_known and not column.is_unique:
        repeated, names = Counter(names).most_common(1)[0][0], _numbered_apart(names)
    filled = replace(column, source=np.repeat(np.array(names, object), sizes).tolist())
    filled.original = None
    if not is_known and combinations_in(filled, following) < np.count_nonzero(following.filled):
        return None
    account.facts.append(f"The empty cells of column {column.number} were filled from above.")
    if repeated:
        account.warn(f"{repeated!r} heads several groups of rows, which were kept apart.")
    return filled


def _may_be_groups(column: Column, following: Column, smallest: int) -> bool:
    """Whether it is text near the left edge, with many gaps, beside labels that repeat."""
    has_many_gaps = column.count(Kind.EMPTY) >= max(2, len(column.source) / 3)
    if not has_many_gaps or column.number > 2 or len(column.numbers) or following.is_unique:
        return False
    return column.distinct > 1 and (column.is_unique or smallest > 1)


def _numbered_apart(names: list[str]) -> list[str]:
    """A name that comes again becomes "name (2)"."""
    seen: Counter[str] = Counter()
    numbered = []
    for name in names:
        seen[name] += 1
        numbered.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return numbered
