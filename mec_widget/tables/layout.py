"""Finds the parts of a table: its title, header, labels and values."""

import re
from dataclasses import dataclass

from ..core.labels import heads_labels
from .cells import Cell, Row
from .options import AmbiguousTableError, Options

_YEAR = re.compile(r"(19|20)\d\d(/\d+)?")
_CODE = re.compile(r"0\d+")  # nobody writes a count with a leading zero
_TITLE_ROWS = 20


@dataclass(frozen=True)
class Layout:
    """Positions of columns are from 0, as in the file."""

    header: Row | None
    body: list[Row]
    label_column: int | None
    value_columns: list[int]


def find_layout(rows: list[Row], options: Options, delimiter: str | None) -> Layout:
    if not any(cell.is_number for row in rows for cell in row.cells):
        raise ValueError("The table has no numbers. Give labels, then a column for each marginal.")
    rows = rows[_title_length(rows, delimiter) :]
    columns = sorted({j for row in rows for j, cell in enumerate(row.cells) if cell})
    has_header = _has_header(rows, columns) if options.header is None else options.header
    header, body = (rows[0], rows[1:]) if has_header else (None, rows)
    if not body:
        raise ValueError("The table has a header but no rows.")
    if header:
        header = _aligned(header, body, columns, delimiter)
    labelled = _has_labels(header, body, columns) if options.labels is None else options.labels
    if labelled and len(columns) == 1:
        raise ValueError("The table has labels but no column of numbers.")
    if delimiter and delimiter.isspace() and delimiter != "\t":
        _check_spaced(body, len(columns))
    return Layout(header, body, columns[0] if labelled else None, columns[labelled:])


def _title_length(rows: list[Row], delimiter: str | None) -> int:
    """How many rows stand above the table."""
    numeric = [row for row in rows if row.cells[-1].is_number]
    width = max((len(row.filled) for row in numeric[len(numeric) // 2 :]), default=1)
    lacks_corner = delimiter not in (",", None)
    start = None
    for position, row in enumerate(rows[: min(_TITLE_ROWS, len(rows) - 1)]):
        values, indented = row.filled[1:], not row[0] and len(row.filled) < len(row.cells)
        wide = len(row.filled) >= (width - 1 if indented or (lacks_corner and width > 2) else width)
        heads = wide and not any(cell.is_number for cell in values or row.filled)
        # A title can look like anything, but then a blank line sets it off from the header.
        set_off = position > 0 and row.number > rows[position - 1].number + 1
        follows_title = heads and set_off and _is_title(rows[start:position])
        if (wide and start is None) or follows_title:
            start = position
    if start is None:
        return 0
    # If that row is data, those just above it are data with empty cells, or a header that is
    # too short for it. Neither may be dropped in silence.
    if any(cell.is_number for cell in rows[start].filled[1:]):
        while start and len(rows[start - 1].filled) > 1:
            start -= 1
    return start


def _is_title(rows: list[Row]) -> bool:
    return len(rows) == 1 or not any(row.cells[-1].is_number for row in rows)


def _has_header(rows: list[Row], columns: list[int]) -> bool:
    first, body = rows[0], rows[1:]
    corner = first[columns[0]]
    names = [first[j] for j in columns[1:] if first[j]] or [corner]
    if not any(cell.is_number for cell in names):
        return bool(body)
    if not body:
        return False
    if not corner or heads_labels(corner.text):
        return True
    below = [row[j] for row in body for j in columns[1:] or columns if row[j]]
    if all(map(_is_share, below)) and all(_value(cell) > 1 for cell in names if cell.is_number):
        return True
    years = all(_YEAR.fullmatch(cell.text) for cell in names)
    if years or not all(cell.is_number for cell in names):
        raise AmbiguousTableError(
            f"Row {first.number} ({', '.join(cell.text for cell in first.filled[:4])}) could name "
            "the columns or be an outcome.",
            "header",
            {True: "it names the columns", False: "it is an outcome"},
        )
    return False


def _aligned(header: Row, body: list[Row], columns: list[int], delimiter: str | None) -> Row:
    """The header, with a name above each column of values."""
    longer = [row for row in body if len(row.cells) > len(header.cells)]
    if not longer or delimiter is None:
        return header
    if delimiter != "," and header[0] and len(header.cells) == columns[-1]:
        return Row(header.number, (Cell(""), *header.cells))  # it has nothing above the labels
    raise ValueError(
        f"Row {longer[0].number} has a value in column {len(longer[0].cells)}, but the header "
        f"ends at column {len(header.cells)}. Quote any cell that holds the delimiter."
    )


def _check_spaced(body: list[Row], width: int) -> None:
    """Spaces cannot mark an empty cell, and they may be part of a label."""
    mend = "Separate the columns with tabs or commas."
    for row in body:
        if 1 < len(row.cells) < width:
            raise ValueError(f"Row {row.number} has {len(row.cells)} cells, not {width}. {mend}")
    if len(body) > 1 and not body[0][0].is_number and len({row[0] for row in body}) == 1:
        raise ValueError(f"Every label is {body[0][0].text!r}, so they may hold spaces. {mend}")


def _has_labels(header: Row | None, body: list[Row], columns: list[int]) -> bool:
    first = [row[columns[0]] for row in body if row[columns[0]]]
    if len(columns) == 1:
        return not any(cell.is_number for cell in first)
    if not first or any(not cell.is_number or _CODE.fullmatch(cell.text) for cell in first):
        return True
    if header and (not header[columns[0]] or heads_labels(header[columns[0]].text)):
        return True
    if all(map(_is_share, first)) and abs(sum(map(_value, first)) - 1) < 0.02:
        return False
    raise AmbiguousTableError(
        f"The first column ({', '.join(cell.text for cell in first[:3])}, …) holds numbers, "
        "which could be labels or counts.",
        "labels",
        {True: "they are labels", False: "they are a marginal"},
    )


def _value(cell: Cell) -> float:
    return min(number.value for number in cell.readings.values())


def _is_share(cell: Cell) -> bool:
    return cell.is_number and (cell.text.endswith("%") or _value(cell) < 1)
