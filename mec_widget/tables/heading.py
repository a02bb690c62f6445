"""Finds a page's title and header."""

import re
from itertools import pairwise

from ..core.roles import words
from ..core.roles.cells import Kind, kind_of, value_of
from ..core.roles.numbers import is_number, shortened
from ..core.roles.picks import Answer, Doubt
from .options import AmbiguousTableError, Options
from .page import Row

_YEAR = re.compile(r"(19|20)\d\d(/\d+)?(\[\w+\]|\*)?")
_COUNT = re.compile(r"0|[1-9]\d*|0\.\d+")
_TITLE_ROWS = 20
_AS_HEADER: dict[Answer, str] = {True: "it names the columns"}
_AS_OUTCOME: dict[Answer, str] = {False: "it is an outcome"}


def title_length(rows: list[Row], delimiter: str | None) -> int:
    """How many rows stand above the table."""
    numeric = [row for row in rows if row.has_number and len(row.filled) > 1]
    typical = numeric[len(numeric) // 2 :] or rows[len(rows) // 2 :]
    widths = sorted(len(row.filled) for row in typical)
    width = widths[-1] if numeric else widths[len(widths) // 2]
    lacks_corner = delimiter not in (",", None)
    start = None
    for position, row in enumerate(rows[: min(_TITLE_ROWS, len(rows) - 1)]):
        values, indented = row.filled[1:], not row[0] and len(row.filled) < len(row.cells)
        wide = len(row.filled) >= (width - 1 if indented or (lacks_corner and width > 2) else width)
        heads = wide and not any(map(is_number, values or row.filled))
        # A title can look like anything, but then a blank line sets it off from the header.
        set_off = position > 0 and row.number > rows[position - 1].number + 1
        follows_title = heads and set_off and _is_title(rows[start:position], rows[position:])
        if (wide and start is None) or follows_title:
            start = position
    if start is None:
        return 0
    # If that row is data, those just above it are data with empty cells, or a header that is
    # too short for it. Neither may be dropped in silence.
    if rows[start].has_number:
        while start and (
            len(rows[start - 1].filled) > 1 or _ends_alike(*rows[start - 1 : start + 1])
        ):
            start -= 1
    return start


def _is_title(above: list[Row], table: list[Row]) -> bool:
    if not any(row.has_number for row in table):  # words alone, which may be spaced throughout
        return table[1].number == table[0].number + 1 and len(above) < 3
    return len(above) == 1 or not any(is_number(row.cells[-1]) for row in above)


def _ends_alike(above: Row, row: Row) -> bool:
    return (
        len(above.cells) == len(row.cells) > 2
        and all(map(is_number, row.cells[-1:]))
        and not is_number(row.cells[-2])
    )


def numeric_columns(body: list[Row]) -> list[int]:
    """Those in which numbers are no fewer than words."""
    balance: dict[int, list[int]] = {}
    for row in body:
        for j, cell in enumerate(row.cells):
            counts = balance.setdefault(j, [0, 0])
            kind = kind_of(cell)
            counts[0] += kind >= Kind.NUMBER
            counts[1] += kind == Kind.WORD
    return [j for j, (numbers, wordy) in balance.items() if numbers >= max(wordy, 1)]


def has_header(rows: list[Row], options: Options, doubts: list[Doubt]) -> bool:
    first, body = rows[0], rows[1:]
    if not body:
        return False
    left = min(next(j for j, cell in enumerate(row.cells) if cell) for row in rows)
    corner, numeric = first[left], numeric_columns(body)
    if not numeric and not any(map(is_number, first.cells[left + 1 :])):
        return _heads_words(first, body, doubts)
    columns = [j for j in numeric if j != left] or numeric or range(left + 1, len(first.cells))
    if (
        left in numeric
        and left + 1 in numeric
        and _YEAR.fullmatch(corner)
        and len(numeric) < len(first.cells) - left
    ):
        columns = numeric  # the labels are further right
    names = [first[j] for j in columns if first[j]] or [corner]
    wordy = [kind_of(name) == Kind.WORD or name in ("#", "NA") for name in names]
    if not any(map(is_number, names)):
        return any(wordy) or not corner or (left in numeric and not is_number(corner))
    if not corner or words.heads_labels(corner):
        return True
    above_numbers = left not in columns and kind_of(corner) == Kind.WORD and len(body) > 1
    if above_numbers and all(is_number(row[left]) or words.names_total(row[left]) for row in body):
        return _heads_numbers(first, names, doubts)
    tops = [value_of(name) for name in names if is_number(name)]
    below = [[row[j] for row in body if is_number(row[j])] for j in columns]
    if (
        any(first[j] for j in columns)
        and _stands_above_shares(tops, below)
        and not _is_summary(corner)
    ):
        return True
    shown = f"Row {first.number} ({shortened(', '.join(first.filled[:4]))})"
    years = all(_YEAR.fullmatch(name) for name in names if is_number(name))
    years_below = any(_YEAR.fullmatch(cell) for column in below for cell in column)
    rises = all(a < b for a, b in pairwise(tops)) and all(top % 1 == 0 for top in tops)
    falls = all(a > b for a, b in pairwise(tops))
    if (
        years
        and all(sum(map(bool, map(_YEAR.fullmatch, x))) == len(x) for x in below[:1])
        and len(names) > 1
        and not any(wordy)
        and len(body) > 2
    ):
        return False  # a column of years, with more beside it
    if len(tops) > 1 and (
        (years and (rises or falls) and (not years_below or len(body) > 9))
        or (rises and any(wordy))
    ):
        doubts.append(Doubt(f"{shown} was read as the header.", "header", _AS_OUTCOME))
        return True
    if _heads_groups(first, body, numeric):
        doubts.append(Doubt(f"{shown} was read as the header.", "header", _AS_OUTCOME))
        return True
    tallied = (
        len(body) == 1
        and rises
        and all(map(_COUNT.fullmatch, (corner, body[0][left])))
        and value_of(corner) < tops[0]
    )
    if years or any(wordy) or (tallied and options.labels is None and not options.joint):
        raise AmbiguousTableError(
            f"{shown} could name the columns or be an outcome.", "header", _AS_HEADER | _AS_OUTCOME
        )
    if not rises or not _is_scale(tops, corner, below):
        return False
    if words.heads_groups(corner) or (len(tops) > 4 and tops[-1] - tops[0] == len(tops) - 1):
        doubts.append(Doubt(f"{shown} was read as the header.", "header", _AS_OUTCOME))
        return True
    cause = f"{shown} was read as an outcome, but its numbers look like a scale."
    doubts.append(Doubt(cause, "header", _AS_HEADER))
    return False


def _heads_groups(first: Row, body: list[Row], numeric: list[int]) -> bool:
    """Whether its words come only once, above columns of words that all repeat."""
    columns = [
        [row[j] for row in (first, *body)] for j in range(len(first.cells)) if j not in numeric
    ]
    return len(columns) > 1 and all(
        top not in rest and len(set(rest)) <= len(rest) / 2 for top, *rest in columns
    )


def _is_summary(label: str) -> bool:
    return words.names_total(label) or words.names_statistic(label)


def _heads_numbers(first: Row, names: list[str], doubts: list[Doubt]) -> bool:
    """A word above a column of numbers is its heading, or the one label that is no number."""
    tops = [value_of(name) for name in names if is_number(name)]
    scale = len(tops) > 1 and all(b - a == 1 for a, b in pairwise(tops))
    heads = scale or all(_YEAR.fullmatch(name) or not is_number(name) for name in names)
    role = "the header" if heads else "an outcome"
    if heads or len(tops) > 1:
        cause = f"Row {first.number} ({shortened(', '.join(first.filled[:4]))}) was read as {role}."
        doubts.append(Doubt(cause, "header", _AS_OUTCOME if heads else _AS_HEADER))
    return heads


def _heads_words(first: Row, body: list[Row], doubts: list[Doubt]) -> bool:
    """Above observations, a header is a row of which nothing comes again."""
    if any(cell and cell == row[j] for row in body for j, cell in enumerate(first.cells)):
        return False
    if len(first.filled) == 1 and not words.heads_labels(first.filled[0]):
        cause = f"Row {first.number} ({shortened(first.filled[0])}) was read as the header."
        doubts.append(Doubt(cause, "header", {False: "it is an observation"}))
    return True


def _stands_above_shares(tops: list[float], below: list[list[str]]) -> bool:
    cells = [cell for column in below for cell in column]
    if not any(map(value_of, cells)) or not all(
        kind_of(x) == Kind.PERCENT or value_of(x) < 1 for x in cells
    ):
        return False
    complete = all(abs(sum(map(value_of, column)) - 1) < 0.02 for column in below)
    counts_up = any(tops) and all(b - a == 1 for a, b in pairwise(tops)) and tops[0] % 1 == 0
    return min(tops) > 1 or (counts_up and (complete or len(tops) > 2))


def _is_scale(tops: list[float], corner: str, below: list[list[str]]) -> bool:
    """Whether rising whole numbers are too regular to pass for counts without a word."""
    if len(tops) < 2 or (is_number(corner) and value_of(corner) >= tops[0]):
        return False
    if len(tops) == 2:
        return tops in ([0, 1], [1, 2]) and len(corner) > 1
    if len({b - a for a, b in pairwise(tops)}) == 1:
        return True
    rows = zip(*(map(value_of, column) for column in below), strict=False)
    return len(tops) > 3 and not any(list(row) == sorted(row) for row in rows)
