"""Text to rows of cells, by whichever delimiter makes a table of it."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from .cells import Cell, Row, row_of, trimmed
from .options import AmbiguousTableError

ALIGNED, SPACES = "  ", " "
_DELIMITERS = ("\t", ";", ",", "|", ALIGNED, SPACES)  # the first wins a tie
_SAMPLE = 200  # rows from which the delimiter is told
_DECLARED = re.compile(r'"?sep=(.)"?[^\w\n]*\n', re.IGNORECASE)  # Excel's hint on the first line
_RULE = re.compile(r"(?=.*-)[-:|+= ]{3,}")  # under the header of a Markdown table


def split_rows(text: str, delimiter: str | None) -> tuple[list[Row], str]:
    """The rows of text whose lines end in a line feed, and the delimiter that was used."""
    if declared := _DECLARED.match(text):
        text, delimiter = "\n" + text[declared.end() :], delimiter or declared[1]
    delimiter = delimiter or _detect(text)
    return list(_rows(text, delimiter)), delimiter


def _detect(text: str) -> str:
    scores = {delimiter: _score(text, delimiter) for delimiter in _DELIMITERS}
    best = max(scores, key=scores.__getitem__)
    if scores[best] == (0, 0):
        return "\t"  # a single column
    if best == "," and scores[","] == scores[SPACES] and ", " not in text:
        raise AmbiguousTableError(
            "The commas could separate the columns or be decimal commas.",
            "delimiter",
            {",": "commas separate the columns", " ": "spaces separate the columns"},
        )
    return best


def _score(text: str, delimiter: str) -> tuple[int, int]:
    """How many rows become a label followed by numbers, and how many agree on a width."""
    try:
        rows = list(islice(_rows(text, delimiter), _SAMPLE))
    except ValueError:
        return 0, 0
    tails = (row.filled[1:] for row in rows)
    numeric = sum(bool(tail) and all(cell.is_number for cell in tail) for tail in tails)
    widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
    return numeric, max(widths.values(), default=0)


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    for number, texts in _split(text, delimiter):
        if row := row_of(number, [Cell(trimmed(each)) for each in texts]):
            yield row


def _split(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    lines = io.StringIO(text)
    if delimiter in (ALIGNED, "|"):
        gap = re.compile(r"\s{2,}|\t" if delimiter == ALIGNED else r"\|")
        for number, line in enumerate(map(str.strip, lines), 1):
            if not _RULE.fullmatch(line):
                yield number, gap.split(line)
        return
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    start = 1
    try:
        for texts in reader:
            # A quoted cell may hold a line break, but only an unclosed quote runs to the end.
            if reader.line_num > start and texts[-1].endswith("\n") and lines.tell() == len(text):
                raise csv.Error("a quotation mark is never closed")
            yield start, texts
            start = reader.line_num + 1
    except csv.Error as error:
        raise ValueError(f"Row {start} cannot be read: {error}.") from None
