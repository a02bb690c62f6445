"""The body of a table, column by column, wherever it came from."""

import math
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from ..core.arrays import Floats
from ..core.checks import suggestion
from ..errors import InputError
from ..numerals import shortened
from .account import Account, Part
from .cells import Cells, Flags, Kind, parse, parse_plain, trimmed

Codes = np.typing.NDArray[np.intp]

MAX_CELLS = 30_000_000  # empty ones included: one long row can widen a million short ones

_MOST_SUGGESTED = 30  # names in an error
_LEADING_ZERO = re.compile(r"0\d+")


@dataclass(eq=False)
class Column:
    """One column. Work is done once for each different cell, and only when it is asked for."""

    heading: str  # as written, and empty if there is none
    source: Sequence[str] | np.typing.NDArray[Any]  # text, or numbers with NaN for a missing one
    number: int  # where it stands in the source, from 1
    is_labels: bool = False  # the source says so, as a dictionary does of its keys
    order: Sequence[str] = ()  # of its categories, if the source declares one
    original: Any = None  # a frame's own column
    levels: tuple[str, ...] = ()  # its text in each row of the header
    title: str = ""  # its heading if no other column has the same, and otherwise "column 3"

    @property
    def part(self) -> Part:
        return Part("column", self.title)

    @property
    def is_typed(self) -> bool:
        """Whether it came as numbers, and not as text."""
        return isinstance(self.source, np.ndarray)

    @cached_property
    def categories(self) -> tuple[list[str], Codes]:
        """The different texts in their order of appearance, and which of them each row has."""
        if not isinstance(self.source, np.ndarray):
            raw, codes = coded(self.source)
            if self.original is not None or (bare := list(map(trimmed, raw))) == raw:
                return raw, codes  # in a frame, " the" and "the" are two tokens
            texts, merged = coded(bare)
            return texts, merged[codes]
        found, codes = renumbered(self.source)
        whole = self.is_whole  # pandas turns whole numbers into floats when one is missing
        texts = ["" if math.isnan(x) else str(int(x) if whole else x) for x in found.tolist()]
        return texts, codes

    @cached_property
    def cells(self) -> Cells:
        if isinstance(self.source, np.ndarray):
            values = self.source.astype(np.float64, copy=False)
            kinds = np.where(np.isnan(values), np.int8(Kind.EMPTY), np.int8(Kind.NUMBER))
            return Cells(kinds, values, values, np.broadcast_to(0.0, len(values)))
        if plain := parse_plain(self.source):
            return plain
        texts, codes = self.categories
        return parse(texts)[codes]

    @cached_property
    def _kind_counts(self) -> list[int]:
        return [int(each) for each in np.bincount(self.cells.kinds, minlength=len(Kind))]

    def count(self, *kinds: Kind) -> int:
        return sum(self._kind_counts[kind] for kind in kinds)

    @cached_property
    def numbers(self) -> Floats:
        """The column's numbers, good enough to judge its role before the decimal mark is known."""
        cells = self.cells
        return np.fmin(cells.point, cells.comma)[cells.kinds >= Kind.NUMBER]

    @property
    def filled(self) -> Flags:
        return np.asarray(self.cells.kinds != Kind.EMPTY)

    @cached_property
    def is_whole(self) -> bool:
        found = self.numbers
        plain = len(found) == self.count(Kind.NUMBER) > 0
        return plain and bool(np.all((found == np.rint(found)) & np.isfinite(found)))

    @cached_property
    def distinct(self) -> int:
        """How many different things its filled cells hold."""
        if self.is_typed:
            return len(np.unique(self.numbers))
        texts = self.categories[0]
        return len(texts) - 1 if self.count(Kind.EMPTY) else len(texts)

    @property
    def is_unique(self) -> bool:
        return self.distinct == len(self.source) - self.count(Kind.EMPTY)

    @property
    def ascends(self) -> bool:
        return self.is_whole and bool(np.all(np.diff(self.numbers) > 0))

    @property
    def is_run(self) -> bool:
        """Whether each number is one more than the last."""
        return self.is_whole and bool(np.all(np.diff(self.numbers) == 1))

    @property
    def has_text(self) -> bool:
        return self.count(Kind.WORD, Kind.UNKNOWN) > 0

    @property
    def holds_years(self) -> bool:
        return self.is_whole and bool(self.numbers.min() >= 1700 and self.numbers.max() < 2100)

    @property
    def has_leading_zero(self) -> bool:
        return not self.is_typed and any(map(_LEADING_ZERO.fullmatch, self.categories[0]))

    def rows_where(self, test: Callable[[str], bool]) -> Flags:
        texts, codes = self.categories
        return np.fromiter(map(test, texts), bool, len(texts))[codes]

    def text(self, row: int) -> str:
        texts, codes = self.categories
        return str(texts[codes[row]])


@dataclass(eq=False)
class Grid:
    """The rows below a table's header."""

    columns: list[Column]
    row_numbers: Sequence[int]  # where each row stands in the source, from 1
    place: str = "Row {row}, column {column}"  # how a message says where a cell stands
    mark: str | None = None  # the format's decimal mark, for when no cell shows it
    across: str | None = None  # what the headings are values of, if the source names that
    is_lists: bool = False  # each column was written along a line, and their lengths may differ
    is_frame: bool = False  # it was an object, whose maker could have marked its labels
    has_footer: bool = False  # text below the rows was left out
    headings: Any = None  # a frame's own, and not their text
    # A frame's index of whole numbers without a name. Filtering and sorting leave such an index,
    # so it is no column, and changes no number. It only labels rows that nothing else does.
    row_names: Column | None = None
    account: Account = field(default_factory=Account)  # of what was done on the way here

    def __post_init__(self) -> None:
        uses = Counter(column.heading or column.title for column in self.columns)
        for column in self.columns:
            name = column.heading or column.title
            is_distinct = name and uses[name] == 1
            column.title = name if is_distinct else f"column {column.number}"

    def __len__(self) -> int:
        return len(self.row_numbers)

    @cached_property
    def has_header(self) -> bool:
        return any(column.heading for column in self.columns)

    @cached_property
    def _by_title(self) -> dict[str, Column]:
        numbered = {f"column {column.number}": column for column in self.columns}
        return numbered | {column.title: column for column in self.columns}

    def named(self, name: str) -> Column:
        if name in self._by_title:
            return self._by_title[name]
        alike = [each for each in self.columns if each.title.casefold() == name.casefold().strip()]
        alike = alike or self.under(name)
        if len(alike) == 1:
            return alike[0]
        known = [shortened(each.title) for each in (alike or self.columns)[:_MOST_SUGGESTED]]
        if alike:
            raise InputError(f"Several columns are called {name!r}. Name them in full: {known}.")
        raise InputError(f"There is no column {name!r}. {suggestion(name, known)}")

    def under(self, name: str) -> list[Column]:
        """The columns that have this name in one row of the header."""
        return [column for column in self.columns if name and name in column.levels]

    def where(self, column: Column, row: int) -> str:
        place = self.place.format(row=self.row_numbers[row], column=column.number)
        return f"{place}: {shortened(column.text(row))!r}"


def coded(texts: Sequence[str]) -> tuple[list[str], Codes]:
    """The different texts in order of appearance, and the position of each text among them."""
    different = dict.fromkeys(texts)
    if len(different) == len(texts):
        return list(texts), np.arange(len(texts))
    number = dict(zip(different, range(len(different)), strict=True))
    return list(number), np.fromiter(map(number.__getitem__, texts), np.intp, len(texts))


def renumbered(values: np.typing.NDArray[Any]) -> tuple[np.typing.NDArray[Any], Codes]:
    """`coded`, for an array."""
    found, first, codes = np.unique(values, return_index=True, return_inverse=True)
    order = np.argsort(first)
    return found[order], np.argsort(order)[codes]


def combined(columns: Sequence[Column]) -> Codes:
    """A number for each row, from 0 in order of appearance, equal where all the columns agree."""
    codes = columns[0].categories[1]
    for column in columns[1:]:
        texts, more = column.categories
        _, codes = renumbered(codes.astype(np.int64) * len(texts) + more)  # a product, so 64 bits
    return codes


def combinations_in(*columns: Column) -> int:
    """How many different rows these columns have."""
    return int(combined(columns).max()) + 1
