"""`read_marginals`, and the steps from bytes to marginals that it shares with the widget."""

import os
import re
import warnings
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO, Any, Literal

from ..core.checks import refuse_keywords
from ..core.labels import names_total
from ..core.marginal import Marginal, default_name
from .cells import Row
from .decoding import decode
from .delimited import split_rows
from .layout import Layout, find_layout
from .lines import typed_lines
from .options import Options
from .totals import ends_in_totals, stray_totals
from .values import Series, as_marginal, read_numbers
from .workbook import is_workbook, workbook_rows

MAX_BYTES = 20_000_000

_FENCE = re.compile(r"^```\w*$", re.MULTILINE)  # around a table that was copied from Markdown


@dataclass(frozen=True)
class Reading:
    marginals: list[Marginal]
    warnings: list[str]


def read_marginals(
    path_or_file: str | os.PathLike[str] | IO[Any],
    *,
    labels: bool | None = None,
    header: bool | None = None,
    decimal: Literal[".", ","] | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    **unknown: object,
) -> list[Marginal]:
    """Read marginals from a CSV, TSV, text or xlsx file of up to 20 MB.

    A table has labels in its first column and one marginal in each further column, as counts,
    percentages, decimals or fractions. Each is scaled to sum to 1, and an empty cell is 0. One
    line for each marginal works too. The keywords are needed only where the file is ambiguous,
    and then the error names the one to pass.

    Args:
        path_or_file: A path, or a file open for text or bytes.
        labels: Whether the first column holds labels.
        header: Whether the first row names the columns.
        decimal: The decimal mark.
        delimiter: The character between cells.
        encoding: For text that is not in UTF-8, UTF-16 or Windows-1252.
        sheet: The name of a workbook's sheet.

    >>> import io
    >>> read_marginals(io.StringIO("X: 1/2 30% 0,2"))
    [Marginal([0.5, 0.3, 0.2], name='X')]
    """
    refuse_keywords("read_marginals", unknown, Options.__dataclass_fields__)
    options = Options(labels, header, decimal, delimiter, encoding, sheet)
    reading = read(load(path_or_file), options)
    for warning in reading.warnings:
        warnings.warn(warning, stacklevel=2)
    return reading.marginals


def load(path_or_file: str | os.PathLike[str] | IO[Any]) -> bytes | str:
    """The contents, or just enough of them to tell that they are past the limit."""
    if isinstance(path_or_file, str) and "\n" in path_or_file:
        raise ValueError("This is a table, not a path. Wrap it in io.StringIO to read it.")
    if isinstance(path_or_file, str | os.PathLike):
        with Path(path_or_file).expanduser().open("rb") as file:
            return file.read(MAX_BYTES + 1)
    if not hasattr(path_or_file, "read"):
        raise TypeError(f"Give a path or an open file, not {type(path_or_file).__name__}.")
    contents: bytes | str = path_or_file.read(MAX_BYTES + 1)
    return contents


def read(contents: bytes | str, options: Options) -> Reading:
    if len(contents) > MAX_BYTES:
        raise ValueError(f"The table is larger than the limit of {MAX_BYTES // 10**6} MB.")
    if isinstance(contents, bytes):
        if is_workbook(contents):
            return _from_rows(workbook_rows(contents, options.sheet), options, None)
        contents = decode(contents, options.encoding)
    text = contents.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    text = _FENCE.sub("", text)
    if options.delimiter is None and (series := typed_lines(text)):
        notes: list[str] = []
        both = zip(series, read_numbers(series, options.decimal, None), strict=True)
        return Reading([as_marginal(*each, None, notes) for each in both], notes)
    rows, delimiter = split_rows(text.rstrip("\n") + "\n", options.delimiter)
    return _from_rows(rows, options, delimiter)


def _from_rows(rows: list[Row], options: Options, delimiter: str | None) -> Reading:
    notes: list[str] = []
    layout = _without_footer(find_layout(rows, options, delimiter), notes)
    # A column with a name but no values at all is more likely unused than meant as all zeros.
    columns = [j for j in layout.value_columns if any(row[j] for row in layout.body)]
    if not columns:
        raise ValueError("The table has labels but no column of numbers.")
    if layout.header:
        unused = (layout.header[j].text for j in layout.value_columns if j not in columns)
        notes += [f"Column {name!r} is empty and was left out." for name in unused if name]
    positions = [row.number for row in layout.body]
    series = [
        Series(
            (layout.header[j].text if layout.header else "") or default_name(place, len(columns)),
            [row[j] for row in layout.body],
            f"Row {{}}, column {j + 1}",
            positions,
        )
        for place, j in enumerate(columns)
    ]
    # Where commas separate the cells, the decimal mark is a point unless a cell shows otherwise.
    numbers = read_numbers(series, options.decimal, "." if delimiter == "," else None)
    first = layout.label_column
    labels = None if first is None else [row[first].text for row in layout.body]
    if ends_in_totals(numbers, labels[-1] if labels else None, notes):
        numbers, labels = [column[:-1] for column in numbers], labels and labels[:-1]
    notes += stray_totals(labels or [], [each.name for each in series])
    both = zip(series, numbers, strict=True)
    return Reading([as_marginal(*each, labels, notes) for each in both], notes)


def _without_footer(layout: Layout, notes: list[str]) -> Layout:
    """Drop rows without values that follow the totals, or a blank line at the end."""
    body, first = layout.body, layout.label_column
    valued = [i for i, row in enumerate(body) if any(row[j] for j in layout.value_columns)]
    if first is None or not valued:
        return layout
    for end in range(valued[-1] + 1, len(body)):
        if body[end].number > body[end - 1].number + 1 or names_total(body[end - 1][first].text):
            notes.append(f"The text from row {body[end].number} on has no values and was left out.")
            return replace(layout, body=body[:end])
    return layout
