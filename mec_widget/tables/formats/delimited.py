"""Text to rows of cells, by whichever delimiter makes a table of it."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ...errors import InputError
from ...numerals import is_number
from ..cells import is_near, value_of
from ..options import AmbiguousTableError
from .page import ALIGNED, SAMPLE, SPACES, Numbered, Page

_DELIMITERS = ("\t", ";", ",", "|", ALIGNED, SPACES)  # the first wins a tie
_HEAD = 1_000_000  # characters, from which the delimiter is found
_SHORT_HEAD = 10_000  # characters, in which the use of commas is looked at
_DECLARED = re.compile(r'"?sep=(.)"?[^\w\n]*\n', re.IGNORECASE)  # Excel's hint on the first line
_RULE = re.compile(r"(?=.*[-=])[-:|+= ]{3,}")  # under the header of a Markdown table
_BOLD = re.compile(r"\*\*([^*|]+)\*\*")
_PLAIN_COMMA = re.compile(r"(?<!\d),|,(?!\d)")  # one that cannot be part of a number
_DECIMAL_COMMA = re.compile(r"\d+,\d+ ?%?")


class _Score(NamedTuple):
    """How many rows a delimiter explains. Scores are compared field by field."""

    explained: int = 0  # the larger of the next two, where the second can be trusted
    numeric: int = 0  # rows that are a label and then numbers
    alike: int = 0  # rows that have the commonest number of cells


def is_rule(line: str) -> bool:
    return _RULE.fullmatch(line.strip()) is not None


def declared_delimiter(text: str) -> tuple[str, str | None]:
    """The text without Excel's hint, and the delimiter that the hint gives."""
    declared = _DECLARED.match(text)
    return ("\n" + text[declared.end() :], declared[1]) if declared else (text, None)


def split_page(text: str, delimiter: str) -> Page:
    return Page(delimiter=delimiter).add(split(text, delimiter))


def detect_delimiter(text: str) -> str:
    text = text[:_HEAD]
    scores = {delimiter: _score(text, delimiter) for delimiter in _DELIMITERS}
    best = max(scores, key=scores.__getitem__)
    if not any(scores[best]) or (best == "," and _is_one_column(text)):
        return "\t"
    if best != ",":
        return best
    if not _PLAIN_COMMA.search(text, 0, _SHORT_HEAD) and (other := _other_than_comma(text, scores)):
        return other
    commas, spaces = scores[","], scores[SPACES]
    if commas.numeric == spaces.numeric > 0 and commas.alike == spaces.alike and ", " not in text:
        raise AmbiguousTableError(
            "The commas could separate the columns or be decimal commas.",
            "delimiter",
            {",": "split columns at commas", " ": "split columns at spaces"},
        )
    return best


def _other_than_comma(text: str, scores: dict[str, _Score]) -> str | None:
    """What else separates the cells, where every comma could be part of a number."""
    if scores[";"].alike >= scores[","].alike:
        return ";"
    top = text[:_SHORT_HEAD].lstrip("\n").partition("\n")[0]
    spaced_header = "," not in top and " " in top and scores[SPACES].numeric
    if spaced_header or scores[ALIGNED].numeric >= scores[","].numeric - 1 > 0:
        return max((ALIGNED, SPACES), key=scores.__getitem__)
    return None


def _is_one_column(text: str) -> bool:
    """Whether the commas are decimal commas in shares that make a whole."""
    lines = text[:_SHORT_HEAD].strip().split("\n")
    if "," not in lines[0]:  # a heading
        lines = lines[1:]
    cells = [line.strip() for line in lines]
    return all(map(_DECIMAL_COMMA.fullmatch, cells)) and is_near(sum(map(value_of, cells)))


def _score(text: str, delimiter: str) -> _Score:
    try:
        page = Page().add(islice(split(text, delimiter), 5 * SAMPLE))  # many may be blank
    except ValueError:
        return _Score()
    rows = page.sample()
    if sum("\t" in "".join(row.cells) for row in rows) > len(rows) / 2:
        return _Score()  # nobody types tabs into cells
    numeric = sum(len(row.filled) > 1 and all(map(is_number, row.filled[1:])) for row in rows)
    widths = [len(cells) for cells, row in zip(page.rows, rows, strict=False) if row.cells[1:]]
    alike = max(Counter(widths).values(), default=0)
    half = max(1, len(rows) / 2)
    # Spaces come in labels, and commas in numbers and sentences, so equal widths can be a chance.
    trusted = alike > half and delimiter not in (ALIGNED, SPACES)
    if trusted and delimiter == ",":
        is_table = alike == len(rows) or sum(row.has_number for row in rows) > half
        trusted = is_table and bool(_PLAIN_COMMA.search(text, 0, _SHORT_HEAD))
    return _Score(max(numeric, alike) if trusted else numeric, numeric, alike)


def split(text: str, delimiter: str) -> Iterator[Numbered]:
    lines = io.StringIO(text)
    if delimiter in (ALIGNED, "|"):
        gap = re.compile(r"\s{2,}|\t" if delimiter == ALIGNED else r"\|")
        for number, line in enumerate(map(str.strip, lines), 1):
            if not is_rule(line):
                yield number, gap.split(_BOLD.sub(r"\1", line) if "**" in line else line)
        return
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    start, offset = 1, 0
    try:
        for texts in reader:
            # A quoted cell may hold a line break, but only an unclosed quote runs to the end.
            if reader.line_num > start and texts[-1].endswith("\n") and lines.tell() == len(text):
                raise csv.Error("a quotation mark is never closed")
            if texts and not texts[0] and text.startswith(f" {delimiter}", offset):
                texts[0] = " "  # it may be a label, and pandas does not quote it
            yield start, texts[:-1] if delimiter == SPACES and texts[-1:] == [""] else texts
            start, offset = reader.line_num + 1, lines.tell()
    except csv.Error as error:
        raise InputError(f"Row {start} cannot be read: {error}.") from None
