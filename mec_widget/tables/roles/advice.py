"""Finds the arguments that keep or leave out some rows or columns, and change nothing else.

Giving one argument can switch off a guess elsewhere. So advice is tried before it is given: the
table is arranged again with it, and compared. If no arguments pass, the warning has no advice.
"""

from collections import Counter
from dataclasses import replace

from ..account import Arguments, Change, Doubt, Part, as_keywords
from .arrange import arrange
from .table import Table


def with_advice(doubt: Doubt, table: Table) -> Doubt:
    if doubt.change is None:
        return doubt
    pronoun = "it" if len(doubt.change.parts) == 1 else "them"
    meaning = f"keep {pronoun}" if doubt.change.keep else f"leave {pronoun} out"
    for arguments in _candidates(doubt.change, table):
        try:
            trial = arrange(table.layout.grid, table.layout.options.updated(arguments))
        except ValueError:
            continue
        if _makes_only(doubt.change, table, trial):
            return replace(doubt, advice=[(arguments, meaning)])
    return doubt


def _candidates(change: Change, table: Table) -> list[Arguments]:
    """The arguments to try: `drop` or `values`, whichever is shorter first, and then both."""
    read = [column.part for column in table.value_columns]
    columns = [part for part in change.parts if part.kind == "column"]
    if change.keep:
        dropped, values = [x for x in table.left_out if x not in change.parts], read + columns
    else:
        dropped, values = [*table.left_out, *change.parts], [x for x in read if x not in columns]
    by_drop, by_values = {"drop": _names(dropped)}, {"values": _names(values)}
    by_both = {**by_values, "drop": _names([x for x in dropped if x.kind != "column"])}
    if not columns:
        return [by_drop]
    if change.keep and columns[0] not in table.left_out:  # it was never among the values
        return [by_values, by_both]
    return [*sorted([by_drop, by_values], key=lambda each: len(as_keywords(each))), by_both]


def _names(parts: list[Part]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(part.name for part in parts))


def _makes_only(change: Change, before: Table, after: Table) -> bool:
    roles = [(x.layout.keys, x.layout.sums, not x.layout.values, x.kinds) for x in (before, after)]
    fuller, smaller = (after, before) if change.keep else (before, after)
    return roles[0] == roles[1] and _absent(fuller) + Counter(change.parts) == _absent(smaller)


def _absent(table: Table) -> Counter[Part]:
    """The rows and columns that give no values."""
    unread = set(table.layout.grid.columns).difference(table.layout.values)
    return Counter([column.part for column in unread] + table.left_out)
