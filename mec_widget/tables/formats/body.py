"""A page to a grid: finds the title, the header and the footer, and keeps the rows between."""

from collections.abc import Sequence
from operator import itemgetter

from ...errors import InputError
from ...numerals import is_number, shortened
from .. import words
from ..account import Account, Part
from ..cells import Kind, kind_of, trimmed
from ..grid import MAX_CELLS, Column, Grid
from ..options import Options
from .heading import has_header, numeric_columns
from .merged import MOST_LEVELS, Header, fill_groups, stacked_header
from .page import SAMPLE, Page, Row
from .title import report_title, title_length


def grid_of_page(page: Page, options: Options) -> Grid:
    if not page.rows:
        raise InputError("The table is empty: it has no numbers and no labels.")
    account = Account()
    start = 0 if page.header is not None else title_length(page.sample(), page.delimiter)
    if page.delimiter == "\t":
        _drop_colour_cells(page, start)
    end = _footer_start(page, start, account)
    start, header = _find_header(page, start, end, options, account)
    report_title([*page.title, *map(page.row, range(start))], account)
    start += header.depth
    if start >= end:
        raise InputError("The table has a header but no rows.")
    if page.is_spaced and end - start > 2:
        _place_lone_total(page, end - 1)
    numbers, cells = page.numbers[start:end], _columns(page.rows[start:end])
    if page.is_spaced:
        _check_spaced(page.sample(start)[: end - start], page.rows[start:end], numbers)
    elif page.delimiter != "|":  # where spaces only fill up the cells
        cells = list(map(_with_visible_spaces, cells))
    levels = _aligned(header.levels, cells, numbers, page.delimiter) if header.depth else []
    levels += [()] * (len(cells) - len(levels))
    cells += [[""] * len(numbers)] * (len(levels) - len(cells))
    label_count = header.label_count or page.labels
    columns = [
        Column(_joined(texts), source, j + 1, is_labels=j < label_count, levels=texts)
        for j, (texts, source) in enumerate(zip(levels, cells, strict=True))
        if any(texts) or any(map(str.strip, source))
    ]
    return Grid(
        fill_groups(columns, account),
        numbers,
        # Where commas separate the cells, the decimal mark is a point unless a cell shows not.
        mark=page.mark or ("." if page.delimiter == "," else None),
        across=page.across or header.across,
        account=account,
        is_frame=page.is_frame,
        has_footer=end < len(page.rows),
    )


def _joined(texts: tuple[str, ...]) -> str:
    return texts[0] if len(texts) == 1 else " ".join(texts).strip()


def _drop_colour_cells(page: Page, start: int) -> None:
    """Drop the empty, coloured cell that may lead a web page's rows, under a two-column heading."""
    header = page.rows[start]
    if not header[0].strip():
        return
    for i in range(start + 1, len(page.rows)):
        if len(page.rows[i]) == len(header) + 1 and not page.rows[i][0].strip():
            page.rows[i] = page.rows[i][1:]


def _place_lone_total(page: Page, last: int) -> None:
    """Make a lone number under labelled rows a value, since spaces cannot mark an empty label."""
    above, row = page.rows[last - 1], page.rows[last]
    is_lone_number = len(row) == 1 and is_number(row[0].strip())
    if is_lone_number and len(above) == 2 and not is_number(above[0].strip()):
        page.rows[last] = ["", row[0]]


def _footer_start(page: Page, start: int, account: Account) -> int:
    """The index of the footer's first row, or the number of rows if there is no footer.

    Rows without values are a footer after totals or a blank line, or if they read like one.
    """
    end = len(page.rows)
    tail = [page.row(i) for i in range(max(start, end - SAMPLE), end)]
    sample = page.sample(start)
    numeric = numeric_columns(sample[1:])
    width = max(len(row.cells) for row in sample[:2])
    columns = [j for j in numeric if j] or numeric

    def is_data(row: Row) -> bool:
        first = row.filled[0]
        if words.starts_footnote(first) and (len(row.filled) < max(width, 2) or "=" in first):
            return False
        if not columns:
            return len(row.filled) > 1 or width == 1
        return any(kind_of(row[j]) not in (Kind.EMPTY, Kind.WORD) for j in columns)

    last = max((i for i, row in enumerate(tail) if is_data(row)), default=len(tail))
    for i in range(last + 1, len(tail)):
        above, row = tail[i - 1], tail[i]
        double_spaced = i > 1 and above.is_apart_from(tail[i - 2]) and len(row.filled) >= width
        is_apart = row.is_apart_from(above) and not double_spaced
        if is_apart or words.names_total(above.filled[0]) or words.starts_footnote(row.filled[0]):
            cause = f"The text from row {row.number} on has no values and was left out"
            account.warn(f"{cause}: {shortened(' '.join(row.filled))!r}.")
            return end - len(tail) + i
    return end


def _find_header(
    page: Page, start: int, end: int, options: Options, account: Account
) -> tuple[int, Header]:
    """The header, of depth 0 if there is none, and where it starts."""
    if page.header is None and options.header is not False and not page.is_spaced:
        # A row of merged cells is mostly empty, so it may have been taken for a title.
        for top in range(max(0, start - MOST_LEVELS), start + 1):
            rows = page.sample(top)[: end - top]
            header = stacked_header(rows)
            if header and top + header.depth >= start and not rows[1].is_apart_from(rows[0]):
                for row in rows[1 : header.depth]:
                    if row.has_counts and options.header is None:
                        cause = f"{row} was read as a part of the header."
                        account.warn(cause, "header", {True: "keep that row in the header"})
                return top, header
    rows = page.sample(start)[: end - start]
    headed = page.header if options.header is None else options.header
    if headed is None:
        is_named = bool(set(options.named) & set(rows[0].cells))
        headed = is_named or has_header(rows, options, account)
    return start, _plain_header(rows, page, account) if headed else Header([], depth=0)


def _plain_header(rows: list[Row], page: Page, account: Account) -> Header:
    """One row, perhaps with a row of units or the name of the labels under it."""
    first = rows[0]
    one_row = Header([(cell,) for cell in first.cells])
    numeric = [j for j in numeric_columns(rows[2:]) if j]
    if not numeric or page.is_frame or page.labels:
        return one_row
    second = rows[1]
    has_words = len(numeric) > 1 and all(kind_of(second[j]) == Kind.WORD for j in numeric)
    if has_words or (not second[0] and not second.has_number):
        label_count = len(second.cells) if len(second.cells) < len(first.cells) else 0
        if len(first.cells) == 1 and page.is_spaced:
            report_title([first], account)
            return Header([(cell,) for cell in second.cells], depth=2)
        width = max(len(first.cells), len(second.cells))
        units = ["" if kind_of(second[j]) == Kind.DASH else second[j] for j in range(width)]
        return Header([(first[j], units[j]) for j in range(width)], 2, None, label_count)
    # pandas prints the name of the index on a line of its own.
    ends_before_values = len(second.cells) <= (numeric[-1] if page.header else numeric[0])
    if not ends_before_values or second.has_number or not all(x.has_number for x in rows[2:]):
        return one_row
    if len(numeric) == 1 and page.delimiter is not None and not page.is_spaced:
        return one_row
    is_printed = page.is_spaced or page.mark is not None
    if is_printed or words.heads_labels(second[0]) or words.heads_groups(second[0]):
        width = max(len(row.cells) for row in rows[2:])
        above = [""] * (width - len(first.cells)) + list(first.cells)
        count = len(second.cells)
        across = next(filter(None, above[:count]), None)
        return Header([(cell,) for cell in (*second.cells, *above[count:])], 2, across, count)
    if page.delimiter == "\t":
        account.kept([Part("row", second[0])], "has no values and may only name the labels")
    return one_row


def _columns(rows: list[Sequence[str]]) -> list[Sequence[str]]:
    lengths = set(map(len, rows))
    width = max(lengths)
    if width * len(rows) > MAX_CELLS:
        raise InputError(f"The table has more than the limit of {MAX_CELLS:,} cells.")
    if len(lengths) > 1:
        rows = [(*row, *[""] * (width - len(row))) if len(row) < width else row for row in rows]
    columns: list[Sequence[str]] = [list(map(itemgetter(j), rows)) for j in range(width)]
    while not any(map(str.strip, columns[-1])):
        columns.pop()
    return columns


def _with_visible_spaces(cells: Sequence[str]) -> Sequence[str]:
    """Quote blank cells among words that all differ. They are outcomes, as in letter counts."""
    if not any(map(str.isspace, cells)) or len({"", *cells}) <= len(cells):
        return cells
    kinds = [kind_of(text) for text in map(trimmed, cells[:SAMPLE]) if text]
    if kinds.count(Kind.WORD) <= len(kinds) / 2:
        return cells
    return [repr(cell) if cell.isascii() and not trimmed(cell) else cell for cell in cells]


def _aligned(
    headings: list[tuple[str, ...]],
    cells: list[Sequence[str]],
    numbers: list[int],
    delimiter: str | None,
) -> list[tuple[str, ...]]:
    """The headings, with one above each column of values."""
    if len(cells) <= len(headings) or delimiter is None:
        return list(headings)
    # R's write.table and every console leave out the cell above the labels. Between commas, one
    # cell too many is more likely a decimal comma, unless R's row numbers stand before text.
    counts_rows = [cell.strip() for cell in cells[0][:3]] == ["1", "2", "3"][: len(numbers)]
    is_from_r = counts_rows and len(cells) > 2 and kind_of(cells[1][0].strip()) == Kind.WORD
    if any(headings[0]) and len(headings) + 1 == len(cells) and (delimiter != "," or is_from_r):
        return [(), *headings]
    extra = range(len(headings), len(cells))
    row, column = min((i, j) for j in extra for i, cell in enumerate(cells[j]) if cell.strip())
    raise InputError(
        f"Row {numbers[row]} has a value in column {column + 1}, but the header ends at column "
        f"{len(headings)}. Quote any cell that holds the delimiter."
    )


def _check_spaced(sample: list[Row], rows: list[Sequence[str]], numbers: list[int]) -> None:
    """Refuse doubtful rows, since spaces cannot mark an empty cell and may be part of a label."""
    advice = "Separate the columns with tabs or commas."
    width = max(map(len, rows))
    for number, row in zip(numbers, rows, strict=True):
        if 1 < len(row) < width:
            raise InputError(f"Row {number} has {len(row)} cells, not {width}. {advice}")
    label = sample[0][0]
    if len(sample) > 1 and kind_of(label) == Kind.WORD and all(row[0] == label for row in sample):
        raise InputError(f"Every label is {label!r}, so they may hold spaces. {advice}")
