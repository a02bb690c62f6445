"""The role of each column, which the steps in this folder fill in one after another."""

from dataclasses import dataclass, field

from ..account import Account
from ..grid import Column, Grid
from ..options import Options

MOST_OFFERED = 8  # columns that are compared in pairs, or offered in a message


@dataclass
class Layout:
    """The roles of a grid's columns under some options, and the account of that reading."""

    grid: Grid
    options: Options
    account: Account
    labels: list[Column]  # one, several whose texts are joined, or none for numbered outcomes
    by: Column | None  # names the marginals, or is Y. Otherwise the values' headings do that
    values: list[Column]  # with none, each row counts as one observation
    sums: bool  # whether rows with the same labels are added up
    # The columns that the caller did not name, sorted by what they hold:
    maybe_keys: list[Column] = field(default_factory=list)  # they could give labels or groups
    maybe_values: list[Column] = field(default_factory=list)
    index: list[Column] = field(default_factory=list)  # row numbers: labels if nothing else is
    aside: dict[Column, str] = field(default_factory=dict)  # no weights, but "codes", say

    @property
    def keys(self) -> list[Column]:
        """The columns that tell the rows apart."""
        return [*self.labels, self.by] if self.by else self.labels

    @property
    def row_names(self) -> Column | None:
        """The grid's row names, if they label the rows."""
        return None if self.keys or self.options.labels is False else self.grid.row_names

    def allow_as_key(self, column: Column) -> None:
        self.maybe_values = [each for each in self.maybe_values if each is not column]
        self.aside.pop(column, None)
        self.maybe_keys = sorted([*self.maybe_keys, column], key=lambda each: each.number)
