"""Reads the columns of values, under one decimal mark."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NoReturn

import numpy as np

from ...core.arrays import Floats
from ...core.probabilities import logarithm_hint, without_rounding
from ...errors import InputError
from ...numerals import undecorated
from ..account import Account
from ..cells import BOUND, Flags, Kind, Stored
from ..grid import Column, Grid
from ..options import AmbiguousTableError, HintedError

_PADDED = re.compile(r"[1-9]\d{0,2}([.,])\d\d0")
_HOW_TO_CHOOSE = (
    "If this column is not wanted, name those that are, with labels, by and values (x, y and "
    "values for a joint table). With values=[], each row counts as one observation."
)


@dataclass(frozen=True)
class Values:
    """Cells as a matrix: each one's value (0 if it has none), kind, and possible rounding."""

    numbers: Floats
    kinds: np.typing.NDArray[np.int8]
    rounding: Floats

    def __getitem__(self, part: Any) -> "Values":
        return Values(self.numbers[part], self.kinds[part], self.rounding[part])

    def transposed(self) -> "Values":
        return Values(self.numbers.T, self.kinds.T, self.rounding.T)

    @property
    def whole(self) -> Flags:
        return np.asarray((self.kinds <= Kind.NUMBER) & (self.numbers == np.rint(self.numbers)))


def read_values(
    grid: Grid, columns: Sequence[Column], decimal: str | None, account: Account
) -> Values:
    """Read the columns. A column's mark is `decimal`, or the one that it or the others show."""
    marks = [_marks_used(column, grid.mark) for column in columns]
    anywhere = set().union(*marks)
    fallback = grid.mark or (None if anywhere else _either_mark(columns))
    numbers = []
    for column, own in zip(columns, marks, strict=True):
        evidence = own or anywhere
        shown = min(evidence) if len(evidence) == 1 else None
        numbers.append(_read(grid, column, decimal or (shown if evidence else fallback), decimal))
    if gaps := [column for column in columns if column.count(Kind.MISSING)]:
        first = grid.where(gaps[0], int(np.argmax(gaps[0].cells.kinds == Kind.MISSING)))
        account.warn(f"{first} is a missing value. Those were read as 0.")
    kinds = np.array([column.cells.kinds for column in columns]).T
    rounding = np.array([column.cells.rounding for column in columns]).T
    values = Values(np.array(numbers).T, kinds, rounding)
    rounding[values.whole] = 0
    return values


def _marks_used(column: Column, usual: str | None) -> set[str]:
    """The decimal marks that a column's own cells show."""
    if column.is_typed:
        return set()
    point, comma = np.isnan(column.cells.point), np.isnan(column.cells.comma)
    marks = {mark for mark, only in ((".", comma & ~point), (",", point & ~comma)) if only.any()}
    if marks or usual:
        return marks
    texts = column.categories[0]
    if any(isinstance(text, Stored) and "." in text for text in texts):
        return {"."}
    if not _ambiguous(column).any() or not any(len(x) > 1 and x.isdecimal() for x in texts):
        return marks
    # Whatever pads 1.2 to 1.200 would not write a bare 800, so beside one it means 1200.
    padded = (_PADDED.fullmatch(undecorated(text)) for text in texts)
    return {"," if match[1] == "." else "." for match in padded if match}


def _ambiguous(column: Column) -> Flags:
    """The cells that are different numbers under the two decimal marks, as 1,234 is."""
    point, comma = column.cells.point, column.cells.comma
    return np.logical_or(point < comma, point > comma)  # not so if either is NaN


def _either_mark(columns: Sequence[Column]) -> str | None:
    """The likelier decimal mark if every number is like 1,234. Both give the same shares."""
    if not all(_ambiguous(each).any() for each in columns):
        return None
    point = np.concatenate([each.cells.point for each in columns])
    comma = np.concatenate([each.cells.comma for each in columns])
    for small, large, marks in ((point, comma, ".,"), (comma, point, ",.")):
        if np.all((small < large)[small > 0]):
            are_percent = abs(np.nansum(small) / len(columns) - 100) < 1
            return marks[0] if are_percent else marks[1]
    return None


def _read(grid: Grid, column: Column, mark: str | None, decimal: str | None) -> Floats:
    cells = column.cells
    if column.has_text:
        refuse(grid, column, int(np.argmax(np.isin(cells.kinds, (Kind.WORD, Kind.UNKNOWN)))))
    chosen, other = (cells.comma, cells.point) if mark == "," else (cells.point, cells.comma)
    if decimal and (wrong := np.isnan(chosen) & ~np.isnan(other)).any():
        where = grid.where(column, int(wrong.argmax()))
        raise InputError(f"{where} is not a number with the decimal mark {decimal!r}.")
    if mark is None and (unsure := _ambiguous(column)).any():
        row = int(unsure.argmax())
        raise AmbiguousTableError(
            f"{grid.where(column, row)} could have a thousands separator or a decimal mark.",
            "decimal",
            {
                ".": f"read it as {cells.point[row]:.15g}",
                ",": f"read it as {cells.comma[row]:.15g}",
            },
        )
    numbers = np.where(cells.kinds < Kind.NUMBER, 0.0, np.where(np.isnan(chosen), other, chosen))
    if not column.is_typed:  # a frame's numbers are checked as an array's are
        numbers = without_rounding(numbers, numbers.dtype)
        if (wrong := (numbers < 0) | np.isinf(numbers)).any():
            row = int(wrong.argmax())
            if numbers[row] > 0:
                raise InputError(f"{grid.where(column, row)} is too large.")
            raise HintedError(f"{grid.where(column, row)} is negative.", logarithm_hint(numbers))
    return numbers


def refuse(grid: Grid, column: Column, row: int) -> NoReturn:
    """Name a cell that is no number. Only one that holds no figure may be emptied."""
    text = column.text(row)
    if text.startswith("="):
        advice = "Open and save the workbook, so that it is calculated"
    elif BOUND.fullmatch(undecorated(text)):
        advice = "It is a bound or an estimate: write the value to use in its place"
    elif not text.startswith("#") and any(map(str.isnumeric, text)):
        advice = "Write the number alone, without a unit, a range or a note"
    else:
        advice = "Write its value, or 0 if it never occurs"
    hint = _HOW_TO_CHOOSE if len(grid.columns) > 2 else ""
    raise HintedError(f"{grid.where(column, row)} is not a number. {advice}.", hint)
