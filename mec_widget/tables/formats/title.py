"""Finds the rows that stand above a table."""

from ...numerals import is_number
from ..account import Account
from .page import Row

_MOST_TITLE_ROWS = 20


def title_length(rows: list[Row], delimiter: str | None) -> int:
    """How many rows stand above the table, which starts at the first row that is wide enough."""
    numeric = [row for row in rows if row.has_number and len(row.filled) > 1]
    typical = numeric[len(numeric) // 2 :] or rows[len(rows) // 2 :]
    widths = sorted(len(row.filled) for row in typical)
    width = widths[-1] if numeric else widths[len(widths) // 2]
    may_lack_corner = delimiter not in (",", None) and width > 2
    start = None
    for position, row in enumerate(rows[: min(_MOST_TITLE_ROWS, len(rows) - 1)]):
        is_wide = len(row.filled) >= (width - 1 if may_lack_corner or not row[0] else width)
        is_header = is_wide and not any(map(is_number, row.filled[1:] or row.filled))
        # A title can look like anything, but then a blank line sets it off from the header.
        is_apart = position > 0 and row.is_apart_from(rows[position - 1])
        follows_title = is_header and is_apart and _is_title(rows[start:position], rows[position:])
        if (is_wide and start is None) or follows_title:
            start = position
    if start is None:
        return 0
    # If that row is data, those just above it are data with empty cells, or a header that is
    # too short for it. Neither is a title.
    if rows[start].has_number:
        while start and _belongs(rows[start - 1], rows[start]):
            start -= 1
    return start


def report_title(rows: list[Row], account: Account) -> None:
    for row in rows:
        cause = f"{row} stands above the table, and was left out."
        if row.has_counts or (len(row.filled) > 1 and all(map(is_number, row.filled[1:]))):
            account.warn(cause)
        else:
            account.facts.append(cause)


def _is_title(above: list[Row], table: list[Row]) -> bool:
    if any(row.has_number for row in table):
        return len(above) == 1 or not any(is_number(row.cells[-1]) for row in above)
    return all(len(row.cells) != len(table[0].cells) for row in above)


def _belongs(above: Row, row: Row) -> bool:
    """Whether the row above belongs to the table.

    One cell is a title, unless it heads the only column of values after several of labels.
    """
    lone_value = len(row.cells) > 2 and is_number(row.cells[-1]) and not is_number(row.cells[-2])
    return len(above.filled) > 1 or (lone_value and len(above.cells) == len(row.cells))
