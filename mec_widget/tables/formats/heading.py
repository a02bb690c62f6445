"""Tells a header from a first row of data, also when it is made of numbers.

The corner is the row's first cell, which stands above the labels.
"""

import re
from functools import cached_property
from itertools import pairwise

from ...numerals import YEAR, is_number
from .. import words
from ..account import Account, Answer
from ..cells import Kind, is_near, kind_of, value_of
from ..options import AmbiguousTableError, Options
from .page import Row

_COUNT = re.compile(r"0|[1-9]\d*")
_AS_HEADER: dict[Answer, str] = {True: "read that row as the header"}
_AS_OUTCOME: dict[Answer, str] = {False: "read that row as an outcome"}


def numeric_columns(body: list[Row]) -> list[int]:
    """The columns that have numbers, and no more words than numbers."""
    kinds: dict[int, list[Kind]] = {}
    for row in body:
        for j, cell in enumerate(row.cells):
            kinds.setdefault(j, []).append(kind_of(cell))
    return [
        j
        for j, column in kinds.items()
        if sum(kind >= Kind.NUMBER for kind in column) >= max(column.count(Kind.WORD), 1)
    ]


def has_header(rows: list[Row], options: Options, account: Account) -> bool:
    """Whether the first row is a header, judged from the strongest evidence down.

    A guess gives a warning. If both readings are likely, this raises an error.
    """
    if len(rows) < 2:
        return False
    row, top = rows[0], _FirstRow(rows[0], rows[1:])
    as_header = f"{row} was read as the header."
    if not top.numeric and not any(map(is_number, row.cells[top.left + 1 :])):
        if top.never_repeats and len(row.filled) == 1 and not words.heads_labels(top.corner):
            account.warn(as_header, "header", {False: "count that row as an observation"})
        return top.never_repeats
    if not top.values:
        above_numbers = top.left in top.numeric and not is_number(top.corner)
        return top.has_word or not top.corner or above_numbers
    if not top.corner or top.stands_above_shares:
        return True
    is_called_header = words.heads_labels(top.corner)
    if is_called_header and (top.has_word or top.are_years or top.is_scale):
        return True
    if is_called_header or top.is_likely_header:
        account.warn(as_header, "header", _AS_OUTCOME)
        return True
    may_be_tally = top.may_be_tally and options.labels is None and not options.joint
    if (top.are_years and not top.continues_years) or top.has_word or may_be_tally:
        cause = f"{row} could name the columns or be an outcome."
        raise AmbiguousTableError(cause, "header", _AS_HEADER | _AS_OUTCOME)
    if top.is_scale or (top.corner_heads_numbers and len(top.values) > 1):
        cause = f"{row} was read as an outcome, but its numbers look like a scale."
        account.warn(cause, "header", _AS_HEADER)
    return False


class _FirstRow:
    """What can be said of a table's first row, given the rows below it.

    Attributes:
        left: The position of the corner.
        columns: The positions of the values.
        values: The row's own numbers in those columns.
        steps: The differences between each of them and the next.
        rises: Whether they are whole numbers that increase.
    """

    def __init__(self, row: Row, body: list[Row]) -> None:
        self.row, self.body = row, body
        self.left = min(each.cells.index(each.filled[0]) for each in (row, *body))
        self.corner = row[self.left]
        self.numeric = numeric_columns(body)
        width = len(row.cells)
        self.columns = [j for j in self.numeric if j != self.left] or self.numeric
        self.columns = self.columns or list(range(self.left + 1, width))
        starts_numeric = {self.left, self.left + 1} <= {*self.numeric}
        if starts_numeric and YEAR.fullmatch(self.corner) and len(self.numeric) < width - self.left:
            self.columns = self.numeric  # the labels are further right
        names = [row[j] for j in self.columns if row[j]] or [self.corner]
        self.values = [value_of(name) for name in names if is_number(name)]
        self.steps = {b - a for a, b in pairwise(self.values)}
        self.rises = min(self.steps, default=1) > 0 and all(x % 1 == 0 for x in self.values)
        self.has_word = any(kind_of(x) == Kind.WORD or x in ("#", "NA") for x in names)
        self.are_years = all(map(YEAR.fullmatch, filter(is_number, names)))

    @cached_property
    def below(self) -> list[list[str]]:
        """The numbers in each column of values."""
        return [[row[j] for row in self.body if is_number(row[j])] for j in self.columns]

    @property
    def never_repeats(self) -> bool:
        """Whether none of its cells comes again below, as for a header above observations."""
        cells = list(enumerate(self.row.cells))
        return not any(cell and cell == row[j] for row in self.body for j, cell in cells)

    @property
    def stands_above_shares(self) -> bool:
        """Whether all below it are shares, which its own numbers cannot be."""
        cells = [cell for column in self.below for cell in column]
        shares = all(kind_of(cell) == Kind.PERCENT or value_of(cell) < 1 for cell in cells)
        summary = words.names_total(self.corner) or words.names_statistic(self.corner)
        filled = any(self.row[j] for j in self.columns) and any(map(value_of, cells))
        if summary or not (shares and filled):
            return False
        complete = all(is_near(sum(map(value_of, column))) for column in self.below)
        counts_up = any(self.values) and self.rises and self.steps <= {1}
        return min(self.values) > 1 or (counts_up and (complete or len(self.values) > 2))

    @property
    def corner_heads_numbers(self) -> bool:
        """Whether the corner is the one word in a column of numbers."""
        if self.left in self.columns or kind_of(self.corner) != Kind.WORD or len(self.body) < 2:
            return False
        return all(is_number(x[self.left]) or words.names_total(x[self.left]) for x in self.body)

    @property
    def is_likely_header(self) -> bool:
        counts_up = self.steps == {1}
        if self._heads_groups or (self.corner_heads_numbers and (self.are_years or counts_up)):
            return True
        if not self.steps or self.continues_years:
            return False
        if self.are_years and (self.rises or max(self.steps) < 0):
            # In ten rows or more, some counts look like years by chance.
            alone = not any(YEAR.fullmatch(cell) for column in self.below for cell in column)
            return alone or self.has_word or len(self.body) >= 10
        if self.rises and self.has_word:
            return True
        is_long_run = counts_up and len(self.values) >= 5  # as on a scale from 1 to 5
        return self.is_scale and (is_long_run or words.heads_groups(self.corner))

    @property
    def _heads_groups(self) -> bool:
        """Whether its words come only once, above columns of words that all repeat."""
        worded = [j for j in range(len(self.row.cells)) if j not in self.numeric]
        columns = [{row[j] for row in self.body} for j in worded]
        return len(worded) > 1 and all(
            self.row[j] not in seen and len(seen) <= len(self.body) / 2
            for j, seen in zip(worded, columns, strict=True)
        )

    @property
    def continues_years(self) -> bool:
        """Whether the columns go on as it starts, with numbers that could be years."""
        alike = all(YEAR.fullmatch(cell) for column in self.below for cell in column)
        return alike and len(self.body) > 2 and not self.has_word

    @property
    def may_be_tally(self) -> bool:
        """Whether there are two rows that may be ascending outcomes above their counts."""
        counts = all(map(_COUNT.fullmatch, (self.corner, self.body[0][self.left])))
        return len(self.body) == 1 and counts and self.rises and int(self.corner) < self.values[0]

    @property
    def is_scale(self) -> bool:
        """Whether its numbers rise too regularly to be taken for counts without a warning."""
        if not self.steps or not self.rises or value_of(self.corner) >= self.values[0]:
            return False
        if words.heads_scales(self.corner) or words.heads_measures(self.corner):
            return True
        only_it_is_round = all(x % 5 == 0 for x in self.values) and all(
            any(value_of(cell) % 5 != 0 for cell in column) for column in self.below
        )
        if len(self.values) == 2:
            return (only_it_is_round or self.values in ([0, 1], [1, 2])) and len(self.corner) > 1
        rows = zip(*(map(value_of, column) for column in self.below), strict=False)
        only_it_rises = len(self.values) > 3 and not any(list(x) == sorted(x) for x in rows)
        return len(self.steps) == 1 or only_it_rises or only_it_is_round
